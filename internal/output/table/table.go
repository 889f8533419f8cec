// Package table prints rows for a person, a script or a spreadsheet. In every
// format, text stays text.
//
// encoding/csv cannot be told to quote a field for its semicolons, and
// text/tabwriter takes every character to be one column wide.
package table

import (
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/ctsearch/ctsearch/internal/output/display"
	"github.com/ctsearch/ctsearch/internal/output/jsontext"
)

// Format is a way of printing a table.
type Format uint8

// The formats.
const (
	Aligned Format = iota // columns under a header
	Fields                // between tabs, without a header
	TSV                   // for a spreadsheet, with a header
	CSV                   // likewise
	JSON                  // an object a line
)

// Writer prints a table. Only an Aligned one waits for Close.
type Writer struct {
	out     io.Writer
	format  Format
	columns []string
	started bool
	line    []byte

	held    [][]string
	numeric []bool
}

// NewWriter returns a writer of a table with those columns.
func NewWriter(out io.Writer, format Format, columns ...string) *Writer {
	return &Writer{out: out, format: format, columns: columns, numeric: make([]bool, len(columns))}
}

// Row adds a row, with a string, an int or a float64 for each column.
func (w *Writer) Row(cells ...any) error {
	if err := w.start(); err != nil {
		return err
	}
	if w.format == JSON {
		return w.writeObject(cells)
	}
	fields := make([]string, len(cells))
	for i, cell := range cells {
		switch value := cell.(type) {
		case string:
			fields[i] = w.text(value)
		case int:
			fields[i], w.numeric[i] = strconv.Itoa(value), true
		case float64:
			fields[i], w.numeric[i] = strconv.FormatFloat(value, 'f', 3, 64), true
		}
	}
	return w.writeFields(fields)
}

func (w *Writer) start() error {
	if w.started || w.format == Fields || w.format == JSON {
		return nil
	}
	w.started = true
	return w.writeFields(slices.Clone(w.columns)) // Close pads fields in place
}

func (w *Writer) text(value string) string {
	value = display.Name(value, w.format == Fields)
	if w.format != TSV && w.format != CSV {
		return value
	}
	// A spreadsheet would run these as formulas, and takes ' to mean text. It also
	// drops an opening quote, which could bare a formula or swallow the next rows.
	if trimmed := strings.TrimLeft(value, " "); trimmed != "" &&
		(strings.Contains("=+-@", trimmed[:1]) || w.format == TSV && trimmed[0] == '"') {
		value = "'" + value
	}
	// Where the comma is the decimal sign, a spreadsheet splits at semicolons.
	if w.format == CSV && strings.ContainsAny(value, `,";`) {
		value = `"` + strings.ReplaceAll(value, `"`, `""`) + `"`
	}
	return value
}

func (w *Writer) writeFields(fields []string) error {
	switch w.format {
	case Aligned:
		w.held = append(w.held, fields)
		return nil
	case CSV:
		return w.writeLine(append(w.line[:0], strings.Join(fields, ",")...))
	}
	return w.writeLine(append(w.line[:0], strings.Join(fields, "\t")...))
}

func (w *Writer) writeObject(cells []any) error {
	line := append(w.line[:0], '{')
	for i, cell := range cells {
		if i > 0 {
			line = append(line, ',')
		}
		if id, ok := cell.(string); ok && w.columns[i] == "id" {
			line = jsontext.AppendID(line, id)
			continue
		}
		line = append(jsontext.AppendString(line, w.columns[i]), ':')
		switch value := cell.(type) {
		case string:
			line = jsontext.AppendString(line, value)
		case int:
			line = jsontext.AppendInt(line, value)
		case float64:
			line = jsontext.AppendFloat(line, value)
		}
	}
	return w.writeLine(append(line, '}'))
}

func (w *Writer) writeLine(line []byte) error {
	w.line = append(line, '\n')
	_, err := w.out.Write(w.line)
	return err
}

// Close prints what is left. It does not close the underlying writer.
func (w *Writer) Close() error {
	if err := w.start(); err != nil {
		return err
	}
	widths := make([]int, len(w.columns))
	for _, row := range w.held {
		for i, field := range row {
			widths[i] = max(widths[i], display.Width(field))
		}
	}
	for _, row := range w.held {
		for i, field := range row {
			if padding := strings.Repeat(" ", widths[i]-display.Width(field)); w.numeric[i] {
				row[i] = padding + field
			} else if i+1 < len(row) {
				row[i] = field + padding
			}
		}
		if err := w.writeLine(append(w.line[:0], strings.Join(row, "  ")...)); err != nil {
			return err
		}
	}
	return nil
}
