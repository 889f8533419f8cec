package sheet

import (
	"regexp"
	"strings"
	"sync"
)

// The marks before a number's decimals.
const (
	DecimalPoint = "point"
	DecimalComma = "comma"
)

// numberForms are those with a decimal point, and with a decimal comma.
var numberForms = sync.OnceValue(func() (forms [2]*regexp.Regexp) {
	for i, marks := range [2][2]string{{`,`, `\.`}, {`\.`, `,`}} {
		forms[i] = regexp.MustCompile(`^([-+]?)(\d+|[1-9]\d{0,2}(?:[` + marks[0] + ` '’\x{a0}\x{202f}]\d{3})+)(?:` + marks[1] + `(\d+))?([eE][-+]?\d+)?$`)
	}
	return forms
})

// readNumber is a notation for the numbers that are more than digits.
func readNumber(text string) (r readings) {
	if len(text) > 40 || !isDigit(text[len(text)-1]) || strings.Trim(text, "-+0123456789") == "" {
		return r
	}
	for i, form := range numberForms() {
		m := form.FindStringSubmatch(text)
		if m == nil || i == 1 && len(m[2]) == 4 && len(m[3]) == 4 { // 1884,1885 is two years
			continue
		}
		r.shaped, r.as[i] = true, m[1]+strings.Map(keepDigit, m[2])+strings.TrimSuffix("."+m[3], ".")+m[4]
	}
	return r
}

func keepDigit(r rune) rune {
	if r < '0' || r > '9' {
		return -1
	}
	return r
}
