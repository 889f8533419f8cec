package concord

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
)

// table holds matches with the words that they sort by. It keeps little more
// than the first Wanted.
type table struct {
	Width, Wanted int
	Rows          []row
	// Words has Width for each row. They are places in Keys, which are distinct.
	Words []uint32
	Keys  []string

	numbers map[string]uint32 // by key
	work    work
}

// work is the search that merges a table, or the searcher that fills it.
type work interface {
	Context() context.Context
	Charge(bytes int)
}

// row is a match in the document with that place among those that have any.
type row struct {
	Place, Length uint32
	Start         int
	First, Last   segment.TokenPlace
}

func (r row) match() segment.Match {
	return segment.Match{Span: segment.Span{Start: r.Start, End: r.Start + int(r.Length)}, First: r.First, Last: r.Last}
}

// noWord stands where the document has ended, and sorts first.
const noWord = 0

// rowBytes is what a row takes, with its words and its place in the order.
func rowBytes(width int) int { return 40 + 4*width }

// bytes is what the rows were charged.
func (t *table) bytes() int { return cap(t.Rows) * rowBytes(t.Width) }

func newTable(w work, runs []run, width, wanted int) *table {
	const slack = 4096
	matches := 0
	for _, r := range runs {
		matches += r.End - r.First
	}
	wanted = min(wanted, matches)
	room := min(matches, 2*wanted+slack)
	w.Charge(room * rowBytes(width))
	return &table{
		Width: width, Wanted: wanted, Rows: make([]row, 0, room), Words: make([]uint32, 0, room*width),
		Keys: []string{noWord: ""}, numbers: make(map[string]uint32), work: w,
	}
}

// locate finds the first wanted of some matches, in an order.
func locate(s *eval.Search, selection *Selection, runs []run, order Order, wanted int) *table {
	merged := newTable(s, runs, len(order.Keys), wanted)
	eval.Scatter(s, runs, func(own []run) eval.Question[*table] { return sortKeys{selection, own, order, wanted} }, merged.merge)
	return merged
}

func (t *table) merge(part *table) {
	numbers := make([]uint32, len(part.Keys))
	for i, key := range part.Keys[1:] {
		numbers[i+1] = t.numberOf(key)
	}
	for i, r := range part.Rows {
		t.addRow(r)
		for _, word := range part.wordsOf(uint32(i)) {
			t.Words = append(t.Words, numbers[word])
		}
	}
}

// addRow starts a row, whose words the caller appends.
func (t *table) addRow(r row) {
	if len(t.Rows) == cap(t.Rows) {
		t.trim()
	}
	t.Rows = append(t.Rows, r)
}

func (t *table) wordsOf(row uint32) []uint32 { return t.Words[int(row)*t.Width:][:t.Width] }

func (t *table) numberOf(key string) uint32 {
	number, found := t.numbers[key]
	if !found {
		t.work.Charge(eval.EntryBytes/2 + 2*len(key))
		number = uint32(len(t.Keys))
		t.Keys, t.numbers[key] = append(t.Keys, key), number
	}
	return number
}

// sorted returns the numbers of the wanted rows, in order. They start in the order
// of the text, and go through a stable counting sort for each word, from the last.
func (t *table) sorted() []uint32 {
	order := make([]uint32, len(t.Rows))
	for i := range order {
		order[i] = uint32(i)
	}
	guard.Sort(t.work.Context(), order, func(a, b uint32) int {
		x, y := &t.Rows[a], &t.Rows[b]
		return cmp.Or(cmp.Compare(x.Place, y.Place), cmp.Compare(x.Start, y.Start), cmp.Compare(x.First, y.First), cmp.Compare(x.Length, y.Length))
	})
	if t.Width == 0 {
		return order[:min(len(order), t.Wanted)]
	}
	keys, spare := t.keysInUse(), make([]uint32, len(order))
	next := make([]uint32, len(t.Keys)) // each key's number of rows, and then the place of its next
	for column := t.Width - 1; column >= 0; column-- {
		guard.Alive(t.work.Context())
		clear(next)
		for at := column; at < len(t.Words); at += t.Width {
			next[t.Words[at]]++
		}
		place := uint32(0)
		for _, key := range keys {
			next[key], place = place, place+next[key]
		}
		for _, row := range order {
			key := t.Words[int(row)*t.Width+column]
			spare[next[key]] = row
			next[key]++
		}
		order, spare = spare, order
	}
	return order[:min(len(order), t.Wanted)]
}

// keysInUse returns the numbers of the keys that some row has, in order.
func (t *table) keysInUse() (keys []uint32) {
	used := make([]bool, len(t.Keys))
	for _, key := range t.Words {
		if !used[key] {
			used[key], keys = true, append(keys, key)
		}
	}
	values := make(map[uint32]*fields.Value)
	for _, key := range keys {
		if text, isValue := strings.CutPrefix(t.Keys[key], valueKey); isValue && text != "" {
			name, value, _ := strings.Cut(text[1:], "\x00")
			values[key] = new(fields.ParseValue(name, value))
		}
	}
	guard.Sort(t.work.Context(), keys, func(x, y uint32) int {
		a, b := t.Keys[x], t.Keys[y]
		switch {
		case !strings.HasPrefix(a, valueKey) || !strings.HasPrefix(b, valueKey) || a[len(valueKey)] != b[len(valueKey)] || a == noValue:
			return cmp.Or(strings.Compare(a, b), cmp.Compare(x, y))
		case a[len(valueKey)] == backwards:
			x, y = y, x
		}
		return fields.Compare(*values[x], *values[y])
	})
	return keys
}

func (t *table) trim() {
	kept := t.sorted()
	slices.Sort(kept)
	for i, row := range kept {
		t.Rows[i] = t.Rows[row]
		copy(t.wordsOf(uint32(i)), t.wordsOf(row))
	}
	t.Rows, t.Words = t.Rows[:len(kept)], t.Words[:len(kept)*t.Width]
}
