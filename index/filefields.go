package index

import (
	"fmt"
	"strings"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/internal/segment/doctable"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
)

// maxStoreNames bounds what many commits can pile up, since each name is a column.
const maxStoreNames = 4 * fields.MaxNames

var (
	errCommitNames = fmt.Errorf("the documents added at one time are limited to %d names of fields", fields.MaxNames)
	errStoreNames  = fmt.Errorf("a store is limited to %d names of fields", maxStoreNames)
)

// fieldNames keeps the names of documents' own fields within the limits.
type fieldNames struct {
	added, all map[string]bool // since the last commit, and with it
}

func (w *Writer) admitName(name string) error {
	n := &w.names
	if n.added[name] {
		return nil
	}
	if n.all == nil {
		n.added, n.all = make(map[string]bool), make(map[string]bool)
		for _, in := range w.base.Segments {
			for _, name := range in.Fields().Names() {
				n.all[name] = true
			}
		}
	}
	switch {
	case len(n.added) == fields.MaxNames:
		return errCommitNames
	case len(n.all) >= maxStoreNames && !n.all[name]:
		return errStoreNames
	}
	name = strings.Clone(name)
	n.added[name], n.all[name] = true, true
	return nil
}

// checkFields refuses a program's fields if they are beyond the limits.
func (w *Writer) checkFields(set fields.Set) (err error) {
	excess := func(name string, cause error) { err = badOption("the field %.40q: %v", name, cause) }
	if set.Limit(nil, excess); err == nil {
		set.Limit(w.admitName, excess)
	}
	return err
}

// ownFields makes the fields of the documents that a run reads.
type ownFields struct {
	last   fields.Set
	path   string
	warned map[string]bool // the causes, for that path
}

// fieldsOf returns what can be kept of a document's fields, and warns of the rest.
func (r *fileRun) fieldsOf(d *corpus.Document) fields.Set {
	o := &r.own
	if !o.last.Is(d.Fields) {
		o.last = r.withinLimits(fields.Clean(d.Fields), d)
	}
	return o.last
}

func (r *fileRun) withinLimits(set fields.Set, d *corpus.Document) fields.Set {
	o := &r.own
	return set.Limit(r.w.admitName, func(name string, cause error) {
		const namedPerFile = 10
		if o.path != d.Path {
			o.path, o.warned = d.Path, make(map[string]bool)
		}
		// After the first few names, only a new cause is worth a line.
		if both := cause.Error() + name; !o.warned[cause.Error()] || !o.warned[both] && len(o.warned) <= namedPerFile {
			o.warned[cause.Error()], o.warned[both] = true, true
			r.warned(corpus.Warning{Path: d.Path, Reason: fmt.Sprintf(
				"%v, so %.40q is left out where it is beyond that, first in %.80q: --fields chooses which to keep", cause, name, d.ID)})
		}
	})
}

// mayHaveFields reports whether a file could give fields that it did not give to format 1.
func (r *fileRun) mayHaveFields(origin *doctable.Origin) bool {
	return givesFields(origin.Format) || r.options.TextField != "" && corpus.IsTable(origin.Path)
}

func givesFields(format string) bool {
	return format != plainFormat && format != "markdown" && format != "man"
}

// needsFields reports whether to read an unchanged file for the sake of its fields.
// That takes the options of the first time, or else its documents might change.
func (r *fileRun) needsFields(s *source) bool {
	if s.described || !s.mayHaveFields {
		return false
	}
	same := (r.settings^s.settings)&readingHalf == 0
	if !same {
		r.warned(corpus.Warning{Path: s.name, Reason: "an earlier release read it without fields: repeat the options that it was indexed with, to get them"})
	}
	return same
}
