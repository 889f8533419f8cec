package ingest

import (
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/input"
)

// settle deals with the old documents that the run did not replace, and then records what the store knows.
func (r *run) settle() {
	live := make(map[*span]bool)
	var last *span
	for d := range r.w.Inputs().Stretches.Files(r.w.Base.Segments) {
		s := r.spanAt(d.Sequence)
		if r.settleDocument(d, s.file); s != last && d.Segment.Set.Has(d.Number) {
			guard.Alive(r.ctx)
			live[s], s.first, last = true, d.Sequence, s
		}
	}
	guard.Must(r.refuseToEmpty(func(f *file) (removed, added int) {
		if o := r.outcomes[f]; o != nil {
			return o.removed, o.added
		}
		return 0, 0
	}))
	for i := range r.spans {
		s := &r.spans[i]
		if o := r.outcomes[s.file]; s.first < r.w.Base.Manifest.NextDocument && !live[s] {
			s.file = nil
		} else if s.first < r.first && o != nil && o.restamp.Done {
			s.restamp = o.restamp
		}
	}
	r.markFiles()
	for _, of := range r.forgotten {
		of.Given = slices.ContainsFunc(r.spans, func(s span) bool { return s.file != nil && s.file.path == of })
	}
	r.w.SetInputs(r.inputs())
}

// settleDocument removes, with Prune, a document whose file is gone, or was read without trouble and no longer has it.
func (r *run) settleDocument(d commit.Document, f *file) {
	o := r.outcomes[f]
	switch {
	case r.gone[f]:
	case r.isSuperseded(f), o != nil && !r.kept.has(d) && o.outdates(d):
		r.w.Delete(d, f.name)
		r.summary.Removed++
		return
	case r.unplaced[f]:
		r.summary.Unplaced++
		tell(r.listener.Unplaced, d.ID())
		return
	case o == nil || o.Name == "" || r.kept.has(d):
		return
	default:
		why := o.omitted(d.ID())
		if why == asHidden {
			r.Warned(stranded(d.ID(), input.AsHidden))
		}
		// Were the file to pass for unchanged, the document would pass for what it is not.
		if o.broken = o.broken || why == asSkipped || why == 0 && !r.Prune; why != 0 {
			return
		}
		if !r.Prune {
			r.summary.Vanished++
			return
		}
	}
	r.w.Delete(d, f.name)
	r.outcomeOf(f).removed++
	r.summary.Removed++
}

// outdates reports whether a file that has been read now gives a document's text in another form,
// or was a METS file that passed for prose.
func (o *outcome) outdates(d commit.Document) bool {
	format := d.Segment.Documents.Origin(d.Number).Format
	return o.gathered != nil && o.gathered[d.ID()] || o.Volume != nil && format == formatXML ||
		format == formatFolder && o.taken && o.Options["volumes"] == nil
}

// omitted returns why a document may be in the unread parts of its file, or 0 if it cannot be.
func (o *outcome) omitted(id string) (why omission) {
	if !input.Within(id, o.name) && !strings.HasPrefix(id, o.name+":") {
		for _, reason := range o.unread { // a record's id says nothing of where in the file it is
			if why = asFiltered; reason == asSkipped {
				return asSkipped
			}
		}
		return why
	}
	// A colon comes before the line of a record that has no id.
	for end := len(id); end >= len(o.name) && why == 0; end = strings.LastIndexAny(id[:end], "/:") {
		why = o.unread[id[:end]]
	}
	return why
}

// markFiles notes which files must be read again, and which yield. Both go by name, so namesakes share them.
func (r *run) markFiles() {
	for _, f := range r.reads {
		f.again = r.outcomeOf(f).broken
		r.w.SetIncomplete(f.name, false)
		delete(r.yielding, f.name)
	}
	for _, f := range r.files {
		if f.again && !r.gone[f] {
			r.w.SetIncomplete(f.name, true)
		}
		if o := r.outcomes[f]; r.gone[f] {
			delete(r.yielding, f.name)
		} else if o != nil && o.yielded {
			r.yielding[f.name] = true
		}
	}
}
