package arith

import "math/bits"

// Static is a model whose counts never change. It is safe for concurrent use.
type Static struct {
	below []uint32 // the sum of the counts before each symbol, then the total
	total uint32
	// guess has the first symbol that a target can mean, by its bits above shift.
	guess []uint16
	shift uint
}

// NewStatic returns the model of up to 1<<16 symbols whose counts are not all 0.
func NewStatic(counts []uint32) *Static {
	const guessBits = 12
	m := &Static{below: make([]uint32, 1, len(counts)+1)}
	for _, count := range counts {
		m.total += count
		m.below = append(m.below, m.total)
	}
	m.shift = uint(max(bits.Len32(m.total)-guessBits, 0))
	for symbol, end := range m.below[1:] {
		for uint32(len(m.guess))<<m.shift < end {
			m.guess = append(m.guess, uint16(symbol))
		}
	}
	return m
}

// Encode codes a symbol whose count is not 0.
func (m *Static) Encode(e *Encoder, symbol int) {
	e.Encode(m.below[symbol], m.below[symbol+1], m.total)
}

// Decode returns the next symbol.
func (m *Static) Decode(d *Decoder) int {
	target := d.Target(m.total)
	symbol := int(m.guess[target>>m.shift])
	for m.below[symbol+1] <= target {
		symbol++
	}
	d.Consume(m.below[symbol], m.below[symbol+1], m.total)
	return symbol
}
