package about

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// Date returns a date in ISO form, down to the day and no further than is certain.
// A range gives its start. Text without a year comes back as it is.
func Date(text string) string {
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
	case at == 2 && (short(0) > 12 || short(0) == short(1)):
		month, day = short(1), short(0)
	case at == 2 && short(1) > 12:
		month, day = short(0), short(1)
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

// monthNamed returns the first month that text names, from 1, or 0.
func monthNamed(text string) int {
	months := [...]string{
		"jan january enero janeiro xaneiro gener janvier gennaio ianuarie",
		"feb february febrero fevereiro febreiro febrer février febbraio februarie",
		"mar march marzo março març mars martie",
		"apr april abril avril aprile aprilie",
		"may mayo maio maig mai maggio",
		"jun june junio junho xuño juny juin giugno iunie",
		"jul july julio julho xullo juliol juillet luglio iulie",
		"aug august agosto agost août",
		"sep sept september septiembre setiembre setembro setembre septembre settembre septembrie",
		"oct october octubre outubro octobre ottobre octombrie",
		"nov november noviembre novembro novembre noiembrie",
		"dec december diciembre dezembro decembro desembre décembre dicembre decembrie",
	}
	for word := range strings.FieldsFuncSeq(strings.ToLower(text), func(r rune) bool { return !unicode.IsLetter(r) }) {
		for i, names := range months {
			if strings.Contains(" "+names+" ", " "+word+" ") {
				return i + 1
			}
		}
	}
	return 0
}
