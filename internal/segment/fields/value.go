package fields

import (
	"cmp"
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/ctsearch/ctsearch/internal/guarded/packed"
)

// Kind is how a value compares.
type Kind uint8

// The kinds. The three of dates are in the order of their precision.
const (
	Number  Kind = iota
	Month        // 1884-12
	Day          // 1884-12-31
	Instant      // 1884-12-31T23:59, whose zone plays no part
	Text
)

// Value is a field's value, ready for comparing.
type Value struct {
	Text string
	Kind Kind
	// Number places a number, or a date as YYYY.MMDDhhmmss, on one scale.
	Number float64
	// Words has the folded words, with a space on each side of each.
	Words string
}

var (
	numberForm = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,2})?$`) })
	dateForm   = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^(\d{4})-(0[1-9]|1[0-2])(?:-(0[1-9]|[12]\d|3[01])(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:\.\d+)?)?(?:Z|[-+]\d\d:?\d\d)?)?)?$`)
	})
)

// ParseValue finds out whether a text is a number or an ISO date.
func ParseValue(text string) Value {
	v := parseScale(text)
	v.Words = foldWords(text)
	return v
}

// Size is about the bytes that a value takes in memory.
func (v *Value) Size() int { return valueBytes + len(v.Text) + len(v.Words) }

// parseScale is ParseValue without the Words.
func parseScale(text string) Value {
	v := Value{Text: text, Kind: Text}
	if text == "" || !strings.Contains("0123456789+-.", text[:1]) {
		return v
	}
	if numberForm().MatchString(text) {
		if number, err := strconv.ParseFloat(text, 64); err == nil {
			v.Kind, v.Number = Number, number
		}
	} else if parts := dateForm().FindStringSubmatch(text); parts != nil {
		v.Number, _ = strconv.ParseFloat(parts[1]+"."+strings.Join(parts[2:], ""), 64)
		if v.Kind = Month; parts[4] != "" {
			v.Kind = Instant
		} else if parts[3] != "" {
			v.Kind = Day
		}
	}
	return v
}

// Against compares a value with the bound of a range, unless that is a number or a
// date and the value is not. A date counts only as precisely as the bound is given,
// so 1899-12-31 equals the bound 1899.
func (v Value) Against(bound Value) (order int, comparable bool) {
	switch {
	case bound.Kind == Text:
		return compareWords(v.Words, bound.Words), true
	case v.Kind == Text:
		return 0, false
	case v.Kind == Number && bound.Kind == Number:
		return cmp.Compare(v.Number, bound.Number), true
	}
	return cmp.Compare(v.moment(bound.Kind), bound.moment(bound.Kind)), true
}

// moment returns a date's digits up to a precision. A year or a month stands for its first day.
func (v Value) moment(precision Kind) int64 {
	const year, month, day = 1e10, 1e8, 1e6
	digits := int64(math.Round(v.Number * year))
	if v.Kind == Number {
		digits = int64(min(max(v.Number, -1e6), 1e6))*year + month
	}
	if v.Kind <= Month {
		digits += day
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

// compareWords puts ñ after n, and not after z.
func compareWords(a, b string) int {
	for at := max(packed.SharedPrefix(a, b)-1, 0); at < min(len(a), len(b)); at++ {
		if order := cmp.Compare(sortingByte(a, at), sortingByte(b, at)); order != 0 {
			return order
		}
	}
	return cmp.Compare(len(a), len(b))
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
