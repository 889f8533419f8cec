package sheet

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/internal/base/period"
)

// AsText is the convention that leaves values as they are written.
const AsText = "text"

// A Cell is a value that is not empty, and the line of its row.
type Cell struct {
	Line int
	Text string
	// Exact is set if no locale has written it, as with a workbook's numbers.
	Exact bool
}

// A Column has all the values under one name.
type Column struct {
	Name  string
	Cells []Cell
}

// readings are what a text means under each of two conventions, or "" if nothing.
type readings struct {
	shaped bool // it looks like a value of the notation
	as     [2]string
}

func only(meaning string) readings { return readings{true, [2]string{meaning, meaning}} }

// A Notation is a kind of value that locales write by one of two conventions.
type Notation struct {
	what, option string
	conventions  [2]string
	read         func(string) readings
}

// The notations.
var (
	Dates   = Notation{"date", "--metadata-dates", [2]string{DayFirst, MonthFirst}, readDate}
	Numbers = Notation{"number", "--metadata-decimal", [2]string{DecimalPoint, DecimalComma}, readNumber}
)

// Conventions lists those that Normalize takes, beside "".
func (n Notation) Conventions() []string { return []string{n.conventions[0], n.conventions[1], AsText} }

// evidence is what a column shows of its convention. A cell that is nil was not found.
type evidence struct {
	*Column
	needs               [2]*Cell // one that has no other reading
	ambiguous, unusable *Cell
	shaped              int
	isText              bool // mostly, as titles are of which one is a date
}

func (n Notation) weigh(column *Column) (e evidence) {
	e.Column = column
	others := 0
	for i := range column.Cells {
		cell := &column.Cells[i]
		if cell.Exact {
			continue
		}
		r := n.read(cell.Text)
		first := func(found **Cell) {
			if *found == nil {
				*found = cell
			}
		}
		switch {
		case !r.shaped:
			// A year, a whole number or an uncertain date is at home in either.
			if strings.Trim(cell.Text, "-0123456789?") != "" {
				if _, isDate := period.Parse(cell.Text); !isDate {
					others++
				}
			}
			continue
		case r.as == [2]string{}:
			first(&e.unusable)
		case r.as[1] == "":
			first(&e.needs[0])
		case r.as[0] == "":
			first(&e.needs[1])
		case r.as[0] != r.as[1]:
			first(&e.ambiguous)
		}
		e.shaped++
	}
	e.isText = 2*others > len(column.Cells)
	return e
}

// weighAll also returns which conventions some column needs, or the format implies.
func (n Notation) weighAll(columns []*Column, implied string) (all []evidence, seen [2]bool) {
	seen = [2]bool{implied == n.conventions[0], implied == n.conventions[1]}
	for _, column := range columns {
		e := n.weigh(column)
		if all = append(all, e); !e.isText {
			seen = [2]bool{seen[0] || e.needs[0] != nil, seen[1] || e.needs[1] != nil}
		}
	}
	return all, seen
}

// Normalize rewrites the columns that are in the notation, as ISO dates or plain numbers.
// Unless a convention is given, each column's values decide, or else those of the others
// together with the convention that the file's format implies, if any.
func (n Notation) Normalize(columns []*Column, given, implied string, warn func(error)) error {
	if given == AsText {
		return nil
	}
	all, seen := n.weighAll(columns, implied)
	for _, e := range all {
		if e.isText || e.shaped == 0 {
			continue
		}
		convention := slices.Index(n.conventions[:], given)
		if convention < 0 {
			var err error
			if convention, err = n.decide(e, seen, warn); err != nil {
				return err
			}
		}
		for _, cell := range []*Cell{e.unusable, e.needs[1-convention]} {
			if cell != nil {
				warn(fmt.Errorf("what cannot be read as a %s stays as it is written, such as %s: write dates in full, as 1884-12-31, and numbers as 1234.5", n.what, e.place(cell)))
			}
		}
		for i, cell := range e.Cells {
			if meaning := n.read(cell.Text).as[convention]; meaning != "" && !cell.Exact {
				e.Cells[i].Text = meaning
			}
		}
		e.trimWholeNumbers()
	}
	return nil
}

// trimWholeNumbers undoes what pandas makes of a column of whole numbers with gaps: 1884.0.
func (c *Column) trimWholeNumbers() {
	if !slices.ContainsFunc(c.Cells, func(cell Cell) bool { return !strings.HasSuffix(cell.Text, ".0") }) {
		for i, cell := range c.Cells {
			c.Cells[i].Text = strings.TrimSuffix(cell.Text, ".0")
		}
	}
}

func (n Notation) decide(e evidence, seen [2]bool, warn func(error)) (convention int, err error) {
	cure := "give " + n.option + " " + strings.Join(n.Conventions(), "|")
	switch {
	case e.needs[0] != nil && e.needs[1] != nil:
		return 0, fmt.Errorf("%ss are written in two ways, as %s and as %s: %s", n.what, e.place(e.needs[0]), e.place(e.needs[1]), cure)
	case e.needs[1] != nil:
		return 1, nil
	case e.needs[0] != nil || e.ambiguous == nil:
		return 0, nil
	}
	as := n.read(e.ambiguous.Text).as
	doubt := fmt.Sprintf("the %s %s could be %s or %s", n.what, e.place(e.ambiguous), as[0], as[1])
	switch {
	case seen[1] && !seen[0] && as[0] == e.ambiguous.Text: // such as 863.512, which is well formed as it stands
		warn(fmt.Errorf("%s, and is read as the second, to agree with other columns: if that is wrong, %s", doubt, cure))
		return 1, nil
	case seen[0] != seen[1]:
		return slices.Index(seen[:], true), nil
	}
	return 0, fmt.Errorf("%s, and no other value tells which: %s", doubt, cure)
}

func (e evidence) place(cell *Cell) string {
	return fmt.Sprintf("%q (line %d, column %.40q)", cell.Text, cell.Line, e.Name)
}
