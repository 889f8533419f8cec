package sheet

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"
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

// monthNames are in the languages that have stemmers. Any start of three letters or more will do.
var monthNames = [...]string{
	"january enero janeiro xaneiro gener janvier gennaio ianuarie",
	"february febrero fevereiro febreiro février fevrier febbraio februarie",
	"march marzo março mars martie",
	"april abril avril aprile aprilie",
	"may mayo maio maig maggio",
	"june junio junho xuño juny juin giugno iunie",
	"july julio julho xullo juliol juillet luglio iulie",
	"august agosto août aout",
	"september septiembre setiembre setembro setembre septembre settembre septembrie",
	"october octubre outubro octobre ottobre octombrie",
	"november noviembre novembro novembre noiembrie",
	"december diciembre dezembro decembro desembre décembre dicembre decembrie",
}

// monthOf returns 0 for a word that is no month, or could be two.
func monthOf(word string) (month int) {
	word = " " + strings.ToLower(word)
	for i, names := range monthNames {
		if strings.Contains(" "+names, word) {
			if month != 0 {
				return 0
			}
			month = i + 1
		}
	}
	return month
}

// readDate is a notation. A year of two digits has its shape and no reading.
func readDate(text string) (r readings) {
	if len(text) < 6 || len(text) > 48 || !isDigit(text[len(text)-1]) && !isDigit(text[0]) {
		return r
	}
	m := dateForm().FindStringSubmatch(text)
	if m == nil {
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
	case !isDigit(a[0]) && monthOf(a) > 0:
		r = only(iso(c, monthOf(a), number(b)))
	case !isDigit(b[0]) && monthOf(b) > 0 && len(a) == 4:
		r = only(iso(a, monthOf(b), number(c)))
	case !isDigit(b[0]) && monthOf(b) > 0:
		r = only(iso(c, monthOf(b), number(a)))
	case !isDigit(a[0]) || !isDigit(b[0]) || len(b) > 2 || m[2] != m[4] || m[2] == " ":
	case len(a) == 4 && len(c) <= 2 && m[2] == "-" && len(b)+len(c) == 4: // ISO already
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

// IsLocalDate reports whether text is a date in another form than ISO's.
func IsLocalDate(text string) bool { return readDate(text).as != [2]string{} }

func isDigit(b byte) bool { return b-'0' <= 9 }
