package index

import (
	"fmt"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/store"
)

// admit reports whether to add a document, given what has its id already.
func (r *fileRun) admit(d *corpus.Document, isUnchanged func(commit.Document, *filed) bool) (bool, error) {
	s := r.current
	taken := func(holder string) (bool, error) {
		return false, r.skip(corpus.Skip{Path: d.Path, Line: d.Line, Reason: fmt.Sprintf("the id %q is taken by %s", d.ID, holder)})
	}
	if sequence, found := r.w.added[r.w.hash(d.ID)]; found {
		for _, other := range r.byName[s.name] {
			if other != s && s.seen && other.first <= sequence && sequence < other.end {
				return false, r.clash(d.ID, other)
			}
		}
		if sequence >= r.first {
			return taken("an earlier document")
		}
		return true, nil
	}
	l, found := r.records.find(r.w.base.Segments, d.ID)
	if !found {
		return true, nil
	}
	file, holder := r.fileOf(l)
	switch {
	case r.records.has(l):
		return taken("an earlier document")
	case holder == nil:
	case holder != s && s.seen && holder.name == s.name && holder.path() != "":
		return false, r.clash(d.ID, holder)
	case holder.unchanged && holder.stamp == stampOf(file.Origin):
		return taken(fmt.Sprintf("%q", holder.name))
	case holder != s:
	case d.ID == d.Path && d.Line == 0:
		r.confirm()
	case !r.options.Force && isUnchanged(l, file):
		r.confirm()
		r.records.keep(l)
		s.reread = store.Reread{Done: true, Size: d.Source.Size, ModTime: d.Source.ModTime, Settings: uint32(r.settings.of(d))}
		r.summary.Unchanged++
		r.progress()
		return false, nil
	}
	return true, nil
}

// fileOf returns the file of a committed document. One that had none has no source.
func (r *fileRun) fileOf(l commit.Document) (*filed, *source) {
	if at := r.w.stretches.position(l); at != r.old.position {
		r.old.position, r.old.file = at, filed{Origin: r.w.stretches.origin(l), stretch: r.w.stretches.get(at.stretch)}
		r.old.source = r.sources[keyOf(&r.old.file)]
	}
	return &r.old.file, r.old.source
}

func (r *fileRun) clash(id string, holder *source) error {
	return fmt.Errorf("%w: the id %q belongs to %q, and %q would replace it. Nothing was changed. "+
		"To keep both, index the second by a longer path, such as the absolute one; to replace the first, remove its documents with rm",
		ErrClash, id, holder.path(), r.current.path())
}
