package crc

import (
	"hash/crc32"
	"iter"
)

// The checksum is linear: what a change does to it depends only on the change and
// on its distance from the end. A syndrome is the checksum found XOR the one expected.

// FlippedBits yields each bit of size bytes whose flip alone gives the syndrome. Up
// to 256 MiB there is at most one. Other damage can look like a flip, with a chance
// of size in 2^29, so the caller needs a second check.
func FlippedBits(syndrome uint32, size int64) iter.Seq2[int64, byte] {
	return func(yield func(at int64, mask byte) bool) {
		effect := uint32(1)
		for bit := 8*size - 1; bit >= 0 && syndrome != 0; bit-- {
			if effect = timesX(effect); effect == syndrome && !yield(bit/8, 1<<(bit%8)) {
				return
			}
		}
	}
}

// ChangedBlock returns which of count equal blocks gives the syndrome when change
// is XORed into it.
func ChangedBlock(syndrome uint32, change []byte, count int64) (block int64, found bool) {
	zeros := make([]byte, len(change))
	effect := bare(0, change)
	for block = count - 1; block >= 0 && effect != syndrome; block-- {
		effect = bare(effect, zeros)
	}
	return block, block >= 0
}

func timesX(value uint32) uint32 { return value>>1 ^ crc32.Castagnoli&-(value&1) }

// bare is Update without its inversions, which cancel in a syndrome.
func bare(sum uint32, data []byte) uint32 { return ^Update(^sum, data) }
