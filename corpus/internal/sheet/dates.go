package sheet

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/ctsearch/ctsearch/internal/base/period"
)

// The orders of a date's numbers.
const (
	DayFirst   = "dmy"
	MonthFirst = "mdy"
)

// dateForm takes three parts, of which one may be a month's name, and a time.
var dateForm = sync.OnceValue(func() *regexp.Regexp {
	const part, gap = `(\d{1,4}|\pL{3,10})`, `(\.? de |\.? d'|[-/.]|\.?,? )`
	return regexp.MustCompile(`^` + part + gap + part + gap + part + `(?:,? (\d{1,2}):(\d\d)(?::(\d\d))? ?([aApP][mM])?)?$`)
})

// readDate is a notation. A year of two digits has its shape and no reading.
func readDate(text string) (r readings) {
	if len(text) < 6 || len(text) > 48 || !isDigit(text[len(text)-1]) && !isDigit(text[0]) ||
		len(text) >= 10 && text[4] == '-' && text[7] == '-' && isDigit(text[9]) { // ISO already
		return r
	}
	m := dateForm().FindStringSubmatch(text)
	if m == nil || m[1] == "00" || m[3] == "00" || m[5] == "00" && len(m[1]) == 4 { // 00/00/1850 is a year
		return r
	}
	number := func(digits string) int { n, _ := strconv.Atoi(digits); return n }
	a, b, c, clock := m[1], m[3], m[5], ""
	if hour := number(m[6]); m[6] != "" {
		if m[9] != "" {
			hour = hour%12 + 12*strings.Count(strings.ToLower(m[9]), "p")
		}
		if clock = fmt.Sprintf("T%02d:%s:%02d", hour, m[7], number(m[8])); clock == "T00:00:00" {
			clock = "" // as a spreadsheet pads a date
		}
	}
	iso := func(year string, month, day int) string {
		date := time.Date(number(year), time.Month(month), day, 0, 0, 0, 0, time.UTC)
		if len(year) != 4 || date.Day() != day || int(date.Month()) != month {
			return ""
		}
		return date.Format(time.DateOnly) + clock
	}
	switch {
	case !isDigit(c[0]):
	case !isDigit(a[0]) && period.Month(a) > 0:
		r = only(iso(c, period.Month(a), number(b)))
	case !isDigit(b[0]) && period.Month(b) > 0 && len(a) == 4:
		r = only(iso(a, period.Month(b), number(c)))
	case !isDigit(b[0]) && period.Month(b) > 0:
		r = only(iso(c, period.Month(b), number(a)))
	case !isDigit(a[0]) || !isDigit(b[0]) || len(b) > 2 || m[2] != m[4] || m[2] == " ":
	case len(a) == 4 && len(c) <= 2:
		r = only(iso(a, number(b), number(c)))
	case len(a) > 2 || len(c) != 4 && len(c) != 2:
	case m[2] == ".": // no locale has these with the month first
		r = only(iso(c, number(b), number(a)))
	default:
		r = readings{true, [2]string{iso(c, number(b), number(a)), iso(c, number(a), number(b))}}
	}
	return r
}

// compactDates reports whether all of a column's numbers of eight digits could be dates, as
// 18500312 could, and whether its other dates prove it. One that is named for dates compares so as it is.
func (c *Column) compactDates() (likely, proven bool) {
	compact, dates := 0, 0
	for _, cell := range c.Cells {
		_, isCompact := period.Compact(cell.Text)
		switch {
		case isCompact:
			compact++
		case len(cell.Text) != 4 && isNumber(cell.Text):
			return false, false
		default:
			if _, ok := period.Parse(cell.Text); ok {
				dates++
			}
		}
	}
	likely = compact > 0 && compact+dates > 1 && 2*(compact+dates) > len(c.Cells) && !period.NamesDates(c.Name)
	return likely, likely && dates > 0
}

// ExpandDates rewrites 18500312 as 1850-03-12 in a column whose values alone show it to be of dates.
func (c *Column) ExpandDates(warn func(error)) {
	likely, proven := c.compactDates()
	if likely && !proven {
		warn(fmt.Errorf("the numbers in %.40q are read as dates, since each is like 18500312: if they are not, give %s text", c.Name, Dates.option))
	}
	for i := 0; likely && i < len(c.Cells); i++ {
		c.Cells[i].Text = expand(c.Cells[i].Text)
	}
}

func expand(text string) string {
	if date, ok := period.Compact(text); ok {
		return date.String()
	}
	return text
}

func isDigit(b byte) bool { return b-'0' <= 9 }
