package charset

import (
	"encoding/binary"
	"io"
	"math/bits"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

const (
	readSize = 16 << 10
	// oddByteLead starts the two bytes that stand for the odd final byte of
	// UTF-16 input. No UTF-8 sequence starts with it.
	oddByteLead = 0xF8
	// undefinedBase starts a private-use range that no code page has.
	undefinedBase = 0xF700
)

// NewReader returns the text of r as UTF-8. The encoding comes from [Choose],
// and r starts after its mark.
func (e Encoding) NewReader(r io.Reader) io.Reader {
	if e.IsUTF8() {
		return r
	}
	if e.foreign != nil && e.page() == nil {
		return e.foreign.NewDecoder().Reader(r)
	}
	return &reader{source: r, scheme: e.scheme, page: e.page(), raw: make([]byte, 0, readSize)}
}

// Append appends to text the whole of raw, as UTF-8.
func (e Encoding) Append(text, raw []byte) []byte {
	switch page := e.page(); {
	case page != nil:
		return decodePage(text, raw, page)
	case e.foreign != nil:
		raw, _ = e.foreign.NewDecoder().Bytes(raw) // it replaces what is invalid
	case e.scheme == utf16LE || e.scheme == utf16BE:
		text, raw = decodeUTF16(text, raw, e.scheme, true)
	}
	return append(text, raw...)
}

type reader struct {
	source io.Reader
	scheme scheme
	page   *charmap.Charmap
	raw    []byte // read and not yet decoded: part of a character
	text   []byte
	served int // how much of text has been returned
	err    error
}

func (r *reader) Read(p []byte) (int, error) {
	for r.served == len(r.text) {
		if r.err != nil {
			return 0, r.err
		}
		r.refill()
	}
	n := copy(p, r.text[r.served:])
	r.served += n
	return n, nil
}

func (r *reader) refill() {
	var n int
	n, r.err = r.source.Read(r.raw[len(r.raw):cap(r.raw)])
	raw := r.raw[:len(r.raw)+n]
	var left []byte
	if r.page != nil {
		r.text = decodePage(r.text[:0], raw, r.page)
	} else {
		r.text, left = decodeUTF16(r.text[:0], raw, r.scheme, r.err != nil)
	}
	r.raw, r.served = append(r.raw[:0], left...), 0
}

func decodePage(text, raw []byte, page *charmap.Charmap) []byte {
	for {
		n := asciiPrefix(raw)
		text = append(text, raw[:n]...)
		if n == len(raw) {
			return text
		}
		text = utf8.AppendRune(text, pageRune(page, raw[n]))
		raw = raw[n+1:]
	}
}

func pageRune(page *charmap.Charmap, b byte) rune {
	if r := page.DecodeByte(b); r != utf8.RuneError {
		return r
	}
	if b >= 0xA0 {
		return undefinedBase + rune(b) // the page may have rune(b) at another byte
	}
	return rune(b)
}

// decodeUTF16 appends raw to text. Unless raw is final, it also returns the
// last bytes, when their meaning depends on what follows.
func decodeUTF16(text, raw []byte, order scheme, final bool) (_, left []byte) {
	for len(raw) >= 2 {
		r, size := unit(raw, order), 2
		if isHighSurrogate(r) {
			if len(raw) < 4 && !final {
				return text, raw
			}
			if len(raw) >= 4 && isLowSurrogate(unit(raw[2:], order)) {
				r, size = utf16.DecodeRune(r, unit(raw[2:], order)), 4
			}
		}
		if utf16.IsSurrogate(r) {
			text = append(text, 0xED, 0x80|byte(r>>6)&0x3F, 0x80|byte(r)&0x3F)
		} else {
			text = utf8.AppendRune(text, r)
		}
		raw = raw[size:]
	}
	if final && len(raw) == 1 {
		return append(text, oddByteLead|raw[0]>>6, 0x80|raw[0]&0x3F), nil
	}
	return text, raw
}

func unit(b []byte, order scheme) rune {
	if order == utf16BE {
		return rune(b[0])<<8 | rune(b[1])
	}
	return rune(b[1])<<8 | rune(b[0])
}

func isHighSurrogate(r rune) bool { return r&^0x3FF == 0xD800 }
func isLowSurrogate(r rune) bool  { return r&^0x3FF == 0xDC00 }

// asciiPrefix returns how many bytes at the start of b are ASCII.
func asciiPrefix(b []byte) int {
	i := 0
	for ; i+8 <= len(b); i += 8 {
		if high := binary.LittleEndian.Uint64(b[i:]) & 0x8080808080808080; high != 0 {
			return i + bits.TrailingZeros64(high)/8
		}
	}
	for i < len(b) && b[i] < utf8.RuneSelf {
		i++
	}
	return i
}
