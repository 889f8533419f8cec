// Package period reads dates as cataloguers write them: exact, uncertain or as spans.
package period

import (
	"fmt"
	"strings"
	"time"
)

// Date is a day, or a whole month or year if its smaller parts are 0.
type Date struct{ Year, Month, Day int }

// String returns the ISO form.
func (d Date) String() string {
	switch {
	case d.Month == 0:
		return fmt.Sprintf("%04d", d.Year)
	case d.Day == 0:
		return fmt.Sprintf("%04d-%02d", d.Year, d.Month)
	}
	return fmt.Sprintf("%04d-%02d-%02d", d.Year, d.Month, d.Day)
}

// Digits returns the date as the number YYYYMMDD.
func (d Date) Digits() int { return d.Year*10000 + d.Month*100 + d.Day }

func (d Date) exists() bool {
	day := time.Date(d.Year, time.Month(d.Month), d.Day, 0, 0, 0, 0, time.UTC)
	return d.Year > 0 && d.Month <= 12 && (d.Day == 0 || d.Month > 0 && day.Day() == d.Day)
}

// Period runs from the start of First to the end of Last.
type Period struct {
	First, Last Date
	// Hedged is set if the text has a sign of doubt, such as "ca." or brackets.
	Hedged bool
	// Ambiguous is set for 03/04/1884, whose day cannot be told from its month. It stands for its year.
	Ambiguous bool
}

const (
	// lastYear keeps most codes of four digits from passing for years.
	lastYear = 2199
	// noEnd is that of a span which still goes on, as in MARC.
	noEnd = 9999
)

// Parse reads a text that is nothing but a date. Eight digits alone are left to [Compact].
func Parse(text string) (Period, bool) {
	if len(text) > 15 && text[4] == '-' && (text[10] == 'T' || text[10] == ' ') && text[13] == ':' {
		text = text[:len(time.DateOnly)]
	}
	var room [maxTokens]token
	s, ok := scan(text, room[:0])
	if !ok {
		return Period{}, false
	}
	p, ok := single(s.tokens)
	if ok && s.open {
		p.Last = Date{Year: noEnd}
	}
	for at := 1; !ok && at < len(s.tokens); at++ {
		if mark := s.tokens[at].before; mark == '-' || mark == '/' || mark == linked {
			p, ok = span(s.tokens[:at], s.tokens[at:])
		}
	}
	p.Hedged = s.hedged
	return p, ok
}

// Compact reads 18500312, which only its column can tell from a number.
func Compact(text string) (d Date, ok bool) {
	if len(text) != 8 || strings.Trim(text, "0123456789") != "" {
		return d, false
	}
	d = Date{number(text[:4]), number(text[4:6]), number(text[6:])}
	return d, d.Year >= 1000 && d.Year <= lastYear && d.exists()
}

func shapeOf(tokens []token) string {
	var shape [maxTokens]byte
	for i, t := range tokens {
		shape[i] = t.kind
	}
	return string(shape[:len(tokens)])
}

// single reads one date, decade or century.
func single(t []token) (p Period, ok bool) {
	years := func(first, count int) (Period, bool) {
		return Period{First: Date{Year: first}, Last: Date{Year: first + count - 1}}, first >= 0 && first <= lastYear
	}
	var d Date
	switch shapeOf(t) {
	case "Y":
		if t[0].years > 1 {
			return years(t[0].value, t[0].years)
		}
		d.Year = t[0].value
	case "CR", "Cn", "sR":
		return years(100*(t[1].value-1), 100)
	case "RC", "nC", "Rs":
		return years(100*(t[0].value-1), 100)
	case "Yn":
		if t[1].before != '-' && (t[1].before != '/' || t[1].value == (t[0].value+1)%100) { // 1910/11 is two years
			return p, false
		}
		fallthrough
	case "YM":
		d = Date{t[0].value, t[1].value, 0}
	case "nY":
		if t[1].before != '-' && t[1].before != '/' {
			return p, false
		}
		fallthrough
	case "MY":
		d = Date{t[1].value, t[0].value, 0}
	case "Ynn", "YMn":
		d = Date{t[0].value, t[1].value, t[2].value}
	case "nMY", "nRY":
		d = Date{t[2].value, t[1].value, t[0].value}
	case "MnY":
		d = Date{t[2].value, t[0].value, t[1].value}
	case "nnY":
		d = Date{t[2].value, t[1].value, t[0].value}
		switch mark := t[1].before; {
		case mark != t[2].before || mark != '-' && mark != '/' && mark != '.':
			return p, false
		case mark == '.' || d.Day == d.Month || d.Day > 12 || d.Day == 0: // no locale has dots with the month first
		case d.Month > 12:
			d.Month, d.Day = d.Day, d.Month
		default:
			d.Month, d.Day, p.Ambiguous = 0, 0, true
		}
	}
	p.First, p.Last = d, d
	return p, d.exists() && d.Year <= lastYear
}

// span reads two ends, of which one may leave out what it shares with the other.
func span(from, to []token) (Period, bool) {
	var room [maxTokens]token
	switch left, right := shapeOf(from), shapeOf(to); {
	case left == "Y" && right == "n": // 1852-54
		unit := 10
		if to[0].digits == 2 {
			unit = 100
		}
		to = append(room[:0], token{kind: 'Y', value: from[0].value/unit*unit + to[0].value})
	case len(left) == 2 && (left[0] == 'C' || left[0] == 's') && len(right) == 1: // s. XVIII-XIX
		to = append(room[:0], from[0], to[0])
	case len(left) < len(right) && !strings.Contains(left, "Y") && strings.HasPrefix(right, left) && right != "nnY": // 12-15 mars 1851
		from = append(append(room[:0], from...), to[len(from):]...)
	}
	first, isDate := single(from)
	last, isEnd := single(to)
	if len(to) == 1 && to[0].value == noEnd {
		last, isEnd = Period{Last: Date{Year: noEnd}}, true
	}
	return Period{First: first.First, Last: last.Last}, isDate && isEnd && first.First.Digits() <= last.Last.Digits()
}
