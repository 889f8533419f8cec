package postings

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/guarded/packed"
	"github.com/ctsearch/ctsearch/internal/guarded/packed/packedtest"
	"github.com/ctsearch/ctsearch/store"
)

// sample is a list as it was written.
type sample struct {
	List
	section  *Section
	postings []Posting
	windows  []uint16
	lengths  []int // of all documents
	norm     Norm
}

func (s *sample) open() *Cursor {
	c := new(Cursor)
	c.Open(s.section, s.List)
	return c
}

func (s *sample) frequencies() []uint32 {
	frequencies := make([]uint32, s.section.Documents)
	for _, p := range s.postings {
		frequencies[p.Document] = p.Frequency
	}
	return frequencies
}

// choose returns count ascending numbers below limit: scattered, or crowded at
// the two ends with a long gap between.
func choose(random *rand.Rand, count, limit int) []int {
	chosen := random.Perm(limit)[:count]
	if random.IntN(3) == 0 {
		low := random.IntN(count + 1)
		for i := range chosen {
			if chosen[i] = i; i >= low {
				chosen[i] += limit - count
			}
		}
	}
	slices.Sort(chosen)
	return chosen
}

func randomSample(random *rand.Rand, w *Writer, count int) *sample {
	s := new(sample)
	most, bursts := []int{1, 2, 9, 70000}[random.IntN(4)], random.IntN(2) == 0
	for _, document := range choose(random, count, w.Universe.Documents) {
		frequency := 1 + random.IntN(1+random.IntN(1+random.IntN(most)))
		if bursts && random.IntN(30) == 0 {
			frequency += random.IntN(9)
		}
		s.postings, s.Count = append(s.postings, Posting{uint32(document), uint32(frequency)}), s.Count+frequency
	}
	shift, sparseness := w.Grid.Shift(s.Count), []int{1, 2, 30}[random.IntN(3)]
	for window := range w.Universe.Windows << w.Grid.Finest >> shift { // a builder may list those of other documents too
		if random.IntN(sparseness) == 0 {
			s.windows = append(s.windows, uint16(window))
		}
	}
	s.Documents, s.Windows = count, w.WindowBits(s.Count, s.postings, s.windows)
	return s
}

// samples writes lists back to back, with lengths on both sides of every change
// of form.
func samples(t *testing.T, random *rand.Rand) (all []*sample) {
	for _, documents := range []int{1, 64, 515, 5000} {
		starts, grid := make([]int, documents+1), Grid{Finest: 2, Widening: MaxWidening, Covered: 64 * documents}
		for i := range documents {
			starts[i+1] = starts[i] + random.IntN(1<<random.IntN(max(6, 14-documents/100)))
		}
		w := Writer{Universe: Universe{Documents: documents, Windows: starts[documents]>>grid.Finest + 1}, Grid: grid, Texts: func(document int) (int, int) {
			if document%5 == 4 { // a short one
				return 0, 0
			}
			return starts[document], starts[document+1]
		}}
		lengths, words := make([]int, documents), 0
		for i := range lengths {
			lengths[i] = 1 + random.IntN(1<<random.IntN(16))
			words += lengths[i]
		}
		norm, section := NewNorm(words, documents), &Section{Universe: w.Universe, Grid: w.Grid, Texts: w.Texts}
		for _, length := range lengths {
			w.Penalties = append(w.Penalties, norm.Penalty(length))
		}
		var data []byte
		at := 0
		for _, count := range slices.Repeat([]int{
			1, 2, 3, blockSize, blockSize + 1, LongList, LongList + 1, documents/8 - 1, documents/8 + 1, documents/4 + 1, documents,
		}, 6) {
			s := randomSample(random, &w, min(max(count, 1), documents))
			s.At, s.section, s.lengths, s.norm = at, section, lengths, norm
			at = w.Universe.End(at, s.Shape)
			data = append(data, make([]byte, at/8+packed.Padding-len(data))...)
			w.Write(data, s.At, s.Shape, s.postings, s.windows)
			all = append(all, s)
		}
		section.Bytes = packed.OpenBytes(packedtest.Group(t, store.Content{Name: "lists", Data: data}), "lists")
	}
	return all
}

