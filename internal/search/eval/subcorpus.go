package eval

import (
	"context"
	"slices"
	"sync"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/segment"
)

// A subcorpus is the documents that pass some filters. Its searchers treat the rest
// as deleted, so every question gets its answer for the subcorpus without knowing
// of it. Only the weights of words look beyond it.

// Within returns the documents that pass some filters as a collection of their own,
// with the same segments in the same order. It takes time by the documents.
func (c *Collection) Within(ctx context.Context, where []string) *Collection {
	// Filters need only the outlines. The search is never released, since the result keeps its sets.
	s := c.with(c.Segments).Survey(ctx, where...)
	segments := make([]*segment.Live, len(s.searchers))
	for i, in := range s.searchers {
		segments[i] = in.Segment()
	}
	return c.with(segments)
}

// Isolate is Within for a collection that knows only the fields of its own documents.
func (c *Collection) Isolate(ctx context.Context, where []string) *Collection {
	part := c.Within(ctx, where)
	part.fieldNames = sync.OnceValue(func() []string { return part.findFieldNames(nil, hasField) })
	part.isolated = true
	return part
}

// with returns a collection like c, of some segments on this machine.
func (c *Collection) with(segments []*segment.Live) *Collection {
	other := NewCollection(c.Dir, segments)
	other.fieldNames, other.isolated = c.fieldNames, c.isolated
	other.Memory.Store(c.Memory.Load())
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
		filter, err := s.filterParsers.Next().ParseFilter(text, s.collection.fieldNames)
		guard.Must(err)
		s.filters = append(s.filters, filter)
	}
}

// restricted reports whether there is a subcorpus.
func (r *request) restricted() bool { return len(r.filters) > 0 || r.band != nil }

// choose finds the segment's share of the subcorpus, unless that is the one that it found
// last: a reader asks many questions of one subcorpus.
func (s *Searcher) choose() {
	if s.subcorpus = nil; s.restricted() && !slices.Equal(s.chosenBy, s.where) {
		s.chosenBy = s.chosenBy[:0]
		v := s.whole[0]
		v.live, v.liveCount = v.stored, v.storedCount
		s.chosen = append(s.chosen[:0], v.stored...)
		for _, filter := range s.filters {
			v.forget(listDocuments)
			v.filter(v.planNode(filter, nil, false, false), s.chosen, v.liveCount)
		}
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

// Segment returns the searcher's segment, with only the subcorpus live.
func (s *Searcher) Segment() *segment.Live {
	if !s.restricted() {
		return s.segment
	}
	if s.subcorpus == nil {
		s.subcorpus = s.segment.Only(s.chosen)
	}
	return s.subcorpus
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
