// Package tokenize finds the words of a text and folds them for matching.
//
// A word is a longest run of Unicode letters, marks and decimal digits.
// Whatever lies between two words, invalid bytes included, is a separator, so
// the words and the gaps between them always add up to the whole text.
package tokenize

import (
	"encoding/binary"
	"math/bits"
	"unicode"
	"unicode/utf8"
)

const (
	softHyphen       = '\u00ad'
	middleDot        = '\u00b7'
	bullet           = '\u2022' // typed for the middle dot
	letterApostrophe = '\u02bc' // a letter to Unicode, an apostrophe to readers

	stride = 64 // bytes classified at a time, one bit each
)

// Span is the byte range of one word.
type Span struct{ Start, End int }

// IsWordRune reports whether r is a letter, a mark or a decimal digit.
func IsWordRune(r rune) bool {
	switch {
	case r < utf8.RuneSelf:
		return uint32(r|0x20-'a') < 26 || uint32(r-'0') < 10
	case 0xc0 <= r && r < 0x250:
		return r != '×' && r != '÷'
	case 0x2000 <= r && r < 0x2070, r == letterApostrophe:
		return false
	}
	return unicode.IsLetter(r) || unicode.IsMark(r) || unicode.IsDigit(r)
}

// Words appends the words of text to dst, in order. Two words touch only in
// scripts written without spaces.
func Words(dst []Span, text []byte) []Span {
	first, open := len(dst), len(dst)
	var carry, spill uint64
	unspaced := false
	for base := 0; base < len(text); base += stride {
		word, wide := classify(text[base:])
		word, spill = word|spill, 0
		for wide != 0 {
			at := bits.TrailingZeros64(wide)
			r, size := utf8.DecodeRune(text[base+at:])
			covered := uint64(1)<<size - 1
			wide &^= covered << at
			if IsWordRune(r) || joins(text, base+at, r) {
				word |= covered << at
				spill = covered >> (stride - at)
				unspaced = unspaced || isUnspaced(r)
			}
		}
		previous := word<<1 | carry
		carry = word >> (stride - 1)
		for starts := word &^ previous; starts != 0; starts &= starts - 1 {
			dst = append(dst, Span{base + bits.TrailingZeros64(starts), len(text)})
		}
		for ends := previous &^ word; ends != 0; ends &= ends - 1 {
			dst[open].End = base + bits.TrailingZeros64(ends)
			open++
		}
	}
	if unspaced {
		return cutUnspaced(dst, first, text)
	}
	return dst
}

// classify marks the ASCII letters and digits, and the bytes beyond ASCII,
// among the first 64 bytes of text. Working on bit masks spares the branch
// misprediction that a byte loop pays at both ends of every word.
func classify(text []byte) (word, wide uint64) {
	const (
		ones   = 0x0101010101010101
		tops   = 0x80 * ones
		gather = 0x0002040810204081 // moves each byte's top bit into the top byte
	)
	if len(text) < stride {
		for at, b := range text {
			if b >= utf8.RuneSelf {
				wide |= 1 << at
			} else if IsWordRune(rune(b)) {
				word |= 1 << at
			}
		}
		return word, wide
	}
	block := (*[stride]byte)(text)
	for at := 0; at < stride; at += 8 {
		eight := binary.LittleEndian.Uint64(block[at:])
		ascii := eight &^ tops
		lower := ascii | 0x20*ones
		letters := (lower + (0x80-'a')*ones) &^ (lower + (0x7f-'z')*ones)
		digits := (ascii + (0x80-'0')*ones) &^ (ascii + (0x7f-'9')*ones)
		word |= ((letters | digits) &^ eight & tops) * gather >> 56 << at
		wide |= (eight & tops) * gather >> 56 << at
	}
	return word, wide
}

// isJoiner reports whether r is one of the characters that a word may hold between
// two letters, and that folding drops.
func isJoiner(r rune) bool {
	switch r {
	case softHyphen, middleDot, bullet, '\u200c', '\u200d', '\u2060', '\ufeff':
		return true
	}
	return false
}

// joins reports whether r, found at pos, is a joiner that stays inside a word.
func joins(text []byte, pos int, r rune) bool {
	if !isJoiner(r) {
		return false
	}
	before, _ := utf8.DecodeLastRune(text[:pos])
	after, _ := utf8.DecodeRune(text[pos+utf8.RuneLen(r):])
	switch r {
	case middleDot, bullet:
		return before|0x20 == 'l' && after|0x20 == 'l'
	case softHyphen:
		return IsWordRune(before) && IsWordRune(after)
	}
	// In other scripts, and among emoji, the invisible ones have work of their own.
	const firstAccent, lastAccent = '\u0300', '\u036f'
	return (isLatinLetter(before) || firstAccent <= before && before <= lastAccent) && isLatinLetter(after)
}

func isLatinLetter(r rune) bool { return unicode.IsLetter(r) && unicode.Is(unicode.Latin, r) }

// Cut returns the length of the longest prefix of text that ends in a
// separator whatever follows it, or 0 if there is none. A long text cut there
// has the same words as it has whole.
func Cut(text []byte) int {
	end := len(text)
	// The last bytes may be the head of a letter whose tail is still unread.
	for back := 1; back < utf8.UTFMax && back <= len(text); back++ {
		if !utf8.FullRune(text[len(text)-back:]) {
			end = len(text) - back
		}
	}
	for end > 0 {
		r, size := utf8.DecodeLastRune(text[:end])
		if !IsWordRune(r) && !isJoiner(r) {
			return end
		}
		end -= size
	}
	return 0
}
