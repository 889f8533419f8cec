package eval

import (
	"context"
	"slices"
	"sync"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/query"
	"github.com/ctsearch/ctsearch/internal/segment"
)

// A subcorpus is the text that passes some filters: a set of documents and, where a filter tests
// regions, some stretches of them. Its searchers treat the other documents as deleted, and keep
// every stream to the stretches, so a question gets its answer for the subcorpus without knowing
// of it. Only the weights of words look beyond it.

// Within returns the documents that pass some filters as a collection of their own,
// with the same segments in the same order. It takes time by the documents. Its sizes are
// those of whole documents, and only its Segments know of stretches.
func (c *Collection) Within(ctx context.Context, where []string) *Collection {
	// Filters need only the outlines. The search is never released, since the result keeps its sets.
	s := c.with(c.Segments).Survey(ctx, where...)
	segments := make([]*segment.Live, len(s.searchers))
	for i, in := range s.searchers {
		segments[i] = in.unmeasured()
	}
	return c.with(segments)
}

// Isolate is Within for a collection that knows only the fields of its own documents.
func (c *Collection) Isolate(ctx context.Context, where []string) *Collection {
	part := c.Within(ctx, where)
	part.names, part.isolated = sync.OnceValue(part.findNames), true
	return part
}

// ChoosesStretches reports whether some filters test regions.
func (c *Collection) ChoosesStretches(ctx context.Context, where []string) bool {
	return slices.ContainsFunc(where, func(text string) bool {
		guard.Alive(ctx)
		filter, err := new(query.Parser).ParseFilter(text, c.naming)
		guard.Must(err)
		return filter.TestsRegions()
	})
}

// ChoosesStretches is the same for those of the subcorpus.
func (s *Search) ChoosesStretches() bool {
	return slices.ContainsFunc(s.filters, (*query.Node).TestsRegions)
}

// with returns a collection like c, of some segments on this machine.
func (c *Collection) with(segments []*segment.Live) *Collection {
	other := NewCollection(c.Dir, segments)
	other.names, other.isolated = c.names, c.isolated
	other.Inherit(c)
	return other
}

// parseFilters parses each text alone, so that none can change how another reads. It keeps
// the filters that it parsed last, as choose keeps their documents.
func (s *Search) parseFilters(where []string) {
	if slices.Equal(s.where, where) {
		return
	}
	s.where, s.filters = append(s.where[:0], where...), s.filters[:0]
	s.filterParsers.Keep(0)
	for _, text := range where {
		filter, err := s.filterParsers.Next().ParseFilter(text, s.collection.naming)
		guard.Must(err)
		s.filters = append(s.filters, filter)
	}
}

// restricted reports whether there is a subcorpus.
func (r *request) restricted() bool { return len(r.filters) > 0 || r.band != nil }

// choose finds the segment's share of the subcorpus, unless that is the one that it found
// last: a reader asks many questions of one subcorpus.
func (s *Searcher) choose() {
	if s.subcorpus = nil; !s.restricted() {
		s.stretches, s.chosenBy = nil, s.chosenBy[:0]
	} else if !slices.Equal(s.chosenBy, s.where) {
		s.chosenBy, s.stretches, s.stretchWords = s.chosenBy[:0], nil, -1
		v := s.whole[0]
		v.live, v.liveCount = v.stored, v.storedCount
		s.chosen = append(s.chosen[:0], v.stored...)
		v.forget(listDocuments)
		s.stretches = v.keep(s.filters, s.chosen, nil)
		s.chosenBy, s.chosenCount = append(s.chosenBy, s.where...), s.chosen.Count()
	}
	s.whole[0].restrict()
}

// restrict leaves in view only the documents of the subcorpus.
func (v *view) restrict() {
	switch s := v.searcher; {
	case !s.restricted():
		v.live, v.liveCount = v.stored, v.storedCount
	case v == s.whole[0]:
		v.live, v.liveCount = s.chosen, s.chosenCount
	default:
		v.chosen = append(v.chosen[:0], v.stored...)
		v.chosen.And(s.chosen)
		v.live, v.liveCount = v.chosen, v.chosen.Count()
	}
}

// Segment returns the searcher's segment, with only the subcorpus live. Its Words are those
// of the subcorpus, and its Bytes those of whole documents.
func (s *Searcher) Segment() *segment.Live {
	in := s.unmeasured()
	if s.stretches != nil {
		if s.stretchWords < 0 {
			s.stretchWords = s.wordsIn(s.stretches)
		}
		in.Words = s.stretchWords
	}
	return in
}

func (s *Searcher) unmeasured() *segment.Live {
	if !s.restricted() {
		return s.segment
	}
	if s.subcorpus == nil {
		s.subcorpus = s.segment.Only(s.chosen)
		s.subcorpus.Stretches = s.stretches
	}
	return s.subcorpus
}

// WordsOf counts those of a document that are in the subcorpus.
func (s *Searcher) WordsOf(document int) int {
	if s.stretches == nil {
		return s.segment.Documents.Words.Get(document)
	}
	return s.wordsIn(s.stretches.Touching(s.segment.Text(document).Span))
}

func (s *Searcher) wordsIn(stretches segment.Stretches) (words int) {
	const stretchesPerLook = 1024
	for some := range slices.Chunk(stretches, stretchesPerLook) {
		guard.Alive(s.ctx)
		words += s.whole[0].matcher.Reader().WordsIn(some)
	}
	return words
}

// Extent is the size of some documents.
type Extent struct{ Documents, Words int }

// Extent measures the subcorpus, or without one the collection.
func (s *Search) Extent() (total Extent) {
	pollAll(s, extentQuestion{}, func(_ int, part Extent) {
		total.Documents, total.Words = total.Documents+part.Documents, total.Words+part.Words
	})
	return total
}

type extentQuestion struct{}

func (extentQuestion) Answer(s *Searcher) Extent { return Extent{s.Segment().Count, s.Segment().Words} }
