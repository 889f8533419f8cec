package postings

import (
	"encoding/binary"
	"math/bits"

	"github.com/ctsearch/ctsearch/internal/guarded/packed"
)

// stride is how many bits are examined at a time: what one unaligned load is
// sure to give, rounded to bytes.
const (
	stride     = 56
	strideMask = 1<<stride - 1
)

// sequence is the place of an ascending run of integers in the postings.
//
// It is in Elias-Fano form: the low bits of each value side by side, then for
// value i a set bit at i + (value >> lowBits). A bitmap is the other form.
type sequence struct {
	lowAt, highAt, end int // in bits
	count              int
	lowBits            uint8
	bitmap             bool
}

// A sequence is filled in place. Copying one just after its small fields are set stalls the processor.

func (s *sequence) setEliasFano(at, count, universe int) {
	low, high := 0, 0
	if count > 0 {
		// This is floor(log2(universe/count)) without the division.
		low = max(bits.Len(uint(universe))-bits.Len(uint(count)), 0)
		low = max(low+(universe-count<<(low&63))>>63, 0)
		high = count + (universe-1)>>(low&63)
	}
	s.lowAt, s.highAt, s.end, s.count, s.lowBits, s.bitmap = at, at+count*low, at+count*low+high, count, uint8(low), false
}

func (s *sequence) setBitmap(at, count, universe int) {
	s.lowAt, s.highAt, s.end, s.count, s.lowBits, s.bitmap = at, at, at+universe, count, 0, true
}

func eliasFanoSize(count, universe int) int {
	var s sequence
	s.setEliasFano(0, count, universe)
	return s.end
}

// write sets the bits of the values in data, which is zero there.
func (s *sequence) write(data []byte, values []uint32) {
	step := 1
	if s.bitmap {
		step = 0
	}
	for i, value := range values {
		bit := s.highAt + int(value>>s.lowBits) + i*step
		data[bit>>3] |= 1 << (bit & 7)
	}
	if s.lowBits == 0 {
		return
	}
	// Low bits gather in a register: overlapping stores would stall each load.
	var pending uint64
	at, filled, width := s.lowAt, 0, int(s.lowBits)
	for _, value := range values {
		if filled+width > stride {
			packed.Or(data, at, pending)
			at, filled, pending = at+filled, 0, 0
		}
		pending |= uint64(value) & (1<<width - 1) << filled
		filled += width
	}
	packed.Or(data, at, pending)
}

// reader moves forward through a sequence.
type reader struct {
	sequence
	data  []byte
	index int // of the next value
	bit   int // where to look for its set bit
}

// start puts the reader before the first value of its sequence.
func (r *reader) start(data []byte) { r.data, r.index, r.bit = data, 0, r.highAt }

// spareValues is the room beyond its values that lets read use vectors.
const spareValues = 8

// readPortable decodes the next len(values) values.
func (r *reader) readPortable(values []uint32) {
	if len(values) == 0 {
		return
	}
	data, at := r.data, r.bit
	word := packed.Load(data, at) & strideMask
	// base turns a bit's place in word into the high part of its value.
	base, step := at-r.highAt, 0
	if !r.bitmap {
		base, step = base-r.index, 1
	}
	place := 0
	for i := range values {
		for word == 0 {
			at, base = at+stride, base+stride
			word = packed.Load(data, at) & strideMask
		}
		place = bits.TrailingZeros64(word)
		word &= word - 1
		values[i] = uint32(base + place)
		base -= step
	}
	if width := int(r.lowBits) & 31; width > 0 {
		lowAt, mask := r.lowAt+r.index*width, uint32(1)<<width-1
		for i, high := range values {
			values[i] = high<<width | uint32(packed.Load(data, lowAt))&mask
			lowAt += width
		}
	}
	r.index += len(values)
	r.bit = at + place + 1
}

// skipTo moves on to the value with that index.
func (r *reader) skipTo(index int) {
	if index > r.index {
		r.bit = passBits(r.data, r.bit, index-r.index, 0)
		r.index = index
	}
}

// passBits returns the place after the count-th bit from at that is set, or
// clear if flip is all ones.
func passBits(data []byte, at, count int, flip uint64) int {
	for ; count > 4*stride; at += 4 * stride {
		four, shift := (*[4*stride/8 + 1]byte)(data[at>>3:]), at&7
		ones := func(at int) int {
			return bits.OnesCount64((binary.LittleEndian.Uint64(four[at:])>>shift ^ flip) & strideMask)
		}
		count -= ones(0) + ones(7) + ones(14) + ones(21)
	}
	for {
		word := (packed.Load(data, at) ^ flip) & strideMask
		found := bits.OnesCount64(word)
		if found >= count {
			return at + selectBit(word, count-1) + 1
		}
		at, count = at+stride, count-found
	}
}

// selectBit returns the place of the set bit that has rank set bits below it.
func selectBit(word uint64, rank int) int {
	place := 0
	for width := 32; width > 0; width >>= 1 {
		below := bits.OnesCount64(word >> (place & 63) & (1<<(width&63) - 1))
		beyond := ^((rank - below) >> 63) // all ones if the bit is in the upper half
		rank -= below & beyond
		place += width & beyond
	}
	return place
}

// seek moves to the first value that is at least target, without consuming
// it, and reports whether it is target. A bitmap moves only if it is.
func (r *reader) seek(target int) bool {
	if r.bitmap {
		return r.seekBitmap(r.highAt + target)
	}
	high, passed := target>>r.lowBits, r.bit-r.highAt-r.index
	if high < passed {
		return false
	}
	if high > passed {
		r.bit = passBits(r.data, r.bit, high-passed, ^uint64(0))
		r.index = r.bit - r.highAt - high
	}
	mask := 1<<r.lowBits - 1
	for r.index < r.count && r.data[r.bit>>3]>>(r.bit&7)&1 != 0 {
		if low := int(packed.Load(r.data, r.lowAt+r.index*int(r.lowBits))) & mask; low >= target&mask {
			return low == target&mask
		}
		r.index++
		r.bit++
	}
	return false
}

func (r *reader) seekBitmap(bit int) bool {
	if r.data[bit>>3]>>(bit&7)&1 == 0 {
		return false
	}
	data, at, index := r.data, r.bit, r.index
	for ; at+stride <= bit; at += stride {
		index += bits.OnesCount64(packed.Load(data, at) & strideMask)
	}
	r.index = index + bits.OnesCount64(packed.Load(data, at)&(1<<(bit-at)-1))
	r.bit = bit
	return true
}

// tally sets each of counts to one more than how often first plus its index is in the
// sequence, and moves past those values.
func (r *reader) tally(first int, counts []uint32) {
	for i := range counts {
		counts[i] = 1
	}
	r.seek(first)
	index, bit, width := r.index, r.bit, int(r.lowBits)&31
	for index < r.count {
		word := packed.Load(r.data, bit) & strideMask
		if word == 0 {
			bit += stride
			continue
		}
		bit += bits.TrailingZeros64(word)
		at := (bit-r.highAt-index)<<width | int(packed.Load(r.data, r.lowAt+index*width))&(1<<width-1) - first
		if at >= len(counts) {
			break
		}
		counts[at]++
		index, bit = index+1, bit+1
	}
	r.index, r.bit = index, bit
}