func TestBlocksGiveBackTheList(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, s := range samples(t, random) {
		for _, longestStep := range []int{1, 4} {
			c := s.open()
			for block := random.IntN(longestStep); block < c.Blocks(); block += 1 + random.IntN(longestStep) {
				documents, frequencies := c.Block(block)
				var got []Posting
				for i := range documents {
					got = append(got, Posting{documents[i], frequencies[i]})
				}
				if want := s.postings[block*blockSize : min((block+1)*blockSize, len(s.postings))]; !slices.Equal(got, want) {
					t.Fatalf("%+v: block %d is %v, want %v", s.List, block, got, want)
				}
			}
		}
	}
}

func TestSeekingAgreesWithStepping(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for _, s := range samples(t, random) {
		want := s.frequencies()
		for _, longestStep := range []int{1, 10, 700} {
			c := s.open()
			for document := random.IntN(longestStep); document < len(want); document += 1 + random.IntN(longestStep) {
				if got := c.Frequency(document); got != want[document] {
					t.Fatalf("%+v: document %d has frequency %d, want %d", s.List, document, got, want[document])
				}
			}
		}
	}
}

func TestWholeSets(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for _, s := range samples(t, random) {
		size := s.section.Documents
		listed := bitset.New(size)
		for _, p := range s.postings {
			listed.Add(int(p.Document))
		}
		for _, members := range []int{0, min(4, size), size / 2} {
			other := bitset.New(size)
			for _, document := range choose(random, members, size) {
				other.Add(document)
			}
			got, want := slices.Clone(other), slices.Clone(other)
			s.open().AddDocuments(got)
			if want.Or(listed); !slices.Equal(got, want) {
				t.Fatalf("%+v: wrong union with %d documents", s.List, members)
			}
			got = slices.Clone(other)
			s.open().Filter(got, members, bitset.Full(size))
			if other.And(listed); !slices.Equal(got, other) {
				t.Fatalf("%+v: wrong intersection with %d documents", s.List, members)
			}
		}
	}
}

func TestWindowsAreThoseListedOrAllOfADocument(t *testing.T) {
	forms := make(map[string]int)
	for _, s := range samples(t, rand.New(rand.NewPCG(6, 6))) {
		grid, size := s.section.Grid, s.section.Windows+1<<MaxWidening
		shift, got, want, universe := grid.Shift(s.Count), bitset.New(size), bitset.New(size), 0
		for _, p := range s.postings {
			start, end := s.section.Texts(int(p.Document))
			first, last := start>>shift, (end-1)>>shift
			for window := first; window <= last && start < end; window++ {
				_, listed := slices.BinarySearch(s.windows, uint16(window))
				if last-first+1 >= grid.leastExtent(s.Count) {
					universe++
				}
				for finest := window << (shift - grid.Finest); finest>>(shift-grid.Finest) == window && (listed || last-first+1 < grid.leastExtent(s.Count) || s.Windows == 0); finest++ {
					want.Add(finest)
				}
			}
		}
		if s.open().AddWindows(got); !slices.Equal(got, want) {
			t.Fatalf("%+v: windows %v, want %v", s.List, got.AppendTo(nil), want.AppendTo(nil))
		}
		if s.Windows > 0 {
			forms[fmt.Sprint(shift, s.Windows == universe)]++
		}
	}
	if len(forms) < 10 {
		t.Errorf("too few sizes came as a bitmap and as a sequence: %v", forms)
	}
}

