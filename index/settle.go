package index

import (
	"cmp"
	"strings"

	"github.com/ctsearch/ctsearch/internal/base/guard"
	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/store"
)

// settle deals with the old documents that the run did not replace. With Prune it
// removes those below the paths whose file is gone, or was read without trouble
// and no longer has them. A file that was merely not reached, as one that is
// excluded or in an unreadable folder, keeps its documents. It also records
// where the files are now.
func (r *fileRun) settle() {
	var settled stretches
	var last *filed
	var s *source
	var stretch store.Stretch
	var gone, doubtful bool
	for l, file := range r.w.stretches.files(r.w.base.Segments) {
		if file != last {
			guard.Alive(r.ctx)
			last, s = file, r.sources[keyOf(file)]
			gone, stretch = r.hasGone(s), s.root.stretch(0, cmp.Or(s.reread, file.stretch.Reread))
			doubtful = r.seemsGone(s)
			r.w.changed = r.w.changed || s.root != rootOf(file.stretch) || stretch.Reread != file.stretch.Reread
		}
		if gone {
			r.w.delete(l, s.name)
			r.summary.Removed++
		} else if outdated := stampOf(file.Origin) != s.stamp; s.seen && (!s.unchanged || outdated) && !r.records.has(l) {
			r.settleMissing(l, s, outdated)
		} else if doubtful {
			r.spare(l)
		}
		if stretch.First = l.Sequence; l.Segment.Set.Has(l.Number) {
			settled = settled.with(stretch)
		}
	}
	r.w.stretches = settled
}

// settleMissing deals with a document that its file did not give this time.
func (r *fileRun) settleMissing(l commit.Document, s *source, outdated bool) {
	if s.unchanged {
		r.summary.Unchanged--
	}
	// Were the file to pass for unchanged, the document would pass for what it is not.
	misleading := s.reread.Done
	switch {
	case len(s.unread) > 0 && s.mayHold(s.name, l.ID()):
		misleading = misleading || outdated
	case !r.options.Prune:
		r.summary.Vanished++
	case s.path() == "":
		r.spare(l)
	default:
		r.w.delete(l, s.name)
		r.summary.Removed++
		return
	}
	if misleading {
		r.w.incomplete[s.name] = true
	}
}

// spare notes a document that only a guess would prune.
func (r *fileRun) spare(l commit.Document) {
	if r.summary.Unplaced++; r.options.Unplaced != nil {
		guard.Call(func(id string) error { r.options.Unplaced(id); return nil }, l.ID())
	}
}

// hasGone reports whether to prune a file: it was below the paths, and no longer
// exists or is in the store under another name as well.
func (r *fileRun) hasGone(s *source) bool {
	if s.seen || !r.options.Prune || !r.disk.reaches(s.path()) {
		return false
	}
	twin := r.byPlace[r.disk.resolve(s.path())]
	return r.disk.lacks(s.path()) || twin != nil && twin.seen
}

// seemsGone reports whether a file that cannot be found would be pruned if it had been here.
func (r *fileRun) seemsGone(s *source) bool {
	if s.seen || !r.options.Prune || s.path() != "" && !r.disk.lacks(s.path()) {
		return false
	}
	path := r.disk.rootFor(s.name).locate(s.name)
	return r.disk.reaches(path) && r.disk.lacks(path)
}

// mayHold reports whether a document could be in the unread parts of its file.
func (s *source) mayHold(path, id string) bool {
	if !within(id, path) {
		return true // a record's id says nothing of where in the file it is
	}
	// A colon comes before the line of a record that has no id.
	for end := len(id); end >= len(path); end = strings.LastIndexAny(id[:end], "/:") {
		if s.unread[id[:end]] {
			return true
		}
	}
	return false
}
