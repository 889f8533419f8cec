package match

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ctsearch/ctsearch/wordcodec"
)

var algorithms = []Algorithm{Auto, BoyerMoore, Sunday, KMP, ShiftOr}

// testCodes returns codes of every kind, with codes of every length among them.
func testCodes(t testing.TB) map[string]*wordcodec.Code {
	codes := map[string]*wordcodec.Code{}
	for name, description := range map[string][]byte{
		"scdc one byte":    {0, 0x80, 2, 200, 1},
		"scdc s=184":       {0, 184, 1, 0x80, 0x80, 0x40},
		"scdc s=250":       {0, 250, 1, 0x80, 0x80, 3},
		"scdc s=3":         {0, 3, 0x80, 0x80, 0x10},
		"etdc":             {1, 0x80, 1, 0x80, 0x80, 0x90, 1},
		"tagged":           {2, 60, 0x80, 0x20, 0x80, 0x80, 2, 0x80, 0x80, 4},
		"plain":            {3, 100, 0x80, 0x20, 0x80, 0x80, 5, 0x80, 0x80, 8},
		"plain with holes": {3, 0, 0x80, 4, 0, 90},
	} {
		code, err := wordcodec.Parse(description)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		codes[name] = code
	}
	for _, name := range []string{"scdc s=184", "scdc s=250", "etdc"} {
		codes[name+" with shortcuts"] = withShortcuts(t, codes[name])
	}
	return codes
}

// withShortcuts has the even ranks of one byte lead, and the odd ones lend, half of them to the ranks that randomRank favours.
func withShortcuts(t testing.TB, code *wordcodec.Code) *wordcodec.Code {
	rng, stoppers := rand.New(rand.NewPCG(1, 2)), code.Stoppers()
	var list []wordcodec.Shortcut
	for after := 0; after < stoppers; after += 2 {
		ranks := slices.Concat(rng.Perm(8), rng.Perm(min(code.Len(), 1<<16)-stoppers-8))
		for lender := 1; lender < stoppers; lender += 2 {
			if rank := ranks[lender/2] + min(lender/16, 1)*8; rng.IntN(3) > 0 {
				list = append(list, wordcodec.Shortcut{Rank: uint16(stoppers + rank), After: uint8(after), Lender: uint8(lender)})
			}
		}
	}
	slices.SortFunc(list, func(a, b wordcodec.Shortcut) int { return int(a.Rank) - int(b.Rank) })
	with, err := code.WithShortcuts(list)
	if err != nil {
		t.Fatal(err)
	}
	return with
}

// appendAfter writes a rank by the definition of a shortcut.
func appendAfter(text []byte, code *wordcodec.Code, earlier []uint32, rank uint32) []byte {
	if len(earlier) == 0 || int(earlier[len(earlier)-1]) >= code.Stoppers() {
		return code.Append(text, rank)
	}
	after, candidates := uint8(earlier[len(earlier)-1]), code.Shortcuts(rank, rank)
	if code.Lends(rank) {
		candidates = code.Shortcuts(0, 1<<16)
	}
	for _, cut := range candidates {
		if cut.After == after && uint32(cut.Rank) == rank {
			return code.Append(text, uint32(cut.Lender))
		} else if cut.After == after && uint32(cut.Lender) == rank {
			return code.AppendLender(text, cut.Lender)
		}
	}
	return code.Append(text, rank)
}

func setOf(ranks ...uint32) *Set {
	set := new(Set)
	for _, rank := range ranks {
		set.Add(rank)
	}
	set.Seal()
	return set
}

// randomRank picks every code length alike, and favours the ends of each, where
// codes repeat bytes and overlap one another.
func randomRank(rng *rand.Rand, code *wordcodec.Code) uint32 {
	counts := code.Counts()
	for {
		length, first := rng.IntN(len(counts)), 0
		for _, n := range counts[:length] {
			first += n
		}
		switch n := counts[length]; {
		case n == 0:
		case rng.IntN(3) == 0:
			return uint32(first + rng.IntN(min(n, 4)))
		case rng.IntN(4) == 0:
			return uint32(first + n - 1 - rng.IntN(min(n, 4)))
		default:
			return uint32(first + rng.IntN(n))
		}
	}
}

// randomSet returns about runs runs of up to maxRun ranks, some beyond the code's last.
func randomSet(rng *rand.Rand, code *wordcodec.Code, runs, maxRun int) *Set {
	set := new(Set)
	for range runs {
		first := randomRank(rng, code)
		for i := range 1 + rng.IntN(maxRun) {
			set.Add(first + uint32(i))
		}
	}
	set.Seal()
	return set
}

