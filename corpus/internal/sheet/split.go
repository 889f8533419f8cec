package sheet

import (
	"iter"
	"strings"
)

// Separator parts a cell's values, unless its column has been given another.
const Separator = "||"

// Split yields the values in a cell, none of them blank. An empty separator parts nothing.
func Split(cell, separator string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for rest, more := cell, true; more; {
			value := rest
			if more = separator != ""; more {
				value, rest, more = strings.Cut(rest, separator)
			}
			if value = strings.TrimSpace(value); value != "" && !yield(value) {
				return
			}
		}
	}
}

// LikelySeparator returns a mark that seems to part several values, and a cell that has it, or nil.
// Either a piece comes again in another value, or most values are lists of short pieces.
func (c *Column) LikelySeparator() (separator string, example *Cell) {
	const sample, shortPiece = 10_000, 5 // cells, and words
	cells := c.Cells[:min(len(c.Cells), sample)]
	for _, separator := range []string{";", "|"} {
		within, lists := make(map[string]*Cell), []*Cell(nil)
		for i := range cells {
			cell, pieces, short := &cells[i], 0, true
			for piece := range Split(cell.Text, separator) {
				switch earlier := within[piece]; {
				case earlier == nil:
					within[piece] = cell
				case earlier.Text != cell.Text && piece != cell.Text:
					return separator, cell
				case earlier.Text != cell.Text:
					return separator, earlier
				}
				pieces, short = pieces+1, short && strings.Count(piece, " ") < shortPiece
			}
			if pieces > 1 && short {
				lists = append(lists, cell)
			}
		}
		if len(lists) > 1 && 2*len(lists) >= len(cells) {
			return separator, lists[0]
		}
	}
	return "", nil
}
