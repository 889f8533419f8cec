// Package table prints rows for a person, a script or a spreadsheet. In every
// format, text stays text.
//
// encoding/csv cannot be told to quote a field for its semicolons, and
// text/tabwriter takes every character to be one column wide.
package table

import (
	"encoding/json"
	"io"
	"strconv"
	"strings"

	"github.com/ctsearch/ctsearch/internal/base/jsontext"
	"github.com/ctsearch/ctsearch/internal/output/display"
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

// Screen is an output with that many Columns, to which an Aligned table is fitted.
// If they are 0 it has no limit.
type Screen struct {
	io.Writer
	Columns int
	// BOM puts a byte order mark before the header, without which Excel misreads accents.
	BOM bool
}

// Writer prints a table. Only an Aligned one holds rows back until Close.
type Writer struct {
	out     Screen
	format  Format
	columns []string
	started bool
	line    []byte

	held    [][]string
	widths  []int
	numeric []bool
}

// NewWriter returns a writer of a table with those columns.
func NewWriter(out io.Writer, format Format, columns ...string) *Writer {
	screen, ok := out.(Screen)
	if !ok {
		screen.Writer = out
	}
	return &Writer{out: screen, format: format, columns: columns, widths: make([]int, len(columns)), numeric: make([]bool, len(columns))}
}

// Row adds a row, with a string, an int or a float64 for each column. In JSON a cell
// may be any plain data, or nil to leave it out.
func (w *Writer) Row(cells ...any) error {
	if err := w.start(); err != nil {
		return err
	}
	switch w.format {
	case JSON:
		return w.writeObject(cells)
	case Aligned:
		return w.hold(cells)
	}
	separator := byte('\t')
	if w.format == CSV {
		separator = ','
	}
	line := w.line[:0]
	for i, cell := range cells {
		if i > 0 {
			line = append(line, separator)
		}
		line = w.appendCell(line, cell)
	}
	return w.writeLine(line)
}

func (w *Writer) appendCell(dst []byte, cell any) []byte {
	switch value := cell.(type) {
	case string:
		return w.appendText(dst, value)
	case int:
		return strconv.AppendInt(dst, int64(value), 10)
	case float64:
		return strconv.AppendFloat(dst, value, 'f', 3, 64)
	}
	return dst
}

func (w *Writer) start() error {
	if w.started || w.format == Fields || w.format == JSON {
		return nil
	}
	if w.started = true; w.out.BOM {
		if _, err := io.WriteString(w.out, "\ufeff"); err != nil {
			return err
		}
	}
	header := make([]any, len(w.columns))
	for i, name := range w.columns {
		header[i] = name
	}
	return w.Row(header...)
}

func (w *Writer) appendText(dst []byte, value string) []byte {
	value = display.Name(value, w.format == Fields)
	if w.format != TSV && w.format != CSV {
		return append(dst, value...)
	}
	// A spreadsheet would run these as formulas, and takes ' to mean text. It also
	// drops an opening quote, which could bare a formula or swallow the next rows.
	if trimmed := strings.TrimLeft(value, " "); trimmed != "" &&
		(strings.Contains("=+-@", trimmed[:1]) || w.format == TSV && trimmed[0] == '"') {
		value = "'" + value
	}
	// Where the comma is the decimal sign, a spreadsheet splits at semicolons.
	if w.format == CSV && (strings.Contains(value, ",") || strings.Contains(value, `"`) || strings.Contains(value, ";")) {
		return append(append(append(dst, '"'), strings.ReplaceAll(value, `"`, `""`)...), '"')
	}
	return append(dst, value...)
}

func (w *Writer) writeObject(cells []any) error {
	line := append(w.line[:0], '{')
	for i, cell := range cells {
		if cell == nil {
			continue
		}
		if len(line) > 1 {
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
		default:
			encoded, err := json.Marshal(value)
			if err != nil {
				return err
			}
			line = append(line, encoded...)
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
	return w.writeHeld()
}
