package eval

import (
	"maps"
	"slices"

	"github.com/ctsearch/ctsearch/internal/base/guard"
	"github.com/ctsearch/ctsearch/internal/base/parallel"
)

// A Question is answered by one segment alone. Both it and its partial result
// are plain data, with no pointer into a segment.
type Question[Partial any] interface {
	Answer(*Searcher) Partial
}

// Ref names a document of the collection.
type Ref struct {
	Segment, Number int
	// Sequence is its place in the order of adding.
	Sequence uint64
}

func (r Ref) segment() int { return r.Segment }

// located is any type that embeds a Ref.
type located interface{ segment() int }

// Ask puts a question to one segment, on the calling goroutine.
func Ask[Partial any, Q Question[Partial]](s *Search, segment int, question Q) Partial {
	in := s.searchers[segment]
	guard.Alive(s.ctx)
	in.settle()
	partial := question.Answer(in)
	in.shed()
	return partial
}

// Gather puts a question to every segment, on every core, and passes the partial
// results to merge in the order of the segments.
func Gather[Partial any](s *Search, question Question[Partial], merge func(Partial)) {
	merged := 0
	askEach(s, len(s.searchers), func(segment int) Partial { return Ask(s, segment, question) }, func(partial Partial) {
		merge(partial)
		s.searchers[merged].settle()
		merged++
	})
}

// Scatter is Gather for a question about some items, of which each segment is
// given its own. A segment that has none is not asked.
func Scatter[Item located, Partial any](s *Search, items []Item, about func([]Item) Question[Partial], merge func(Partial)) {
	shares := make(map[int][]Item)
	for _, item := range items {
		shares[item.segment()] = append(shares[item.segment()], item)
	}
	asked, merged := slices.Sorted(maps.Keys(shares)), 0
	askEach(s, len(asked), func(turn int) Partial { return Ask(s, asked[turn], about(shares[asked[turn]])) }, func(partial Partial) {
		merge(partial)
		s.searchers[asked[merged]].settle()
		merged++
	})
}

// Fetch is Scatter for a question that has an answer for each item. It returns
// them in the order of the items.
func Fetch[Item located, Answer any](s *Search, items []Item, about func([]Item) Question[[]Answer]) []Answer {
	places := make([]int, len(items)) // of the items, in the order in which their answers come
	for i := range places {
		places[i] = i
	}
	slices.SortStableFunc(places, func(a, b int) int { return items[a].segment() - items[b].segment() })
	answers := make([]Answer, len(items))
	Scatter(s, items, about, func(partial []Answer) {
		for _, answer := range partial {
			answers[places[0]], places = answer, places[1:]
		}
	})
	return answers
}

func askEach[Partial any](s *Search, count int, ask func(int) Partial, merge func(Partial)) {
	guard.Must(parallel.Ordered(s.ctx, count, func() parallel.Worker[Partial] {
		return func(job int, emit func(Partial) error) error {
			var partial Partial
			if err := guard.Run(s.collection.Dir, func() { partial = ask(job) }); err != nil {
				return err
			}
			return emit(partial)
		}
	}, func(partial Partial) error {
		merge(partial)
		return nil
	}))
}
