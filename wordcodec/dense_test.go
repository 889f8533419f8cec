//go:build unix

package wordcodec

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ctsearch/ctsearch/internal/base/cpu/guard"
)

func TestDenseKernelEqualsItsTwin(t *testing.T) {
	const longest = 200
	page, room := guard.Slice[byte](t, 4096), guard.Slice[uint32](t, longest)
	rng := rand.New(rand.NewPCG(2, 7))
	for _, stoppers := range []uint32{1, 64, 128, 184, 255, 256} {
		code := newDense(SCDC, stoppers, uint64(denseFirstRanks(stoppers)[MaxLen]))
		var text []byte
		for len(text) < len(page) {
			text = code.Append(text, randomRank(rng, code))
		}
		copy(page, text)
		compare := func(text []byte) {
			got, want := room[longest-len(text):], make([]uint32, len(text))
			got = got[:decodeDense(got, text, code.continuers)]
			want = want[:decodeDensePortable(want, text, code.continuers)]
			if !slices.Equal(got, want) {
				t.Fatalf("s=%d, text %x:\n got %v\nwant %v", stoppers, text, got, want)
			}
		}
		for size := range longest + 1 {
			compare(page[len(page)-size:])
			for start := range 64 {
				compare(page[start:][:size])
			}
		}
	}
}
