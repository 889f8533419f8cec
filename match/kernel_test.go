//go:build unix

package match

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ctsearch/ctsearch/internal/base/cpu/guard"
)

// tablesOf returns the filter whose exact tables accept what the kernel's do.
func tablesOf(k kernel, f *filter) *filter {
	coarse := *f
	for offset := range window {
		for b := range 256 {
			if k.readsNibbles() {
				coarse.tables[offset][b] = f.nibbles[offset][b&15] & f.nibbles[offset][16+b>>4]
			} else if k == avx512 && !f.wide {
				coarse.tables[offset][b] |= f.tables[offset][b^0x80]
			}
		}
	}
	return &coarse
}

// randomFilter returns a filter for codes made of bytes of alphabet.
func randomFilter(rng *rand.Rand, width, codes int, alphabet []byte) *filter {
	pick := func() byte { return alphabet[rng.IntN(len(alphabet))] }
	boxes := make([]box, codes)
	for i := range boxes {
		boxes[i] = box{low: [4]byte{pick(), pick(), pick(), pick()}, length: width}
		boxes[i].high = boxes[i].low
	}
	f := &filter{withNibbles: true}
	f.build(boxes)
	f.wide, f.minBefore = rng.IntN(2) == 0, pick()*byte(rng.IntN(2))
	return f
}

// passing is what a kernel must find, by the definition of a filter.
func passing(f *filter, text []byte, blocks []block) (all []passed) {
	for _, b := range blocks {
		p := passed{block: b}
		for i := range blockSize {
			pos, buckets := int(uint32(b))+i, byte(0xFF)
			for offset := 0; offset < 2 || offset < window && f.wide; offset++ {
				buckets &= f.tables[offset][text[pos+offset]]
			}
			if buckets != 0 && (i == 0 || !f.wide || text[pos-1] >= f.minBefore) {
				p.positions |= 1 << i
			}
		}
		if p.positions != 0 {
			all = append(all, p)
		}
	}
	return all
}

// The text, the blocks and out each end, or start, at memory that cannot be touched.
func TestKernelsEqualTheirTwins(t *testing.T) {
	text, blocks, out := guard.Slice[byte](t, 4096), guard.Slice[block](t, batchSize), guard.Slice[passed](t, batchSize)
	rng, last := rand.New(rand.NewPCG(3, 5)), len(text)-blockReach
	t.Log(supportedKernels())
	for round := range 48 {
		// An alphabet of one letter makes every position pass.
		width, alphabet := 1+round%4, make([]byte, []int{1, 2, 3, 5, 16, 200}[round/4%6])
		for i := range alphabet {
			alphabet[i] = byte(rng.Uint32())
		}
		for i := range text {
			text[i] = alphabet[rng.IntN(len(alphabet))]
		}
		f := randomFilter(rng, width, 1+round/24*2*len(alphabet), alphabet)
		for _, count := range []int{1, 2, blocksAhead, blocksAhead + 1, blocksAhead + 2, batchSize} {
			some := blocks[batchSize-count:]
			for i := range some {
				some[i] = block(rng.Uint32())<<32 | block([]int{0, last, rng.IntN(last), rng.IntN(last)}[rng.IntN(4)])
			}
			for _, k := range supportedKernels() {
				coarse, got, twin := tablesOf(k, f), out[batchSize-count:], make([]passed, count)
				got, twin = got[:f.scan(k, got, text, some)], twin[:scanPortable(coarse, twin, text, some)]
				if want := passing(coarse, text, some); !slices.Equal(got, twin) || !slices.Equal(got, want) {
					t.Fatalf("round %d, %v:\n got %v\ntwin %v\nwant %v", round, k, got, twin, want)
				}
			}
		}
	}
}
