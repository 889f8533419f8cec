package display

import (
	"unicode"

	"golang.org/x/text/width"
)

// RuneWidth returns the columns that r takes on a terminal.
func RuneWidth(r rune) int {
	const firstMark = 0x300
	if r < firstMark {
		return 1 // terminals give the soft hyphen a column too
	}
	if unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf) {
		return 0
	}
	if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
		return 2
	}
	return 1
}

// Width returns the columns that text, which is safe to show, takes on a terminal.
func Width(text string) (columns int) {
	for _, r := range text {
		columns += RuneWidth(r)
	}
	return columns
}
