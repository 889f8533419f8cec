package flow

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"
)

// CallSigns are all that a note's call has besides its number or letter.
const CallSigns = "[](){}*†‡§,. "

const digits = "0123456789"

// Calls keeps the numbers that may call a note from sticking to a word or cutting a
// phrase. As one might be no call, it is moved to the notes, not dropped.
type Calls struct {
	Body, Notes *Writer
	undecided   Mark // before a number that is raised after a space
}

// Judge looks at the text since a mark, which is raised or else a link. It leaves alone
// all but a number, or a letter in brackets.
func (c *Calls) Judge(from Mark, raised bool) {
	before, text, ok := from.Around()
	if !ok || len(text) == 0 {
		return
	}
	bracketed := text[0] == '[' || text[0] == '(' && raised
	if letters := bytes.Trim(text, CallSigns+digits); len(letters) > 1 || len(letters) == 1 && !bracketed {
		return
	}
	word := before[len(bytes.TrimRightFunc(before, InWord)):]
	last, _ := utf8.DecodeLastRune(before)
	switch gap := from.Gap(); {
	case from.w != c.Body || gap >= Cell:
		from.SetApart(text)
	case !bytes.ContainsFunc(text, InWord): // signs are no words
	case bracketed:
		c.postpone(from, text)
	case gap == None && raised && isUnit(word):
	case gap == Space && raised:
		c.undecided = from
	case gap == Space, unicode.IsDigit(last) && !IsYear(word), last == ')',
		!raised && len(word) == 0 && !strings.ContainsRune(".,;:!?…»”", last): // a power, a reference
		from.SetApart(text)
	default:
		c.postpone(from, text)
	}
}

// Before must be told of each text before it is written. It settles a number raised after
// a space: a call has no text attached, unlike a fraction or an isotope.
func (c *Calls) Before(next []byte) {
	from := c.undecided
	if !from.Passed() {
		return
	}
	c.undecided = Mark{}
	first, _ := utf8.DecodeRune(next)
	if _, text, ok := from.Around(); ok && !InWord(first) && first != '/' && first != '⁄' {
		c.postpone(from, text)
	} else {
		c.Body.Gap(Part)
	}
}

// postpone takes the text since a mark out of its line, and makes it a note.
func (c *Calls) postpone(from Mark, text []byte) {
	c.Notes.TurnTo(c.Body.Page())
	c.Notes.Gap(Space)
	c.Notes.Text(text)
	from.Drop()
	c.Body.Gap(Part)
}

// SetApart writes the text since the mark again, parted from the words around it.
func (m Mark) SetApart(text []byte) {
	text, after := bytes.Clone(text), m.w.Mark().Gap()
	if m.Gap() == None {
		m.Drop()
		m.w.Gap(Part)
		m.w.Text(text)
	}
	m.w.Gap(max(after, Part))
}

// IsYear reports whether a word is four digits.
func IsYear(word []byte) bool { return len(word) == 4 && len(bytes.Trim(word, digits)) == 0 }

// isUnit reports whether a number raised after a word is its power, as in "km2".
func isUnit(word []byte) bool {
	switch name := strings.TrimLeftFunc(string(word), unicode.IsDigit); name {
	case "km", "Km", "hm", "dm", "cm", "mm", "mc", "ft":
		return true
	default:
		return utf8.RuneCountInString(name) == 1
	}
}
