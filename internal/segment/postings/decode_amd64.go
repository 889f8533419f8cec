//go:build !purego

package postings

import (
	"github.com/ctsearch/ctsearch/internal/base/cpu"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/guarded/packed"
)

// widestLow is the most low bits of which a vector's eight values fit one load.
const widestLow = 15

// read decodes the next len(values) values. It may overwrite spareValues more.
func (r *reader) read(values []uint32) {
	count, width := len(values), int(r.lowBits)
	if count < spareValues || cap(values) < count+spareValues || width > widestLow || !cpu.AVX2 {
		r.readPortable(values)
		return
	}
	high, lowAt := r.data[r.bit>>3:], r.lowAt+r.index*width
	guard.Expect(listBitsAVX2(&values[0], count, high, high[0]>>(r.bit&7)<<(r.bit&7), r.bit&^7-r.highAt, &placesOfBits) &&
		(lowAt+count*width)>>3+packed.Padding <= len(r.data), "a list is cut short")
	r.bit = r.highAt + int(values[count-1]) + 1
	if !r.bitmap {
		joinLowAVX2(&values[0], count, &r.data[lowAt>>3], lowAt&7, width, r.index)
	}
	r.index += count
}

// placesOfBits lists the set bits of each byte.
var placesOfBits = func() (places [256]uint64) {
	for b := 1; b < len(places); b++ {
		if places[b] = places[b>>1] + 0x0101010101010101; b&1 != 0 {
			places[b] <<= 8
		}
	}
	return places
}()

// listBitsAVX2 writes base plus the places of the first count set bits of data, whose first
// byte is taken to be first. It reports whether there are that many.
//
//go:noescape
func listBitsAVX2(values *uint32, count int, data []byte, first byte, base int, places *[256]uint64) bool

// joinLowAVX2 turns the places of set bits, the first of which has that index, into values.
// Their low bits start at a bit of the byte low.
//
//go:noescape
func joinLowAVX2(values *uint32, count int, low *byte, bit, width, index int)
