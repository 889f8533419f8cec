package coder

import (
	"github.com/ctsearch/ctsearch/internal/coder/arith"
	"github.com/ctsearch/ctsearch/internal/coder/bitio"
)

// byteModel gives each byte its share for an arithmetic coder, without a context.
type byteModel interface {
	Encode(e *arith.Encoder, symbol int)
	Decode(d *arith.Decoder) int
}

func newEncoder(coder arith.Kind) *arith.Encoder { return arith.NewEncoder(coder, new(bitio.Writer)) }

func newDecoder(coder arith.Kind, coded []byte) *arith.Decoder {
	return arith.NewDecoder(coder, bitio.NewReader(coded))
}

func encodeBytes(e *arith.Encoder, model byteModel, text []byte) []byte {
	for _, b := range text {
		model.Encode(e, int(b))
	}
	return e.Finish()
}

// decodeBytes fills text up to size.
func decodeBytes(d *arith.Decoder, model byteModel, text []byte, size int) []byte {
	for len(text) < size && !d.Overrun() {
		text = append(text, byte(model.Decode(d)))
	}
	return text
}
