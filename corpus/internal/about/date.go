package about

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/ctsearch/ctsearch/internal/base/period"
)

// Date returns a day in ISO form, and an uncertain date or a span as it is written. From any other
// text it takes the date, as far as that is certain. Text without a year comes back as it is.
func Date(text string) string {
	// What comes before the first digit may be a place, as in "Madrid, 1884-1885".
	for _, date := range []string{text, text[max(strings.IndexAny(text, "0123456789"), 0):]} {
		p, ok := period.Parse(date)
		switch {
		case !ok || p.First.Year == 1 || len(date) < len(text) && (p.First == p.Last && !p.Ambiguous || text[0] == '-'):
		case p.Hedged || p.First != p.Last || p.First.Day == 0:
			return date
		}
	}
	numbers := strings.FieldsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
	at := slices.IndexFunc(numbers, func(n string) bool { return len(n) == 4 || len(n) == 8 || len(n) == 12 || len(n) == 14 })
	if at < 0 || strings.HasPrefix(text, "-") { // or before the common era
		return text
	}
	year, month, day := numbers[at][:4], monthNamed(text), 0
	short := func(i int) (value int) {
		if i >= 0 && i < len(numbers) && len(numbers[i]) <= 2 {
			value, _ = strconv.Atoi(numbers[i])
		}
		return value
	}
	switch {
	case year == "0000" || year == "0001" || strings.HasPrefix(text, "0101-01-01"), strings.HasPrefix(text, "1601-01-01T00:00"):
		return "" // what programs write for none
	case len(numbers[at]) > 4:
		month, _ = strconv.Atoi(numbers[at][4:6])
		day, _ = strconv.Atoi(numbers[at][6:8])
	case month > 0 && at > 0:
		day = short(0)
	case month > 0:
	case strings.HasPrefix(text, year) && len(text) > 4 && strings.Contains("-/.", text[4:5]):
		month, day = short(1), short(2)
	case at == 2 && (short(0) > 12 || strings.Contains(text, "."+year) && short(1) <= 12 || short(0) == short(1)):
		month, day = short(1), short(0)
	case at == 2 && short(1) > 12:
		month, day = short(0), short(1)
	case at == 2 && short(0) > 0 && short(1) > 0: // either could be the day
		return strings.Join(numbers[:3], "/")
	}
	if month < 1 || month > 12 {
		return year
	}
	date := fmt.Sprintf("%s-%02d-%02d", year, month, day)
	if _, err := time.Parse(time.DateOnly, date); err != nil {
		return date[:len("2006-01")]
	}
	return date
}

// Earlier reports whether one result of Date starts before another. Text without a date is last.
func Earlier(a, b string) bool {
	first, isDate := period.Parse(a)
	second, isOther := period.Parse(b)
	if isDate != isOther {
		return isDate
	}
	return cmp.Or(first.First.Digits()-second.First.Digits(), strings.Compare(a, b)) < 0
}

// Doubt returns the reason to warn of the facts' date, or nil.
func (f *Facts) Doubt() error {
	if p, _ := period.Parse(Date(tidy(f.Date))); p.Ambiguous {
		return fmt.Errorf("its date, %.40q, counts as the whole of %d, since the day could be the month: a catalogue can give it as 1884-12-31", f.Date, p.First.Year)
	}
	return nil
}

// monthNamed returns the last month that text names, from 1, or 0. A weekday such as "mar." comes before it.
func monthNamed(text string) (month int) {
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return !unicode.IsLetter(r) }) {
		month = cmp.Or(period.Month(word), month)
	}
	return month
}
