package display

import (
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// firstMark is the first character that may not take one column.
const firstMark = 0x300

// runeWidth returns the columns that r takes on a terminal.
func runeWidth(r rune) int {
	if r < firstMark {
		return 1 // terminals give the soft hyphen a column too
	}
	joinsSyllable := 0x1160 <= r && r <= 0x11ff || 0xd7b0 <= r && r <= 0xd7ff // of decomposed Hangul
	if joinsSyllable || unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf) {
		return 0
	}
	if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
		return 2
	}
	return 1
}

// Width returns the columns that text, which is safe to show, takes on a terminal.
func Width(text string) (columns int) {
	const firstMarkByte = 0xc0 | firstMark>>6
	for at := range len(text) {
		if b := text[at]; b >= firstMarkByte {
			for _, r := range text[at:] {
				columns += runeWidth(r)
			}
			break
		} else if utf8.RuneStart(b) {
			columns++
		}
	}
	return columns
}

// First returns as much of the start of text as fits in that many columns.
func First(text string, columns int) string {
	for at, r := range text {
		if columns -= runeWidth(r); columns < 0 {
			return text[:at]
		}
	}
	return text
}

// Last returns as much of the end of text as fits in that many columns, without
// accents whose letter does not.
func Last(text string, columns int) string {
	excess := Width(text) - columns
	if excess <= 0 {
		return text
	}
	for at, r := range text {
		width := runeWidth(r)
		if excess <= 0 && width > 0 {
			return text[at:]
		}
		excess -= width
	}
	return ""
}
