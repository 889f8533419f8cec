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
	if limit == 0 {
		return nil, s.Count()
	}
	holding := s.statistics.Holding[:0]
	s.matching = s.matching[:0]
	for segment := range s.searchers {
		part := Ask(s, segment, wordCensus{})
		if total, holding = total+part.Matching, addCounts(holding, part.Holding); part.Matching > 0 {
			s.matching = append(s.matching, segment)
		}
	}
	s.statistics.Holding = holding
	s.Charge(refBytes * min(limit, total))
	s.top.reset(limit, 0)
	for _, segment := range s.matching {
		for _, hit := range Ask(s, segment, bestHits{limit, s.top.threshold}) {
			s.top.offer(hit)
		}
	}
	return s.top.sorted(), total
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
type wordCensus struct{}

type censusShare struct {
	Matching int   // documents
	Holding  []int // see Statistics
}

func (wordCensus) Answer(s *Searcher) (share censusShare) {
	s.tally()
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

// tally finds the documents that match, and how often each leaf does in each.
func (s *Searcher) tally() {
	if s.stage == tallied {
		return
	}
	for _, v := range s.views {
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
}

func (q bestHits) Answer(s *Searcher) []Hit {
	s.tally()
	s.weigh()
	s.top.reset(q.Limit, q.Floor)
	for _, v := range s.views {
		if v.total > 0 {
			s.rank(v)
		}
	}
	s.views[0].hold(refBytes * len(s.top.hits))
	s.stage = ranked
	return s.top.hits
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
