package table

import (
	"slices"

	"github.com/ctsearch/ctsearch/internal/output/display"
)

const (
	// mostHeld is how many rows are aligned at a time. Later ones may widen a column.
	mostHeld = 10_000
	gap      = 2
)

func (w *Writer) hold(cells []any) error {
	fields := make([]string, len(cells))
	for i, cell := range cells {
		w.line = w.appendCell(w.line[:0], cell)
		_, isText := cell.(string)
		fields[i], w.numeric[i] = string(w.line), w.numeric[i] || !isText
		w.widths[i] = max(w.widths[i], display.Width(fields[i]))
	}
	if w.held = append(w.held, fields); len(w.held) < mostHeld {
		return nil
	}
	return w.writeHeld()
}

// writeHeld cuts nothing. On a screen that is too narrow, a long first field gets a
// line of its own, as in df, and what is still too long breaks between words.
func (w *Writer) writeHeld() error {
	const indent = 2 * gap
	widths := w.fittedWidths()
	var row []byte
	for _, fields := range w.held {
		if display.Width(fields[0]) > widths[0] {
			if err := w.writeLine(display.AppendWrapped(w.line[:0], fields[0], w.out.Columns, gap)); err != nil {
				return err
			}
			fields[0] = ""
		}
		row = row[:0]
		for i, field := range fields {
			padding := widths[i] - display.Width(field)
			if w.numeric[i] {
				row, padding = display.AppendSpaces(row, padding), 0
			}
			if row = append(row, field...); i+1 < len(fields) {
				row = display.AppendSpaces(row, padding+gap)
			}
		}
		if err := w.writeLine(display.AppendWrapped(w.line[:0], string(row), w.out.Columns, indent)); err != nil {
			return err
		}
	}
	w.held = w.held[:0]
	return nil
}

// fittedWidths narrows the first column to what the others leave, if it is the widest.
func (w *Writer) fittedWidths() []int {
	widths, room := slices.Clone(w.widths), w.out.Columns
	if room == 0 || widths[0] < slices.Max(widths) {
		return widths
	}
	for _, width := range widths[1:] {
		room -= gap + width
	}
	widths[0] = min(widths[0], max(room, display.Width(w.columns[0])))
	return widths
}
