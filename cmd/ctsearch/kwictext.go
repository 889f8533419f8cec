package main

import (
	"strconv"
	"strings"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/output/display"
	"github.com/ctsearch/ctsearch/internal/output/report"
)

// kwicRow is a line's place, left, match and right, ready to show.
type kwicRow struct{ place, left, match, right string }

// kwicLayout is the width of each column.
type kwicLayout struct{ place, left, match, right int }

// printConcordance prints aligned columns, cutting each side to that width unless
// it is 0. Their widths depend on every line, so if the lines are too many to
// hold, it produces them twice.
func (c *console) printConcordance(width int, produce func(visit func(index.ConcordanceLine) error) error) error {
	const mostHeld, rowSize = 48 << 20, 100 // bytes
	var layout kwicLayout
	var held []kwicRow
	size := 0
	err := produce(func(line index.ConcordanceLine) error {
		row := c.kwicRow(line)
		size += rowSize + len(line.ID) + len(line.Left) + len(line.Match) + len(line.Right)
		if layout.widen(row); size <= mostHeld {
			held = append(held, row)
		}
		return nil
	})
	if err != nil {
		return err
	}
	layout.fit(width, c.columns)
	if size > mostHeld {
		return produce(func(line index.ConcordanceLine) error { return c.printKwicRow(layout, c.kwicRow(line)) })
	}
	for _, row := range held {
		if err := c.printKwicRow(layout, row); err != nil {
			return err
		}
	}
	return nil
}

func (c *console) kwicRow(line index.ConcordanceLine) kwicRow {
	return kwicRow{
		display.Name(line.ID, false) + ":" + strconv.Itoa(line.Line),
		strings.TrimSpace(report.Flowing(line.Left)), report.Flowing(line.Match), strings.TrimSpace(report.Flowing(line.Right)),
	}
}

func (l *kwicLayout) widen(row kwicRow) {
	l.place, l.match = max(l.place, display.Width(row.place)), max(l.match, display.Width(row.match))
	l.left, l.right = max(l.left, display.Width(row.left)), max(l.right, display.Width(row.right))
}

const kwicGap = "  "

// fit narrows the sides to a width, or else to what a terminal of that many
// columns leaves. There, places give up what exceeds a quarter of the line.
func (l *kwicLayout) fit(width, columns int) {
	const leastSide = 10
	if width == 0 && columns > 0 {
		l.place = min(l.place, columns/4)
		width = max((columns-l.place-l.match-3*len(kwicGap))/2, leastSide)
	}
	if width > 0 {
		l.left, l.right = min(l.left, width), min(l.right, width)
	}
}

func (c *console) printKwicRow(l kwicLayout, row kwicRow) error {
	pad := func(line []byte, text string, width int) []byte {
		for range width - display.Width(text) {
			line = append(line, ' ')
		}
		return line
	}
	if display.Width(row.place) > l.place {
		row.place = "…" + display.Last(row.place, l.place-1)
	}
	left, right := display.Last(row.left, l.left), display.First(row.right, l.right)
	line := pad(c.appendStyled(c.out.AvailableBuffer(), styleID, row.place), row.place, l.place)
	line = append(append(pad(append(line, kwicGap...), left, l.left), left...), kwicGap...)
	if line = c.appendStyled(line, styleMatch, row.match); right != "" {
		line = append(append(pad(line, row.match, l.match), kwicGap...), right...)
	}
	return c.writeLine(line)
}
