// Package wordcodec turns the ranks of a vocabulary's symbols into codes of
// whole bytes, and back.
//
// Ranks count from 0. Shorter codes belong to lower ranks, and within one length
// the code bytes ascend with the rank. So a few numbers describe a whole code,
// and symbols of one code length can be reordered at no cost in size.
package wordcodec

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

const (
	// MaxLen is the length in bytes of the longest code.
	MaxLen = 4
	// MaxSymbols bounds the size of any vocabulary. Every kind holds at least 1<<28.
	MaxSymbols = 1 << 30

	invalidRank = math.MaxUint32
)

// Code maps ranks to byte strings. It is immutable and safe for concurrent use.
type Code struct {
	kind    Kind
	symbols uint32
	// These are indexed by code length less one.
	counts    [MaxLen]uint32
	firstRank [MaxLen]uint32
	firstCode [MaxLen]uint32 // Huffman only: the digits of the lowest code, as a number

	stoppers, continuers uint32     // dense only
	shortcuts            *shortcuts // or nil
}

// Build returns the code of the given kind that makes the shortest text for
// symbols with these frequencies, which must be in descending order. If the best
// Huffman code would exceed MaxLen, a nearly optimal one that fits is returned.
func Build(kind Kind, frequencies []uint64) (*Code, error) {
	for i := 1; i < len(frequencies); i++ {
		if frequencies[i] > frequencies[i-1] {
			return nil, errors.New("wordcodec: frequencies are not in descending order")
		}
	}
	var code *Code
	switch kind {
	case SCDC:
		code = newDense(kind, bestStoppers(frequencies), uint64(len(frequencies)))
	case ETDC:
		code = newDense(kind, etdcStoppers, uint64(len(frequencies)))
	case Tagged, Plain:
		code = buildHuffman(kind, frequencies)
	default:
		return nil, fmt.Errorf("wordcodec: unknown codec %v", kind)
	}
	if code == nil {
		return nil, fmt.Errorf("wordcodec: %d symbols are too many for %v", len(frequencies), kind)
	}
	return code, nil
}

// Kind returns the code's family.
func (c *Code) Kind() Kind { return c.kind }

// Len returns the number of symbols.
func (c *Code) Len() int { return int(c.symbols) }

// Counts returns how many symbols have codes of 1, 2, 3 and 4 bytes.
func (c *Code) Counts() [MaxLen]int {
	return [MaxLen]int{int(c.counts[0]), int(c.counts[1]), int(c.counts[2]), int(c.counts[3])}
}

// Stoppers returns s for a dense code, whose codes end at the first byte that is
// 256-s or more. It returns 0 for a Huffman code.
func (c *Code) Stoppers() int { return int(c.stoppers) }

// Synchronizing reports whether code boundaries can be recognized without
// decoding from the start, as they can in every kind but Plain.
func (c *Code) Synchronizing() bool { return c.kind != Plain }

// Append appends the code of rank to dst. A rank of Len or more appends nothing.
func (c *Code) Append(dst []byte, rank uint32) []byte {
	switch {
	case rank >= c.symbols:
		return dst
	case c.kind.dense():
		return c.appendDense(dst, rank)
	default:
		return c.appendHuffman(dst, rank)
	}
}

// Decode returns the rank of the code that starts at text[pos], and where the
// next code starts. If the bytes are malformed or cut short, the rank is Len or
// more. In every case pos < next <= len(text).
func (c *Code) Decode(text []byte, pos int) (rank uint32, next int) {
	if !c.kind.dense() {
		return c.decodeHuffman(text, pos)
	}
	// A search decodes the same few codes again and again, so these branches are well predicted.
	b := uint32(text[pos])
	if b >= c.continuers {
		if rank = b - c.continuers; c.shortcuts != nil {
			rank += uint32(*c.shortcuts.step(c.rowAt(text, pos), uint8(rank)))
		}
		return rank, pos + 1
	}
	row := b + 1
	end := min(pos+MaxLen, len(text))
	for pos++; pos < end; pos++ {
		b = uint32(text[pos])
		if b >= c.continuers {
			if rank = row*c.stoppers + b - c.continuers; rank-c.symbols < c.stoppers && c.shortcuts != nil {
				rank -= c.symbols
			}
			return rank, pos + 1
		}
		row = row*c.continuers + b + 1
	}
	return invalidRank, end
}

// DecodeAll appends the ranks of the whole codes in text to dst. It allocates
// nothing if dst has room for len(text) more, and may overwrite all of that room.
// Malformed text gives arbitrary ranks.
func (c *Code) DecodeAll(dst []uint32, text []byte) []uint32 { return c.DecodeFrom(dst, text, 0) }

// DecodeFrom is DecodeAll for the codes from text[pos] on.
func (c *Code) DecodeFrom(dst []uint32, text []byte, pos int) []uint32 {
	first := len(dst)
	if dst = c.decodeAsWritten(dst, text[pos:]); c.shortcuts != nil {
		c.resolve(c.rowAt(text, pos), dst[first:])
	}
	return dst
}

// AppendEnds appends where the codes of some ranks end, if the first starts at base. Only with shortcuts
// does it read their text, and then it stops where that does.
func (c *Code) AppendEnds(dst []int, ranks []uint32, text []byte, base int) []int {
	dst = slices.Grow(dst, len(ranks)+1)
	ends := dst[len(dst):][:len(ranks)+1]
	if c.shortcuts != nil {
		count := 0
		for i := 0; i < len(text) && count < len(ranks); i++ {
			ends[count] = base + i + 1
			count += int((c.continuers - 1 - uint32(text[i])) >> 31)
		}
		return dst[:len(dst)+count]
	}
	for i, rank := range ranks {
		base += c.lengthOf(rank)
		ends[i] = base
	}
	return dst[:len(dst)+len(ranks)]
}

func (c *Code) decodeAsWritten(dst []uint32, text []byte) []uint32 {
	if cap(dst)-len(dst) < len(text) {
		dst = append(dst, make([]uint32, len(text))...)[:len(dst)]
	}
	room := dst[len(dst) : len(dst)+len(text)]
	if c.kind.dense() {
		return dst[:len(dst)+decodeDense(room, text, c.continuers)]
	}
	return dst[:len(dst)+c.decodeAllHuffman(room, text)]
}

// Previous returns the start of the code that ends just before text[pos], or 0
// if pos is 0. The answer is meaningful only for a Synchronizing code.
func (c *Code) Previous(text []byte, pos int) (start int) {
	start = max(pos-1, 0)
	limit := max(pos-MaxLen, 0)
	if c.kind.dense() {
		for start > limit && uint32(text[start-1]) < c.continuers {
			start--
		}
		return start
	}
	for start > limit && text[start] < tagBit {
		start--
	}
	return start
}

// saturatingAdd keeps sums of absurd frequencies in order, where they would wrap.
func saturatingAdd(a, b uint64) uint64 {
	return a + min(b, math.MaxUint64-a)
}