// sample is a coded text together with what it was made from.
type sample struct {
	text   []byte
	ranks  []uint32
	starts []int // one more than ranks
}

// randomSample draws symbols from the sets, from beside them and from anywhere.
func randomSample(rng *rand.Rand, code *wordcodec.Code, symbols int, sets ...*Set) sample {
	s := sample{starts: []int{0}}
	for len(s.ranks) < symbols {
		rank := randomRank(rng, code)
		if i := rng.IntN(len(sets) + 1); i < len(sets) {
			r := sets[i].runs[rng.IntN(len(sets[i].runs))]
			rank = r.first + rng.Uint32N(r.last-r.first+1)
			if rng.IntN(4) == 0 {
				rank = []uint32{r.first - 1, r.first, r.last, r.last + 1}[rng.IntN(4)]
			}
		}
		if uint64(rank) < uint64(code.Len()) {
			s.text = appendAfter(s.text, code, s.ranks, rank)
			s.ranks, s.starts = append(s.ranks, rank), append(s.starts, len(s.text))
		}
	}
	return s
}

// hits returns the symbols that start in [from, to) and whose index is wanted.
func (s sample) hits(from, to int, wanted func(i int) bool) (hits []Hit) {
	for i := range s.ranks {
		if s.starts[i] >= from && s.starts[i] < to && wanted(i) {
			hits = append(hits, Hit{uint32(s.starts[i]), uint32(s.starts[i+1])})
		}
	}
	return hits
}

// randomRange returns the whole text half of the time.
func (s sample) randomRange(rng *rand.Rand) (from, to int) {
	if rng.IntN(2) == 0 {
		return 0, len(s.text)
	}
	from, to = s.starts[rng.IntN(len(s.starts))], s.starts[rng.IntN(len(s.starts))]
	return min(from, to), max(from, to)
}

var setShapes = []struct{ runs, maxRun int }{
	{1, 1}, {1, 1}, {1, 6}, {3, 2}, {8, 1}, {14, 1}, {60, 3}, {2, 700}, {1, 70000}, {3 * maxFilterRuns, 1},
}

// forEachCode runs test with a generator seeded by the code.
func forEachCode(t *testing.T, test func(*testing.T, *rand.Rand, *wordcodec.Code)) {
	for name, code := range testCodes(t) {
		t.Run(name, func(t *testing.T) {
			test(t, rand.New(rand.NewPCG(uint64(code.Len()), uint64(code.Kind()))), code)
		})
	}
}

// forEachSearch readies f, once reset, for every algorithm and every kernel of this machine.
func forEachSearch(f *Finder, search func(name string)) {
	for _, f.algorithm = range algorithms[1:] {
		f.strategy = f.prepare(fastest)
		search(f.algorithm.String())
	}
	f.algorithm = Auto
	for _, available := range supportedKernels() {
		f.strategy = f.prepare(available)
		search(fmt.Sprint("auto with kernels ", available))
	}
}

func TestFindEqualsNaiveSearch(t *testing.T) {
	forEachCode(t, func(t *testing.T, rng *rand.Rand, code *wordcodec.Code) {
		var f Finder
		for round := range 200 {
			shape := setShapes[round%len(setShapes)]
			set := randomSet(rng, code, shape.runs, shape.maxRun)
			s := randomSample(rng, code, 1+rng.IntN(4<<rng.IntN(11)), set)
			from, to := s.randomRange(rng)
			earlier := []Hit{{7, 9}}
			want := append(earlier, s.hits(from, to, func(i int) bool { return set.Has(s.ranks[i]) })...)
			// Bytes outside the range must not matter.
			for i := range s.text {
				if i < from-wordcodec.LookBehind || i >= to+wordcodec.MaxLen-1 {
					s.text[i] = byte(rng.Uint32())
				}
			}
			f.Reset(code, set, Auto)
			forEachSearch(&f, func(name string) {
				if got := findBetween(&f, earlier, s.text, from, to); !slices.Equal(got, want) {
					t.Fatalf("round %d, %s, [%d,%d):\n got %v\nwant %v", round, name, from, to, got, want)
				}
			})
		}
	})
}

