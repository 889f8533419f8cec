// Package bitset holds sets of a segment's documents, a bit for each.
//
// A Set is a plain slice of words, used in the inner loops of a search. Filling and
// listing one of 40,000 bits took 14% longer with github.com/bits-and-blooms/bitset.
package bitset

import (
	"math/bits"
	"slices"
)

// Set is a set of small integers. Sets that are combined have one size.
type Set []uint64

// New returns an empty set for the integers below size.
func New(size int) Set { return Set(nil).Reset(size) }

// Reset returns an empty set for the integers below size, reusing s.
func (s Set) Reset(size int) Set {
	words := (size + 63) / 64
	s = slices.Grow(s[:0], words)[:words]
	clear(s)
	return s
}

// Full returns the set of all integers below size.
func Full(size int) Set {
	s := New(size)
	for i := range s {
		s[i] = ^uint64(0)
	}
	if size%64 != 0 {
		s[len(s)-1] = 1<<(size%64) - 1
	}
	return s
}

// Has reports whether i is a member.
func (s Set) Has(i int) bool { return s[i>>6]>>(i&63)&1 != 0 }

// Add makes i a member.
func (s Set) Add(i int) { s[i>>6] |= 1 << (i & 63) }

// AddAll makes members of some integers.
func (s Set) AddAll(members []uint32) {
	// Neighbours often share a word, and would each wait for the other's store.
	half := len(members) / 2
	low, high := members[:half], members[len(members)-half:]
	for i, member := range low {
		s.Add(int(member))
		s.Add(int(high[i]))
	}
	if len(members) > 2*half {
		s.Add(int(members[half]))
	}
}

// Remove takes i out.
func (s Set) Remove(i int) { s[i>>6] &^= 1 << (i & 63) }

// Next returns the first member that is at least i, or -1.
func (s Set) Next(i int) int {
	at := i >> 6
	if at >= len(s) {
		return -1
	}
	if rest := s[at] >> (i & 63); rest != 0 {
		return i + bits.TrailingZeros64(rest)
	}
	for at++; at < len(s); at++ {
		if s[at] != 0 {
			return at<<6 + bits.TrailingZeros64(s[at])
		}
	}
	return -1
}

// AppendTo appends the members to dst in ascending order.
func (s Set) AppendTo(dst []uint32) []uint32 {
	size := len(dst) + s.Count()
	dst = slices.Grow(dst, size+listRoom-len(dst))
	s.list(dst[len(dst):cap(dst)])
	return dst[:size]
}

// listRoom is how far beyond the members list may write.
const listRoom = 16

func (s Set) listPortable(dst []uint32) {
	// Three are written whatever a word has, since its number of bits cannot be predicted.
	const together = 3
	size := 0
	for at, word := range s {
		for base := uint32(at << 6); word != 0; {
			room, second := (*[together]uint32)(dst[size:size+together]), word&(word-1)
			third := second & (second - 1)
			room[0], room[1], room[2] = base+uint32(bits.TrailingZeros64(word)), base+uint32(bits.TrailingZeros64(second)), base+uint32(bits.TrailingZeros64(third))
			size, word = size+1+int((second|-second)>>63+(third|-third)>>63), third&(third-1)
		}
	}
}

// Count returns the number of members.
func (s Set) Count() int { return s.count() }

func (s Set) countPortable() (count int) {
	for _, word := range s {
		count += bits.OnesCount64(word)
	}
	return count
}

// And keeps the members that other has too.
func (s Set) And(other Set) {
	for i, word := range other[:len(s)] {
		s[i] &= word
	}
}

// AndNot removes the members of other.
func (s Set) AndNot(other Set) {
	for i, word := range other[:len(s)] {
		s[i] &^= word
	}
}

// Or adds the members of other.
func (s Set) Or(other Set) {
	for i, word := range other[:len(s)] {
		s[i] |= word
	}
}

// edges returns the words in which a range that is not empty starts and ends, with the
// bits of the first that lie before it and those of the last that lie after it.
func edges(from, to int) (first, last int, before, after uint64) {
	return from >> 6, (to - 1) >> 6, 1<<(from&63) - 1, ^uint64(1) << ((to - 1) & 63)
}

// AddRange makes members of the integers in [from, to).
func (s Set) AddRange(from, to int) {
	if from >= to {
		return
	}
	first, last, before, after := edges(from, to)
	before, after = before&^s[first], after&^s[last]
	for i := first; i <= last; i++ {
		s[i] = ^uint64(0)
	}
	s[first] &^= before
	s[last] &^= after
}

// RemoveRange takes out the integers in [from, to).
func (s Set) RemoveRange(from, to int) {
	if from >= to {
		return
	}
	first, last, before, after := edges(from, to)
	before, after = before&s[first], after&s[last]
	clear(s[first : last+1])
	s[first] |= before
	s[last] |= after
}

// CountRange returns the number of members in [from, to).
func (s Set) CountRange(from, to int) int {
	if from >= to {
		return 0
	}
	first, last, before, after := edges(from, to)
	return s[first:last+1].Count() - bits.OnesCount64(before&s[first]) - bits.OnesCount64(after&s[last])
}
