package report

import (
	"io"
	"strings"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/output/display"
	"github.com/ctsearch/ctsearch/internal/output/table"
)

// Documents writes the documents that produce passes to its argument.
func Documents(out io.Writer, format table.Format, shown Shown, produce func(visit func(index.Document) error) error) error {
	w := table.NewWriter(out, format, shown.after("id", "bytes", "words", "language", "format", "encoding", "kept")...)
	err := produce(func(d index.Document) error {
		kept := "original"
		if d.Extracted {
			kept = "extracted-text"
		}
		return w.Row(shown.cells(d.Fields, d.ID, d.Bytes, d.Words, d.Language, d.Format, d.Encoding, kept)...)
	})
	if err != nil {
		return err
	}
	return w.Close()
}

// Dispersion writes a row for each document with matches.
func Dispersion(out io.Writer, format table.Format, shown Shown, documents []index.DocumentMatches) error {
	w := table.NewWriter(out, format, shown.after("id", "matches", "words", "per_million")...)
	return rows(w, documents, func(d index.DocumentMatches) []any {
		return shown.cells(d.Fields, d.ID, d.Matches, d.Words, 1e6*float64(d.Matches)/float64(max(d.Words, 1)))
	})
}

// Hits writes a row for each hit, whose matches must have been counted. Its snippets
// share one cell.
func Hits(out io.Writer, format table.Format, shown Shown, hits []index.Hit) error {
	return rows(table.NewWriter(out, format, shown.after("id", "score", "matches", "snippets")...), hits, func(hit index.Hit) []any {
		texts := make([]string, len(hit.Snippets))
		for i, snippet := range hit.Snippets {
			texts[i] = strings.TrimSpace(display.Flowing(snippet.Text))
		}
		return shown.cells(hit.Fields, hit.ID, hit.Score, hit.Matches, strings.Join(texts, " … "))
	})
}
