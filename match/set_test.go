package match

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSetEqualsMap(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var set Set
	for round := range 300 {
		set.Reset()
		want, limit := map[uint32]bool{}, uint32(4)<<rng.IntN(16)
		for range rng.IntN(1 << rng.IntN(10)) {
			rank := rng.Uint32N(limit)
			want[rank] = true
			set.Add(rank)
		}
		set.Add(math.MaxUint32)
		set.Seal()
		got := slices.Collect(set.All())
		if !slices.Equal(got, slices.Sorted(maps.Keys(want))) || set.Len() != len(want) {
			t.Fatalf("round %d: Len %d and ranks %v, want %v", round, set.Len(), got, want)
		}
		for _, rank := range append(got, math.MaxUint32, limit) {
			for _, near := range []uint32{rank - 1, rank, rank + 1, rank + 64} {
				if set.Has(near) != want[near] {
					t.Fatalf("round %d: Has(%d) = %v", round, near, set.Has(near))
				}
			}
		}
	}
}
