package coder

import "github.com/ctsearch/ctsearch/internal/coder/arith"

// arithAdaptive codes each byte with the counts of the bytes before it.
type arithAdaptive struct{ coder arith.Kind }

// newByteCounts takes large steps, so that bytes which never come cost little.
func newByteCounts() *arith.Adaptive { return arith.NewAdaptive(256, 32, 1<<18) }

func (c arithAdaptive) encode(text []byte) ([]byte, error) {
	return encodeBytes(newEncoder(c.coder), newByteCounts(), text), nil
}

func (c arithAdaptive) decode(coded []byte, size int) []byte {
	return decodeBytes(newDecoder(c.coder, coded), newByteCounts(), newText(coded, size), size)
}
