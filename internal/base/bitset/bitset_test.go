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
