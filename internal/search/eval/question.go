package eval

import (
	"maps"
	"slices"

	"github.com/ctsearch/ctsearch/internal/base/parallel"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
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

// Ask puts a question to one segment.
func Ask[Partial any](s *Search, segment int, question Question[Partial]) (answer Partial) {
	poll(s, []int{segment}, func() Question[Partial] { return question }, func(_ int, partial Partial) { answer = partial })
	return answer
}

// askHere puts a question to one segment, on the calling goroutine.
func askHere[Partial any, Q Question[Partial]](s *Search, segment int, question Q) Partial {
	in := s.searchers[segment]
	guard.Alive(s.ctx)
	in.settle()
	partial := question.Answer(in)
	in.shed()
	return partial
}

// poll is for questions with small answers, most of which take less time than waking a
// core. It asks some segments in turn, so a question may use what has been merged so far.
// It must not need that, since other machines are asked all at once.
func poll[Partial any, Q Question[Partial]](s *Search, segments []int, question func() Q, merge func(segment int, partial Partial)) {
	if s.session != nil {
		askRemotely(s, segments, len(segments), func(int) Question[Partial] { return question() }, merge)
		return
	}
	for _, segment := range segments {
		merge(segment, askHere(s, segment, question()))
		s.searchers[segment].settle()
	}
}

// pollAll is poll for one question to every segment.
func pollAll[Partial any, Q Question[Partial]](s *Search, question Q, merge func(segment int, partial Partial)) {
	poll(s, s.collection.numbers, func() Q { return question }, merge)
}

// Gather puts a question to every segment, on every core, and passes the partial
// results to merge in the order of the segments.
func Gather[Partial any](s *Search, question Question[Partial], merge func(Partial)) {
	spread(s, s.collection.numbers, func(int) Question[Partial] { return question }, merge)
}

// Scatter is Gather for a question about some items, of which each segment is
// given its own. A segment that has none is not asked.
func Scatter[Item located, Partial any](s *Search, items []Item, about func([]Item) Question[Partial], merge func(Partial)) {
	shares := make(map[int][]Item)
	for _, item := range items {
		shares[item.segment()] = append(shares[item.segment()], item)
	}
	spread(s, slices.Sorted(maps.Keys(shares)), func(segment int) Question[Partial] { return about(shares[segment]) }, merge)
}

func spread[Partial any](s *Search, segments []int, question func(segment int) Question[Partial], merge func(Partial)) {
	if s.session != nil {
		askRemotely(s, segments, firstWave, question, func(_ int, partial Partial) { merge(partial) })
		return
	}
	merged := 0
	askEach(s, len(segments), func(turn int) Partial { return askHere(s, segments[turn], question(segments[turn])) }, func(partial Partial) {
		merge(partial)
		s.searchers[segments[merged]].settle()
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
