package vocab

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/guarded/packed"
	"github.com/ctsearch/ctsearch/internal/guarded/packed/packedtest"
)

func TestAStreamGivesBackItsItems(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	skewed := rand.NewZipf(random, 1.5, 1, 1<<20)
	for name, c := range map[string]struct {
		count int
		draw  func() int
		bits  float64 // for an item, at most
	}{
		"none":              {0, nil, 0},
		"all rare":          {100, random.Int, math.Inf(1)},
		"all alike":         {5000, func() int { return 7 }, 1.1},
		"too many frequent": {20000, func() int { return random.IntN(2 * maxRecords) }, 22},
		"skewed":            {20000, func() int { return int(skewed.Uint64()) }, 5.6}, // the entropy is 4.6
	} {
		var w streamWriter
		var want []int
		for i := range c.count {
			if i%PageSize == 0 {
				w.startPage()
			}
			w.startItem()
			want = append(want, c.draw())
			w.data = packed.AppendInts(w.data, want[i])
		}
		items, starts, book := w.huffmanSections(shapeSections, 24, w.item)
		if bits := 8 * (len(items.Data) - loadWidth - packed.Padding); float64(bits) > c.bits*float64(c.count) {
			t.Errorf("%s: %d items take %d bits", name, c.count, bits)
		}
		s := openStream(packedtest.Group(t, items, starts, book), shapeSections, pageCount(c.count), false)
		records := readBook(s.book(), func(text []byte, _ int, bits uint8) record { return record{text: string(text), bits: int(bits)} })
		var p place
		for i, value := range want {
			if i%PageSize == 0 {
				p = s.page(i / PageSize)
			}
			r := records[p.code.index()]
			p.code = p.code.after(p.data, uint8(r.bits))
			fields := packed.Fields(r.text)
			if r.text == "" {
				fields = p.data[p.at:]
				p.at += len(packed.AppendInts(nil, value))
			}
			if got := fields.Int(); got != value {
				t.Fatalf("%s: item %d is %d, want %d", name, i, got, value)
			}
		}
	}
}

// Such a book passes its checksums only if it was made so.
func TestAnImpossibleBookIsAnError(t *testing.T) {
	for _, book := range [][]byte{nil, {1, 0}, {0, 1, moreBit}, {codeBits + 1, 0}, {2, 0, 0, 0}, {1, 9}} {
		if guard.Run(fmt.Sprintf("%v", book), func() { newRecipeBook(book) }) == nil {
			t.Errorf("%v was accepted", book)
		}
	}
}
