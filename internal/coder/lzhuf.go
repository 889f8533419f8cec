package coder

import (
	"slices"

	"github.com/ctsearch/ctsearch/internal/coder/bitio"
	"github.com/ctsearch/ctsearch/internal/coder/prefix"
)

// lzhuf is Yoshizaki's method (1988): LZSS with adaptive Huffman coding of the
// literals and lengths. A distance is a fixed code for its upper six bits, and
// the lower six as they are.
type lzhuf struct{}

const lzhufLowBits = 6

func newLzhufCodes() (symbols *prefix.Adaptive, distances *prefix.Code) {
	var lengths []int
	for length, count := range []int{3: 1, 4: 3, 5: 8, 6: 12, 7: 24, 8: 16} {
		lengths = append(lengths, slices.Repeat([]int{length}, count)...)
	}
	return prefix.NewAdaptive(matchSymbols), prefix.New(lengths)
}

func (lzhuf) encode(text []byte) ([]byte, error) {
	var out bitio.Writer
	symbols, distances := newLzhufCodes()
	for m := range matches(text, longestCodedMatch) {
		if symbols.Encode(&out, m.symbol()); m.length > 0 {
			distances.Encode(&out, byte((m.distance-1)>>lzhufLowBits))
			out.Write(uint64(m.distance-1)%(1<<lzhufLowBits), lzhufLowBits)
		}
	}
	return out.Finish(), nil
}

func (lzhuf) decode(coded []byte, size int) []byte {
	in, text := bitio.NewReader(coded), newText(coded, size)
	symbols, distances := newLzhufCodes()
	distance := func() int {
		upper := int(distances.Decode(in))
		return upper<<lzhufLowBits + int(in.Read(lzhufLowBits)) + 1
	}
	for text != nil && len(text) < size && !in.Overrun() {
		text = appendSymbol(text, symbols.Decode(in), distance)
	}
	return text
}
