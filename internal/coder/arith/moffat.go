package arith

import "math/bits"

// Moffat, Neal and Witten divide once, before they multiply, and give what the
// rounding leaves over to the last symbol. They double the interval by its width
// alone, so that their decoder has no use for the low end.

// narrowMoffat takes the width divided by total, and returns how far low moved.
func (v *interval) narrowMoffat(unit, from, to, total uint32) uint64 {
	below := unit * from
	v.low += below
	if to < total {
		v.width = uint64(unit * (to - from))
	} else {
		v.width -= uint64(below)
	}
	return uint64(below)
}

// shortfallMoffat returns how many doublings make the interval wider than a quarter.
func (v *interval) shortfallMoffat() uint {
	return uint(bits.LeadingZeros32(uint32(v.width-1)) - 1)
}

func (v *interval) doublingsMoffat() (settled, straddled uint) {
	all := v.shortfallMoffat()
	settled = min(all, v.commonBits())
	return settled, all - settled
}
