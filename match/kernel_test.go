//go:build unix

package match

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ctsearch/ctsearch/internal/base/cpu/guard"
)

// scanAll resumes a kernel until it is done.
func scanAll(t *testing.T, f *filter, k kernel, out *batch, text []byte, from, to int) (passed []uint32) {
	for from < to {
		n, resume := f.scan(k, out, text, from, to)
		if resume <= from {
			t.Fatalf("kernel %d made no progress from %d", k, from)
		}
		passed, from = append(passed, out[:n]...), resume
	}
	return passed
}

// widenToNibbles makes the exact tables accept what the nibble tables do.
func widenToNibbles(f *filter) {
	for offset := range f.width {
		for b := range 256 {
			f.tables[offset][b] = f.nibbles[offset][b&15] & f.nibbles[offset][16+b>>4]
		}
	}
}

// randomFilter returns a filter for one code, or for many, made of bytes of alphabet.
func randomFilter(rng *rand.Rand, width, codes int, alphabet []byte) *filter {
	pick := func() byte { return alphabet[rng.IntN(len(alphabet))] }
	boxes := make([]box, codes)
	for i := range boxes {
		boxes[i] = box{low: [window]byte{pick(), pick(), pick(), pick()}, length: width}
		boxes[i].high = boxes[i].low
	}
	f := &filter{withNibbles: true, single: boxes[0].low, minBefore: pick() * byte(rng.IntN(2))}
	f.build(boxes)
	widenToNibbles(f)
	return f
}

func TestKernelsEqualTheirTwins(t *testing.T) {
	page := guard.Slice[byte](t, 4096)
	out := (*batch)(guard.Slice[uint32](t, len(batch{})))
	rng := rand.New(rand.NewPCG(3, 5))
	for round := range 24 {
		// An alphabet of one letter makes every position pass, which fills the batch.
		width, alphabet := 1+round%window, make([]byte, []int{1, 2, 3, 5, 16, 200}[round/window])
		for i := range alphabet {
			alphabet[i] = byte(rng.Uint32())
		}
		for i := range page {
			page[i] = alphabet[rng.IntN(len(alphabet))]
		}
		single, set := randomFilter(rng, width, 1, alphabet), randomFilter(rng, width, 2*len(alphabet), alphabet)
		compare := func(text []byte, from int) {
			to := len(text) - window + 1
			wantSingle := scanAll(t, single, setPortable, out, text, from, to)
			wantSet := scanAll(t, set, setPortable, out, text, from, to)
			for _, k := range supportedKernels() {
				if got := scanAll(t, single, k.single, out, text, from, to); !slices.Equal(got, wantSingle) {
					t.Fatalf("round %d, %v, one code in [%d,%d):\n got %v\nwant %v", round, k, from, to, got, wantSingle)
				}
				if got := scanAll(t, set, k.set, out, text, from, to); !slices.Equal(got, wantSet) {
					t.Fatalf("round %d, %v, a set in [%d,%d):\n got %v\nwant %v", round, k, from, to, got, wantSet)
				}
			}
		}
		for from := 1; from <= block; from++ {
			for size := block + window; size <= 3*block+window; size++ {
				compare(page[:size], from)
				compare(page[len(page)-size:], from)
			}
			compare(page, from)
		}
	}
}
