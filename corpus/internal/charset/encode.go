package charset

import (
	"fmt"
	"io"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// NewWriter undoes [Encoding.NewReader]: it writes to w the mark and then the
// text in the encoding e. Writes may end in the middle of a character. Close
// finishes the output and leaves w open.
func (e Encoding) NewWriter(w io.Writer) (io.WriteCloser, error) {
	if !e.Reversible() {
		return nil, fmt.Errorf("%q does not name one encoding that can be written", e)
	}
	return &writer{target: w, encoding: e, raw: []byte(e.Mark())}, nil
}

type writer struct {
	target   io.Writer
	encoding Encoding
	text     []byte // written and not yet encoded: part of a character
	raw      []byte // encoded and not yet passed on
	err      error
}

func (w *writer) Write(p []byte) (int, error) {
	if w.encoding.IsUTF8() {
		if w.flush(); w.err != nil {
			return 0, w.err
		}
		return w.target.Write(p)
	}
	for done := 0; done < len(p); done += readSize {
		w.text = append(w.text, p[done:min(done+readSize, len(p))]...)
		w.encode(false)
		if w.flush(); w.err != nil {
			return done, w.err
		}
	}
	return len(p), w.err
}

func (w *writer) Close() error {
	w.encode(true)
	w.flush()
	return w.err
}

func (w *writer) flush() {
	if w.err == nil && len(w.raw) > 0 {
		_, w.err = w.target.Write(w.raw)
	}
	w.raw = w.raw[:0]
}

// encode moves w.text to w.raw. Unless the text is final, it keeps back any
// bytes that could be the start of a longer character.
func (w *writer) encode(final bool) {
	text, page := w.text, w.encoding.page()
	for w.err == nil && (len(text) >= utf8.UTFMax || final && len(text) > 0) {
		var size int
		if page != nil {
			w.raw, size = encodePage(w.raw, text, page)
		} else {
			w.raw, size = encodeUTF16(w.raw, text, w.encoding.scheme)
		}
		if size == 0 {
			_, size = utf8.DecodeRune(text)
			w.err = fmt.Errorf("%q cannot be written in %s", text[:size], w.encoding)
		}
		text = text[size:]
	}
	w.text = append(w.text[:0], text...)
}

// encodePage appends the start of text to raw, and returns how many bytes of
// text it took: none if the page lacks the first character.
func encodePage(raw, text []byte, page *charmap.Charmap) (_ []byte, size int) {
	if n := asciiPrefix(text); n > 0 {
		return append(raw, text[:n]...), n
	}
	r, size := utf8.DecodeRune(text)
	if pageRune(page, byte(r)) == r {
		return append(raw, byte(r)), size
	}
	if b, ok := page.EncodeRune(r); ok && r != utf8.RuneError {
		return append(raw, b), size
	}
	return raw, 0
}

// encodeUTF16 appends the first character of text to raw, and returns how many
// bytes of text it took: none if decoding cannot have produced them.
func encodeUTF16(raw, text []byte, order scheme) (_ []byte, size int) {
	r, size := utf8.DecodeRune(text)
	switch {
	case r > 0xFFFF:
		high, low := utf16.EncodeRune(r)
		return appendUnit(appendUnit(raw, high, order), low, order), size
	case r != utf8.RuneError || size > 1:
		return appendUnit(raw, r, order), size
	case len(text) >= 3 && text[0] == 0xED && text[1]&0xE0 == 0xA0 && text[2]&0xC0 == 0x80:
		return appendUnit(raw, 0xD000|rune(text[1]&0x3F)<<6|rune(text[2]&0x3F), order), 3
	case len(text) == 2 && text[0]&^3 == oddByteLead && text[1]&0xC0 == 0x80:
		return append(raw, text[0]<<6|text[1]&0x3F), 2
	}
	return raw, 0
}

func appendUnit(raw []byte, r rune, order scheme) []byte {
	if order == utf16BE {
		return append(raw, byte(r>>8), byte(r))
	}
	return append(raw, byte(r), byte(r>>8))
}
