package index

import (
	"context"
	"errors"
	"fmt"

	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/guarded/progress"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/notes"
	"github.com/ctsearch/ctsearch/internal/write"
	"github.com/ctsearch/ctsearch/store"
)

// Report is what Verify found.
type Report struct {
	// Documents counts those whose text was decoded whole.
	Documents int
	// Problems name each damaged file. A sound store has none.
	Problems []error
	// Lost has the ids of the documents that cannot be read whole.
	Lost []string
	// Unnamed is set if the damage hides the ids of more. A problem then says so.
	Unnamed bool
	// FieldsLost counts the documents whose text is whole, but whose fields cannot be read.
	FieldsLost int
	// AnnotationLost counts the whole documents of segments whose annotation, regions or scans cannot be read.
	AnnotationLost int
}

// Complete reports whether every document is whole, with its fields and annotation.
func (r *Report) Complete() bool {
	return len(r.Lost) == 0 && !r.Unnamed && r.FieldsLost+r.AnnotationLost == 0
}

// Verify checks every byte of the store and decodes every document. Damage goes
// in the report. The error is for a check that could not be made. See [Repair].
func (ix *Index) Verify(ctx context.Context) (report *Report, err error) {
	err = ix.inspect(ctx, func(s *snapshot) {
		found := new(Report)
		if err := store.VerifyManifest(ix.dir); isDamage(err) {
			found.Problems = append(found.Problems, err)
		}
		for _, err := range s.commit.Unopened {
			if isDamage(err) {
				found.addUnopened(err)
			}
		}
		progress := write.Meter(ctx, s.Segments)
		for _, in := range s.Segments {
			found.check(ctx, in, progress)
		}
		report = found
	})
	return report, err
}

// isDamage tells damage from no error. Any other error ends the work.
func isDamage(err error) bool {
	if !errors.Is(err, ErrDamaged) {
		guard.Must(err)
	}
	return err != nil
}

func (r *Report) addUnopened(err error) {
	r.Problems, r.Unnamed = append(r.Problems, fmt.Errorf("%w; none of its documents can be read or named", err)), true
}

// check reads a segment, and returns the numbers of the documents that are not whole.
// If its fields, notes, regions or scans are damaged, it also returns the segment without them.
func (r *Report) check(ctx context.Context, in *segment.Live, meter *progress.Meter) (lost []int, bare *segment.Segment) {
	path, unnamed := in.File.Path(), 0
	problem := in.File.Verify()
	changed := isDamage(problem)
	extras := []struct {
		problem error
		without func(*segment.Segment) *segment.Segment
		lost    *int
		what    string
	}{
		{guard.Run(path, in.CheckFields), (*segment.Segment).WithoutFields, &r.FieldsLost, "fields are"},
		{guard.Run(path, in.CheckNotes), (*segment.Segment).WithoutNotes, &r.AnnotationLost, "annotation is"},
		{guard.Run(path, in.CheckRegions), (*segment.Segment).WithoutRegions, &r.AnnotationLost, "regions are"},
		{guard.Run(path, in.CheckScans), (*segment.Segment).WithoutScans, &r.AnnotationLost, "boxes are"},
	}
	for _, extra := range extras {
		if isDamage(extra.problem) {
			bare = extra.without(in.Segment)
			in = &segment.Live{Segment: bare, Set: in.Set, Count: in.Count}
		}
	}
	var cause error // the first that cost a document
	var stream segment.Stream
	readers, records := commit.Readers{}, write.Recorder{}
	for number := in.Set.Next(0); number >= 0; number = in.Set.Next(number + 1) {
		var id string
		err := guard.Run(path, func() {
			id = in.Documents.ID(number)
			l := commit.At(in, number)
			var tokens notes.Queue
			if changed { // read all that rebuilding will, so that it cannot fail on a document found whole
				tokens.Source = records.Of(l).Tokens
			}
			in.Documents.Pages(number).All()
			size, read := describe(l).Bytes, 0
			for stream.Reset(readers.Of(in), in.Text(number).Span); stream.More() && ctx.Err() == nil; {
				read += len(meter.Counted(stream.Next()))
				tokens.Take(read)
			}
			guard.Expect(read == size, "a document has the wrong size")
		})
		guard.Alive(ctx)
		switch {
		case !isDamage(err):
			r.Documents++
			continue
		case id == "":
			unnamed++
		default:
			r.Lost = append(r.Lost, id)
		}
		lost = append(lost, number)
		if clear(readers); cause == nil {
			cause = err
		}
	}
	for _, extra := range extras {
		if whole := in.Count - len(lost); extra.problem != nil && whole > 0 {
			r.Problems = append(r.Problems, fmt.Errorf("%w; documents whose text is whole but whose %s lost: %d", extra.problem, extra.what, whole))
			*extra.lost += whole
		}
	}
	switch {
	case unnamed > 0:
		problem, r.Unnamed = fmt.Errorf("%w; documents that cannot even be named: %d", cause, unnamed), true
	case cause != nil:
		problem = cause
	case bare != nil:
		problem = nil // it has been told
	case changed:
		problem = fmt.Errorf("%w; all its text is whole", problem)
	}
	if problem != nil {
		r.Problems = append(r.Problems, problem)
	}
	return lost, bare
}
