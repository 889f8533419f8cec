package sheet

import (
	"fmt"
	"slices"
)

// Locale rewrites dates and numbers as [Notation.Normalize] does, in a table that is too long to
// hold. Its first rows decide, and what they leave open a later value may.
type Locale struct {
	names   []string
	columns []localColumn
}

type localColumn struct {
	conventions [2]int // beside notations
	compact     bool
	doubted     tally
}

// What a column has in place of a convention.
const (
	undecided = -1 - iota
	mixed
	unused
)

var notations = [2]*Notation{&Dates, &Numbers}

// Locale looks at the rows that have been read ahead, but not at the columns that are no fields.
func (t *Table) Locale(except ...int) *Locale {
	const sample = 100_000 // cells
	ahead, columns := *t, make([]*Column, len(t.Columns))
	ahead.rest, ahead.cells = nil, nil
	for i, name := range t.Columns {
		columns[i] = &Column{Name: name}
	}
	for seen := 0; seen < sample; {
		cells, err := ahead.Next()
		if err != nil || t.rest != nil && len(ahead.unread) == 0 { // the last row may be cut
			break
		}
		for i, cell := range cells[:min(len(cells), len(columns))] {
			if seen++; !slices.Contains(except, i) {
				for value := range Split(cell, Separator) {
					columns[i].Cells = append(columns[i].Cells, Cell{Line: ahead.Line, Text: value})
				}
			}
		}
	}
	l := &Locale{t.Columns, make([]localColumn, len(columns))}
	for which, n := range notations {
		all, seen := n.weighAll(columns, "")
		for i, e := range all {
			// A number that reads well as it stands is changed on the word of its own column alone.
			doubted := false
			convention, err := n.decide(e, seen, func(error) { doubted = true })
			switch {
			case e.isText:
				convention = unused
			case e.needs[0] != nil && e.needs[1] != nil:
				convention = mixed
			case err != nil || doubted || e.needs == [2]*Cell{} && e.ambiguous == nil:
				convention = undecided
			}
			l.columns[i].conventions[which] = convention
		}
	}
	for i, column := range columns {
		_, l.columns[i].compact = column.compactDates()
	}
	return l
}

// Rewrite returns a value of a column in its plain form, or as it is if that is in doubt.
func (l *Locale) Rewrite(column, line int, text string) string {
	c := &l.columns[column]
	if c.compact {
		text = expand(text)
	}
	for which, n := range notations {
		convention := &c.conventions[which]
		if *convention == unused {
			continue
		}
		switch r := n.read(text); {
		case r.as == [2]string{}:
		case r.as[0] == r.as[1]:
			return r.as[0]
		case r.as[0] == "" || r.as[1] == "":
			own := 1 - slices.Index(r.as[:], "")
			if *convention == undecided {
				*convention = own
			} else if *convention != own {
				*convention = mixed
			}
			return r.as[own]
		case *convention >= 0:
			return r.as[*convention]
		case n == &Numbers: // a Census counts the dates
			c.doubted.add(Cell{Line: line, Text: text})
		}
	}
	return text
}

// Report warns of the numbers that were in doubt.
func (l *Locale) Report(warn func(error)) {
	for i, c := range l.columns {
		if c.doubted.count > 0 {
			warn(fmt.Errorf("a number in %.40q stays as it is written, since its mark could part decimals or thousands: write it as 1234 or 1.2340 %s", l.names[i], &c.doubted))
		}
	}
}
