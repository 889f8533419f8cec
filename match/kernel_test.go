//go:build unix

package match

import (
	"math/rand/v2"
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
			} else if k == avx512 && f.narrow {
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
	f := &filter{withNibbles: true, narrow: rng.IntN(2) == 0}
	for i := range boxes {
		mask := byte(1) << (i % buckets)
		f.acceptBox(0, &boxes[i], mask)
		f.accept(before, pick()*byte(rng.IntN(2)), 0xFF, mask)
		for offset := width; offset < window; offset++ {
			f.acceptAny(offset, mask)
		}
	}
	return f
}

// mustPass is what a kernel must find, by the definition of a filter.
func mustPass(f *filter, stride int, text []byte, blocks []block) (all passed, some uint64) {
	for n, b := range blocks[:min(len(blocks), batchSize)] {
		for i := range stride {
			pos, buckets := int(uint32(b))+i, byte(0xFF)
			for offset := 0; offset < 2 || offset < window && !f.narrow; offset++ {
				buckets &= f.tables[offset][text[pos-1+offset]]
			}
			if buckets != 0 {
				all[n], some = all[n]|1<<i, some|1<<n
			}
		}
	}
	return all, some
}

// The text, the blocks and out each end, or start, at memory that cannot be touched.
func TestKernelsEqualTheirTwins(t *testing.T) {
	const most = 2 * blocksAhead
	text, blocks, out := guard.Slice[byte](t, 4096), guard.Slice[block](t, most), &guard.Slice[passed](t, 1)[0]
	rng := rand.New(rand.NewPCG(3, 5))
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
		for _, count := range []int{1, 2, 15, 17, batchSize - 1, batchSize, batchSize + 1, blocksAhead, blocksAhead + 1, blocksAhead + 2, most} {
			list := blocks[most-count:]
			for _, k := range supportedKernels() {
				inRuns, stride, run := k.takesRuns() && rng.IntN(2) == 0, f.stride(k), 1
				if inRuns {
					run = 1 << runShift
				}
				var some []block // what the list stands for
				for i := range list {
					last := len(text) - (run-1)*stride - blockReach
					list[i] = block(rng.Uint32())<<32 | block([]int{1, last, 1 + rng.IntN(last), 1 + rng.IntN(last)}[rng.IntN(4)])
					for j := range run {
						some = append(some, list[i]+block(j*stride))
					}
				}
				var twin passed
				coarse := tablesOf(k, f)
				want, wantSome := mustPass(coarse, stride, text, some)
				wantTwin, wantTwinSome := mustPass(coarse, blockSize, text, some)
				*out = passed{}
				gotSome, twinSome := f.scan(k, out, text, list, rng.IntN(2) == 0, inRuns), scanPortable(coarse, &twin, text, some)
				if *out != want || twin != wantTwin || gotSome != wantSome || twinSome != wantTwinSome {
					t.Fatalf("round %d, %v:\n got %x %x\ntwin %x %x\nwant %x %x", round, k, gotSome, *out, twinSome, twin, wantSome, want)
				}
			}
		}
	}
}
