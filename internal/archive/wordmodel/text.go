// Package wordmodel compresses text as a vocabulary and a run of its symbols,
// under a context model with arithmetic coding.
//
// Archives depend on every prediction made here, constants and hashes included.
// A change to any of them needs a new version of the archive format, with this
// one kept for reading. Only collect, which the decoder never runs, is free.
package wordmodel

import (
	"context"
	"errors"
)

// MaxSize is the most that is coded at once.
const MaxSize = 16 << 20

// ErrInvalid means that data is not the coding of anything of the given size.
var ErrInvalid = errors.New("the coded data is invalid")

// Coder codes one piece after another, each on its own, in memory that it keeps.
// The zero value is ready. Its methods append to dst.
type Coder struct {
	buckets []bucket
	history history
	tokens  []int32
}

// The most buckets that a model of words has, and a model of bytes.
const wordBuckets, byteBuckets = 1 << 20, 1 << 17

func (c *Coder) newModel(coder *arithmetic, weights []uint32, buckets int) *model {
	c.buckets = zeroed(c.buckets, buckets)
	return newModel(coder, weights, c.buckets)
}

func (c *Coder) newSpeller(coder *arithmetic, size int) *speller {
	return &speller{model: c.newModel(coder, evenWeights(endOfEntries+1), tableSize(size, byteBuckets))}
}

// textModel predicts a symbol from the two before it.
type textModel struct {
	*model
	history *history
	// classes has each symbol's neighbourhood in the tree, which stands in for a
	// symbol too rare to have taught anything.
	classes []int32
}

func (c *Coder) newTextModel(coder *arithmetic, entries []entry, size int) *textModel {
	const classDepth = 8
	weights := make([]uint32, len(entries))
	for symbol := range entries {
		weights[symbol] = entries[symbol].weight()
	}
	c.history.reset(size / 4)
	t := &textModel{c.newModel(coder, weights, tableSize(size, wordBuckets)), &c.history, make([]int32, len(entries))}
	for symbol := range t.classes {
		t.classes[symbol] = t.prefix(int32(symbol), classDepth)
	}
	return t
}

func (t *textModel) codeSymbol(symbol int32) int32 {
	last, second := t.history.back(1), t.history.back(2)
	symbol = t.code(symbol, &[contexts]uint32{hash(t.classes[last]), hash(last), hash(last, second)}, t.history.guess())
	t.history.add(symbol)
	return symbol
}

// EncodeText codes any bytes, up to MaxSize, and does best on words.
func (c *Coder) EncodeText(ctx context.Context, dst, text []byte) ([]byte, error) {
	if len(text) == 0 {
		return dst, nil
	}
	var entries []entry
	entries, c.tokens = collect(c.tokens[:0], text)
	coder := newEncoder(dst)
	stored, _ := sorted(entries, byKey)
	if err := c.newSpeller(coder, len(text)).encode(ctx, stored); err != nil {
		return nil, err
	}
	entries, symbols := sorted(entries, byEnding)
	t := c.newTextModel(coder, entries, len(text))
	for _, token := range c.tokens {
		t.codeSymbol(symbols[token])
		if err := coder.check(ctx); err != nil {
			return nil, err
		}
	}
	return coder.finish(), nil
}

// DecodeText restores size bytes from what EncodeText made.
func (c *Coder) DecodeText(ctx context.Context, dst, data []byte, size int) ([]byte, error) {
	if size == 0 && len(data) == 0 {
		return dst, nil
	}
	coder := newDecoder(data)
	entries, err := c.newSpeller(coder, size).decode(ctx, size)
	if err != nil {
		return nil, err
	}
	entries, _ = sorted(entries, byEnding)
	t, end, afterWord := c.newTextModel(coder, entries, size), len(dst)+size, false
	for len(dst) < end {
		e := &entries[t.codeSymbol(0)]
		switch {
		case afterWord && e.kind != separator:
			dst = append(dst, ' ')
		case !afterWord && len(e.key) == 0:
			return nil, ErrInvalid // a run of these would never end
		}
		dst, afterWord = e.appendText(dst), e.kind != separator
		if err := coder.check(ctx); err != nil {
			return nil, err
		}
	}
	if len(dst) > end {
		return nil, ErrInvalid
	}
	return dst, coder.end()
}
