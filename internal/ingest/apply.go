package ingest

import (
	"context"
	"errors"
	"io"
	"time"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/internal/base/audience"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/input"
	"github.com/ctsearch/ctsearch/internal/write"
	"github.com/ctsearch/ctsearch/internal/write/known"
)

// Listener is told how a run goes. It is as in index.FileOptions, and each function may be nil.
type Listener struct {
	Stdin         io.Reader
	Strict        bool
	Skipped       func(corpus.Skip)
	Warned, Noted func(corpus.Warning)
	Unplaced      func(id string)
}

// tell calls a caller's function, if there is one.
func tell[T any](listen func(T), what T) {
	if listen != nil {
		guard.Call(func(what T) error { listen(what); return nil }, what)
	}
}

// run applies a plan. It is the receiver of what is read.
type run struct {
	*plan
	Request
	ctx      context.Context
	w        *write.Writer
	machine  *machine
	listener Listener
	first    uint64 // the sequence of its first document
	kept     keeper

	outcomes map[*file]*outcome
	current  *outcome
}

// outcome is what came of reading a file, or of looking into it.
type outcome struct {
	*file
	write.Reading
	added, removed int
	confined       bool
	// taken is set once a document of it has gone in whole. gathered has the paths that went into volumes.
	taken    bool
	gathered map[string]bool
	// restamp is set once it has given a document again as it was.
	restamp known.Restamp
	// unread has the paths, its own or within it, that were skipped or left out.
	unread map[string]omission
	// broken is set if what it gave must not let it pass for unchanged.
	broken bool
	// yielded is set if another file's document has the id of one of its own.
	yielded bool
	sight   *sight
}

// omission is why something was not read.
type omission int

const (
	asSkipped omission = iota + 1
	asFiltered
	asHidden
)

func (r *run) apply() {
	for _, note := range r.notes {
		tell(r.listener.Noted, note)
	}
	for _, warning := range r.warnings {
		r.Warned(warning)
	}
	for _, skip := range r.skips {
		guard.Must(r.skip(skip))
	}
	r.waitForClock()
	r.w.Read(r.ctx, r.readings, r)
	r.settle()
}

// waitForClock lets the file system's clock tick past the stamps of the files to read.
// A change to one after it has been read then gives it another stamp.
func (r *run) waitForClock() {
	var wait time.Duration
	var files []input.File
	for _, reading := range r.readings {
		if reading.Volume == nil {
			files = append(files, reading.File)
		}
		for _, m := range reading.Volume.Texts() {
			files = append(files, m.File)
		}
	}
	for _, file := range files {
		tick := 20 * time.Millisecond
		if file.Changed%int64(time.Second) == 0 {
			tick = 2 * time.Second
		}
		if age := time.Since(time.Unix(0, file.Changed)); age > -tick {
			wait = max(wait, min(tick-age, tick))
		}
	}
	select {
	case <-time.After(wait):
	case <-r.ctx.Done():
	}
}

func (r *run) outcomeOf(f *file) *outcome {
	if r.outcomes[f] == nil {
		r.outcomes[f] = &outcome{file: f}
	}
	return r.outcomes[f]
}

func (r *run) Stdin() io.Reader { return r.listener.Stdin }

func (r *run) Begin(number int) {
	r.current = r.outcomeOf(r.reads[number])
	r.current.Reading = r.readings[number]
}

func (r *run) Offer(o *write.Offer) error {
	f := r.current
	if r.leftOut[f.file] {
		return leftOutBefore(f.file)
	}
	if !f.confined && !f.Pipe {
		f.confined = true
		r.confine(f.name, f.Real)
		for _, m := range f.Volume.Texts() {
			r.confine(m.Name, m.Real)
		}
	}
	if admitted, err := r.admit(o); !admitted {
		return err
	}
	added := r.w.Take(o, r.w.Limiter.Limit(o, r.Warned))
	if f.added++; f.added == 1 {
		r.spans = append(r.spans, span{first: added.Sequence, file: f.file})
	}
	switch r.summary.Bytes += int64(added.Bytes); {
	case added.Unread != nil:
		guard.Alive(r.ctx)
		return r.Skipped(corpus.Skip{Path: o.ID, Reason: added.Unread.Error()})
	case added.Replaced:
		r.summary.Replaced++
	default:
		r.summary.Added++
	}
	if f.taken = true; o.Origin.Extracted {
		r.summary.TextOnly++
	}
	return nil
}

// confine closes the store to those who may not read a file, before any of it goes in.
func (r *run) confine(name, real string) {
	if !input.IsObject(real) && r.w.Confine(audience.Of(real, r.machine.Folder)) {
		tell(r.listener.Noted, corpus.Warning{Path: name, Reason: "not everybody may read it, so " + r.w.Name +
			" is now closed to them too: chmod on that folder opens it again"})
	}
}

func (r *run) Warned(warning corpus.Warning) {
	r.summary.Warnings++
	tell(r.listener.Warned, warning)
}

// Skipped notes what could not be read, and whether its file needs another try.
func (r *run) Skipped(skip corpus.Skip) error {
	f := r.current
	f.omit(skip.Path, asSkipped)
	if skip.Path == f.name {
		f.broken = f.broken || skip.Line == 0 && (f.added > 0 || f.restamp.Done) // it gave some documents, and then failed
	} else {
		f.broken = f.broken || skip.Temporary // its other members would make it pass for unchanged
	}
	return r.skip(skip)
}

func (r *run) skip(skip corpus.Skip) error {
	if r.summary.Skipped++; r.listener.Strict {
		return errors.New(skip.String())
	}
	tell(r.listener.Skipped, skip)
	return nil
}

func (r *run) LeftOut(path string, hidden bool) {
	if r.current.omit(path, asFiltered); hidden {
		r.current.omit(path, asHidden)
		r.summary.Hidden++
	}
}

func (r *run) Gathered(path string) {
	if f := r.current; f.documents > 0 && f.Volume == nil {
		if f.gathered == nil {
			f.gathered = make(map[string]bool)
		}
		folder, _ := parent(path) // which may have been a volume itself
		f.gathered[path], f.gathered[folder] = true, true
	}
}

// omit notes a file or a member that was not read, so that its old documents are not taken for vanished.
func (o *outcome) omit(path string, why omission) {
	if o.documents == 0 || !input.Within(path, o.name) {
		return
	}
	if o.unread == nil {
		o.unread = make(map[string]omission)
	}
	o.unread[path] = why
}
