// Package flow lays out the text extracted from a document: single spaces
// between words, one line for each block, and no blank lines.
package flow

import (
	"bytes"
	"io"
	"unicode"
	"unicode/utf8"
)

// A Gap is what comes between two pieces of text. Where several meet, the
// greatest wins.
type Gap uint8

// The gaps, from least to greatest.
const (
	None  Gap = iota
	Part      // a space, but only if two words would otherwise run together
	Space     // a space
	Cell      // a tab
	Line      // a line end
)

const (
	flushSize = 16 << 10
	// heldBack is what a flush keeps, so that the last character can be examined.
	heldBack = utf8.UTFMax
)

// A Writer collects text and gaps. A gap is written only once text follows it.
type Writer struct {
	out     io.Writer
	buffer  []byte
	gap     Gap
	joining bool   // gaps are ignored until the next text
	title   []byte // held until the first flush
	err     error
}

// NewWriter returns a Writer that writes to out.
func NewWriter(out io.Writer) *Writer { return &Writer{out: out} }

// Title sets a line to go before all the text, unless the start of that text
// has it already.
func (w *Writer) Title(title []byte) {
	var line Writer
	line.Text(title[:min(len(title), flushSize/2)]) // short enough not to be flushed
	w.title = Whole(line.buffer)
}

// Gap asks for at least g before the next text.
func (w *Writer) Gap(g Gap) {
	if !w.joining || g > Space {
		w.gap = max(w.gap, g)
	}
}

// Join continues the last word with the next text, and removes the hyphen that
// marked the break.
func (w *Writer) Join() {
	if last, size := utf8.DecodeLastRune(w.buffer); last == '-' || last == '\u00ad' || last == '‐' || last == '¬' {
		w.buffer = w.buffer[:len(w.buffer)-size]
	}
	w.gap, w.joining = None, true
}

// Text adds text in which any white space is a space. It must not be cut
// inside a character.
func (w *Writer) Text(text []byte) { w.add(text, Space) }

// Lines is like Text, but keeps the line ends.
func (w *Writer) Lines(text []byte) { w.add(text, Line) }

func (w *Writer) add(text []byte, lineEnd Gap) {
	start := 0
	for i := 0; i < len(text); {
		r, size := rune(text[i]), 1
		if r > ' ' && r < 0x7F {
			i++
			continue
		}
		if r >= utf8.RuneSelf {
			r, size = utf8.DecodeRune(text[i:])
		}
		if invisible := r == '\ufeff' || r == 0; invisible || r <= '\u00a0' || r >= '\u1680' && unicode.IsSpace(r) {
			w.word(text[start:i])
			start = i + size
			if r == '\n' || r == '\r' || r == '\f' {
				w.Gap(lineEnd)
			} else if !invisible {
				w.Gap(Space)
			}
		}
		i += size
	}
	w.word(text[start:])
	if len(w.buffer) >= flushSize {
		w.flush(len(w.buffer) - heldBack)
	}
}

func (w *Writer) word(word []byte) {
	if len(word) == 0 {
		return
	}
	if len(w.buffer) > 0 {
		switch w.gap {
		case Part:
			before, _ := utf8.DecodeLastRune(w.buffer)
			if after, _ := utf8.DecodeRune(word); inWord(before) && inWord(after) {
				w.buffer = append(w.buffer, ' ')
			}
		case Space:
			w.buffer = append(w.buffer, ' ')
		case Cell:
			w.buffer = append(w.buffer, '\t')
		case Line:
			w.buffer = append(w.buffer, '\n')
		}
	}
	w.buffer, w.gap, w.joining = append(w.buffer, word...), None, false
}

func inWord(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r) }

func (w *Writer) flush(n int) {
	if !bytes.Contains(w.buffer, w.title) {
		_, w.err = w.out.Write(append(w.title, '\n'))
	}
	w.title = nil
	if w.err == nil && n > 0 {
		_, w.err = w.out.Write(w.buffer[:n])
	}
	w.buffer = w.buffer[:copy(w.buffer, w.buffer[n:])]
}

// Err returns the first error from the output, after which nothing is written.
func (w *Writer) Err() error { return w.err }

// Close ends the last line and flushes. Further text starts afresh.
func (w *Writer) Close() error {
	if len(w.buffer) > 0 {
		w.buffer = append(w.buffer, '\n')
	}
	w.flush(len(w.buffer))
	return w.err
}

// Whole returns text without the incomplete character at its end, if any.
func Whole(text []byte) []byte {
	for i := len(text) - 1; i >= max(0, len(text)-utf8.UTFMax); i-- {
		if utf8.RuneStart(text[i]) {
			if !utf8.FullRune(text[i:]) {
				return text[:i]
			}
			break
		}
	}
	return text
}

// IsBlank reports whether text has nothing but white space.
func IsBlank(text []byte) bool { return len(bytes.TrimSpace(text)) == 0 }
