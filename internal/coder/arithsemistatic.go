package coder

import (
	"github.com/ctsearch/ctsearch/internal/coder/arith"
	"github.com/ctsearch/ctsearch/internal/coder/bitio"
)

// arithSemistatic stores the exact count of each byte, and codes with those.
type arithSemistatic struct{ coder arith.Kind }

func (c arithSemistatic) encode(text []byte) ([]byte, error) {
	var counts [256]uint32
	for _, b := range text {
		counts[b]++
	}
	var out bitio.Writer
	for _, count := range counts {
		out.WriteNumber(int(count))
	}
	return encodeBytes(arith.NewEncoder(c.coder, &out), arith.NewStatic(counts[:]), text), nil
}

func (c arithSemistatic) decode(coded []byte, size int) []byte {
	var counts [256]uint32
	var total int64
	in := bitio.NewReader(coded)
	for b := range counts {
		counts[b] = uint32(in.ReadNumber())
		total += int64(counts[b])
	}
	if total != int64(size) {
		return nil
	}
	return decodeBytes(arith.NewDecoder(c.coder, in), arith.NewStatic(counts[:]), newText(coded, size), size)
}
