package corpus

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/corpus/internal/biblio"
	"github.com/ctsearch/ctsearch/corpus/internal/jsonrecord"
	"github.com/ctsearch/ctsearch/corpus/internal/sheet"
	"github.com/ctsearch/ctsearch/corpus/internal/xlsx"
)

// This file reads the rows of a catalogue in each of its formats.

var errOtherSpreadsheet = errors.New("it is XLS, ODS, a workbook with a password or an archive: save the sheet as CSV or XLSX")

// readWorkbook reads the first sheet that has the key column.
func (c *catalogue) readWorkbook(raw []byte) error {
	book, err := xlsx.Open(c.ctx, raw)
	if errors.Is(err, xlsx.ErrNoWorkbook) {
		return errOtherSpreadsheet
	} else if err != nil {
		return err
	}
	var taken *xlsx.Sheet
	noKey, most := sheet.NoColumn(c.key, nil), 0
	for _, s := range book.Sheets {
		var lost []sheet.Cell
		rows, err := book.Rows(s, func(line int, cause string) { lost = append(lost, sheet.Cell{Line: line, Text: cause}) })
		if err != nil {
			return err
		}
		switch table, err := sheet.OpenRows(rows, c.key); {
		case err != nil && len(rows) > most:
			noKey, most = fmt.Errorf("sheet %.40q: %w", s.Name, err), len(rows)
		case err != nil:
		case taken != nil:
			c.warn(fmt.Errorf("only the sheet %.40q is read, though %.40q has the key column too: save that as a catalogue of its own", taken.Name, s.Name))
		default:
			for _, cell := range lost {
				c.note(cell.Line, cell.Text)
			}
			if err := c.readTable(table); err != nil {
				return fmt.Errorf("sheet %.40q: %w", s.Name, err)
			} else if len(c.rows) > 0 {
				taken = &s
			}
		}
	}
	if taken == nil && most > 0 {
		return c.noKey(noKey)
	}
	return nil
}

// readXML takes any of a record's identifiers for its key, unless a field is named.
func (c *catalogue) readXML(text []byte) error {
	var seen []string
	err := biblio.Read(text, func(r *biblio.Record) error {
		for i, name := range r.Names {
			if len(seen) < maxCatalogueColumns && !slices.Contains(seen, name) {
				seen = append(seen, name)
			}
			if strings.EqualFold(name, c.key) {
				c.key = name
			}
			if c.key == biblio.ID && (name == biblio.Identifier || name == biblio.URL) {
				r.Names, r.Values = append(r.Names, biblio.ID), append(r.Values, r.Values[i])
			}
		}
		exact := make([]bool, len(r.Names))
		for i, name := range r.Names {
			exact[i] = name != biblio.Date
		}
		return c.addRow(r.Line, r.Names, r.Values, exact)
	})
	if err == nil && len(c.rows) == 0 && !slices.Contains(seen, c.key) {
		return c.noKey(sheet.NoColumn(c.key, seen))
	}
	return err
}

func (c *catalogue) readTable(table *sheet.Table) error {
	c.key = table.Columns[sheet.Find(table.Columns, c.key)]
	for i, name := range table.Columns {
		if i < maxCatalogueColumns && slices.Index(table.Columns, name) < i {
			c.warn(fmt.Errorf("columns with one name are one field with several values: %.40q", name))
		}
	}
	for {
		cells, err := table.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err = cmp.Or(err, table.CheckWidth(cells)); err == nil {
			cells = cells[:min(len(cells), len(table.Columns))]
			err = c.addRow(table.Line, table.Columns[:len(cells)], cells, table.Exact)
		}
		if err != nil {
			return fmt.Errorf("line %d: %w", table.Line, err)
		}
		if table.IsShort(cells) {
			c.note(table.Line, "a row has fewer cells than the header, so its last fields are missing")
		}
		for i, cell := range cells {
			if table.IsUnnamed(i) && !isMissing(cell) {
				c.note(table.Line, fmt.Sprintf("a column has no header, so its field is %q", table.Columns[i]))
			}
		}
	}
}

func (c *catalogue) readJSON(text []byte) error {
	records, place := newLineReader(stream{head: text}, maxCatalogue), "line"
	var splitter jsonrecord.Splitter
	if first, _, _ := bytes.Cut(bytes.TrimSpace(text), []byte("\n")); jsonrecord.Scalars(bytes.Clone(first), nil) != nil && hasPrefix(jsonrecord.Trim(text), "{") {
		records.end, place = splitter.End, "record"
	}
	var seen []string
	for number := 1; ; number++ {
		record, err := records.next()
		if errors.Is(err, io.EOF) {
			break
		}
		if record = jsonrecord.Trim(record); len(record) == 0 {
			continue
		}
		var names, values []string
		err = jsonrecord.Scalars(record, func(name, value []byte) {
			names, values = append(names, string(name)), append(values, string(value))
			if len(seen) < maxCatalogueColumns && !slices.Contains(seen, string(name)) {
				seen = append(seen, string(name))
			}
		})
		if at := sheet.Find(names, c.key); at >= 0 && len(c.rows) == 0 {
			c.key = names[at]
		}
		if err = cmp.Or(err, c.addRow(number, names, values, nil)); err != nil {
			return fmt.Errorf("%s %d: %w", place, number, err)
		}
	}
	if splitter.InArray() {
		return errOpenArray
	}
	if sheet.Find(seen, c.key) < 0 {
		return c.noKey(sheet.NoColumn(c.key, seen))
	}
	return nil
}
