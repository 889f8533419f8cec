package coder

import "github.com/ctsearch/ctsearch/internal/coder/arith"

// lzari is Okumura's method (1988): LZSS with adaptive arithmetic coding of the
// literals and lengths, and a fixed model that favours short distances.
type lzari struct{ coder arith.Kind }

func newLzariModels() (symbols *arith.Adaptive, distances *arith.Static) {
	counts := make([]uint32, windowSize)
	for i := range counts {
		counts[i] = 10000 / uint32(i+201)
	}
	return arith.NewAdaptive(matchSymbols, 8, 1<<16), arith.NewStatic(counts)
}

func (c lzari) encode(text []byte) ([]byte, error) {
	e := newEncoder(c.coder)
	symbols, distances := newLzariModels()
	for m := range matches(text, longestCodedMatch) {
		if symbols.Encode(e, m.symbol()); m.length > 0 {
			distances.Encode(e, m.distance-1)
		}
	}
	return e.Finish(), nil
}

func (c lzari) decode(coded []byte, size int) []byte {
	d, text := newDecoder(c.coder, coded), newText(coded, size)
	symbols, distances := newLzariModels()
	distance := func() int { return distances.Decode(d) + 1 }
	for text != nil && len(text) < size && !d.Overrun() {
		text = appendSymbol(text, symbols.Decode(d), distance)
	}
	return text
}
