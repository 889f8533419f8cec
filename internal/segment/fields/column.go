package fields

import (
	"iter"
	"slices"
	"sort"
	"sync/atomic"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
)

// Column is one field of all a segment's documents, in memory. It never changes.
type Column struct {
	// Values are distinct. Some may belong only to deleted documents.
	Values []Value
	runs   []run
	lists  [][]uint32 // of places in Values; list 0 is empty
	// latest is what Grouped has last returned.
	latest atomic.Pointer[grouping]
}

type grouping struct {
	step int
	*Column
}

// run is the neighbouring documents, up to end, that have one list of values.
type run struct{ end, list uint32 }

// Of returns the places in Values of a document's values.
func (c *Column) Of(document int) []uint32 {
	return c.lists[c.runs[sort.Search(len(c.runs), func(i int) bool { return int(c.runs[i].end) > document })].list]
}

// Run is some neighbouring documents that have the same values, which may be none.
type Run struct {
	// First and End bound the documents, of which not all need be in the set asked about.
	First, End int
	Values     []uint32
}

// Runs yields those that have a member of a set. It takes time by the runs, and
// not by the documents.
func (c *Column) Runs(documents bitset.Set) iter.Seq[Run] {
	return func(yield func(Run) bool) {
		at := 0
		for first := documents.Next(0); first >= 0; first = documents.Next(int(c.runs[at].end)) {
			for int(c.runs[at].end) <= first {
				at++
			}
			if !yield(Run{first, int(c.runs[at].end), c.lists[c.runs[at].list]}) {
				return
			}
		}
	}
}

// Keep removes from a set the documents that have no value which passes a test.
func (c *Column) Keep(documents bitset.Set, test func(*Value) bool) {
	const untested, passed, failed = 0, 1, 2
	outcomes := make([]uint8, len(c.Values))
	passes := func(value uint32) bool {
		if outcomes[value] == untested {
			if outcomes[value] = failed; test(&c.Values[value]) {
				outcomes[value] = passed
			}
		}
		return outcomes[value] == passed
	}
	for r := range c.Runs(documents) {
		if !slices.ContainsFunc(r.Values, passes) {
			documents.RemoveRange(r.First, r.End)
		}
	}
}

// Select is Keep for all documents. It tests every value, and is faster where the runs are short.
func (c *Column) Select(test func(value string) bool) bitset.Set {
	passed, listPassed := make([]bool, len(c.Values)), make([]bool, len(c.lists))
	for i := range c.Values {
		passed[i] = test(c.Values[i].Text)
	}
	for i, list := range c.lists {
		for _, value := range list {
			listPassed[i] = listPassed[i] || passed[value]
		}
	}
	documents, first := bitset.New(int(c.runs[len(c.runs)-1].end)), uint32(0)
	for _, r := range c.runs {
		for ; listPassed[r.list] && first < r.end; first++ {
			documents.Add(int(first))
		}
		first = r.end
	}
	return documents
}

// Grouped returns the column with its numbers, and the years of its dates, in steps.
func (c *Column) Grouped(step int) *Column {
	if latest := c.latest.Load(); latest != nil && latest.step == step {
		return latest.Column
	}
	var b columnBuilder
	renumbered, groups := make([]uint32, len(c.lists)), make([]string, len(c.Values))
	for i, value := range c.Values {
		groups[i] = value.group(step)
	}
	for i, list := range c.lists {
		var values []string
		for _, value := range list {
			values = append(values, groups[value])
		}
		renumbered[i] = b.list(values)
	}
	for _, r := range c.runs {
		b.extend(r.end, renumbered[r.list])
	}
	grouped := b.column()
	c.latest.Store(&grouping{step, grouped})
	return grouped
}

// columnBuilder numbers values and lists of them as they come.
type columnBuilder struct {
	texts   []string
	lists   [][]uint32
	runs    []run
	numbers map[string]uint32 // of the texts
	known   map[Set]uint32    // the lists, by their packed values
}

// list returns the number of a list of values. A value that repeats counts once.
func (b *columnBuilder) list(values []string) uint32 {
	if b.lists == nil {
		b.lists, b.numbers, b.known = [][]uint32{nil}, make(map[string]uint32), make(map[Set]uint32)
	}
	if len(values) == 0 {
		return 0
	}
	var room [128]byte
	key := appendField(room[:0], "", values)
	number, found := b.known[Set(key)]
	if found {
		return number
	}
	var list []uint32
	for _, text := range values {
		value, found := b.numbers[text]
		if !found {
			value, b.numbers[text], b.texts = uint32(len(b.texts)), uint32(len(b.texts)), append(b.texts, text)
		}
		if !slices.Contains(list, value) {
			list = append(list, value)
		}
	}
	b.known[Set(key)], b.lists = uint32(len(b.lists)), append(b.lists, list)
	return uint32(len(b.lists) - 1)
}

// extend gives a list to the documents from the last run's end up to that one.
func (b *columnBuilder) extend(end, list uint32) {
	switch last := len(b.runs) - 1; {
	case end == 0 || last >= 0 && b.runs[last].end == end:
	case last >= 0 && b.runs[last].list == list:
		b.runs[last].end = end
	default:
		b.runs = append(b.runs, run{end, list})
	}
}

func (b *columnBuilder) column() *Column {
	b.list(nil)
	c := &Column{Values: make([]Value, len(b.texts)), runs: b.runs, lists: b.lists}
	for i, text := range b.texts {
		c.Values[i] = ParseValue(text)
	}
	return c
}
