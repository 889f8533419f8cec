package index

import (
	"context"
	"io"
	"slices"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/internal/ingest"
	"github.com/ctsearch/ctsearch/internal/ingest/catalogue"
	"github.com/ctsearch/ctsearch/internal/segment"
)

// Catalogue has fields for documents, by key. It never changes.
type Catalogue struct{ rows *catalogue.Catalogue }

// ReadCatalogue reads a table as [corpus.ReadCatalogue] does, for [Writer.CommitCatalogue].
// Rows with one key are joined. A field beyond the limits of [Fields] is left out, with a warning.
func ReadCatalogue(ctx context.Context, in io.Reader, name string, options corpus.CatalogueOptions) (*Catalogue, error) {
	rows, err := catalogue.Read(ctx, in, name, options)
	if err != nil {
		return nil, err
	}
	return &Catalogue{rows}, nil
}

// CatalogueSummary says how a catalogue and a store were paired.
type CatalogueSummary struct {
	// Matched counts the documents that have a row, and Changed those whose fields are now different.
	Matched, Changed int
	// Rows are those that match no document. Documents are those left with no catalogue's
	// fields, and Cleared are those of them that had some.
	Rows, Documents, Cleared Unpaired
}

// Unpaired counts rows or documents, and has the keys or ids of the first ten.
type Unpaired struct {
	Count int
	First []string
}

func tellPaired(listen func(CatalogueSummary)) func(catalogue.Summary) {
	if listen == nil {
		return nil
	}
	return func(s catalogue.Summary) {
		listen(CatalogueSummary{s.Matched, s.Changed, Unpaired(s.Rows), Unpaired(s.Documents), Unpaired(s.Cleared)})
	}
}

// CommitCatalogue is Commit, and gives each document the fields of its row in place of any
// earlier catalogue's. They override the document's own, and stay when it is replaced. No text
// is coded again. The store cannot remember such a catalogue, as it does FileOptions.Catalogues.
//
// A key is matched with the id, then with the path or the name of the document's file, with
// or without its extension. A document that has no row loses what an earlier catalogue gave it,
// unless this commit's AddFiles was given paths and its file is not below them. If no row
// matches, the error is [ErrNoPartner], and nothing is committed.
func (w *Writer) CommitCatalogue(ctx context.Context, c *Catalogue) (summary CatalogueSummary, err error) {
	err = w.inTurn(ctx, func(s *ingest.Session) error {
		if err := s.Label(ctx, c.rows, tellPaired(func(done CatalogueSummary) { summary = done })); err != nil {
			return err
		}
		return s.Commit(ctx)
	})
	return summary, err
}

// HasCatalogue reports whether some segment of the last commit has fields from a catalogue.
func (w *Writer) HasCatalogue() (found bool, err error) {
	err = w.try(context.Background(), func(s *ingest.Session) {
		found = slices.ContainsFunc(s.Base.Segments, func(in *segment.Live) bool { return in.Fields().HasCatalogue() })
	})
	return found, err
}
