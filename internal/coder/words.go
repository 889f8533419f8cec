package coder

import (
	"github.com/ctsearch/ctsearch/internal/coder/wordtext"
	"github.com/ctsearch/ctsearch/wordcodec"
)

// wordCodec is one of the codes that a store uses, with a vocabulary in each block.
type wordCodec struct {
	kind  wordcodec.Kind
	model wordtext.Model
	// codeBytes is the size of the codes so far, without their vocabularies.
	codeBytes int64
}

func wordCode(kind wordcodec.Kind) func(byte) codec {
	return func(variant byte) codec { return &wordCodec{kind: kind, model: wordtext.Model(variant)} }
}

func (c *wordCodec) encode(text []byte) ([]byte, error) {
	coded, codeBytes, err := wordtext.Encode(text, c.model, c.kind)
	c.codeBytes += int64(codeBytes)
	return coded, err
}

func (c *wordCodec) decode(coded []byte, size int) []byte {
	return wordtext.Decode(coded, c.model, size)
}
