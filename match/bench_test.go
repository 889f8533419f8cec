package match

import (
	"cmp"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/ctsearch/ctsearch/tokenize"
	"github.com/ctsearch/ctsearch/wordcodec"
)

// novels is real text, coded with SCDC in the spaceless model.
type novels struct {
	code    *wordcodec.Code
	text    []byte
	symbols []string // by rank; a separator is prefixed with gapMark
}

const gapMark = "\x00"

var readNovels = sync.OnceValues(func() (*novels, error) {
	paths, err := filepath.Glob(filepath.Join(os.Getenv("CTSEARCH_CORPUS"), "books", "es", "*.txt"))
	if err != nil || len(paths) == 0 {
		return nil, cmp.Or(err, os.ErrNotExist)
	}
	var tokens []string
	counts := map[string]uint64{}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		text, end := string(data), 0
		for _, word := range tokenize.Words(nil, data) {
			if gap := text[end:word.Start]; gap != " " && gap != "" {
				tokens = append(tokens, gapMark+gap)
			}
			tokens, end = append(tokens, text[word.Start:word.End]), word.End
		}
	}
	for _, token := range tokens {
		counts[token]++
	}
	n := &novels{symbols: slices.Sorted(maps.Keys(counts))}
	slices.SortStableFunc(n.symbols, func(a, b string) int { return cmp.Compare(counts[b], counts[a]) })
	frequencies := make([]uint64, len(n.symbols))
	for rank, symbol := range n.symbols {
		frequencies[rank] = counts[symbol]
	}
	if n.code, err = wordcodec.Build(wordcodec.SCDC, frequencies); err != nil {
		return nil, err
	}
	// As in a store, the symbols of each code length are in alphabetical order.
	ranks, rest := map[string]uint32{}, n.symbols
	for _, count := range n.code.Counts() {
		slices.SortStableFunc(rest[:count], func(a, b string) int {
			return strings.Compare(strings.ToLower(a), strings.ToLower(b))
		})
		rest = rest[count:]
	}
	for rank, symbol := range n.symbols {
		ranks[symbol] = uint32(rank)
	}
	for _, token := range tokens {
		n.text = n.code.Append(n.text, ranks[token])
	}
	return n, nil
})

func loadNovels(b *testing.B) *novels {
	if os.Getenv("CTSEARCH_CORPUS") == "" {
		b.Skip("set CTSEARCH_CORPUS to a folder with Spanish novels in books/es")
	}
	n, err := readNovels()
	if err != nil {
		b.Fatalf("reading books/es: %v", err)
	}
	return n
}

func (n *novels) where(test func(symbol string) bool) *Set {
	set := new(Set)
	for rank, symbol := range n.symbols {
		if test(symbol) {
			set.Add(uint32(rank))
		}
	}
	set.Seal()
	return set
}

func (n *novels) exactly(word string) *Set {
	return n.where(func(s string) bool { return s == word })
}

func (n *novels) anyCase(word string) *Set {
	return n.where(func(s string) bool { return strings.EqualFold(s, word) })
}

func (n *novels) ending(suffix string) *Set {
	return n.where(func(s string) bool { return strings.HasSuffix(s, suffix) })
}

func (n *novels) gaps() *Set {
	return n.where(func(s string) bool { return strings.HasPrefix(s, gapMark) })
}

// boundary returns the start of the code that holds the byte at pos.
func (n *novels) boundary(pos int) int { return n.code.Previous(n.text, pos+1) }

// benchmarkScan searches the whole text in runs of 256 KB.
func (n *novels) benchmarkScan(b *testing.B, f *Finder) {
	var hits []Found
	total := 0
	b.SetBytes(int64(len(n.text)))
	for b.Loop() {
		total = 0
		for from, to := 0, 0; from < len(n.text); from = to {
			if to = min(from+256<<10, len(n.text)); to < len(n.text) {
				to = n.boundary(to)
			}
			hits = f.FindIn(hits[:0], n.text, []Hit{{uint32(from), uint32(to)}})
			total += len(hits)
		}
	}
	b.ReportMetric(float64(total), "hits")
}

