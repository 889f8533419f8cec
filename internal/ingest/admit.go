package ingest

import (
	"errors"
	"fmt"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/input"
	"github.com/ctsearch/ctsearch/internal/write"
	"github.com/ctsearch/ctsearch/internal/write/known"
)

// ErrClash means that a file would replace a document of another.
var ErrClash = errors.New("two files have one id")

// admit reports whether to add a document, given what has its id already.
func (r *run) admit(o *write.Offer) (bool, error) {
	f := r.current
	if sequence, found := r.w.Pending(o.ID); found {
		holder := r.holderOfPending(sequence)
		switch {
		case sequence < r.first:
			return r.displaces(o, holder)
		case holder != nil && holder != f.file && holder.name == f.name:
			return false, r.clash(o, holder)
		}
		return r.yield(o, holder)
	}
	old, found := r.kept.find(r.w.Base.Segments, o.ID)
	if !found {
		return true, nil
	}
	var holder *file
	if r.kept.isFiled(old) {
		holder = r.spanAt(old.Sequence).file
	}
	switch {
	case holder != f.file:
		return r.displaces(o, holder)
	case r.kept.has(old):
		return r.yield(o, holder)
	case !f.Compares || !r.isUnchanged(o, old):
		return true, nil
	}
	r.kept.keep(old)
	f.restamp = known.Restamp{Done: true, Remembered: true, Stamp: f.Stamp(), Settings: known.Settings(o.Origin.Settings)}
	r.summary.Unchanged++
	return false, nil
}

// holderOfPending returns the file of a document that is not committed yet, or nil.
func (r *run) holderOfPending(sequence uint64) *file {
	if len(r.spans) == 0 || sequence < r.spans[0].first {
		return nil
	}
	return r.spanAt(sequence).file
}

// isUnchanged reports whether adding a document would only store again what is there.
func (r *run) isUnchanged(o *write.Offer, old commit.Document) bool {
	was := r.kept.form
	return was.Format == o.Origin.Format && was.Encoding == o.Origin.Encoding && was.Extracted == o.Origin.Extracted &&
		old.Segment.Fields().Layers(old.Number).Own == r.w.Limiter.Limit(o, r.Warned) && o.Equals(old)
}

// displaces decides whether a document may replace that of another file, or of none.
func (r *run) displaces(o *write.Offer, holder *file) (bool, error) {
	f := r.current
	if holder == nil || holder == f.file || f.Pipe {
		return true, nil
	}
	// The store may have the only copy of a namesake that is gone.
	if holder.name != f.name && !r.stillHas(holder, o.ID) {
		return true, nil
	}
	_, listed := r.listed[holder]
	switch {
	case r.yielding[f.name] && listed && (!r.Replace || f.Stamp() == f.stamp() || f.documents == 0):
		return r.yield(o, holder) // that was settled, and said, when it first happened
	case !r.Replace:
		return false, r.clash(o, holder)
	}
	r.outcomeOf(holder).yielded = true
	return true, nil
}

// yield skips a document whose id is taken.
func (r *run) yield(o *write.Offer, holder *file) (bool, error) {
	by := "an earlier document"
	if holder != nil && holder != r.current.file {
		by, r.current.yielded = fmt.Sprintf("%q", holder.name), true
	}
	return false, r.skip(corpus.Skip{Path: o.Path, Line: o.Line, Reason: fmt.Sprintf("the id %q is taken by %s", o.ID, by)})
}

func (r *run) clash(o *write.Offer, holder *file) error {
	first, second, cure := holder.name, r.current.name, "give the records other ids, or name another field with --id-field"
	if first == second {
		second, cure = r.current.place(), "index the second by a longer path, such as the absolute one"
		if first = holder.place(); first == "" {
			first = "a file of that name in a folder that the store did not record"
		}
	}
	return fmt.Errorf("%w: %q belongs to %s, and %s would replace it. Nothing was changed. To keep both, %s; to replace the first, add --replace",
		ErrClash, o.ID, first, second, cure)
}

// stillHas reports whether a file may still have a document. It reads a changed one to tell.
func (r *run) stillHas(f *file, id string) bool {
	o := r.outcomeOf(f)
	if o.sight == nil {
		o.sight = r.lookInto(f)
	}
	return o.sight.anything || o.sight.ids[id]
}

// sight is what a file has now.
type sight struct {
	ids      map[string]bool
	anything bool // if it has not changed, or cannot be read
}

func (r *run) lookInto(f *file) *sight {
	place := f.place()
	if _, listed := r.listed[f]; !listed && input.IsObject(place) && r.machine.Objects != nil {
		_, _ = notedObjects{r.machine.Objects, r.machine}.List(r.ctx, place) // after an error it is out of reach
	}
	there, stamp := r.machine.look(place)
	if there != aFile || stamp == f.stamp() && !f.again {
		return &sight{anything: there == aFile || there == outOfReach}
	}
	p := newPlanner(r.knowledge, Request{}, r.machine)
	scope := p.givenAbove(p.givenByPlace(), place)
	if scope == nil && f.last.Settings != 0 {
		return &sight{anything: true}
	}
	var options corpus.Options
	if scope != nil {
		options = scope.Options.ForCorpus()
	}
	seen := &sight{ids: make(map[string]bool)}
	options.Skipped = func(corpus.Skip) error { seen.anything = true; return nil }
	reader, err := corpus.NewReader(r.ctx, options, func(d *corpus.Document) error { seen.ids[d.ID] = true; return nil })
	guard.Must(err)
	listed := input.File{Path: place, Name: f.name, Size: stamp.Size, Included: true}
	in, err := listed.Open(r.ctx, r.machine.Objects, 0)
	if err != nil {
		return &sight{anything: true}
	}
	defer func() { _ = in.Close() }() // it was only read
	guard.Must(reader.ReadFrom(listed, in))
	return seen
}
