package match

import (
	"cmp"
	"iter"
	"math/bits"
	"slices"

	"github.com/ctsearch/ctsearch/wordcodec"
)

// Set is a reusable set of ranks. The zero value is empty. Call Add for each
// rank and then Seal; a sealed Set is safe for concurrent readers.
//
// It keeps one bit for every rank up to the highest it has ever held, so reusing
// a Set is much cheaper than making one.
type Set struct {
	bitmap   []uint64
	runs     []run // ascending and not adjacent, once sealed
	size     int
	unsorted bool
}

// run is the consecutive ranks from first to last, both included.
type run struct{ first, last uint32 }

// Reset empties the set and keeps its memory.
func (s *Set) Reset() {
	for _, r := range s.runs {
		for i := r.first / 64; i <= r.last/64; i++ {
			s.bitmap[i] = 0
		}
	}
	s.runs, s.size, s.unsorted = s.runs[:0], 0, false
}

// Add adds rank to the set. Ranks may come in any order and more than once.
// Those that no code can have, wordcodec.MaxSymbols and above, are left out.
func (s *Set) Add(rank uint32) {
	if s.Has(rank) || rank >= wordcodec.MaxSymbols {
		return
	}
	if missing := int(rank/64) + 1 - len(s.bitmap); missing > 0 {
		s.bitmap = append(s.bitmap, make([]uint64, missing)...)
	}
	s.bitmap[rank/64] |= 1 << (rank % 64)
	s.size++
	if n := len(s.runs); n > 0 {
		latest := &s.runs[n-1]
		if rank == latest.last+1 {
			latest.last = rank
			return
		}
		s.unsorted = s.unsorted || rank < latest.first
	}
	s.runs = append(s.runs, run{rank, rank})
}

// Seal readies the set for All and for a Finder.
func (s *Set) Seal() {
	if !s.unsorted {
		return
	}
	s.unsorted = false
	// Sorting costs about as much for each run as reading 32 words of the bitmap.
	if len(s.runs)*32 > len(s.bitmap) {
		s.readRuns()
		return
	}
	slices.SortFunc(s.runs, func(a, b run) int { return cmp.Compare(a.first, b.first) })
	sorted := s.runs
	s.runs = s.runs[:0]
	for _, r := range sorted {
		s.appendRun(r)
	}
}

// readRuns rebuilds the runs from the bitmap.
func (s *Set) readRuns() {
	s.runs = s.runs[:0]
	for i, word := range s.bitmap {
		for ; word != 0; word &= word - 1 {
			rank := uint32(i*64 + bits.TrailingZeros64(word))
			s.appendRun(run{rank, rank})
		}
	}
}

func (s *Set) appendRun(r run) {
	if n := len(s.runs); n > 0 && s.runs[n-1].last+1 == r.first {
		s.runs[n-1].last = r.last
		return
	}
	s.runs = append(s.runs, r)
}

// Has reports whether rank is in the set.
func (s *Set) Has(rank uint32) bool {
	i := uint(rank / 64)
	return i < uint(len(s.bitmap)) && s.bitmap[i]&(1<<(rank%64)) != 0
}

// count is 1 for a rank of the set, and 0 for any other.
func (s *Set) count(rank uint32) int {
	if i := uint(rank / 64); i < uint(len(s.bitmap)) {
		return int(s.bitmap[i] >> (rank % 64) & 1)
	}
	return 0
}

// Len returns the number of ranks in the set.
func (s *Set) Len() int { return s.size }

// All yields the ranks of a sealed set in ascending order.
func (s *Set) All() iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		for _, r := range s.runs {
			for rank := r.first; rank <= r.last; rank++ {
				if !yield(rank) {
					return
				}
			}
		}
	}
}