func TestFindInEqualsNaiveSearch(t *testing.T) {
	forEachCode(t, func(t *testing.T, rng *rand.Rand, code *wordcodec.Code) {
		var f Finder
		for round := range 40 {
			shape := setShapes[round%len(setShapes)]
			set := randomSet(rng, code, shape.runs, shape.maxRun)
			s := randomSample(rng, code, 1+rng.IntN(16<<rng.IntN(12)), set)
			var ranges []Hit
			var want []Found
			for first := rng.IntN(2); first < len(s.ranks); first += rng.IntN(3) * rng.IntN(40) {
				end := min(first+rng.IntN(1<<rng.IntN(10)), len(s.ranks))
				for i := first; i < end; i++ {
					if set.Has(s.ranks[i]) {
						want = append(want, Found{Hit{uint32(s.starts[i]), uint32(s.starts[i+1])}, s.ranks[i], uint32(len(ranges))})
					}
				}
				ranges, first = append(ranges, Hit{uint32(s.starts[first]), uint32(s.starts[end])}), end
			}
			f.Reset(code, set, Auto)
			forEachSearch(&f, func(name string) {
				if got := f.FindIn(nil, s.text, ranges); !slices.Equal(got, want) {
					t.Fatalf("round %d, %s, %v:\n got %v\nwant %v", round, name, ranges, got, want)
				}
			})
		}
	})
}

func TestExpectKeepsWantedHits(t *testing.T) {
	forEachCode(t, func(t *testing.T, rng *rand.Rand, code *wordcodec.Code) {
		var f Finder
		for round := range 200 {
			shape, nextShape := setShapes[rng.IntN(8)], setShapes[rng.IntN(len(setShapes))]
			set := randomSet(rng, code, shape.runs, shape.maxRun)
			next := randomSet(rng, code, nextShape.runs, nextShape.maxRun)
			gaps := randomSet(rng, code, 3, 1<<rng.IntN(11))
			s := randomSample(rng, code, 1+rng.IntN(1000), set, next, gaps)
			from, to := s.randomRange(rng)
			if round%10 == 0 {
				gaps = nil
			}
			all := s.hits(from, to, func(i int) bool { return set.Has(s.ranks[i]) })
			wanted := s.hits(from, to, func(i int) bool {
				j := i + 1
				for j < len(s.ranks) && gaps != nil && gaps.Has(s.ranks[j]) && !next.Has(s.ranks[j]) {
					j++
				}
				return set.Has(s.ranks[i]) && (j == len(s.ranks) || next.Has(s.ranks[j]))
			})
			f.Reset(code, set, Auto)
			f.Expect(next, gaps)
			forEachSearch(&f, func(name string) {
				if got := findBetween(&f, nil, s.text, from, to); !isSubsequence(wanted, got) || !isSubsequence(got, all) {
					t.Fatalf("round %d, %s:\n   got %v\nwanted %v\n   all %v", round, name, got, wanted, all)
				}
			})
		}
	})
}

func TestExpectCompanyDropsOnlyLoneHits(t *testing.T) {
	forEachCode(t, func(t *testing.T, rng *rand.Rand, code *wordcodec.Code) {
		var f Finder
		dropped := 0
		for round := range 40 {
			set, reach := randomSet(rng, code, 1+round%3, 2), 1+rng.IntN(6)
			s := randomSample(rng, code, 1+rng.IntN(2000), set)
			all := s.hits(0, len(s.text), func(i int) bool { return set.Has(s.ranks[i]) })
			var wanted []Hit
			for i, hit := range all {
				if i > 0 && int(hit.Start-all[i-1].Start) <= reach || i+1 < len(all) && int(all[i+1].Start-hit.Start) <= reach {
					wanted = append(wanted, hit)
				}
			}
			f.Reset(code, set, Auto)
			f.ExpectCompany(reach)
			forEachSearch(&f, func(name string) {
				var got []Hit
				for at := 0; at < len(s.ranks); at += 90 {
					got = findBetween(&f, got, s.text, s.starts[at], s.starts[min(at+90, len(s.ranks))])
				}
				if dropped += len(all) - len(got); !isSubsequence(wanted, got) || !isSubsequence(got, all) {
					t.Fatalf("round %d, %s:\n   got %v\nwanted %v\n   all %v", round, name, got, wanted, all)
				}
			})
		}
		if dropped == 0 {
			t.Error("the hint dropped nothing")
		}
	})
}

func isSubsequence(part, whole []Hit) bool {
	for _, hit := range whole {
		if len(part) > 0 && part[0] == hit {
			part = part[1:]
		}
	}
	return len(part) == 0
}