// A block must be read if it holds the very score that is asked for, whatever the
// mean length in the rest of the store.
func TestBoundsNeverHideAScore(t *testing.T) {
	blocks := 0
	for _, s := range samples(t, rand.New(rand.NewPCG(4, 4))) {
		for block, bound := range s.open().Bounds() {
			blocks++
			for _, collection := range []Norm{s.norm, {s.norm.perWord / 7}, {s.norm.perWord * 7}} {
				best := 0.0
				for _, p := range s.postings[block*blockSize : min((block+1)*blockSize, len(s.postings))] {
					best = max(best, Score(1, collection.Penalty(s.lengths[p.Document]), p.Frequency))
				}
				if worst := WorstBound(best, s.norm, collection); int(bound) > worst {
					t.Fatalf("%+v: block %d scores %v, but its bound %d is past %d", s.List, block, best, bound, worst)
				}
				// Bounds must be tight too, or nothing is skipped.
				if collection == s.norm && int(bound) <= WorstBound(best*1.07, s.norm, s.norm) {
					t.Fatalf("%+v: block %d scores %v, and its bound %d is loose", s.List, block, best, bound)
				}
			}
		}
	}
	if blocks == 0 {
		t.Fatal("no list has bounds")
	}
}

func TestFrequenciesAddUp(t *testing.T) {
	for _, s := range samples(t, rand.New(rand.NewPCG(5, 5))) {
		counts, got, want := make([]uint32, s.section.Documents), bitset.New(s.section.Documents), bitset.New(s.section.Documents)
		s.open().AddFrequencies(counts, got)
		if s.open().AddDocuments(want); !slices.Equal(counts, s.frequencies()) || !slices.Equal(got, want) {
			t.Fatalf("%+v: wrong frequencies or documents", s.List)
		}
	}
}

// Every width of low bits, at every alignment, in reads of every length.
func TestReadingEqualsItsTwin(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	for width := -1; width < 20; width++ {
		for at := range 8 {
			const count = 300
			universe := count << max(width, -width)
			s, want := reader{}, make([]uint32, count)
			s.setEliasFano(at, count, universe)
			for i := range want {
				want[i] = uint32(random.IntN(universe))
			}
			if slices.Sort(want); width < 0 {
				s.setBitmap(at, count, universe)
				for i, value := range choose(random, count, universe) {
					want[i] = uint32(value)
				}
			}
			data := make([]byte, (s.end+7)/8+packed.Padding)
			s.write(data, want)
			s.start(data)
			for fast, twin := s, s; fast.index < count; {
				first, size := fast.index, min(1+random.IntN(70), count-fast.index)
				got, twins := make([]uint32, size, size+spareValues), make([]uint32, size)
				fast.read(got)
				if twin.readPortable(twins); !slices.Equal(got, twins) || !slices.Equal(got, want[first:first+size]) || fast.bit != twin.bit {
					t.Fatalf("width %d, bit %d, from %d:\n got %v\nwant %v", s.lowBits, at, first, got, want[first:first+size])
				}
			}
		}
	}
}

func TestASieveKeepsTheScoresAskedFor(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	for s := range slices.Chunk(samples(t, random), 7) {
		s := s[0]
		column := packed.OpenColumn(packedtest.Group(t, store.Content{Name: "lengths", Data: packed.AppendColumn(nil, s.lengths)}), "lengths", len(s.lengths))
		lengths := column.Array()
		documents, frequencies := s.open().Block(0)
		score := func(i int) float64 { return Score(1, s.norm.Penalty(s.lengths[documents[i]]), frequencies[i]) }
		for _, share := range []float64{-1, 0, score(random.IntN(len(documents))), 1} {
			kept := s.norm.Sieve(documents, frequencies, &lengths, share)
			for i := range documents {
				if has := kept>>i&1 != 0; score(i) >= share && !has || score(i) < share*0.999 && has {
					t.Fatalf("%+v: a score of %v is kept for %v: %v", s.List, score(i), share, has)
				}
			}
		}
	}
}
