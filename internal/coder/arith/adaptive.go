package arith

import "math/bits"

// Adaptive is a model that counts the symbols it codes, in a Fenwick tree.
type Adaptive struct {
	counts []uint32
	// sums[i] is the sum of the i&-i counts before counts[i]. Its length is a
	// power of two, so that a search needs no test of its bounds.
	sums               []uint32
	total, step, limit uint32
}

// NewAdaptive returns a model in which each symbol's count starts at 1 and grows
// by step. All are halved when their total passes limit, so that a low limit
// forgets sooner.
func NewAdaptive(symbols int, step, limit uint32) *Adaptive {
	size := 1 << bits.Len(uint(symbols-1))
	m := &Adaptive{counts: make([]uint32, symbols), sums: make([]uint32, size), step: step, limit: limit}
	m.halve()
	return m
}

// halve leaves no count below 1.
func (m *Adaptive) halve() {
	clear(m.sums)
	m.total = 0
	for symbol, count := range m.counts {
		m.counts[symbol] = count/2 + 1
		m.total += m.counts[symbol]
	}
	copy(m.sums[1:], m.counts)
	for i := 1; i < len(m.sums); i++ {
		if parent := i + i&-i; parent < len(m.sums) {
			m.sums[parent] += m.sums[i]
		}
	}
}

func (m *Adaptive) count(symbol int) {
	sums, step := m.sums, m.step
	for i := uint(symbol) + 1; i < uint(len(sums)); i += i & -i {
		sums[i] += step
	}
	m.counts[symbol] += step
	if m.total += step; m.total > m.limit {
		m.halve()
	}
}

// Encode codes a symbol and counts it.
func (m *Adaptive) Encode(e *Encoder, symbol int) {
	var below uint32
	for i := symbol; i > 0; i &= i - 1 {
		below += m.sums[i]
	}
	e.Encode(below, below+m.counts[symbol], m.total)
	m.count(symbol)
}

// Decode returns the next symbol and counts it.
func (m *Adaptive) Decode(d *Decoder) int {
	target := d.Target(m.total)
	symbol, rest := 0, int(target)
	for stride := len(m.sums) / 2; stride > 0; stride >>= 1 {
		sum := int(m.sums[symbol+stride])
		passed := (sum - rest - 1) >> (bits.UintSize - 1) // all ones or zero: a branch would be a guess
		symbol, rest = symbol+stride&passed, rest-sum&passed
	}
	below := target - uint32(rest)
	d.Consume(below, below+m.counts[symbol], m.total)
	m.count(symbol)
	return symbol
}
