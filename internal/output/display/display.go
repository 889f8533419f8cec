// Package display makes users' text safe to show on a terminal.
//
// Widths come from the tables of golang.org/x/text/width. On Spanish prose,
// github.com/mattn/go-runewidth took 1.5 times as long and github.com/rivo/uniseg
// 7 times, and both give no column to the soft hyphen, which terminals show.
package display

import (
	"fmt"
	"io"
	"unicode"
	"unicode/utf8"
)

// unsafe reports whether a terminal would obey r instead of showing it.
func unsafe(r rune) bool {
	return unicode.IsControl(r) || '\u202a' <= r && r <= '\u202e' || '\u2066' <= r && r <= '\u2069'
}

func appendEscaping(dst, text []byte, allowed func(r rune) bool) []byte {
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		invalid := r == utf8.RuneError && size == 1
		switch {
		case !invalid && !unsafe(r) || allowed(r):
			dst = append(dst, text[:size]...)
		case size == 1:
			dst = fmt.Appendf(dst, `\x%02x`, text[0])
		default:
			dst = fmt.Appendf(dst, `\u%04x`, r)
		}
		text = text[size:]
	}
	return dst
}

// AppendLine appends text with its control characters, except tabs, and its
// invalid bytes written out, as in \x1b.
func AppendLine(dst, text []byte) []byte {
	return appendEscaping(dst, text, func(r rune) bool { return r == '\t' })
}

// AppendFlowing is AppendLine for an excerpt, in which each run of white space,
// line ends too, becomes one space.
func AppendFlowing(dst, text []byte) []byte {
	for spaced := false; len(text) > 0; {
		if size := plainLength(text); size > 0 && (!spaced || text[0] != ' ') {
			dst, spaced, text = append(dst, text[:size]...), text[size-1] == ' ', text[size:]
			continue
		}
		r, size := utf8.DecodeRune(text)
		if !unicode.IsSpace(r) {
			dst = AppendLine(dst, text[:size])
		} else if !spaced {
			dst = append(dst, ' ')
		}
		spaced, text = unicode.IsSpace(r), text[size:]
	}
	return dst
}

// Flowing is AppendFlowing for a string.
func Flowing(text string) string {
	if plainLength(text) == len(text) {
		return text
	}
	var room [256]byte
	return string(AppendFlowing(room[:0], []byte(text)))
}

// plainLength measures the start of text that is shown as it is everywhere: ASCII,
// letters of two bytes and single spaces. Most text is nothing else.
func plainLength[Text string | []byte](text Text) (at int) {
	for previous := byte(0); at < len(text); at++ {
		b := text[at]
		if b-' ' > '~'-' ' {
			if b < 0xc3 || b >= 0xe0 || at+1 == len(text) || utf8.RuneStart(text[at+1]) {
				break
			}
			at++
		} else if b == ' ' && previous == ' ' {
			break
		}
		previous = b
	}
	return at
}

// Name returns an id or a message with every control character written out. So
// are invalid bytes, unless exact is set for output that a script will pass back.
func Name(name string, exact bool) string {
	for at := plainLength(name); at < len(name); at += plainLength(name[at:]) {
		r, size := utf8.DecodeRuneInString(name[at:])
		if at += size; unsafe(r) || r == utf8.RuneError {
			return string(appendEscaping(nil, []byte(name), func(r rune) bool { return exact && r == utf8.RuneError }))
		}
	}
	return name
}

// Writer writes whole texts, in pieces cut anywhere, as AppendLine would their
// lines, and ends each line with LF. Close writes what is left of a character
// that never ended.
type Writer struct {
	To           io.Writer
	pending, out []byte
	afterReturn  bool
}

func (w *Writer) Write(piece []byte) (int, error) {
	w.pending = append(w.pending, piece...)
	whole := len(w.pending)
	for at := max(whole-utf8.UTFMax+1, 0); at < whole; at++ {
		if !utf8.FullRune(w.pending[at:]) {
			whole = at
		}
	}
	return len(piece), w.flush(whole)
}

// Close does not close the underlying writer.
func (w *Writer) Close() error { return w.flush(len(w.pending)) }

func (w *Writer) flush(size int) error {
	w.out = w.out[:0]
	for _, b := range appendEscaping(nil, w.pending[:size], func(r rune) bool { return r == '\t' || r == '\n' || r == '\r' }) {
		switch {
		case b == '\r': // alone, it would let the next text overwrite the line
			w.out = append(w.out, '\n')
		case b != '\n' || !w.afterReturn:
			w.out = append(w.out, b)
		}
		w.afterReturn = b == '\r'
	}
	w.pending = w.pending[:copy(w.pending, w.pending[size:])]
	_, err := w.To.Write(w.out)
	return err
}
