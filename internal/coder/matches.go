package coder

import (
	"encoding/binary"
	"iter"
	"math/bits"
)

const (
	windowSize    = 4096
	shortestMatch = 3
)

// match is length bytes that repeat those distance bytes back. A length of 0
// stands for one literal byte.
type match struct {
	length, distance int
	literal          byte
}

// matches cuts text into matches of up to longest bytes within the window,
// greedily. It follows chains of the places whose first three bytes hash alike,
// and only so far, which bounds the work for each byte.
func matches(text []byte, longest int) iter.Seq[match] {
	const hashBits, patience = 14, 128
	return func(yield func(match) bool) {
		// Both hold a place plus windowSize+1, so that 0 is out of every window.
		const bias = windowSize + 1
		newest, older := make([]int32, 1<<hashBits), make([]int32, windowSize)
		slot := func(at int) *int32 {
			return &newest[hash(uint32(text[at])|uint32(text[at+1])<<8|uint32(text[at+2])<<16, hashBits)]
		}
		for at, hashable := 0, len(text)-shortestMatch+1; at < len(text); {
			best, ahead := match{literal: text[at]}, text[at:min(at+longest, len(text))]
			if at < hashable {
				from, known := int(*slot(at))-bias, shortestMatch-1
				for tries := patience; at-from <= windowSize && tries > 0 && known < len(ahead); tries-- {
					if text[from+known] == ahead[known] {
						if length := commonLength(text[from:], ahead); length > known {
							known, best.length, best.distance = length, length, at-from
						}
					}
					from = int(older[from%windowSize]) - bias
				}
			}
			if !yield(best) {
				return
			}
			end := at + max(best.length, 1)
			for ; at < min(end, hashable); at++ {
				head := slot(at)
				older[at%windowSize], *head = *head, int32(at+bias)
			}
			at = end
		}
	}
}

// hash returns a number of that many bits, by Knuth's multiplicative method.
func hash(key uint32, width uint) uint32 { return key * 0x9e3779b1 >> (32 - width) }

// commonLength returns how many bytes of ahead repeat earlier, which is no shorter.
func commonLength(earlier, ahead []byte) (length int) {
	for ; length+8 <= len(ahead); length += 8 {
		if differ := binary.LittleEndian.Uint64(earlier[length:]) ^ binary.LittleEndian.Uint64(ahead[length:]); differ != 0 {
			return length + bits.TrailingZeros64(differ)/8
		}
	}
	for length < len(ahead) && earlier[length] == ahead[length] {
		length++
	}
	return length
}

// appendMatch appends a match, which may overlap itself. It returns nil if the
// match starts before the text.
func appendMatch(text []byte, length, distance int) []byte {
	from := len(text) - distance
	if from < 0 {
		return nil
	}
	for end := len(text) + length; len(text) < end; {
		text = append(text, text[from:min(len(text), from+end-len(text))]...)
	}
	return text
}

// LZARI and LZHUF code literals and the lengths of matches in one alphabet.
const (
	longestCodedMatch = 60
	matchSymbols      = 256 + longestCodedMatch - shortestMatch + 1
)

func (m match) symbol() int {
	if m.length == 0 {
		return int(m.literal)
	}
	return 256 + m.length - shortestMatch
}

// appendSymbol appends a literal, or a match after asking for its distance.
func appendSymbol(text []byte, symbol int, distance func() int) []byte {
	if symbol < 256 {
		return append(text, byte(symbol))
	}
	return appendMatch(text, symbol-256+shortestMatch, distance())
}
