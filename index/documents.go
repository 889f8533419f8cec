package index

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"path/filepath"
	"slices"
	"sort"

	"golang.org/x/text/unicode/norm"

	"github.com/ctsearch/ctsearch/internal/base/guard"
	"github.com/ctsearch/ctsearch/internal/segment"
)

// Document describes a document of the store.
type Document struct {
	ID string `json:"id"`
	// Bytes is the size of its text as UTF-8.
	Bytes int `json:"bytes"`
	Words int `json:"words"`
	// Language is a code such as "es", or "und" if it is none of those known.
	Language string `json:"language"`
	// Format and Encoding are those of the file that it came from.
	Format   string `json:"format"`
	Encoding string `json:"encoding"`
	// Extracted is true if only the file's text was kept. Otherwise Extract gives
	// the file back byte for byte.
	Extracted bool `json:"extracted"`
	// Source is the path of that file, or "" if a program gave the text.
	Source string `json:"source"`
	Fields Fields `json:"fields"`
}

// location is where a live document is.
type location struct {
	segment  *segment.Live
	number   int
	sequence uint64
}

func locate(in *segment.Live, number int) location {
	return location{in, number, in.Documents.Sequence(number)}
}

func (l location) id() string         { return l.segment.Documents.ID(l.number) }
func (l location) text() segment.Text { return l.segment.Text(l.number) }

func (l location) describe() Document {
	table := l.segment.Documents
	origin := table.Origin(l.number)
	return Document{
		ID: l.id(), Bytes: table.Bytes.Get(l.number), Words: table.Words.Get(l.number), Language: table.Language(l.number).String(),
		Format: origin.Format, Encoding: origin.Encoding, Extracted: origin.Extracted, Source: origin.Path,
		Fields: Fields{l.segment.Fields().Of(l.number)},
	}
}

// inOrder yields the live documents of the segments in the order of adding. The one
// that it has just yielded may be deleted.
func inOrder(segments []*segment.Live) iter.Seq[location] {
	return func(yield func(location) bool) {
		var heads []location // the next document of each segment, the earliest last
		enter := func(in *segment.Live, from int) {
			if number := in.Set.Next(from); number >= 0 {
				l := locate(in, number)
				at := sort.Search(len(heads), func(i int) bool { return heads[i].sequence < l.sequence })
				heads = slices.Insert(heads, at, l)
			}
		}
		for _, in := range segments {
			enter(in, 0)
		}
		for len(heads) > 0 {
			l := heads[len(heads)-1]
			if heads = heads[:len(heads)-1]; !yield(l) {
				return
			}
			enter(l.segment, l.number+1)
		}
	}
}

func find(segments []*segment.Live, id string) (location, bool) {
	for _, in := range segments {
		if number, found := in.Find(id); found {
			return locate(in, number), true
		}
	}
	return location{}, false
}

// lookUp finds an id as a person types it, which may differ from a file's name in
// how accents are composed, and from a cleaned path.
func lookUp(segments []*segment.Live, id string) (location, bool) {
	l, found := find(segments, id)
	for _, form := range []norm.Form{norm.NFC, norm.NFD} {
		if !found && !form.IsNormalString(id) {
			l, found = find(segments, form.String(id))
		}
	}
	if cleaned := filepath.ToSlash(filepath.Clean(id)); !found && cleaned != id {
		return lookUp(segments, cleaned)
	}
	return l, found
}

func noDocument(dir, id string) error { return fmt.Errorf("%s: %w: %q", dir, ErrNoDocument, id) }

// mustLookUp is lookUp under a guard. Damage elsewhere does not stop it.
func (s *snapshot) mustLookUp(id string) location {
	l, found := lookUp(s.Segments, id)
	if !found {
		guard.Must(cmp.Or(s.whole(), noDocument(s.Dir, id)))
	}
	return l
}

// withDocument runs work on one document.
func (ix *Index) withDocument(id string, work func(location)) error {
	return ix.inspect(func(s *snapshot) { work(s.mustLookUp(id)) })
}

// Document describes the document with that id.
func (ix *Index) Document(id string) (document Document, err error) {
	err = ix.withDocument(id, func(l location) { document = l.describe() })
	return document, err
}

// Documents passes each document to visit, in the order of adding. It stops at
// the first error, visit's included.
func (ix *Index) Documents(ctx context.Context, visit func(Document) error) error {
	return ix.read(func(s *snapshot) {
		for l := range inOrder(s.Segments) {
			guard.Alive(ctx)
			guard.Call(visit, l.describe())
		}
	})
}