func TestExpectDropsOtherHitsUntilReset(t *testing.T) {
	const word, next, gap, other = 1, 2, 3, 4
	code := testCodes(t)["scdc s=184"]
	var text []byte
	for range 100 {
		for _, rank := range []uint32{other, word, other, word, gap, other, word, next, word, gap, next, other} {
			text = code.Append(text, rank)
		}
	}
	text = append(text, slices.Repeat(code.Append(nil, other), blockReach<<runShift)...) // no hint applies at the very end
	var f Finder
	f.Reset(code, setOf(word), Auto)
	f.Expect(setOf(next), setOf(gap))
	for _, available := range supportedKernels() {
		f.strategy = f.prepare(available)
		if got := len(findBetween(&f, nil, text, 0, len(text))); got != 200 {
			t.Errorf("kernels %v: %d hits with the hint, want 200", available, got)
		}
	}
	f.Reset(code, setOf(word), Auto)
	if got := len(findBetween(&f, nil, text, 0, len(text))); got != 400 {
		t.Errorf("%d hits after Reset, want 400", got)
	}
}

func TestFindStaysInsideMalformedText(t *testing.T) {
	forEachCode(t, func(t *testing.T, rng *rand.Rand, code *wordcodec.Code) {
		var f Finder
		for round := range 40 {
			shape := setShapes[round%len(setShapes)]
			text := make([]byte, rng.IntN(3000))
			for i := range text {
				text[i] = byte(rng.Uint32() >> (24 + round%3))
			}
			f.Reset(code, randomSet(rng, code, shape.runs, shape.maxRun), Auto)
			forEachSearch(&f, func(name string) {
				for _, hit := range findBetween(&f, nil, text, 0, len(text)+5) {
					if hit.Start >= hit.End || int(hit.End) > len(text) {
						t.Fatalf("round %d, %s: hit %v in %d bytes", round, name, hit, len(text))
					}
				}
			})
		}
	})
}

func TestNothingToFind(t *testing.T) {
	code, text := testCodes(t)["scdc one byte"], slices.Repeat([]byte{0, 1, 199}, 50)
	var f Finder
	if hits := findBetween(&f, nil, text, 0, len(text)); hits != nil {
		t.Errorf("the zero Finder found %v", hits)
	}
	for _, set := range []*Set{setOf(), setOf(250)} {
		for _, algorithm := range algorithms {
			f.Reset(code, set, algorithm)
			if hits := findBetween(&f, nil, text, 0, len(text)); hits != nil {
				t.Errorf("%v found %v for ranks %v", algorithm, hits, set.runs)
			}
		}
	}
}

func TestReuseAllocatesNothing(t *testing.T) {
	forEachCode(t, func(t *testing.T, rng *rand.Rand, code *wordcodec.Code) {
		var f Finder
		var found []Found
		var set Set
		gaps := randomSet(rng, code, 3, 300)
		for _, shape := range setShapes {
			ranks := slices.Collect(randomSet(rng, code, shape.runs, shape.maxRun).All())
			slices.Reverse(ranks)
			s := randomSample(rng, code, 500, setOf(ranks...))
			whole := []Hit{{0, uint32(len(s.text))}}
			for _, algorithm := range algorithms {
				if n := testing.AllocsPerRun(2, func() {
					set.Reset()
					for _, rank := range ranks {
						set.Add(rank)
					}
					set.Seal()
					f.Reset(code, &set, algorithm)
					f.Expect(&set, gaps)
					found = f.FindIn(found[:0], s.text, whole)
				}); n != 0 {
					t.Errorf("%v, set shape %v: %v allocations", algorithm, shape, n)
				}
			}
		}
	})
}

func TestParseAlgorithm(t *testing.T) {
	for i, name := range []string{"auto", "boyer-moore", "sunday", "kmp", "shift-or"} {
		if got, err := ParseAlgorithm(name); err != nil || got != algorithms[i] || got.String() != name {
			t.Errorf("ParseAlgorithm(%q) = %v, %v", name, got, err)
		}
	}
	if _, err := ParseAlgorithm("grep"); err == nil {
		t.Error("an unknown name was accepted")
	}
}

func (k kernel) String() string { return [...]string{"portable", "avx2", "avx512", "neon"}[k] }

// findBetween appends the hits in one range.
func findBetween(f *Finder, dst []Hit, text []byte, from, to int) []Hit {
	var room [64]Found
	if to = min(to, len(text)); from < to {
		for _, found := range f.FindIn(room[:0], text, []Hit{{uint32(from), uint32(to)}}) {
			dst = append(dst, found.Hit)
		}
	}
	return dst
}
