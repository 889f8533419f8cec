package bitset

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func expect(t *testing.T, name string, s Set, size int, has func(int) bool) {
	t.Helper()
	var members []uint32
	next := -1
	for i := size - 1; i >= 0; i-- {
		if has(i) {
			members, next = append(members, uint32(i)), i
		}
		if s.Has(i) != has(i) || s.Next(i) != next {
			t.Fatalf("%s of size %d: at %d, Has is %v and Next is %d", name, size, i, s.Has(i), s.Next(i))
		}
	}
	slices.Reverse(members)
	if got := s.AppendTo(nil); !slices.Equal(got, members) || s.Count() != len(members) || s.Next(size) != -1 {
		t.Fatalf("%s of size %d has %v, want %v", name, size, got, members)
	}
}

func TestSetsAgreeWithBooleans(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, size := range []int{0, 1, 63, 64, 65, 128, 1000} {
		dense, sparse := Full(size), New(size)
		expect(t, "Full", dense, size, func(int) bool { return true })
		inDense, inSparse := make([]bool, size), make([]bool, size)
		for i := range size {
			if inDense[i] = random.IntN(2) == 0; !inDense[i] {
				dense.Remove(i)
			}
			if inSparse[i] = random.IntN(size) < 8; inSparse[i] {
				sparse.Add(i)
			}
		}
		combined := func(with func(Set, Set)) Set {
			s := slices.Clone(dense)
			with(s, sparse)
			return s
		}
		expect(t, "And", combined(Set.And), size, func(i int) bool { return inDense[i] && inSparse[i] })
		expect(t, "AndNot", combined(Set.AndNot), size, func(i int) bool { return inDense[i] && !inSparse[i] })
		expect(t, "Or", combined(Set.Or), size, func(i int) bool { return inDense[i] || inSparse[i] })
		expect(t, "Reset", dense.Reset(size), size, func(int) bool { return false })
	}
}

func TestListingAndCountingEqualTheirTwins(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for words := range 40 {
		s := make(Set, words)
		for i := range s {
			s[i] = []uint64{0, ^uint64(0), random.Uint64(), random.Uint64() & random.Uint64() & random.Uint64()}[random.IntN(4)]
		}
		twin := make([]uint32, s.countPortable()+listRoom)
		s.listPortable(twin)
		if got := s.AppendTo([]uint32{7})[1:]; s.Count() != s.countPortable() || !slices.Equal(got, twin[:len(twin)-listRoom]) {
			t.Fatalf("%x has %d members: %v", s, s.Count(), got)
		}
	}
}

func TestAddingARange(t *testing.T) {
	const size = 200
	for from := range size {
		for to := from; to <= size; to += 1 + to%7 {
			s := New(size)
			s.Add(size / 2)
			s.AddRange(from, to)
			expect(t, "AddRange", s, size, func(i int) bool { return i == size/2 || from <= i && i < to })
		}
	}
}
