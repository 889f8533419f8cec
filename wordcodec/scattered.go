package wordcodec

import (
	"encoding/binary"
	"math/bits"
)

// Read is a code that has been decoded.
type Read struct{ Rank, Length uint32 }

// DecodeEach is Decode for the codes at some positions of a text, which are the low halves of starts.
// Under a dense code, a position inside another code gets a rank of Len or more.
func DecodeEach[Start ~uint64](c *Code, dst []Read, text []byte, starts []Start) {
	dst = dst[:len(starts)]
	continuers, stoppers, dense, cuts := c.continuers, c.stoppers, c.kind.dense(), c.shortcuts
	for i, start := range starts {
		pos := int(uint32(start))
		if from := pos - LookBehind; dense && from >= 0 && from+8 <= len(text) {
			// Lengths are unpredictable here, so only the longest takes a branch. Each
			// of these is negative for a byte that continues a code.
			around := binary.LittleEndian.Uint64(text[from : from+8])
			column := func(at int) uint32 { return uint32(uint8(around>>(8*at))) - continuers }
			if a, b, d := column(2), column(3), column(4); int32(a&b&d) >= 0 {
				second, third := uint32(int32(a)>>31), uint32(int32(a&b)>>31) // all ones if there is such a byte
				row := (a + continuers + 1) & second
				row += (row*(continuers-1) + b + continuers + 1) & third
				rank := row*stoppers + (a ^ (a^b)&second ^ (b^d)&third)
				if cuts != nil {
					if rank += uint32(*cuts.step(cuts.byValue[uint8(around>>8)]&^uint8((column(0)|a)>>24), uint8(rank))); rank-c.symbols < stoppers {
						rank -= c.symbols
					}
				}
				dst[i] = Read{rank | uint32(int32(column(1))>>31), 1 - second - third}
				continue
			}
		}
		rank, next := c.Decode(text, pos)
		if dense && pos > 0 && uint32(text[pos-1]) < continuers {
			rank = invalidRank
		}
		dst[i] = Read{rank, uint32(next - pos)}
	}
}

// Skip returns the position after the codes of some ranks, which have been decoded from text[pos] on.
func (c *Code) Skip(text []byte, pos int, ranks []uint32) int {
	if !c.kind.dense() {
		for _, rank := range ranks {
			pos += c.lengthOf(rank)
		}
		return pos
	}
	const ones, tops = 0x0101010101010101, 0x8080808080808080
	left, low, high := len(ranks), uint64(c.continuers&0x7f)*ones, -uint64(c.continuers>>7)
	for ; left > 8 && pos+8 <= len(text); pos += 8 {
		eight := binary.LittleEndian.Uint64(text[pos : pos+8])
		reaches := (eight | tops) - low // in its top bits, whether a byte's other bits are enough for a stopper
		left -= bits.OnesCount64((reaches&eight | (reaches|eight)&^high) & tops)
	}
	for ; left > 0; pos++ {
		left -= int((c.continuers - 1 - uint32(text[pos])) >> 31)
	}
	return pos
}

// lengthOf returns that of a rank's own code. Each shift gives -1 or 0 without a branch.
func (c *Code) lengthOf(rank uint32) int {
	r := int64(rank)
	return int(MaxLen + (r-int64(c.counts[0]))>>63 + (r-int64(c.counts[0]+c.counts[1]))>>63 + (r-int64(c.counts[0]+c.counts[1]+c.counts[2]))>>63)
}
