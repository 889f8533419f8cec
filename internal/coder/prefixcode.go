package coder

import (
	"github.com/ctsearch/ctsearch/internal/coder/bitio"
	"github.com/ctsearch/ctsearch/internal/coder/prefix"
)

// prefixCode counts a block's bytes and codes them with Huffman's code or
// Shannon-Fano, which differ only in how the lengths are chosen.
type prefixCode struct{ build prefix.Builder }

func (c prefixCode) encode(text []byte) ([]byte, error) {
	var out bitio.Writer
	prefix.WriteText(&out, text, c.build)
	return out.Finish(), nil
}

func (prefixCode) decode(coded []byte, size int) []byte {
	return prefix.ReadText(bitio.NewReader(coded), size)
}
