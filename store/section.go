package store

import (
	"encoding/binary"
	"math/bits"
	"sync/atomic"

	"github.com/ctsearch/ctsearch/internal/base/crc"
)

// ChunkSize is how many bytes of a section one checksum covers.
const ChunkSize = 1 << chunkShift

const chunkShift = 12

// Section is a run of bytes in a mapped segment file. Each chunk is checked
// the first time that it is needed, so a search reads only what it uses.
type Section struct {
	data     []byte
	verified []atomic.Uint32 // a bit for each chunk
	sums     []byte
	seed     uint32
	group    *Group
	name     string
}

func newSection(group *Group, name string, seed uint32, sums []byte) Section {
	return Section{group: group, name: name, seed: seed, sums: sums, verified: make([]atomic.Uint32, len(sums)/4/32+1)}
}

func chunkCount(size int) int { return (size + ChunkSize - 1) >> chunkShift }

// chunkChecksum covers the chunk that data starts with. It includes the chunk's
// number, so that a misplaced one fails too.
func chunkChecksum(seed uint32, data []byte, chunk int) uint32 {
	return crc.Update(seed+uint32(chunk), data[:min(ChunkSize, len(data))])
}

// Unchecked returns the mapped bytes. Trust only what Check has accepted.
func (s *Section) Unchecked() []byte { return s.data }

// Checked reports whether the chunk that holds the byte at offset has passed.
func (s *Section) Checked(offset int) bool {
	chunk := uint(offset) >> chunkShift
	return s.verified[chunk/32].Load()>>(chunk%32)&1 != 0
}

// CheckedAround returns some bytes that have passed, among them the one at offset, which must have.
func (s *Section) CheckedAround(offset int) (from, to int) {
	chunk := offset >> chunkShift
	unchecked := ^s.verified[chunk/32].Load()
	below := min(bits.LeadingZeros32(unchecked<<(31-chunk%32)), chunk%32+1)
	above := min(bits.TrailingZeros32(unchecked>>(chunk%32)), 32-chunk%32)
	return (chunk + 1 - below) << chunkShift, min((chunk+above)<<chunkShift, len(s.data))
}

// Check returns an error if any of the bytes in [from, to) is damaged.
func (s *Section) Check(from, to int) error {
	if from < 0 || from > to || to > len(s.data) {
		return damaged(s.group.path, "bytes %d to %d lie outside %s/%s", from, to, s.group.name, s.name)
	}
	for at := from &^ (ChunkSize - 1); at < to; at += ChunkSize {
		if !s.Checked(at) {
			return s.verify(at>>chunkShift, chunkCount(to))
		}
	}
	return nil
}

func (s *Section) verify(first, end int) error {
	return s.group.segment.contain(func() error { return s.verifyChunks(s.data[first<<chunkShift:], first, end) })
}

// verifyChunks checks data, which starts with the first of those chunks.
func (s *Section) verifyChunks(data []byte, first, end int) error {
	for chunk := first; chunk < end; chunk++ {
		if s.Checked(chunk << chunkShift) {
			continue
		}
		if chunkChecksum(s.seed, data[(chunk-first)<<chunkShift:], chunk) != binary.LittleEndian.Uint32(s.sums[4*chunk:]) {
			return damaged(s.group.path, "wrong checksum in %s/%s at byte %d", s.group.name, s.name, chunk<<chunkShift)
		}
		s.verified[chunk/32].Or(1 << (chunk % 32))
	}
	return nil
}

// Copy reads the bytes in [from, to) from the file, and checks them, without
// touching their mapping. The buffer needs room for two chunks more than that.
func (s *Section) Copy(buffer []byte, from, to int) ([]byte, error) {
	if from < 0 || from >= to || to > len(s.data) || to-from > len(buffer)-2*ChunkSize {
		return nil, damaged(s.group.path, "bytes %d to %d of %s/%s cannot be copied", from, to, s.group.name, s.name)
	}
	start := from &^ (ChunkSize - 1)
	buffer = buffer[:min(chunkCount(to)<<chunkShift, len(s.data))-start]
	err := s.group.segment.readAt(buffer, &s.data[start])
	if err == nil {
		err = s.group.segment.contain(func() error { return s.verifyChunks(buffer, start>>chunkShift, chunkCount(to)) })
	}
	return buffer[from-start : to-start], err
}
