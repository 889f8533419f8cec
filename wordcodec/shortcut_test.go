package wordcodec

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestShortcutsAreReadFromAnyPoint(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 9))
	for _, stoppers := range []uint32{2, 128, 184, 254} {
		plain := newDense(SCDC, stoppers, uint64(min(denseFirstRanks(stoppers)[MaxLen]-stoppers, 70000)))
		var list []Shortcut
		instead := make(map[[2]uint32][]byte) // what is written for a rank after another
		for range 3000 {
			cut := Shortcut{uint16(stoppers + rng.Uint32N(300)), uint8(rng.Uint32N(stoppers) &^ 1), uint8(rng.Uint32N(stoppers) | 1)}
			word, lender := [2]uint32{uint32(cut.After), uint32(cut.Rank)}, [2]uint32{uint32(cut.After), uint32(cut.Lender)}
			if instead[word] == nil && instead[lender] == nil {
				list, instead[word], instead[lender] = append(list, cut), plain.Append(nil, lender[1]), plain.AppendLender(nil, cut.Lender)
			}
		}
		slices.SortFunc(list, func(a, b Shortcut) int { return cmp.Compare(a.Rank, b.Rank) })
		code, err := plain.WithShortcuts(list)
		if err != nil {
			t.Fatal(err)
		}
		var text []byte
		var ranks []uint32
		starts, previous := []int{0}, uint32(invalidRank)
		for range 700 {
			rank := []uint32{rng.Uint32N(stoppers), rng.Uint32N(stoppers + 300), randomRank(rng, code)}[rng.IntN(3)]
			if bytes := instead[[2]uint32{previous, rank}]; bytes != nil {
				text = append(text, bytes...)
			} else {
				text = code.Append(text, rank)
			}
			ranks, starts, previous = append(ranks, rank), append(starts, len(text)), rank
		}
		if slices.Equal(plain.DecodeAll(nil, text), ranks) {
			t.Fatalf("s=%d: the text takes no shortcut", stoppers)
		}
		for i, start := range starts[:len(ranks)] {
			last := min(i+rng.IntN(200), len(ranks))
			got, twin := code.DecodeFrom(nil, text[:starts[last]], start), plain.DecodeAll(nil, text[start:starts[last]])
			code.resolvePortable(code.rowAt(text, start), twin)
			rank, next := code.Decode(text, start)
			if ends := code.AppendEnds(nil, got, text[start:], start); rank != ranks[i] || next != starts[i+1] ||
				!slices.Equal(got, ranks[i:last]) || !slices.Equal(twin, got) || !slices.Equal(ends, starts[i+1:last+1]) {
				t.Fatalf("s=%d, code %d is %d up to %d, then\n got %v\ntwin %v\nwant %v\nending at %v", stoppers, i, rank, next, got, twin, ranks[i:last], ends)
			}
		}
	}
}

func TestImpossibleShortcutsAreRefused(t *testing.T) {
	code := newDense(SCDC, 200, 1000)
	for name, list := range map[string][]Shortcut{
		"out of order":         {{301, 1, 2}, {300, 1, 3}},
		"for a short code":     {{199, 1, 2}},
		"for no symbol":        {{1000, 1, 2}},
		"after a long code":    {{300, 200, 2}},
		"a byte lent twice":    {{300, 1, 2}, {301, 1, 2}},
		"a leader that lends":  {{300, 1, 2}, {301, 3, 1}},
		"a lender that leads":  {{300, 1, 2}, {301, 2, 3}},
		"one that is both now": {{300, 1, 1}},
	} {
		if _, err := code.WithShortcuts(list); err == nil {
			t.Errorf("%s: accepted", name)
		}
	}
}
