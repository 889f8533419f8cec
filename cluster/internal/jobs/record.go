package jobs

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"syscall"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/input"
	"github.com/ctsearch/ctsearch/internal/segment/builder"
	"github.com/ctsearch/ctsearch/internal/segment/doctable"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
	"github.com/ctsearch/ctsearch/internal/write"
)

// recorder builds every document of a job, and notes what happens. What is in the
// store already is for the job's writer to weigh.
type recorder struct {
	sequence, end uint64
	limiter       write.Limiter
	events        [][]event
	file          int
}

func (d *doing) build(b *build) [][]event {
	r := &recorder{sequence: b.First, end: b.End, events: make([][]event, len(b.Files))}
	guard.Must(explainUnseen(d.local.ReadWith(d.ctx, b.Files, r, func(reader *corpus.Reader, file input.File) error {
		err := d.readLocally(reader, file)
		if unreadable, ok := errors.AsType[*input.UnreadableError](err); ok && file.Part == nil {
			return r.Skipped(corpus.Skip{Path: file.Name, Reason: unreadable.Cause.Error(), Temporary: true})
		}
		return err
	})))
	return r.events
}

func (r *recorder) note(e event)                     { r.events[r.file] = append(r.events[r.file], e) }
func (r *recorder) Stdin() io.Reader                 { return nil }
func (r *recorder) Begin(file int)                   { r.file = file }
func (r *recorder) Warned(warning corpus.Warning)    { r.note(event{Warning: &warning}) }
func (r *recorder) LeftOut(path string, hidden bool) { r.note(event{LeftOut: path, Hidden: hidden}) }

func (r *recorder) Gathered(path string) { r.note(event{Gathered: path}) }

func (r *recorder) Skipped(skip corpus.Skip) error {
	r.note(event{Skip: &skip})
	return nil
}

func (r *recorder) Offer(o *write.Offer) error {
	if r.sequence == r.end {
		return fmt.Errorf("%s: it has more documents than bytes, which is too many for a cluster: unpack it first", o.Origin.Path)
	}
	next := event{Documents: 1, Path: o.Path, Line: o.Line}
	err := o.Build(&doctable.Record{ID: o.ID, Origin: o.Origin, Sequence: r.sequence, Fields: fields.Layers{Own: r.limiter.Limit(o, r.Warned)}})
	if failure, ok := errors.AsType[*builder.ReadError](err); ok {
		next.Unread, err = failure.Error(), nil
	}
	r.sequence++
	// It may only go on from the last event.
	if events := r.events[r.file]; len(events) > 0 && events[len(events)-1].Documents > 0 {
		last := &events[len(events)-1]
		if next == (event{Documents: 1, Path: last.Path, Line: last.Line + last.Documents, Unread: last.Unread}) {
			last.Documents++
			return err
		}
	}
	r.note(next)
	return err
}

// readLocally fetches a whole object before it is read. So trouble with a bucket, like a
// file that this node lacks, fails the job and does not pass for a flaw of the input.
func (d *doing) readLocally(reader *corpus.Reader, file input.File) error {
	if file.Part != nil {
		return file.ReadPart(d.ctx, d.objects, func(in io.Reader) error { return reader.ReadFrom(file, in) })
	}
	if file.Volume != nil {
		return d.readVolume(reader, file)
	}
	return d.withCopy(file, reader.Read)
}

// readVolume fetches one member at a time.
func (d *doing) readVolume(reader *corpus.Reader, file input.File) error {
	var trouble error
	err := reader.ReadVolume(file, func(member input.File) (opened io.ReadCloser, err error) {
		if trouble != nil {
			return nil, trouble
		}
		failure := d.withCopy(member, func(copied input.File) error {
			opened, err = os.Open(copied.Path)
			return nil
		})
		if unreadable, ok := errors.AsType[*input.UnreadableError](failure); ok {
			return nil, fmt.Errorf("%w: %w", unreadable.Cause, syscall.EACCES) // as a file that may open another time
		}
		trouble = failure
		return opened, cmp.Or(failure, err)
	})
	return cmp.Or(trouble, err)
}

// withCopy passes use a file as it is on this machine.
func (d *doing) withCopy(file input.File, use func(input.File) error) error {
	if !input.IsObject(file.Path) {
		info, err := os.Stat(file.Path)
		if err != nil {
			return err
		}
		// One that is newer has changed since, and the next run reads it again.
		if info.Size() != file.Size && info.ModTime().UnixNano() <= file.ModTime {
			return fmt.Errorf("%s: %w", file.Path, input.ErrChanged)
		}
		return use(file)
	}
	object, err := file.Open(d.ctx, d.objects, 0)
	if err != nil {
		return err
	}
	defer func() { _ = object.Close() }() // it was only read
	scratch, err := d.local.Files.Scratch()
	if err != nil {
		return err
	}
	defer func() { _ = os.Remove(scratch.Name()) }() // or else it goes with the job's folder
	size, err := io.Copy(scratch, object)
	if err = cmp.Or(err, scratch.Close()); err == nil && size != file.Size {
		err = input.ErrChanged
	}
	if err != nil {
		return fmt.Errorf("%s: %w", file.Path, err)
	}
	file.Path = scratch.Name()
	return use(file)
}
