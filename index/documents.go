package index

import (
	"cmp"
	"context"
	"fmt"

	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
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

func describe(l commit.Document) Document {
	table := l.Segment.Documents
	origin := table.Origin(l.Number)
	return Document{
		ID: l.ID(), Bytes: table.Bytes.Get(l.Number), Words: table.Words.Get(l.Number), Language: table.Language(l.Number).String(),
		Format: origin.Format, Encoding: origin.Encoding, Extracted: origin.Extracted, Source: origin.Path,
		Fields: Fields{l.Segment.Fields().Of(l.Number)},
	}
}

func noDocument(dir, id string) error { return fmt.Errorf("%s: %w: %q", dir, ErrNoDocument, id) }

// mustLookUp is lookUp under a guard. Damage elsewhere does not stop it.
func (s *snapshot) mustLookUp(id string) commit.Document {
	l, found := commit.LookUp(s.Segments, id)
	if !found {
		guard.Must(cmp.Or(s.commit.Whole(), noDocument(s.Dir, id)))
	}
	return l
}

// withDocument runs work on one document.
func (ix *Index) withDocument(ctx context.Context, id string, work func(commit.Document)) error {
	return ix.inspect(ctx, func(s *snapshot) { work(s.mustLookUp(id)) })
}

// Document describes the document with that id.
func (ix *Index) Document(id string) (document Document, err error) {
	err = ix.withDocument(context.Background(), id, func(l commit.Document) { document = describe(l) })
	return document, err
}

// Documents passes each document to visit, in the order of adding. It stops at
// the first error, visit's included.
func (ix *Index) Documents(ctx context.Context, visit func(Document) error) error {
	return ix.read(ctx, func(s *snapshot) {
		for l := range commit.InOrder(s.Segments) {
			guard.Alive(ctx)
			guard.Call(visit, describe(l))
		}
	})
}
