// Package prefix has binary prefix codes: Huffman's, Shannon-Fano and adaptive Huffman.
package prefix

import (
	"cmp"
	"slices"

	"github.com/ctsearch/ctsearch/internal/coder/bitio"
)

const (
	maxLength = bitio.MaxWidth
	quickBits = 11 // codes up to this long are decoded by one look-up
)

// Code is a canonical code for bytes: the codes of one length are consecutive
// numbers, in the order of their symbols, so the lengths describe it.
type Code struct {
	codes   [256]uint32
	lengths [256]uint8
	counts  [maxLength + 1]uint64 // of the codes of each length
	symbols []byte                // in the order of their codes
	quick   [1 << quickBits]struct{ symbol, length uint8 }
}

// New returns the code with these lengths, for up to 256 symbols. An unused
// symbol has length 0. The result is nil if no prefix code has the lengths.
func New(lengths []int) *Code {
	c := new(Code)
	for symbol, length := range lengths {
		if length > maxLength {
			return nil
		}
		if length > 0 {
			c.lengths[symbol], c.symbols = uint8(length), append(c.symbols, byte(symbol))
		}
	}
	slices.SortStableFunc(c.symbols, func(a, b byte) int { return cmp.Compare(c.lengths[a], c.lengths[b]) })
	var next uint64 // the lowest free code, padded to maxLength
	for _, symbol := range c.symbols {
		length := c.lengths[symbol]
		first := next
		if next += 1 << (maxLength - length); next > 1<<maxLength {
			return nil
		}
		c.codes[symbol] = uint32(first >> (maxLength - length))
		c.counts[length]++
		for i := first >> (maxLength - quickBits); length <= quickBits && i < next>>(maxLength-quickBits); i++ {
			c.quick[i].symbol, c.quick[i].length = symbol, length
		}
	}
	return c
}

// Encode writes a symbol that has a code.
func (c *Code) Encode(out *bitio.Writer, symbol byte) {
	out.Write(uint64(c.codes[symbol]), uint(c.lengths[symbol]))
}

// Decode reads a symbol. Bits that are no code are passed over, and give 0.
func (c *Code) Decode(in *bitio.Reader) byte {
	ahead := in.Peek()
	if entry := c.quick[ahead>>(64-quickBits)]; entry.length > 0 {
		in.Skip(uint(entry.length))
		return entry.symbol
	}
	var first, shorter uint64
	for length := uint(1); length <= maxLength; length++ {
		if index := ahead>>(64-length) - first; index < c.counts[length] {
			in.Skip(length)
			return c.symbols[shorter+index]
		}
		first, shorter = 2*(first+c.counts[length]), shorter+c.counts[length]
	}
	in.Skip(maxLength)
	return 0
}
