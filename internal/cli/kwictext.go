package cli

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/output/display"
	"github.com/ctsearch/ctsearch/internal/output/report"
)

// kwicRow is a line's place, shown fields, left, match and right, ready to show.
type kwicRow struct {
	place, left, match, right string
	shown                     []string
	// marks count bytes away from the match, on the left and on the right.
	marks [2][][2]int
}

// kwicLayout is the width of each column.
type kwicLayout struct {
	place, left, match, right int
	shown                     []int
}

// concordance passes the lines that the options choose to visit.
type concordance func(options index.ConcordanceOptions, visit func(index.ConcordanceLine) error) error

// printConcordance prints aligned columns, cutting each side to that width unless
// it is 0. Their widths depend on every line, so it produces the lines twice,
// unless they are few and the first time gave them in order.
func (c *console) printConcordance(width int, shown report.Shown, options index.ConcordanceOptions, produce concordance) error {
	const mostHeld = 4 << 20 // bytes
	const rowSize = 100
	measured := options
	if options.Limit == 0 && options.Offset == 0 {
		measured.Sort = "" // the same lines, at a fraction of the cost
	}
	newKwicRow := func(line index.ConcordanceLine) kwicRow {
		row := plainKwicRow(line, shown)
		if options.With != "" && !c.colour {
			row.shown = append(row.shown, report.Marked(line))
		} else if line.Marks != nil {
			row.mark(line)
		}
		return row
	}
	layout := kwicLayout{shown: make([]int, len(newKwicRow(index.ConcordanceLine{}).shown))}
	var held []kwicRow
	size, holding := 0, measured.Sort == options.Sort
	err := produce(measured, func(line index.ConcordanceLine) error {
		row := newKwicRow(line)
		layout.widen(row)
		size += rowSize + len(row.place) + len(row.left) + len(row.match) + len(row.right)
		for _, value := range row.shown {
			size += len(value)
		}
		if holding = holding && size <= mostHeld; holding {
			held = append(held, row)
		}
		return nil
	})
	if err != nil {
		return err
	}
	layout.fit(width, c.columns)
	if !holding {
		return produce(options, func(line index.ConcordanceLine) error { return c.printKwicRow(layout, newKwicRow(line)) })
	}
	for _, row := range held {
		if err := c.printKwicRow(layout, row); err != nil {
			return err
		}
	}
	return nil
}

func plainKwicRow(line index.ConcordanceLine, shown report.Shown) kwicRow {
	values := make([]string, len(shown))
	for i, name := range shown {
		values[i] = display.Flowing(report.LineValue(line, name))
	}
	return kwicRow{
		display.Name(line.ID, false) + ":" + strconv.Itoa(line.Line),
		strings.TrimSpace(display.Flowing(line.Left)), display.Flowing(line.Match), strings.TrimSpace(display.Flowing(line.Right)),
		values, [2][][2]int{},
	}
}

// mark finds a line's marks in the text as it is shown.
func (row *kwicRow) mark(line index.ConcordanceLine) {
	before := func(at int) int { return len(strings.TrimRightFunc(display.Flowing(line.Left[at:]), unicode.IsSpace)) }
	after := func(at int) int { return len(strings.TrimLeftFunc(display.Flowing(line.Right[:at]), unicode.IsSpace)) }
	for _, mark := range line.Marks.Left {
		row.marks[0] = append(row.marks[0], [2]int{before(mark[0]), before(mark[1])})
	}
	for _, mark := range line.Marks.Right {
		row.marks[1] = append(row.marks[1], [2]int{after(mark[0]), after(mark[1])})
	}
}

// appendSide appends one side of a row, which may have been cut.
func (c *console) appendSide(dst []byte, text string, marks [][2]int, isLeft bool) []byte {
	place := func(distance int) (at int) {
		if at = min(distance, len(text)); isLeft {
			at = len(text) - at
		}
		for at < len(text) && !utf8.RuneStart(text[at]) { // within the ellipsis
			at++
		}
		return at
	}
	done := 0
	for _, mark := range marks {
		if from, to := max(place(mark[0]), done), place(mark[1]); from < to {
			dst, done = c.appendStyled(append(dst, text[done:from]...), styleLine, text[from:to]), to
		}
	}
	return append(dst, text[done:]...)
}

func (l *kwicLayout) widen(row kwicRow) {
	l.place, l.match = max(l.place, display.Width(row.place)), max(l.match, display.Width(row.match))
	l.left, l.right = max(l.left, display.Width(row.left)), max(l.right, display.Width(row.right))
	for i, value := range row.shown {
		l.shown[i] = max(l.shown[i], display.Width(value))
	}
}

const kwicGap = "  "

// fit narrows the sides to a width, or else the whole line to a terminal of that
// many columns. There, fields give up what exceeds a third of the line. Of the rest,
// places give up what exceeds a quarter and matches a third, unless the room is to spare.
func (l *kwicLayout) fit(width, columns int) {
	if width > 0 {
		l.left, l.right = min(l.left, width), min(l.right, width)
		return
	}
	if columns == 0 {
		return
	}
	columns -= l.fitShown(max(columns/3, columns-l.place-l.left-l.match-l.right-3*len(kwicGap)))
	room := columns - 3*len(kwicGap)
	l.place = min(l.place, max(columns/4, room-l.left-l.match-l.right, 1))
	l.match = min(l.match, max(columns/3, room-l.place-l.left-l.right, 1))
	room -= l.place + l.match
	l.left = min(l.left, max(room/2, room-l.right, 1))
	l.right = min(l.right, max(room-l.left, 1))
}

// fitShown narrows the widest fields until all fit some room, and returns what they take.
func (l *kwicLayout) fitShown(room int) (taken int) {
	for i := range l.shown {
		l.shown[i] = min(l.shown[i], room)
		taken += len(kwicGap) + l.shown[i]
	}
	for ; taken > room && slices.Max(l.shown) > 1; taken-- {
		l.shown[slices.Index(l.shown, slices.Max(l.shown))]--
	}
	return taken
}

func (c *console) printKwicRow(l kwicLayout, row kwicRow) error {
	pad := func(line []byte, text string, width int) []byte {
		return display.AppendSpaces(line, width-display.Width(text))
	}
	place, left := display.CutStart(row.place, l.place), display.CutStart(row.left, l.left)
	match, right := display.CutEnd(row.match, l.match), display.CutEnd(row.right, l.right)
	line := pad(c.appendStyled(c.out.AvailableBuffer(), styleID, place), place, l.place)
	for i, value := range row.shown {
		value = display.CutEnd(value, l.shown[i])
		line = pad(c.appendStyled(append(line, kwicGap...), styleFaint, value), value, l.shown[i])
	}
	line = append(c.appendSide(pad(append(line, kwicGap...), left, l.left), left, row.marks[0], true), kwicGap...)
	if line = c.appendStyled(line, styleMatch, match); right != "" {
		line = c.appendSide(append(pad(line, match, l.match), kwicGap...), right, row.marks[1], false)
	}
	return c.writeLine(line)
}
