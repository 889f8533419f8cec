package report

import (
	"io"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/output/table"
)

// Fields writes a row for each field.
func Fields(out io.Writer, format table.Format, fields []index.FieldSummary) error {
	return rows(table.NewWriter(out, format, "field", "values", "documents", "words"), fields, func(f index.FieldSummary) []any {
		return []any{f.Field, f.Values, f.Documents, f.Words}
	})
}

// FieldValues writes a row for each value of a field.
func FieldValues(out io.Writer, format table.Format, values []index.FieldValue) error {
	return rows(table.NewWriter(out, format, "value", "documents", "words"), values, func(v index.FieldValue) []any {
		return []any{v.Value, v.Documents, v.Words}
	})
}

// Frequencies writes a row for each value.
func Frequencies(out io.Writer, format table.Format, frequencies []index.Frequency) error {
	return rows(table.NewWriter(out, format, "value", "matches", "documents", "words", "per_million"), frequencies, func(f index.Frequency) []any {
		if f.Value == "" && format == table.Aligned {
			f.Value = "(none)"
		}
		return []any{f.Value, f.Matches, f.Documents, f.Words, f.PerMillion}
	})
}