// benchmarkKernels runs a search with each choice of kernels, and then each algorithm given.
func (n *novels) benchmarkKernels(b *testing.B, set, next *Set, others ...Algorithm) {
	var f Finder
	for _, available := range supportedKernels() {
		b.Run(available.String(), func(b *testing.B) {
			f.Reset(n.code, set, Auto)
			f.Expect(next, n.gaps())
			f.strategy = f.prepare(available)
			n.benchmarkScan(b, &f)
		})
	}
	for _, algorithm := range others {
		b.Run(algorithm.String(), func(b *testing.B) {
			f.Reset(n.code, set, algorithm)
			n.benchmarkScan(b, &f)
		})
	}
}

func BenchmarkTwoByteCode(b *testing.B) {
	n := loadNovels(b)
	set := n.exactly("ventana")
	if set.Len() != 1 || len(n.code.Append(nil, set.runs[0].first)) != 2 {
		b.Fatal("the word has no two-byte code in this corpus")
	}
	n.benchmarkKernels(b, set, nil, algorithms[1:]...)
}

func BenchmarkSet(b *testing.B) {
	n := loadNovels(b)
	for _, word := range []string{"ventana", "cuando", "que"} {
		b.Run(word, func(b *testing.B) { n.benchmarkKernels(b, n.anyCase(word), nil) })
	}
	for _, suffix := range []string{"ísimo", "ción", "do", "s"} {
		b.Run("ending_"+suffix, func(b *testing.B) { n.benchmarkKernels(b, n.ending(suffix), nil, ShiftOr) })
	}
}

func BenchmarkExpect(b *testing.B) {
	n := loadNovels(b)
	for _, phrase := range []string{"que no", "de la", "la ventana"} {
		first, second, _ := strings.Cut(phrase, " ")
		b.Run(phrase, func(b *testing.B) { n.benchmarkKernels(b, n.anyCase(first), n.anyCase(second)) })
	}
}

func BenchmarkDocument(b *testing.B) {
	n := loadNovels(b)
	rng, starts := rand.New(rand.NewPCG(1, 1)), make([]int, 1024)
	for i := range starts {
		starts[i] = n.boundary(rng.IntN(len(n.text) - 400))
	}
	for name, set := range map[string]*Set{"one code": n.exactly("ventana"), "set": n.anyCase("ventana")} {
		for _, available := range supportedKernels() {
			b.Run(name+"/"+available.String(), func(b *testing.B) {
				var f Finder
				var hits []Found
				f.Reset(n.code, set, Auto)
				f.strategy = f.prepare(available)
				for i := 0; b.Loop(); i++ {
					from := starts[i%len(starts)]
					hits = f.FindIn(hits[:0], n.text, []Hit{{uint32(from), uint32(from + 400)}})
				}
			})
		}
	}
}

func BenchmarkPrepare(b *testing.B) {
	n := loadNovels(b)
	gaps := n.gaps()
	for name, sets := range map[string][2]*Set{
		"one code": {n.exactly("ventana")},
		"set":      {n.anyCase("ventana")},
		"phrase":   {n.anyCase("que"), n.anyCase("no")},
	} {
		b.Run(name, func(b *testing.B) {
			var f Finder
			for b.Loop() {
				f.Reset(n.code, sets[0], Auto)
				f.Expect(sets[1], gaps)
				f.strategy = f.prepare(fastest)
			}
		})
	}
}

func BenchmarkDecodeAll(b *testing.B) {
	n := loadNovels(b)
	for name, size := range map[string]int{"50 B": 50, "64 KB": 64 << 10} {
		b.Run(name, func(b *testing.B) {
			var ranks []uint32
			b.SetBytes(int64(size))
			for b.Loop() {
				ranks = n.code.DecodeAll(ranks[:0], n.text[:size])
			}
		})
	}
}
