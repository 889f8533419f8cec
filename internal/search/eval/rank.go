package eval

import (
	"cmp"
	"math"
	"slices"

	"github.com/ctsearch/ctsearch/internal/base/packed"
	"github.com/ctsearch/ctsearch/internal/search/query"
	"github.com/ctsearch/ctsearch/internal/segment/postings"
)

// Hit is a document and its score.
type Hit struct {
	Document
	Score float64
}

// Top returns the best documents by BM25, at most limit, and how many match.
// The hits are valid until Release.
func (s *Searcher) Top(limit int) (hits []Hit, total int) {
	if len(s.views) == 0 || limit == 0 {
		return nil, s.Count()
	}
	for _, v := range s.views {
		v.plan(tallyMatches)
		for _, leaf := range v.leaves {
			if leaf.listed() && len(leaf.words[0].terms) > 1 {
				v.tally(leaf)
			}
		}
		total += v.evaluate()
	}
	if total == 0 {
		return nil, 0
	}
	s.weigh()
	s.top.reset(limit)
	for _, v := range s.views {
		if v.total > 0 {
			s.rank(v)
		}
	}
	return s.top.sorted(), total
}

// weigh gives each leaf the sum of its words' weights in the whole collection.
func (s *Searcher) weigh() {
	s.weights, s.order = s.weights[:0], s.order[:0]
	for i, leaf := range s.views[0].leaves {
		weight := 0.0
		for j := range leaf.words {
			holding := 0
			for _, v := range s.views {
				holding += v.weighed(v.leaves[i], v.leaves[i].words[j])
			}
			weight += postings.Weight(holding, s.collection.Documents)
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
	return v.holding(w)
}

// soughtEverywhere reports whether no other clause narrowed a leaf's documents.
func (v *view) soughtEverywhere(leaf *clause) bool {
	return leaf == v.root || v.root.node.Op == query.Or && slices.Contains(v.root.children, leaf)
}

// scorer reads one leaf's frequencies, from its tally or else its one list.
type scorer struct {
	leaf   *clause
	weight float64
	rest   float64 // the sum of the weights of the scorers after it
	list   postings.Cursor
	at     int // in the tally
}

func (sc *scorer) rewind(v *view) {
	if sc.at = 0; !sc.leaf.tallied {
		sc.list.Open(v.segment.Postings(), sc.leaf.words[0].terms[0].list)
	}
}

// frequency is asked about documents in ascending order.
func (sc *scorer) frequency(document int) uint32 {
	leaf := sc.leaf
	if leaf.branch != nil && !leaf.countsIn(document) {
		return 0
	}
	if !leaf.tallied {
		return sc.list.Frequency(document)
	}
	skip, found := slices.BinarySearch(leaf.documents[sc.at:], uint32(document))
	if sc.at += skip; !found {
		return 0
	}
	return leaf.counts[sc.at]
}

// ranker scores the result of one view.
//
// It takes the leaves heaviest first, and with each the documents that no
// earlier one had. Once the leaves left cannot add up to a place among the best,
// the documents that only they have are never looked at.
type ranker struct {
	view    *view
	top     *topHits
	norm    postings.Norm
	lengths packed.Array
}

// boundSlack keeps rounding from cutting off a document that ties.
const boundSlack = 1 + 1e-12

func (s *Searcher) rank(v *view) {
	s.scorers.used = 0
	for _, i := range s.order {
		if leaf := v.leaves[i]; len(leaf.documents) > 0 || leaf.listed() && leaf.estimate > 0 {
			sc := s.scorers.next()
			sc.leaf, sc.weight = leaf, s.weights[i]
		}
	}
	scorers, rest := s.scorers.inUse(), 0.0
	for _, sc := range slices.Backward(scorers) {
		sc.rest, rest = rest*boundSlack, rest+sc.weight
	}
	r := ranker{v, &s.top, s.collection.norm, v.segment.Documents.Words.Array()}
	for i, sc := range scorers {
		const postingsPerProbe = 8
		if sc.weight+sc.rest < r.top.threshold {
			return
		}
		if v.total*postingsPerProbe < sc.leaf.estimate && !sc.leaf.tallied {
			r.probe(scorers[i:])
			return
		}
		v.alive()
		r.lead(sc, scorers[i+1:])
	}
	if v.result != nil && r.top.threshold <= 0 {
		r.probe(nil) // what matches through NOT or path: alone has no score
	}
}

// probe scores every document still in the result.
func (r *ranker) probe(scorers []*scorer) {
	for _, sc := range scorers {
		sc.rewind(r.view)
	}
	result := r.view.result
	for document := result.Next(0); document >= 0; document = result.Next(document + 1) {
		r.finish(document, r.norm.Penalty(r.lengths.Get(document)), 0, scorers)
	}
}

// finish adds the other leaves to a document's score, while it has a chance.
func (r *ranker) finish(document int, penalty, score float64, others []*scorer) {
	for _, sc := range others {
		if score+sc.weight+sc.rest < r.top.threshold {
			return
		}
		if frequency := sc.frequency(document); frequency > 0 {
			score += postings.Score(sc.weight, penalty, frequency)
		}
	}
	if score >= r.top.threshold {
		r.top.offer(Hit{Document{r.view, document, r.view.segment.Documents.Sequence(document)}, score})
	}
}

// lead scores the documents of one leaf.
func (r *ranker) lead(sc *scorer, others []*scorer) {
	sc.rewind(r.view)
	bounds := sc.list.Bounds()
	if sc.leaf.tallied || bounds == nil {
		r.sweep(sc, others, 0, math.MaxUint8)
		return
	}
	// The most promising blocks go first, so the threshold rules out most others.
	var census [math.MaxUint8 + 1]int32
	for _, bound := range bounds {
		census[bound]++
	}
	promising := 0
	for blocks := int(census[0]); blocks < r.top.limit && promising < math.MaxUint8; blocks += int(census[promising]) {
		promising++
	}
	r.sweep(sc, others, 0, promising)
	if promising < r.worstBound(sc) {
		sc.rewind(r.view)
		r.sweep(sc, others, promising+1, math.MaxUint8)
	}
}

func (r *ranker) worstBound(sc *scorer) int {
	table := r.view.segment.Documents
	return postings.WorstBound((r.top.threshold-sc.rest)/sc.weight, postings.NewNorm(table.TotalWords, table.Count), r.norm)
}

// sweep scores the blocks whose bounds lie in [best, worst].
func (r *ranker) sweep(sc *scorer, others []*scorer, best, worst int) {
	for _, other := range others {
		other.rewind(r.view)
	}
	if sc.leaf.tallied {
		r.score(sc, others, sc.leaf.documents, sc.leaf.counts)
		return
	}
	bounds := sc.list.Bounds()
	if bounds != nil {
		worst = min(worst, r.worstBound(sc))
	}
	for block := range sc.list.Blocks() {
		if bounds != nil && (int(bounds[block]) > worst || int(bounds[block]) < best) {
			continue
		}
		threshold := r.top.threshold
		documents, frequencies := sc.list.Block(block)
		if r.score(sc, others, documents, frequencies); bounds != nil && r.top.threshold != threshold {
			worst = min(worst, r.worstBound(sc))
		}
	}
}

func (r *ranker) score(sc *scorer, others []*scorer, documents, frequencies []uint32) {
	result, branched := r.view.result, sc.leaf.branch != nil
	for i, number := range documents {
		document := int(number)
		if result != nil {
			if !result.Has(document) || branched && !sc.leaf.countsIn(document) {
				continue
			}
			result.Remove(document)
		}
		penalty := r.norm.Penalty(r.lengths.Get(document))
		if score := postings.Score(sc.weight, penalty, frequencies[i]); score+sc.rest >= r.top.threshold {
			r.finish(document, penalty, score, others)
		}
	}
}
