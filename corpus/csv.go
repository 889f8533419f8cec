package corpus

import (
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/ctsearch/ctsearch/corpus/internal/sheet"
	"github.com/ctsearch/ctsearch/internal/input"
)

// IsTable reports whether a file's name is that of CSV or TSV, compressed or not.
func IsTable(name string) bool {
	extension := strings.ToLower(path.Ext(input.Uncompressed(name)))
	return extension == ".csv" || extension == ".tsv"
}

// openTable returns nil if a decoded stream is not to be read as rows. The error is
// for one that has to be, and cannot.
func (w *walker) openTable(s stream, format string) (*sheet.Table, error) {
	implied := w.namesText && w.options.Format == ""
	named, unnamed := implied && IsTable(s.clue), implied && s.piped && format == ""
	if format != formatCSV && !named && !unnamed {
		return nil, nil
	}
	table, err := sheet.Open(s.head, s.rest, w.options.TextField)
	switch {
	case format == formatCSV:
		return table, err
	case named && err != nil:
		s.doubts.add(fmt.Errorf("a table was read as plain text, since %w", err))
	case unnamed && err == nil && len(table.Columns) < 2:
		return nil, nil // prose may have a line with that one word
	}
	return table, nil
}

// readTable visits each row as a record.
func (w *walker) readTable(s stream, table *sheet.Table) error {
	textAt, idAt := sheet.Find(table.Columns, w.options.TextField), sheet.Find(table.Columns, w.options.IDField)
	if idAt < 0 && w.options.IDField != defaultIDField {
		s.doubts.add(fmt.Errorf("its rows are named by their lines, since %w", sheet.NoColumn(w.options.IDField, table.Columns)))
	}
	if table.Preamble > 0 {
		s.doubts.add(fmt.Errorf("what stands above the header, which is on line %d, is left out", table.Line))
	}
	fields := w.newRecordFields(s)
	defer fields.close()
	locale := table.Locale(textAt, idAt)
	defer locale.Report(s.doubts.add)
	var document Document
	var text []byte
	for {
		cells, err := table.Next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return w.skip(s.name, table.Line, fmt.Errorf("unreadable from here on: %w", input.Cause(err)))
		}
		if err = table.CheckWidth(cells); len(cells) <= textAt {
			err = fmt.Errorf("the row ends before its %q cell", w.options.TextField)
		}
		if err != nil {
			err = w.skip(s.name, table.Line, err)
		} else if err = w.ctx.Err(); err == nil {
			id := ""
			fields.begin(table.Line)
			for i, cell := range cells[:min(len(cells), len(table.Columns))] {
				if i == idAt {
					id = strings.TrimSpace(cell)
				} else if name := []byte(table.Columns[i]); i != textAt && fields.wants(name) {
					for value := range sheet.Split(cell, sheet.Separator) {
						fields.add(name, []byte(locale.Rewrite(i, table.Line, value)))
					}
				}
			}
			text = append(text[:0], cells[textAt]...)
			document = newRecord(s, table.Line, id, text, fields.end())
			document.Format = formatCSV
			err = w.visit(&document)
		}
		if err != nil {
			return err
		}
	}
}
