package jsonrecord

import (
	"bytes"
	"errors"
)

// A Splitter finds the records in JSON that is laid out in any way: in arrays,
// or one after another. It does not check them.
type Splitter struct {
	arrays           int // open around the records
	objects          int
	inString, escape bool
	stray            bool // this piece has a value that is no object
}

// End takes the next bytes, and returns how many of them complete a piece, or -1.
// A piece is a value after any punctuation, which [Trim] removes.
func (s *Splitter) End(data []byte) int {
	for i, c := range data {
		switch {
		case s.escape:
			s.escape = false
		case s.inString:
			s.inString, s.escape = c != '"', c == '\\'
		case c == '{':
			s.objects++
		case s.objects > 0:
			if s.inString = c == '"'; c == '}' {
				if s.objects--; s.objects == 0 {
					s.stray = false
					return i + 1
				}
			}
		case c == '[':
			s.arrays++
		case c == ']', c == ',', c == '\n':
			if c == ']' {
				s.arrays--
			}
			if s.stray {
				s.stray = false
				return i + 1
			}
		case c > ' ' && c < 0x80: // the rest may be a byte-order mark, where files were joined
			s.stray, s.inString = true, c == '"'
		}
	}
	return -1
}

// InArray reports whether the bytes so far end between the records of an array.
func (s *Splitter) InArray() bool { return s.arrays > 0 && s.objects == 0 && !s.inString }

// Trim returns the value in a piece. It is empty if there is none.
func Trim(piece []byte) []byte { return bytes.TrimLeft(piece, " \t\r\n,[]\ufeff") }

// Sniff reports whether head starts with JSON objects, and whether one of those
// has the text field. The last may be cut short.
func Sniff(head []byte, textField string) (isJSON, hasText bool) {
	var splitter Splitter
	for len(head) > 0 {
		end := splitter.End(head)
		if end < 0 {
			end = len(head)
		}
		s := scanner{line: Trim(head[:end])}
		if head = head[end:]; s.peek() != '{' {
			break
		}
		s.line = bytes.Clone(s.line) // strings are decoded in place
		for more := s.open('}'); more; more = s.another('}') {
			if key := s.key(); s.peek() == '"' && string(key) == textField {
				return true, true
			}
			s.value()
		}
		if s.err != nil && !errors.Is(s.err, errCutShort) {
			break
		}
		isJSON = true
	}
	return isJSON, false
}
