package eval

import (
	"errors"
	"math"
	"slices"
	"sync/atomic"

	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
)

const (
	// leastMemory is the default budget of a query in a small collection.
	leastMemory = 256 << 20
	// A larger one allows enough to sort the matches of its commonest word, and to
	// list all its spellings or all its documents.
	memoryPerWord, memoryPerEntry = 8, 512

	// pooledMemory is how much a Search may be charged, over all its queries, and
	// still be used again. Its buffers never shrink, so this bounds them.
	pooledMemory = 64 << 20
)

// About what each takes in memory, with the room that slices and maps keep spare.
const (
	termBytes = 96
	wordBytes = 512
	spanBytes = 16
	refBytes  = 48 // a Hit or a Counted
	// EntryBytes is that for a word and its counts, in a map and in a list.
	EntryBytes = 160
	// SpellingsBytes is that for the Spellings of a word.
	SpellingsBytes = 256
)

// ErrMemory means that a query has gone over its budget.
var ErrMemory = errors.New("the query needs too much memory")

// budget counts the memory that a query holds, on any number of goroutines.
type budget struct {
	limit            int64 // 0 for the collection's default
	collection       *Collection
	taken, givenBack atomic.Int64
}

func (b *budget) used() int64 { return b.taken.Load() - b.givenBack.Load() }

// exceeds reports whether bytes is over the limit. Working out the default reads
// every vocabulary's header, which few queries need.
func (b *budget) exceeds(bytes int64) bool {
	if b.limit > 0 {
		return bytes > b.limit
	}
	return bytes > leastMemory && bytes > b.collection.defaultMemory()
}

func (b *budget) refuse() {
	guard.Must(message.QueryMemory.With(b.allowed() >> 20).Under(ErrMemory))
}

func (b *budget) allowed() int64 {
	if b.limit > 0 {
		return b.limit
	}
	return b.collection.defaultMemory()
}

// defaultMemory returns the budget of a query that is given none.
func (c *Collection) defaultMemory() int64 {
	if c.memoryForSize.Load() == 0 {
		entries := int64(c.Documents)
		for _, s := range c.Segments {
			if !c.isolated { // or else a refusal would tell the size of the others' vocabulary
				entries += int64(s.Symbols())
			}
		}
		c.memoryForSize.Store(max(leastMemory, memoryPerWord*int64(c.Words), memoryPerEntry*entries))
	}
	return c.memoryForSize.Load()
}

// SpareMemory returns the bytes that the query may still be charged, for work that
// can take more time in less memory.
func (s *Search) SpareMemory() int {
	return int(min(s.budget.allowed()-s.budget.used(), math.MaxInt))
}

// Charge counts memory that is kept until the query ends, and ends the work with
// [ErrMemory] if that is over its budget. A negative amount gives memory back.
func (r *request) Charge(bytes int) {
	b := r.budget
	if bytes < 0 {
		b.givenBack.Add(int64(-bytes))
	} else if b.exceeds(b.taken.Add(int64(bytes)) - b.givenBack.Load()) {
		b.refuse()
	}
}

// Charge counts memory that a Question takes for its partial result, and ends the
// work with [ErrMemory] if that is over the query's budget. It is given back
// once the result is merged, so the merge charges the Search for what it keeps.
func (s *Searcher) Charge(bytes int) {
	s.partial += bytes
	s.request.Charge(bytes)
}

// settle gives back what the latest partial result was charged.
func (s *Searcher) settle() {
	if s.partial != 0 {
		s.Charge(-s.partial)
	}
}

// hold counts memory that the view keeps until its next plan.
func (v *view) hold(bytes int) {
	v.held.Add(int64(bytes))
	v.searcher.request.Charge(bytes)
}

// holdOnly gives back all but so much of that.
func (v *view) holdOnly(bytes int64) {
	if held := v.held.Load(); held != bytes {
		v.hold(int(bytes - held))
	}
}

// shed forgets what the searcher has worked out, if memory is getting short. The
// next question works it out again, so a query need not fit all segments at once.
func (s *Searcher) shed() {
	if !s.budget.exceeds(2 * s.budget.used()) {
		return
	}
	byLanguage := s.views[0] != s.whole[0]
	for _, v := range slices.Concat(s.byLanguage, s.whole[:]) {
		v.holdOnly(0)
	}
	*s = Searcher{
		request: s.request, number: s.number, segment: s.segment, partial: s.partial,
		chosen: s.chosen, chosenCount: s.chosenCount, subcorpus: s.subcorpus, contenders: s.contenders,
	}
	s.start()
	if s.whole[0].restrict(); byLanguage {
		s.views = s.languageViews()
	}
}
