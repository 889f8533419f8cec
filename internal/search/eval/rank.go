package eval

import (
	"math"
	"math/bits"
	"slices"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/guarded/packed"
	"github.com/ctsearch/ctsearch/internal/segment/postings"
)

// scorer reads one leaf's frequencies, from its tally or else its one list.
type scorer struct {
	leaf    *clause
	weight  float64
	rest    float64 // the sum of the weights of the scorers after it
	list    postings.Cursor
	at      int        // in the tally
	found   uint32     // in the latest document
	holders bitset.Set // unless nil, has the leaf's documents

	// These are for favours. bonus is what a document may earn beside, at this turn or an earlier.
	bonus float64
	turn  int
	into  *uint32 // takes what is found
}

func (sc *scorer) rewind(v *view) {
	if sc.at, sc.holders = 0, nil; sc.leaf.listed() {
		sc.holders = sc.leaf.words[0].documents
	}
	if !sc.leaf.tallied {
		sc.list.Open(v.segment.Postings(), sc.leaf.words[0].terms[0].list)
	}
}

// frequency is asked about documents in ascending order.
func (sc *scorer) frequency(document int) uint32 {
	leaf := sc.leaf
	if sc.holders != nil && !sc.holders.Has(document) || leaf.branch != nil && !leaf.countsIn(document) {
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

	favours *favours  // unless nil, scores the documents that the ranker finds
	left    []*scorer // the one that leads, and those after it
	bonus   float64   // of those
}

func (v *view) ranker(top *topHits) ranker {
	statistics := &v.searcher.statistics
	return ranker{view: v, top: top, norm: postings.NewNorm(statistics.Words, statistics.Documents), lengths: v.segment.Documents.Words.Array()}
}

// needed returns what the scorers must add up to.
func (r *ranker) needed() float64 { return r.top.threshold - r.bonus }

// postingsPerProbe are decoded in the time of finding one document's frequency.
const postingsPerProbe = 12

// boundSlack keeps rounding from cutting off a document that ties.
const boundSlack = 1 + 1e-12

func (s *Searcher) rank(v *view) {
	s.scorers.Keep(0)
	for _, i := range s.order {
		leaf := v.leaves[i]
		if leaf.twin != nil && v.tallyTwin(leaf.twin) {
			sc := s.scorers.Next()
			sc.leaf, sc.weight = leaf.twin, s.weights[i]
		}
		if len(leaf.documents) > 0 || leaf.listed() && leaf.estimate > 0 {
			sc := s.scorers.Next()
			sc.leaf, sc.weight = leaf, s.weights[i]
		}
	}
	r := v.ranker(&s.top)
	r.rank(s.scorers.InUse())
}

func (r *ranker) rank(scorers []*scorer) {
	v, rest, bonus := r.view, 0.0, 0.0
	for _, sc := range slices.Backward(scorers) {
		sc.rest, rest = rest*boundSlack, rest+sc.weight
		if r.favours != nil {
			bonus += sc.bonus
			sc.bonus = (bonus+rest)*ceilingSlack - rest
		}
	}
	for i, sc := range scorers {
		if r.left = scorers[i:]; r.favours != nil {
			r.bonus = sc.bonus
		}
		if sc.weight+sc.rest < r.needed() {
			break
		}
		if v.total*postingsPerProbe < sc.leaf.estimate && !sc.leaf.tallied && v.result != nil {
			r.probe()
			break
		}
		v.alive()
		if r.lead(sc, scorers[i+1:]); r.favours != nil {
			r.favours.readWaiting(r.top.limit)
		}
	}
	if r.favours != nil {
		r.favours.readWaiting(math.MaxInt)
	}
	if r.left, r.bonus = nil, 0; v.result != nil && r.top.threshold <= 0 {
		r.probe() // what matches through NOT or filters alone has no score
	}
}

// probe scores every document still in the result.
func (r *ranker) probe() {
	for _, sc := range r.left {
		sc.rewind(r.view)
	}
	result := r.view.result
	for document := result.Next(0); document >= 0; document = result.Next(document + 1) {
		r.finish(document, r.norm.Penalty(r.lengths.Get(document)), 0, r.left)
	}
	clear(result)
}

// finish adds the other leaves to a document's score, while it has a chance.
func (r *ranker) finish(document int, penalty, score float64, others []*scorer) {
	if len(others) > manyWords {
		r.view.alive()
	}
	for _, sc := range others {
		if score+sc.weight+sc.rest < r.needed() {
			return
		}
		if sc.found = sc.frequency(document); sc.found > 0 {
			score += postings.Score(sc.weight, penalty, sc.found)
		}
	}
	switch {
	case score < r.needed():
	case r.favours != nil:
		r.favours.consider(document, r.left)
	default:
		r.top.offerOwn(document, score)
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
	return postings.WorstBound((r.needed()-sc.rest)/sc.weight, postings.NewNorm(table.TotalWords, table.Count), r.norm)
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
		r.view.alive()
		threshold := r.top.threshold
		documents, frequencies := sc.list.Block(block)
		if r.score(sc, others, documents, frequencies); bounds != nil && r.top.threshold != threshold {
			worst = min(worst, r.worstBound(sc))
		}
	}
}

// score first sieves some postings by the leaf's own share. A document that fails may stay in
// the result, since the other leaves alone cannot lift it either.
func (r *ranker) score(sc *scorer, others []*scorer, documents, frequencies []uint32) {
	const sievedTogether = 64 // the threshold rises meanwhile
	v, branched := r.view, sc.leaf.branch != nil
	for len(documents) > 0 {
		count := min(len(documents), sievedTogether)
		for rest := r.norm.Sieve(documents[:count], frequencies, &r.lengths, (r.needed()-sc.rest)/sc.weight); rest != 0; rest &= rest - 1 {
			i := bits.TrailingZeros64(rest)
			document := int(documents[i])
			if v.result != nil {
				if !v.result.Has(document) || branched && !sc.leaf.countsIn(document) {
					continue
				}
				v.result.Remove(document)
			}
			penalty := r.norm.Penalty(r.lengths.Get(document))
			if score := postings.Score(sc.weight, penalty, frequencies[i]); score+sc.rest >= r.needed() {
				sc.found = frequencies[i]
				r.finish(document, penalty, score, others)
			}
		}
		documents, frequencies = documents[count:], frequencies[count:]
	}
}
