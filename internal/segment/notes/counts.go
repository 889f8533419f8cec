package notes

import (
	"math/bits"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/guarded/packed"
	"github.com/ctsearch/ctsearch/store"
)

// The postings count a term, but a test on a token takes only some of its symbols.
const sectionCounts = "counts"

// CountSection encodes how often each symbol occurs, which is at least once. Most are rare, so it uses Elias's gamma code.
func CountSection(counts []uint32) store.Content {
	size := 0
	for _, count := range counts {
		size += 2*bits.Len32(count) - 1
	}
	data, at := make([]byte, size/8+1+packed.Padding), 0
	for _, count := range counts {
		width := bits.Len32(count) - 1
		packed.Or(data, at+width, uint64(count)&^(1<<width)<<1|1)
		at += 2*width + 1
	}
	return store.Content{Name: sectionCounts, Data: data}
}

// ReadCounts fills in that of each symbol, and reports whether the segment has them.
func (t *Table) ReadCounts(counts []uint32) bool {
	if t.group == nil || !packed.Has(t.group, sectionCounts) {
		return false
	}
	data, at := packed.OpenBytes(t.group, sectionCounts).All(), 0
	for symbol := range counts {
		width := bits.TrailingZeros64(packed.Load(data, at))
		guard.Expect(width < 32, "a symbol has an impossible count")
		counts[symbol] = uint32(packed.Load(data, at+width+1))&(1<<width-1) | 1<<width
		at += 2*width + 1
	}
	return true
}
