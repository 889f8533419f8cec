package eval

import (
	"cmp"
	"slices"

	"github.com/ctsearch/ctsearch/internal/search/query"
	"github.com/ctsearch/ctsearch/internal/segment/postings"
)

// Hit is a document and its score.
type Hit struct {
	Ref
	Score float64
}

// Top returns the best documents by BM25, at most limit, and how many match.
// The hits are valid until Release.
func (s *Search) Top(limit int) (hits []Hit, total int) {
	hits, total, _ = s.best(limit, false)
	return hits, total
}

// TopPruned is Top, but may leave unread the documents that cannot be hits. Unless total is
// then exact, it counts only those that were read.
func (s *Search) TopPruned(limit int) (hits []Hit, total int, exact bool) {
	return s.best(limit, s.prunable())
}

func (s *Search) best(limit int, prune bool) (hits []Hit, total int, exact bool) {
	if limit == 0 {
		return nil, s.Count(), true
	}
	holding, candidates := s.statistics.Holding[:0], 0
	s.matching = s.matching[:0]
	pollAll(s, wordCensus{prune}, func(segment int, part censusShare) {
		if candidates, holding = candidates+part.Matching, addCounts(holding, part.Holding); part.Matching > 0 {
			s.matching = append(s.matching, segment)
		}
	})
	s.statistics.Holding, prune, exact = holding, prune && candidates > leastPruned, true
	s.Charge(refBytes * min(limit, candidates))
	s.top.reset(limit, 0)
	poll(s, s.matching, func() bestHits { return bestHits{limit, s.top.threshold, prune} }, func(_ int, part bestShare) {
		for _, hit := range part.Hits {
			s.top.offer(hit)
		}
		total, exact = total+part.Matching, exact && part.Unread == 0
	})
	return s.top.sorted(), total, exact
}

// addCounts adds to sums, which may still be empty, as many counts.
func addCounts(sums, counts []int) []int {
	if len(sums) == 0 {
		return append(sums, counts...)
	}
	for i, count := range counts {
		sums[i] += count
	}
	return sums
}

// wordCensus asks for a segment's share of what the scores depend on.
type wordCensus struct {
	// Unread takes for matching the documents that have the words of a prunable query.
	Unread bool
}

type censusShare struct {
	Matching int   // documents
	Holding  []int // see Statistics
}

func (q wordCensus) Answer(s *Searcher) (share censusShare) {
	s.evaluate(q.Unread)
	s.holding = s.holding[:0]
	for i, leaf := range s.views[0].leaves {
		for j := range leaf.words {
			holding := 0
			for _, v := range s.views {
				holding += v.weighed(v.leaves[i], v.leaves[i].words[j])
			}
			s.holding = append(s.holding, holding)
		}
	}
	for _, v := range s.views {
		share.Matching += v.total
	}
	share.Holding = s.holding
	return share
}

// evaluate tallies, or if it may and has not yet, only narrows.
func (s *Searcher) evaluate(unread bool) {
	if unread && s.stage != tallied {
		s.narrow()
	} else {
		s.tally()
	}
}

// tally finds the documents that match, and how often each leaf does in each.
func (s *Searcher) tally() {
	if s.stage == tallied {
		return
	}
	resume := s.stage == narrowed
	for _, v := range s.views {
		if resume {
			if v.total > 0 {
				v.total = v.scan(v.root, v.result)
			}
			continue
		}
		v.plan(tallyMatches)
		for _, leaf := range v.leaves {
			if leaf.listed() && len(leaf.words[0].terms) > 1 {
				v.tally(leaf)
			}
		}
		v.evaluate()
	}
	s.stage = tallied
}

// bestHits asks for a segment's best documents, in any order. It may leave out
// those that score under Floor, which other segments have beaten already.
type bestHits struct {
	Limit int
	Floor float64
	Prune bool
}

type bestShare struct {
	Hits []Hit
	// Matching counts the documents that are known to match, and Unread those that may.
	Matching, Unread int
}

func (q bestHits) Answer(s *Searcher) (share bestShare) {
	s.evaluate(q.Prune)
	s.weigh()
	s.top.reset(q.Limit, q.Floor)
	for _, v := range s.views {
		read, matching := v.total, v.total
		switch {
		case v.total == 0:
		case s.stage == narrowed:
			read, matching = s.rankPruned(v)
		default:
			s.rank(v)
		}
		share.Matching, share.Unread = share.Matching+matching, share.Unread+v.total-read
	}
	share.Hits = s.ownHits()
	return share
}

// weigh gives each leaf the sum of its words' weights in the whole collection.
func (s *Searcher) weigh() {
	s.weights, s.order = s.weights[:0], s.order[:0]
	holding := s.statistics.Holding
	for i, leaf := range s.views[0].leaves {
		weight := 0.0
		for range leaf.words {
			weight, holding = weight+postings.Weight(holding[0], s.statistics.Documents), holding[1:]
		}
		s.weights, s.order = append(s.weights, weight), append(s.order, i)
	}
	slices.SortStableFunc(s.order, func(a, b int) int { return cmp.Compare(s.weights[b], s.weights[a]) })
}

// weighed returns the documents that decide a word's weight. An exact spelling
// weighs as its folded form does, which needs no scan. Any other word weighs by
// the documents that it matches, since which of its terms a segment lists depends
// on the spellings that happen to be there.
func (v *view) weighed(leaf *clause, w *word) int {
	switch {
	case leaf.cql != nil:
		return v.holdingTokens(leaf)
	case w.source.Kind == query.Exact:
		if len(w.terms) == 0 && v.findTerm(w.source.Folded) {
			w = v.newWord(w.source)
			v.addTerm(w)
		}
	case w.partial && len(leaf.words) == 1 && v.soughtEverywhere(leaf):
		return len(leaf.documents)
	case w.partial:
		return v.holdingSpelt(w)
	}
	return v.holding(w, v.stored, v.storedCount)
}

// soughtEverywhere reports whether neither a subcorpus nor another clause narrowed a
// leaf's documents.
func (v *view) soughtEverywhere(leaf *clause) bool {
	return v.liveCount == v.storedCount && (leaf == v.root || v.root.node.Op == query.Or && slices.Contains(v.root.children, leaf))
}
