package coder

import "github.com/ctsearch/ctsearch/internal/coder/arith"

// ppmc is prediction by partial matching (Cleary and Witten, 1984) as Moffat
// made it (1990). A byte is coded in the longest context that has seen it, after
// an escape from each longer one. An escape counts as much as the context has
// distinct bytes, which is method C. Bytes that a longer context would have coded
// are excluded, and shorter contexts do not count the byte.
type ppmc struct{ coder arith.Kind }

// ppmOrder returns the longest context for a block. Long ones need more text to pay.
func ppmOrder(size int) int {
	if size < 1<<20 {
		return 4
	}
	return 5
}

func (c ppmc) encode(text []byte) ([]byte, error) {
	return encodeBytes(newEncoder(c.coder), newPPM(ppmOrder(len(text))), text), nil
}

func (c ppmc) decode(coded []byte, size int) []byte {
	return decodeBytes(newDecoder(c.coder, coded), newPPM(ppmOrder(size)), newText(coded, size), size)
}

// ppm is the model. It is a byteModel.
type ppm struct {
	contextTree
	// included masks the count of each byte: it is 0 for the excluded ones, and
	// otherwise all ones. They are the bytes of the context last escaped from, since
	// a context has all the bytes of any longer one.
	included [256]uint16
	excluded []successor
}

func newPPM(order int) *ppm {
	m := &ppm{contextTree: contextTree{order: order}}
	for b := range m.included {
		m.included[b] = ^uint16(0)
	}
	m.restart()
	return m
}

// exclude replaces the excluded bytes with these, which have them all.
func (m *ppm) exclude(successors []successor) {
	m.excluded = successors
	for _, s := range successors {
		m.included[s.symbol] = 0
	}
}

func (m *ppm) includeAll() {
	for _, s := range m.excluded {
		m.included[s.symbol] = ^uint16(0)
	}
	m.excluded = nil
}

// seen returns the sum of a context's counts that are not excluded.
func (m *ppm) seen(c *ppmContext) (sum uint32) {
	if m.excluded == nil {
		return uint32(c.total)
	}
	for _, s := range m.successorsOf(c) {
		sum += uint32(s.count & m.included[s.symbol])
	}
	return sum
}

func (m *ppm) Encode(e *arith.Encoder, symbol int) {
	for at := m.current; at != noContext; at = m.escape(at) {
		c := &m.contexts[at]
		if int(c.distinct) == len(m.excluded) {
			continue // it has nothing to offer, so the escape is certain
		}
		seen, successors, below := m.seen(c), m.successorsOf(c), uint32(0)
		total := seen + uint32(c.distinct)
		for i, s := range successors {
			if int(s.symbol) == symbol {
				e.Encode(below, below+uint32(s.count), total)
				m.includeAll()
				m.advance(s.symbol, m.count(c, i))
				return
			}
			below += uint32(s.count & m.included[s.symbol])
		}
		e.Encode(seen, total, total)
		m.exclude(successors)
	}
	// Below the empty context, all bytes that are left are equally likely.
	var below uint32
	for _, mask := range m.included[:symbol] {
		below += uint32(mask & 1)
	}
	e.Encode(below, below+1, uint32(256-len(m.excluded)))
	m.includeAll()
	m.advance(byte(symbol), emptyContext)
}

func (m *ppm) Decode(d *arith.Decoder) int {
	for at := m.current; at != noContext; at = m.escape(at) {
		c := &m.contexts[at]
		if int(c.distinct) == len(m.excluded) {
			continue
		}
		seen, successors, upTo := m.seen(c), m.successorsOf(c), uint32(0)
		total := seen + uint32(c.distinct)
		if target := d.Target(total); target < seen {
			for i, s := range successors {
				if upTo += uint32(s.count & m.included[s.symbol]); upTo > target {
					d.Consume(upTo-uint32(s.count), upTo, total)
					m.includeAll()
					m.advance(s.symbol, m.count(c, i))
					return int(s.symbol)
				}
			}
		}
		d.Consume(seen, total, total)
		m.exclude(successors)
	}
	left := uint32(256 - len(m.excluded))
	if left == 0 { // no encoder escapes from all 256 bytes
		m.includeAll()
		m.restart()
		return 0
	}
	target, symbol := d.Target(left), -1
	d.Consume(target, target+1, left)
	for upTo := uint32(0); upTo <= target; upTo += uint32(m.included[symbol] & 1) {
		symbol++
	}
	m.includeAll()
	m.advance(byte(symbol), emptyContext)
	return symbol
}
