package eval

import (
	"cmp"
	"slices"

	"github.com/ctsearch/ctsearch/internal/search/operator"
	"github.com/ctsearch/ctsearch/internal/search/query"
	"github.com/ctsearch/ctsearch/internal/segment/postings"
)

// This file ranks by BM25 and by what a reader favours beside it: the words in the
// form typed, together, or in the title. docs/internals/heuristics.md has the formula.

// typedPart is how much of a term's BM25 only the form typed can earn.
const typedPart = 0.25

// TopFavoured is Top under that ranking. Show then prefers the places that it favoured.
func (s *Search) TopFavoured(limit int) (hits []Hit, total int) {
	if limit == 0 || s.root.Op == query.CQL { // which says itself what form and order it wants
		return s.Top(limit)
	}
	total = s.favouredCensus()
	s.Charge(refBytes * min(limit, total))
	s.top.reset(limit, 0)
	poll(s, s.matching, func() favouredHits { return favouredHits{limit, s.top.threshold} }, func(_ int, hits []Hit) {
		for _, hit := range hits {
			s.top.offer(hit)
		}
	})
	return s.top.sorted(), total
}

// favouredCensus fills the statistics, and counts the documents that match. It puts
// first the segments that have most of the rare words, so that the others, such as
// those of another language, start with a high score to beat.
func (s *Search) favouredCensus() (total int) {
	var holding, typed []int
	shares := make([][]int, len(s.collection.Segments))
	s.matching = s.matching[:0]
	pollAll(s, typedCensus{}, func(segment int, part typedShare) {
		total, holding, typed = total+part.Matching, addCounts(holding, part.Holding), addCounts(typed, part.Typed)
		if part.Matching > 0 {
			s.Charge(8 * len(part.Typed))
			s.matching, shares[segment] = append(s.matching, segment), part.Typed
		}
	})
	s.statistics.Holding, s.statistics.Typed = holding, typed
	promise := make([]float64, len(shares))
	for segment, share := range shares {
		for i, count := range share {
			promise[segment] += postings.Weight(typed[i], s.statistics.Documents) * float64(count) / float64(max(typed[i], 1))
		}
	}
	slices.SortStableFunc(s.matching, func(a, b int) int { return cmp.Compare(promise[b], promise[a]) })
	return total
}

// favouredHits is bestHits under that ranking.
type favouredHits struct {
	Limit int
	Floor float64
}

func (q favouredHits) Answer(s *Searcher) []Hit {
	s.tally()
	s.weigh()
	s.top.reset(q.Limit, q.Floor)
	for _, v := range s.views {
		if v.total > 0 {
			v.favours().rank(&s.top)
		}
	}
	return s.ownHits()
}

// favours is a view's plan for that ranking.
type favours struct {
	view   *view
	norm   postings.Norm
	terms  []favouredTerm // beside the leaves
	words  []favouredWord // those of the leaves, in the order typed
	pairs  []pair         // heaviest first
	whole  *wholeQuery    // nil if the pairs say as much
	titles *titles        // nil if the segment has none

	top     *topHits
	waiting *waitingRoom
}

type favouredTerm struct {
	leaf, typed         *clause // one and the same if the leaf has no other forms
	weight, typedWeight float64
	// presence is what the form typed earns by being there at all.
	presence float64
	matches  *operator.Stream // of typed; made when first needed
	scorer   *scorer          // of leaf, or nil if the view has no match of it
	termCounts
}

// termCounts are a term's in the current document, or 0 if it does not count there. The
// second is set only if the term has other forms, and typedIsKnown.
type termCounts struct{ frequency, typedFrequency uint32 }

type favouredWord struct {
	*word
	term    *favouredTerm
	weight  float64
	matches *operator.Stream // made when first needed
}

// favours returns the plan of a view that has been tallied.
func (v *view) favours() *favours {
	if v.favoured != nil {
		return v.favoured
	}
	const planBytes = 256 // for each word, with its term and pairs
	statistics := &v.searcher.statistics
	v.hold(planBytes * len(statistics.Holding))
	f := &favours{view: v, norm: postings.NewNorm(statistics.Words, statistics.Documents), terms: make([]favouredTerm, len(v.leaves))}
	for i, leaf := range v.leaves {
		t := &f.terms[i]
		t.leaf, t.typed = leaf, v.asTyped(leaf)
		for _, w := range leaf.words {
			weight := postings.Weight(statistics.Holding[len(f.words)], statistics.Documents)
			t.weight += weight
			t.typedWeight += postings.Weight(statistics.Typed[len(f.words)], statistics.Documents)
			f.words = append(f.words, favouredWord{word: w, term: t, weight: weight})
		}
		t.presence = t.typedWeight / float64(len(v.leaves))
	}
	f.pairs, f.whole, f.titles, v.favoured = pairUp(f.words), f.joinUp(), newTitles(v, f.words), f
	return f
}

// score returns what the term earns by its matches, of which some are in the form typed.
func (t *favouredTerm) score(penalty float64, typed uint32) float64 {
	score := postings.Score((1-typedPart)*t.weight, penalty, t.frequency)
	if typed > 0 {
		score += postings.Score(typedPart*t.typedWeight, penalty, typed) + t.presence
	}
	return score
}

// typedIsKnown reports whether the form typed can be counted without reading.
func (t *favouredTerm) typedIsKnown() bool {
	return t.typed.listed() || t.typed.tallied || t.typed.estimate == 0
}

// mostTyped returns the most matches in the form typed that the term can have in the
// current document, and whether it is sure to have them.
func (t *favouredTerm) mostTyped() (_ uint32, sure bool) {
	if t.typed != t.leaf && t.typedIsKnown() {
		return t.typedFrequency, true
	}
	return t.frequency, t.typed == t.leaf
}

func (f *favours) penalty(document int) float64 {
	return f.norm.Penalty(f.view.segment.Documents.Words.Get(document))
}

// score reads the current document, unless it falls short of its ceiling by more than margin.
// The order of the sum depends only on the query and the statistics.
func (f *favours) score(document int, margin float64) (score float64, reached bool) {
	earn := func(earned, most float64) bool {
		score, margin = score+earned, margin-(most-earned)
		return margin >= 0
	}
	if f.titles != nil && !earn(f.titles.score(document)) {
		return 0, false
	}
	penalty, text := f.penalty(document), f.view.segment.Text(document).Span
	for i := range f.terms {
		t := &f.terms[i]
		if t.leaf.twinHolds(document) {
			score += t.weight
		}
		if t.frequency == 0 {
			continue
		}
		typed, sure := t.mostTyped()
		most := t.score(penalty, typed)
		if !sure {
			typed = uint32(f.typedMatches(t).CountIn(text, true))
		}
		if !earn(t.score(penalty, typed), most) {
			return 0, false
		}
	}
	if f.whole != nil && f.hasEveryTerm() {
		if _, found := f.findWhole(text); found {
			score += f.whole.weight
		} else if !earn(0, f.whole.weight) {
			return 0, false
		}
	}
	for _, p := range f.pairs {
		if p.possible() {
			if closeness, _ := f.closest(p, text); !earn(float64(p.weight*closeness), p.weight) {
				return 0, false
			}
		}
	}
	return score, true
}

func (f *favours) typedMatches(t *favouredTerm) *operator.Stream {
	if t.matches == nil {
		t.matches = f.view.matcher.stream(t.typed)
	}
	return t.matches
}
