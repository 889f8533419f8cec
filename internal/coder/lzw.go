package coder

import (
	"math/bits"

	"github.com/ctsearch/ctsearch/internal/coder/bitio"
)

// lzw is Welch's method (1984). A code is as wide as the table needs, up to 16
// bits. Both sides start afresh when the table is full, so no code says so.
type lzw struct{}

const lzwTableSize = 1 << 16

func (lzw) encode(text []byte) ([]byte, error) {
	var out bitio.Writer
	lzwEncode(text, 256, func(code int, width uint) { out.Write(uint64(code), width) })
	return out.Finish(), nil
}

func (lzw) decode(coded []byte, size int) []byte {
	in := bitio.NewReader(coded)
	return lzwDecode(newText(coded, size), size, 256, func(width uint) (int, bool) {
		code := in.Read(width)
		return int(code), !in.Overrun()
	})
}

func lzwWidth(codes int) uint { return uint(bits.Len(uint(codes - 1))) }

// lzwEncode emits the codes of a text whose bytes are below alphabet.
func lzwEncode(text []byte, alphabet int, emit func(code int, width uint)) {
	const slotBits = 17
	// A phrase's key is the code of all but its last byte, and that byte.
	slots := make([]struct{ key, code uint32 }, 1<<slotBits)
	codes, phrase := alphabet, uint32(text[0])
	for _, b := range text[1:] {
		key := phrase<<8 | uint32(b)
		slot := hash(key, slotBits)
		for slots[slot].code != 0 && slots[slot].key != key {
			slot = (slot + 1) % (1 << slotBits)
		}
		if slots[slot].code != 0 {
			phrase = slots[slot].code
			continue
		}
		emit(int(phrase), lzwWidth(codes))
		if phrase = uint32(b); codes == lzwTableSize {
			clear(slots)
			codes = alphabet
			continue
		}
		slots[slot].key, slots[slot].code = key, uint32(codes)
		codes++
	}
	emit(int(phrase), lzwWidth(codes))
}

// lzwDecode fills text up to size. The text is its own table: each new phrase is
// what one code gave, and the byte after that.
func lzwDecode(text []byte, size, alphabet int, next func(width uint) (code int, ok bool)) []byte {
	var starts []int // where the text of each code since the last reset is
	for len(text) < size {
		codes := alphabet + len(starts)
		code, ok := next(lzwWidth(codes))
		if !ok || code >= codes {
			break
		}
		starts = append(starts, len(text))
		if phrase := code - alphabet; phrase < 0 {
			text = append(text, byte(code))
		} else {
			// The last byte comes apart, since it may be the first one just added.
			text = append(text, text[starts[phrase]:starts[phrase+1]]...)
			text = append(text, text[starts[phrase+1]])
		}
		if codes == lzwTableSize {
			starts = starts[:0]
		}
	}
	return text
}
