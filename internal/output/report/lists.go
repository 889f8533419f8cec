package report

import (
	"io"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/output/table"
)

// Collocates writes a row for each collocate.
func Collocates(out io.Writer, format table.Format, collocates []index.Collocate) error {
	return keyedRows(out, format, []string{"word", "score", "count", "expected", "frequency"}, collocates, func(c index.Collocate) []any {
		return []any{c.Word, c.Score, c.Count, c.Expected, c.Frequency, c.Key}
	})
}

// Words writes a row for each word.
func Words(out io.Writer, format table.Format, words []index.Word) error {
	return keyedRows(out, format, []string{"word", "count", "documents"}, words, func(w index.Word) []any {
		return []any{w.Word, w.Count, w.Documents, w.Key}
	})
}

// Keywords writes a row for each keyword.
func Keywords(out io.Writer, format table.Format, keywords []index.Keyword) error {
	return keyedRows(out, format, []string{"word", "score", "count", "reference_count"}, keywords, func(k index.Keyword) []any {
		return []any{k.Word, k.Score, k.Count, k.ReferenceCount, k.Key}
	})
}

// Ngrams writes a row for each n-gram.
func Ngrams(out io.Writer, format table.Format, ngrams []index.Ngram) error {
	return keyedRows(out, format, []string{"ngram", "count", "documents"}, ngrams, func(n index.Ngram) []any {
		return []any{n.Ngram, n.Count, n.Documents, n.Key}
	})
}

// keyedRows writes rows whose cells end with a key, by which two lists can be joined.
// Only exports have it: a person does not need it, and scripts count the bare fields.
func keyedRows[T any](out io.Writer, format table.Format, columns []string, items []T, cells func(T) []any) error {
	if format != table.Aligned && format != table.Fields {
		columns = append(columns, "key")
	}
	return rows(table.NewWriter(out, format, columns...), items, func(item T) []any { return cells(item)[:len(columns)] })
}
