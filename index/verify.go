package index

import (
	"context"
	"errors"
	"fmt"

	"github.com/ctsearch/ctsearch/internal/base/guard"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/store"
)

// Report is what Verify found.
type Report struct {
	// Documents counts those whose text was decoded whole.
	Documents int
	// Problems name each damaged file. A sound store has none.
	Problems []error
	// Lost has the ids of the documents that cannot be read whole. Where the
	// damage hides the ids too, a problem says so.
	Lost []string
}

// Verify checks every byte of the store and decodes every document. Damage goes
// in the report. The error is for a check that could not be made.
func (ix *Index) Verify(ctx context.Context) (report *Report, err error) {
	err = ix.inspect(func(s *snapshot) {
		found := new(Report)
		if err := store.VerifyManifest(ix.dir); err != nil {
			found.Problems = append(found.Problems, err)
		}
		for _, err := range s.unopened {
			found.Problems = append(found.Problems, fmt.Errorf("%w; none of its documents can be read or named", err))
		}
		for _, in := range s.Segments {
			found.check(ctx, in)
		}
		report = found
	})
	return report, err
}

func (r *Report) check(ctx context.Context, in *segment.Live) {
	path, unnamed := in.File.Path(), 0
	problem := in.File.Verify()
	var cause error // the first that cost a document
	var stream segment.Stream
	readers := readers{}
	for number := in.Set.Next(0); number >= 0; number = in.Set.Next(number + 1) {
		var id string
		err := guard.Run(path, func() {
			id = in.Documents.ID(number)
			size := locate(in, number).describe().Bytes
			for stream.Reset(readers.of(in), in.Text(number).Span); stream.More() && ctx.Err() == nil; {
				size -= len(stream.Next())
			}
			guard.Expect(size == 0, "a document has the wrong size")
		})
		guard.Alive(ctx)
		switch {
		case err == nil:
			r.Documents++
			continue
		case id == "":
			unnamed++
		default:
			r.Lost = append(r.Lost, id)
		}
		if clear(readers); cause == nil {
			cause = err
		}
	}
	switch {
	case unnamed > 0:
		problem = fmt.Errorf("%w; documents that cannot even be named: %d", cause, unnamed)
	case cause != nil:
		problem = cause
	case errors.Is(problem, ErrDamaged):
		problem = fmt.Errorf("%w; all its text is whole, and compacting the store mends it", problem)
	}
	if problem != nil {
		r.Problems = append(r.Problems, problem)
	}
}
