// Package arith has two integer arithmetic coders, and order-0 models for them.
//
// A symbol is given as its share [from, to) of a total of at most 1<<30. Both
// coders narrow an interval to that share, and double it until it is wide again.
// The papers double it a bit at a time. Here all the doublings of a symbol are
// one shift, which writes the same bits.
package arith

import (
	"math/bits"

	"github.com/ctsearch/ctsearch/internal/coder/bitio"
)

// Kind selects a coder. Its values are stored in files.
type Kind uint8

const (
	// Moffat is the coder of Moffat, Neal and Witten (1998).
	Moffat Kind = iota
	// Witten is the coder of Witten, Neal and Cleary (1987).
	Witten
)

const (
	codeBits = 32
	half     = 1 << (codeBits - 1)
	quarter  = half / 2
)

// interval is [low, low+width). Between symbols it is wider than a quarter.
type interval struct {
	kind  Kind
	low   uint32
	width uint64
}

func newInterval(kind Kind) interval {
	if kind == Moffat {
		return interval{kind: kind, width: half}
	}
	return interval{kind: kind, width: 2 * half}
}

func (v *interval) high() uint32 { return v.low + uint32(v.width-1) }

// commonBits returns the number of leading bits on which both ends agree.
func (v *interval) commonBits() uint { return uint(bits.LeadingZeros32(v.low ^ v.high())) }

// double shifts out the leading bits on which both ends agree, and then doubles
// the interval about the middle, which it straddles.
func (v *interval) double(settled, straddled uint) {
	v.low <<= settled
	v.low = v.low&half | v.low<<straddled&(half-1)
	v.width <<= (settled + straddled) & 63
}

// Encoder codes symbols as bits.
type Encoder struct {
	interval
	out *bitio.Writer
	// outstanding bits follow the next settled bit, and are its opposite.
	outstanding uint
}

// NewEncoder returns an encoder that adds to out.
func NewEncoder(kind Kind, out *bitio.Writer) *Encoder {
	return &Encoder{interval: newInterval(kind), out: out}
}

// Encode codes the symbol that has [from, to) of total.
func (e *Encoder) Encode(from, to, total uint32) {
	var settled, straddled uint
	if e.kind == Moffat {
		e.narrowMoffat(uint32(e.width)/total, from, to, total)
		settled, straddled = e.doublingsMoffat()
	} else {
		e.narrowWitten(from, to, total)
		settled, straddled = e.doublingsWitten()
	}
	if settled > 0 {
		e.settle(uint64(e.low)>>((codeBits-settled)&63), settled)
	}
	e.outstanding += straddled
	e.double(settled, straddled)
}

// settle writes one bit or more, with the outstanding bits after the first.
func (e *Encoder) settle(value uint64, width uint) {
	first := uint64(1) << ((width - 1) & 63)
	if all := width + e.outstanding; all <= bitio.MaxWidth {
		// The addition makes 0111… of a first bit 0, and carries a 1 up to 1000….
		e.out.Write(value+first<<(e.outstanding&63)-first, all)
		e.outstanding = 0
		return
	}
	bit := value / first
	for e.out.Write(bit, 1); e.outstanding > 0; e.outstanding-- {
		e.out.Write(bit^1, 1)
	}
	e.out.Write(value%first, width-1)
}

// Finish ends the code, and returns all that its writer holds. Three bits are
// enough, since the interval always holds a whole eighth.
func (e *Encoder) Finish() []byte {
	const eighth = quarter / 2
	e.settle((uint64(e.low)+eighth-1)/eighth, 3)
	return e.out.Finish()
}

// Decoder reads what an Encoder wrote. Any other bits decode to some symbols.
type Decoder struct {
	interval
	in     *bitio.Reader
	offset uint64 // of the code from low
	unit   uint32 // Moffat: the width of one count, kept from Target for Consume
}

// NewDecoder returns a decoder of the rest of in.
func NewDecoder(kind Kind, in *bitio.Reader) *Decoder {
	return &Decoder{interval: newInterval(kind), in: in, offset: in.Read(codeBits)}
}

// Target returns a count below total that is in the next symbol's share.
func (d *Decoder) Target(total uint32) uint32 {
	if d.kind == Moffat {
		d.unit = uint32(d.width) / total
		return min(uint32(d.offset)/d.unit, total-1)
	}
	return uint32(((d.offset+1)*uint64(total) - 1) / d.width)
}

// Consume passes over the symbol whose share holds the last Target.
func (d *Decoder) Consume(from, to, total uint32) {
	var doublings uint
	if d.kind == Moffat {
		d.offset -= d.narrowMoffat(d.unit, from, to, total)
		doublings = d.shortfallMoffat()
		d.width <<= doublings & 63
	} else {
		d.offset -= d.narrowWitten(from, to, total)
		settled, straddled := d.doublingsWitten()
		d.double(settled, straddled)
		doublings = settled + straddled
	}
	d.offset = d.offset<<(doublings&63) | d.in.Read(doublings)
}

// Overrun reports whether more was decoded than can have been encoded.
func (d *Decoder) Overrun() bool { return d.in.Left() < -codeBits }
