package write

import (
	"fmt"
	"strings"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
)

// maxStoreNames bounds what many commits can pile up, since each name is a column.
const maxStoreNames = 4 * fields.MaxNames

var (
	errCommitNames = fmt.Errorf("the documents added at one time are limited to %d names of fields", fields.MaxNames)
	errStoreNames  = fmt.Errorf("a store is limited to %d names of fields", maxStoreNames)
)

// Limiter keeps the fields of the documents of one commit within the limits.
type Limiter struct {
	base       []*segment.Live
	added, all map[string]bool // the names since the last commit, and with it

	given, kept fields.Set      // the last that Limit saw, and what it left of them
	path        string          // of the last file that it warned of
	warned      map[string]bool // the causes, for that path
}

func (l *Limiter) admit(name string) error {
	if l.added[name] {
		return nil
	}
	if l.all == nil {
		l.added, l.all = make(map[string]bool), make(map[string]bool)
		for _, in := range l.base {
			for _, name := range in.Fields().Names() {
				l.all[name] = true
			}
		}
	}
	switch {
	case len(l.added) == fields.MaxNames:
		return errCommitNames
	case len(l.all) >= maxStoreNames && !l.all[name]:
		return errStoreNames
	}
	name = strings.Clone(name)
	l.added[name], l.all[name] = true, true
	return nil
}

// Check refuses a program's fields if they are beyond the limits.
func (l *Limiter) Check(set fields.Set) (err error) {
	excess := func(name string, cause error) { err = fmt.Errorf("the field %.40q: %w", name, cause) }
	if set.Limit(nil, excess); err == nil {
		set.Limit(l.admit, excess)
	}
	return err
}

// Limit returns what can be kept of a document's fields, and warns of the rest.
func (l *Limiter) Limit(o *Offer, warn func(corpus.Warning)) fields.Set {
	const namedPerFile = 10
	if o.Fields == l.given {
		return l.kept
	}
	l.given, l.kept = o.Fields, o.Fields.Limit(l.admit, func(name string, cause error) {
		if l.path != o.Path {
			l.path, l.warned = o.Path, make(map[string]bool)
		}
		// After the first few names, only a new cause is worth a line.
		if both := cause.Error() + name; !l.warned[cause.Error()] || !l.warned[both] && len(l.warned) <= namedPerFile {
			l.warned[cause.Error()], l.warned[both] = true, true
			warn(corpus.Warning{Path: o.Path, Reason: fmt.Sprintf(
				"%v, so %.40q is left out where it is beyond that, first in %.80q: --fields chooses which to keep", cause, name, o.ID)})
		}
	})
	return l.kept
}
