package arith

import "math/bits"

// Witten, Neal and Cleary multiply before they divide, once for each end, which
// wastes nothing. They double the interval while it lies within the lower, the
// upper or the middle half.

// narrowWitten returns how far low moved.
func (v *interval) narrowWitten(from, to, total uint32) uint64 {
	below := v.width * uint64(from) / uint64(total)
	v.low += uint32(below)
	v.width = v.width*uint64(to)/uint64(total) - below
	return below
}

func (v *interval) doublingsWitten() (settled, straddled uint) {
	settled = v.commonBits()
	// Within the middle half, the ends go on as 01… and 10….
	return settled, uint(bits.LeadingZeros32(^(v.low &^ v.high() << (settled + 1))))
}
