// Package report declares the library's lists and lays them out as rows, so that the
// command line and the API offer the same tables.
package report

import (
	"cmp"
	"io"
	"strings"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/output/display"
	"github.com/ctsearch/ctsearch/internal/output/table"
)

// Concordance writes the lines that produce passes to its argument. JSON has their text as it is,
// and any page, part and boxes. In the other formats each run of white space is one space. If the lines are
// marked, the column with has the text of the marks, and JSON also their places.
func Concordance(out io.Writer, format table.Format, shown Shown, marked bool, produce func(visit func(index.ConcordanceLine) error) error) error {
	columns := []string{"id", "line", "offset", "left", "match", "right"}
	if marked {
		columns = append(columns, "with")
	}
	if marked && format == table.JSON {
		columns = append(columns, "marks")
	}
	columns = shown.after(columns...)
	if format == table.JSON {
		columns = append(columns, pageColumn, partColumn, "boxes")
	}
	w := table.NewWriter(out, format, columns...)
	err := produce(func(l index.ConcordanceLine) error {
		cells := []any{l.ID, l.Line, l.Offset, l.Left, l.Match, l.Right}
		if format != table.JSON {
			cells[3], cells[4], cells[5] = strings.TrimSpace(display.Flowing(l.Left)), display.Flowing(l.Match), strings.TrimSpace(display.Flowing(l.Right))
		}
		if marked {
			cells = append(cells, Marked(l))
		}
		if marked && format == table.JSON {
			cells = append(cells, cmp.Or(l.Marks, &index.Marks{Left: [][2]int{}, Right: [][2]int{}}))
		}
		for _, name := range shown {
			cells = append(cells, LineValue(l, name))
		}
		if format == table.JSON {
			cells = append(cells, shown.unlessEmpty(pageColumn, l.Page, len(l.Page)), shown.unlessEmpty(partColumn, l.Part, len(l.Part)),
				shown.unlessEmpty("boxes", l.Boxes, len(l.Boxes)))
		}
		return w.Row(cells...)
	})
	if err != nil {
		return err
	}
	return w.Close()
}

// WordGroups writes a row for each group of words that were grouped by stem or by
// suffix, with its most frequent forms.
func WordGroups(out io.Writer, format table.Format, by string, groups []index.WordGroup) error {
	const examples = 8
	return rows(table.NewWriter(out, format, by, "count", "documents", "language", "forms", "examples"), groups, func(g index.WordGroup) []any {
		var words []string
		for _, form := range g.Forms[:min(len(g.Forms), examples)] {
			words = append(words, form.Word)
		}
		return []any{g.Key, g.Count, g.Documents, g.Language, len(g.Forms), strings.Join(words, " ")}
	})
}

func rows[T any](w *table.Writer, items []T, cells func(T) []any) error {
	for _, item := range items {
		if err := w.Row(cells(item)...); err != nil {
			return err
		}
	}
	return w.Close()
}
