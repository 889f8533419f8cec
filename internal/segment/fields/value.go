package fields

import (
	"cmp"
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/ctsearch/ctsearch/internal/base/period"
	"github.com/ctsearch/ctsearch/internal/guarded/packed"
)

// Kind is how a value compares.
type Kind uint8

// The kinds. The three of ISO dates are in the order of their precision.
const (
	Number  Kind = iota
	Month        // 1884-12
	Day          // 1884-12-31
	Instant      // 1884-12-31T23:59, whose zone plays no part
	Period       // any other date: ca. 1850, 1850-1855, s. XVIII
	Text
)

// Value is a field's value, ready for comparing.
type Value struct {
	Text string
	Kind Kind
	// Number places a number, or a date's start as YYYY.MMDDhhmmss, on one scale.
	Number float64
	// Last is the day, month or year with which a Period ends, as YYYYMMDD.
	Last int32
	// Words has the folded words, with a space on each side of each.
	Words string
}

var (
	numberForm = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,2})?$`) })
	dateForm   = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^(\d{4})-(0[1-9]|1[0-2])(?:-(0[1-9]|[12]\d|3[01])(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:\.\d+)?)?(?:Z|[-+]\d\d:?\d\d)?)?)?$`)
	})
)

// ParseValue finds out whether a value of the named field is a number or a date.
func ParseValue(name, text string) Value {
	return parse(text, len(text) == compactDate && period.NamesDates(name))
}

// ParseBound is ParseValue for the end of a range, where only an ISO date is a date.
func ParseBound(name, text string) Value {
	v := ParseValue(name, text)
	if v.Kind == Period {
		return Value{Text: text, Kind: Text, Words: v.Words}
	}
	return v
}

// compactDate is the length of 18500312, which is a date in a field that is named for dates.
const compactDate = 8

func parse(text string, dated bool) Value {
	v := parseScale(text, dated)
	v.Words = foldWords(text)
	return v
}

// Size is about the bytes that a value takes in memory.
func (v *Value) Size() int { return valueBytes + len(v.Text) + len(v.Words) }

// parseScale is parse without the Words.
func parseScale(text string, dated bool) Value {
	v := Value{Text: text, Kind: Text}
	if d, ok := period.Compact(text); ok && dated {
		v = parseScale(d.String(), false)
		v.Text = text
		return v
	}
	if text != "" && strings.Contains("0123456789+-.", text[:1]) {
		if numberForm().MatchString(text) {
			if number, err := strconv.ParseFloat(text, 64); err == nil {
				v.Kind, v.Number = Number, number
			}
			return v
		}
		if parts := dateForm().FindStringSubmatch(text); parts != nil {
			v.Number, _ = strconv.ParseFloat(parts[1]+"."+strings.Join(parts[2:], ""), 64)
			if v.Kind = Month; parts[4] != "" {
				v.Kind = Instant
			} else if parts[3] != "" {
				v.Kind = Day
			}
			return v
		}
	}
	if p, ok := period.Parse(text); ok {
		v.Kind, v.Number, v.Last = Period, float64(p.First.Digits())/1e4, int32(p.Last.Digits())
	}
	return v
}

// Against compares a value with the bound of a range, unless that is a number or a date and
// the value is not. It takes a date's start, or else its end, and only as precisely as the bound
// is given. So 1899-12-31 equals the bound 1899, and a date passes a range that it overlaps.
func (v *Value) Against(bound *Value, end bool) (order int, comparable bool) {
	switch {
	case bound.Kind == Text:
		return compareWords(v.Words, bound.Words), true
	case v.Kind == Text:
		return 0, false
	case v.Kind == Number && bound.Kind == Number:
		return cmp.Compare(v.Number, bound.Number), true
	}
	return cmp.Compare(v.moment(bound.Kind, end), bound.moment(bound.Kind, false)), true
}

// moment returns the digits of a date's start or end, up to a precision.
func (v *Value) moment(precision Kind, end bool) int64 {
	const year, month, day = 1e10, 1e8, 1e6
	digits := int64(math.Round(v.Number * year))
	if v.Kind == Number {
		digits = int64(min(max(v.Number, -1e6), 1e6)) * year
	} else if v.Kind == Period && end {
		digits = int64(v.Last) * day
	}
	firstOrLast := func(unit, first, last int64) {
		if end {
			first = last
		}
		digits += first * unit
	}
	noMonth, noDay := digits%year == 0, digits%month == 0
	if noMonth && precision != Number {
		firstOrLast(month, 1, 12)
	}
	if noDay && precision != Number {
		firstOrLast(day, 1, 31)
	}
	if v.Kind != Instant && precision == Instant {
		firstOrLast(1, 0, 235959)
	}
	return digits / [...]int64{Number: year, Month: month, Day: day, Instant: 1}[precision]
}

// Compare orders values for sorting: numbers and dates first, then text as it folds.
func Compare(a, b Value) int {
	if (a.Kind == Text) != (b.Kind == Text) {
		return cmp.Compare(a.Kind, b.Kind)
	}
	if a.Number != b.Number {
		return cmp.Compare(a.Number, b.Number)
	}
	if order := compareWords(a.Words, b.Words); order != 0 {
		return order
	}
	return strings.Compare(a.Text, b.Text)
}

// compareWords puts ñ after n, and not after z, and 2 before 10.
func compareWords(a, b string) int {
	const digits = "0123456789"
	shared := len(strings.TrimRight(a[:max(packed.SharedPrefix(a, b)-1, 0)], digits))
	i, j := shared, shared
	for i < len(a) && j < len(b) {
		if a[i]-'0' > 9 || b[j]-'0' > 9 {
			if order := cmp.Compare(sortingByte(a, i), sortingByte(b, j)); order != 0 {
				return order
			}
			i, j = i+1, j+1
			continue
		}
		endA, endB := len(a)-len(strings.TrimLeft(a[i:], digits)), len(b)-len(strings.TrimLeft(b[j:], digits))
		x, y := strings.TrimLeft(a[i:endA], "0"), strings.TrimLeft(b[j:endB], "0")
		if order := cmp.Or(cmp.Compare(len(x), len(y)), strings.Compare(x, y)); order != 0 {
			return order
		}
		i, j = endA, endB
	}
	return cmp.Compare(len(a)-i, len(b)-j)
}

// sortingByte reads the two bytes of ñ as n and the last byte of ASCII.
func sortingByte(text string, at int) byte {
	switch {
	case strings.HasPrefix(text[at:], "ñ"):
		return 'n'
	case at > 0 && strings.HasPrefix(text[at-1:], "ñ"):
		return 0x7f
	}
	return text[at]
}

// group is [Column.Group].
func (v *Value) group(step int) (first float64, grouped bool) {
	return math.Floor(v.Number/float64(step))*float64(step) + 0, v.Kind != Text // -0 + 0 is 0
}
