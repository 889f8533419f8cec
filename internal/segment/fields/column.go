package fields

import (
	"context"
	"iter"
	"math/bits"
	"slices"
	"sort"
	"sync"
	"sync/atomic"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/base/period"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/guarded/packed"
)

// Column is one field of all a segment's documents. It is safe for concurrent use.
//
// It is read in place, so work costs what the documents asked about cost, however many
// values there are. A value goes by its place among the distinct ones, in the order of
// their bytes. Some may belong only to deleted documents.
type Column struct {
	shape
	runEnds, runLists, members, memberStarts packed.Array

	// The values are in stored, unless the column was made in memory.
	stored *packed.Strings
	texts  func() []string

	dated   bool    // its name says that it holds dates
	written *Column // of a column of languages: their codes as they were given

	parsed []atomic.Pointer[Value] // by place; nil if there are too many to keep
	room   *atomic.Int64           // the bytes of them that the table may still keep
}

// shape has the sizes of an [arrangement].
type shape struct{ documents, values, runs, lists int }

// eachDocument reports whether every document is a run, so that no ends are stored.
func (s *shape) eachDocument() bool { return s.runs == s.documents }

func (c *storedColumn) open(room *atomic.Int64) *Column {
	column := &Column{
		shape: c.shape, runEnds: c.runEnds.Array(), runLists: c.runLists.Array(),
		members: c.members.Array(), memberStarts: c.memberStarts.Array(), stored: &c.texts, dated: period.NamesDates(c.name),
		texts: sync.OnceValue(func() (texts []string) { return slices.AppendSeq(texts, c.texts.All()) }),
	}
	return column.keepingValues(room)
}

func (b *columnBuilder) open(documents int, room *atomic.Int64) *Column {
	b.list(nil)
	a := b.arrange(documents)
	column := &Column{
		shape:   shape{documents, len(a.texts), len(a.runLists), len(a.memberStarts) - 1},
		runEnds: packed.NewArray(a.runEnds), runLists: packed.NewArray(a.runLists),
		members: packed.NewArray(a.members), memberStarts: packed.NewArray(a.memberStarts),
		texts: func() []string { return a.texts },
	}
	return column.keepingValues(room)
}

// Coarse reports whether the documents fall into so few runs that going through them
// all costs less than reading a word's postings.
func (c *Column) Coarse() bool {
	const mostRuns = 1 << 12
	return c.runs <= mostRuns
}

// runOf returns a document's run, which is from or a later one. It takes time by the
// logarithm of the distance.
func (c *Column) runOf(document, from int) int {
	if c.eachDocument() {
		return document
	}
	to := from
	for step := 1; to < c.runs && c.runEnds.Get(to) <= document; step *= 2 {
		from, to = to+1, min(to+step, c.runs)
	}
	if from < to {
		from += sort.Search(to-from, func(i int) bool { return c.runEnds.Get(from+i) > document })
	}
	guard.Expect(from < c.runs, "a field's runs are invalid")
	return from
}

func (c *Column) appendList(places []uint32, list int) []uint32 {
	if list <= c.values {
		if list > 0 {
			places = append(places, uint32(list-1))
		}
		return places
	}
	from, to := c.memberStarts.Pair(list - c.values - 1)
	guard.Expect(to-from <= c.values, "a field has too many values")
	for ; from < to; from++ {
		places = append(places, uint32(c.members.Get(from)))
	}
	return places
}

// AppendPlaces appends those of a document's values.
func (c *Column) AppendPlaces(places []uint32, document int) []uint32 {
	return c.appendList(places, c.runLists.Get(c.runOf(document, 0)))
}

// Has reports whether a document has a value.
func (c *Column) Has(document int) bool { return c.runLists.Get(c.runOf(document, 0)) != 0 }

// Run is some neighbouring documents that have the same values, which may be none.
type Run struct {
	// First and End bound the documents, of which not all need be in the set asked about.
	First, End int
	// Places are valid until the next run.
	Places []uint32
}

// Count returns how many of the documents are in the set that was asked about.
func (r Run) Count(documents bitset.Set) int {
	if r.End-r.First == 1 {
		return 1
	}
	return documents.CountRange(r.First, r.End)
}

// runsPerLook is how many runs are read between two looks at the context.
const runsPerLook = 256

// Runs yields those that have a member of a set, and takes time by their number. The
// one that it has just yielded may be taken out of the set.
func (c *Column) Runs(ctx context.Context, documents bitset.Set) iter.Seq[Run] {
	return func(yield func(Run) bool) {
		var room [4]uint32
		places := room[:]
		for first, run, read := documents.Next(0), -1, 1; first >= 0; read++ {
			if read%runsPerLook == 0 {
				guard.Alive(ctx)
			}
			var end, list int
			if c.eachDocument() {
				end, list = first+1, c.runLists.Get(first)
			} else {
				if run++; c.runEnds.Get(run) <= first {
					run = c.runOf(first, run+1)
				}
				end, list = c.runEnds.Get(run), c.runLists.Get(run)
			}
			if places = places[:1]; uint(list-1) < uint(c.values) {
				places[0] = uint32(list - 1)
			} else {
				places = c.appendList(places[:0], list)
			}
			if !yield(Run{first, end, places}) {
				return
			}
			first = documents.Next(end)
		}
	}
}

// Census yields the places of the values that some members of a set have, and how many
// those members are. It is [Column.Runs] for whoever needs no more than that.
func (c *Column) Census(ctx context.Context, documents bitset.Set) iter.Seq2[[]uint32, int] {
	return func(yield func([]uint32, int) bool) {
		const mostLists = 1 << 14
		lists := 1 + c.values + c.lists
		if !c.eachDocument() || lists > mostLists || lists > documents.Count() {
			for run := range c.Runs(ctx, documents) {
				if !yield(run.Places, run.Count(documents)) {
					return
				}
			}
			return
		}
		counts := make([]int32, lists)
		for at, word := range documents {
			for ; word != 0; word &= word - 1 {
				counts[c.runLists.Get(64*at+bits.TrailingZeros64(word))]++
			}
		}
		var places []uint32
		for list, count := range counts {
			if guard.Alive(ctx); count > 0 {
				if places = c.appendList(places[:0], list); !yield(places, int(count)) {
					return
				}
			}
		}
	}
}
