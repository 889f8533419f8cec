package postings

import (
	"math/bits"
	"sort"
	"sync"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/guarded/packed"
)

const (
	// Margin is how many words away from an occurrence its term's windows reach. So words which
	// are that close together lie only in windows that all of them list.
	Margin = 10
	// MaxWidening is how many times the finest window may be doubled.
	MaxWidening = 6
)

// Grid gives each term a size of window. That is smaller the commoner the term is, so that every
// list leaves about the same share of the text to be scanned, for the same bits an occurrence.
type Grid struct {
	// Finest is the least size in bytes, as a power of two, and Widening how often it may double.
	Finest, Widening int
	// Covered is the most that a term's count times its size of window may be, unless that is the finest.
	Covered int
}

// Lists reports whether something that occurs so often is rare enough for windows to save scanning.
func (g Grid) Lists(count int) bool { return count <= 2*g.Covered>>g.Finest }

// Shift returns the size of a term's windows, as a power of two.
func (g Grid) Shift(count int) int {
	return min(max(bits.Len(uint(g.Covered/max(count, 1)))-1, g.Finest), g.Finest+g.Widening)
}

// Texts returns where a document's codes start and end if it is long, and else an empty range.
type Texts func(document int) (start, end int)

// extent is the windows that a document reaches into.
type extent struct{ first, end int }

func (t Texts) extent(document uint32, shift int) extent {
	if start, end := t(int(document)); start < end {
		return extent{start >> shift, (end-1)>>shift + 1}
	}
	return extent{}
}

// leastExtent returns the windows from which a document is worth telling them apart. A term
// that is rarer than the widest ones are for has few documents to be scanned.
func (g Grid) leastExtent(count int) int {
	if count <= g.Covered>>(g.Finest+g.Widening+1) {
		return 8
	}
	return 4
}

// A list numbers the windows of its documents one after another, and is a set of those numbers.
func windowSet(at, count, universe int) (s sequence) {
	if s.setEliasFano(at, count, universe); 4*(s.end-at) >= 3*universe { // a bitmap is read faster
		s.setBitmap(at, count, universe)
	}
	return s
}

// number returns the places of some windows among those of a list's documents, and how many those are.
func (w *Writer) number(count int, list []Posting, windows []uint16) (values []uint32, universe int) {
	values, shift, least := w.values[:0], w.Grid.Shift(count), w.Grid.leastExtent(count)
	for _, p := range list {
		e := w.Texts.extent(p.Document, shift)
		if e.end-e.first < least {
			continue
		}
		for len(windows) > 0 && int(windows[0]) < e.first {
			windows = windows[1:]
		}
		for _, window := range windows { // the last may be the next document's first
			if int(window) >= e.end {
				break
			}
			values = append(values, uint32(universe+int(window)-e.first))
		}
		universe += e.end - e.first
	}
	w.values = values
	return values, universe
}

// WindowBits returns the Windows of the shape of a term with that count.
func (w *Writer) WindowBits(count int, list []Posting, windows []uint16) int {
	values, universe := w.number(count, list, windows)
	if len(values) == universe {
		return 0
	}
	return windowSet(0, len(values), universe).end
}

// AddWindows adds to a set of the finest windows those that the list may have in long documents.
func (c *Cursor) AddWindows(set bitset.Set) {
	grid, size := c.section.Grid, c.shape.Windows
	shift, universe := grid.Shift(c.shape.Count), 0
	widening, least := shift-grid.Finest, grid.leastExtent(c.shape.Count)
	c.extents = c.extents[:0]
	for r := &c.documents; r.index < r.count; {
		documents := c.values[:min(runSize, r.count-r.index)]
		r.read(documents)
		for _, document := range documents {
			if e := c.section.Texts.extent(document, shift); e.end-e.first >= least && size > 0 {
				c.extents, universe = append(c.extents, e), universe+e.end-e.first
			} else {
				set.AddRange(e.first<<widening, e.end<<widening)
			}
		}
	}
	if data, at := c.documents.data, c.repeats.end; size == universe {
		for _, e := range c.extents {
			addBitmap(set, e, widening, data, at)
			at += e.end - e.first
		}
	} else {
		var sparse reader
		sparse.setEliasFano(at, sort.Search(universe/4, func(count int) bool { return eliasFanoSize(count, universe) >= size }), universe)
		guard.Expect(sparse.end == at+size, "a list has the wrong number of windows")
		sparse.start(data)
		c.addSparse(set, &sparse, widening)
	}
}

func (c *Cursor) addSparse(set bitset.Set, r *reader, widening int) {
	extents, before, ones := c.extents, 0, ^uint64(0)>>(64-1<<widening)
	for r.index < r.count {
		values := c.values[:min(runSize, r.count-r.index)]
		r.read(values)
		for _, value := range values {
			for int(value)-before >= extents[0].end-extents[0].first {
				before, extents = before+extents[0].end-extents[0].first, extents[1:]
			}
			finest := (extents[0].first + int(value) - before) << (widening & 63)
			set[finest>>6] |= ones << (finest & 63)
		}
	}
}

// widened has each byte with its bits doubled some times, as far as a word holds them.
var widened = sync.OnceValue(func() *[MaxWidening + 1][256]uint64 {
	var tables [MaxWidening + 1][256]uint64
	for widening := range tables {
		for b := 1; b < 256; b++ {
			tables[widening][b] = tables[widening][b>>1]<<(1<<widening) | ^uint64(0)>>(64-1<<widening)*uint64(b&1)
		}
	}
	return &tables
})

// addBitmap adds the windows of an extent, whose bits start there in data.
func addBitmap(set bitset.Set, e extent, widening int, data []byte, at int) {
	table, perWord := &widened()[widening], 64>>widening
	for window := e.first; window < e.end; {
		skipped := window & (perWord - 1)
		count := min(perWord-skipped, e.end-window, stride)
		own := packed.Load(data, at) & (1<<(count&63) - 1) << (skipped & 63)
		if widening > 0 { // what lies beyond the word is shifted out
			own = table[byte(own)] | table[byte(own>>8)]<<(8<<widening) | table[byte(own>>16)]<<(16<<widening) | table[byte(own>>24)]<<(24<<widening)
		}
		set[window<<(widening&63)>>6] |= own
		window, at = window+count, at+count
	}
}
