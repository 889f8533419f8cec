package index

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"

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
	}
}

// inOrder returns the live documents of the segments in the order of adding.
func inOrder(segments []*segment.Live) (all []location) {
	for _, in := range segments {
		for number := in.Set.Next(0); number >= 0; number = in.Set.Next(number + 1) {
			all = append(all, locate(in, number))
		}
	}
	slices.SortFunc(all, func(a, b location) int { return cmp.Compare(a.sequence, b.sequence) })
	return all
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
		for _, l := range inOrder(s.Segments) {
			guard.Alive(ctx)
			guard.Call(visit, l.describe())
		}
	})
}
