package coder

import (
	"github.com/ctsearch/ctsearch/internal/coder/bitio"
	"github.com/ctsearch/ctsearch/internal/coder/prefix"
)

// adaptiveHuffman codes each byte with the Huffman code of the bytes before it.
type adaptiveHuffman struct{}

func (adaptiveHuffman) encode(text []byte) ([]byte, error) {
	var out bitio.Writer
	code := prefix.NewAdaptive(256)
	for _, b := range text {
		code.Encode(&out, int(b))
	}
	return out.Finish(), nil
}

func (adaptiveHuffman) decode(coded []byte, size int) []byte {
	in, code, text := bitio.NewReader(coded), prefix.NewAdaptive(256), newText(coded, size)
	for len(text) < size && !in.Overrun() {
		text = append(text, byte(code.Decode(in)))
	}
	return text
}
