package eval

import (
	"math"
	"slices"

	"github.com/ctsearch/ctsearch/internal/search/query"
	"github.com/ctsearch/ctsearch/internal/segment/postings"
)

// Only the text tells how often a document has a phrase or a NEAR, but the frequencies of
// its words bound that, and so its score. The best hits need only those documents to be
// read whose bound reaches them. The number of documents that match then stays unknown.

// leastPruned is the candidates up to which all are read, for the sake of an exact total.
const leastPruned = 1000

// batchDocuments is how many are read before the score to beat is looked at again.
const batchDocuments = 256

// prunable reports whether the query is one leaf with such a bound.
func (r *request) prunable() bool {
	return !r.options.Scan && (r.root.Op == query.Near || r.root.Op == query.Phrase && len(r.root.Words) > 1)
}

// narrow leaves as the result of each view the documents that have the words of that leaf.
func (s *Searcher) narrow() {
	if s.stage == narrowed {
		return
	}
	for _, v := range s.views {
		if v.plan(tallyMatches); v.root.estimate == 0 {
			v.total = 0
			continue
		}
		v.result = v.copyOf(v.live)
		v.narrow(v.root, v.result, v.liveCount)
		v.total = v.result.Count()
	}
	s.stage = narrowed
}

// rankPruned is rank for a view that is narrowed. It returns how many of the documents it read,
// and how many of those match.
func (s *Searcher) rankPruned(v *view) (read, matching int) {
	c, weight := v.root, s.weights[0]
	norm, lengths := postings.NewNorm(s.statistics.Words, s.statistics.Documents), v.segment.Documents.Words.Array()
	v.hold(16 * v.total)
	v.candidates = v.result.AppendTo(v.candidates[:0])
	candidates, most := v.candidates, v.mostMatches(c, v.candidates)
	bounds := append(v.bounds[:0], make([]postings.Bound, len(candidates))...)
	v.bounds = bounds
	norm.Bound(bounds, candidates, most, &lengths)
	// The most promising go first, so that their scores rule out most of the others.
	stream, worst := v.matcher.stream(c), func() int { return postings.WorstBound(s.top.threshold/weight, norm, norm) }
	promising := boundOfBest(bounds, max(8*min(s.top.limit, len(bounds)), len(bounds)/32))
	for _, round := range [...]struct{ first, end int }{{0, promising + 1}, {promising + 1, math.MaxUint8 + 1}} {
		first, end := round.first, round.end
		for at := 0; at < len(candidates) && first <= min(end-1, worst()); {
			var room [batchDocuments]uint32
			batch, passed := pickBetween(&room, candidates[at:], bounds[at:], first, min(end-1, worst()))
			c.documents, c.counts = c.documents[:0], c.counts[:0]
			v.scanDocuments(c, stream, batch)
			at, read, matching = at+passed, read+len(batch), matching+len(c.documents)
			for i, document := range c.documents {
				if score := postings.Score(weight, norm.Penalty(lengths.Get(int(document))), c.counts[i]); score >= s.top.threshold {
					s.top.offerOwn(int(document), score)
				}
			}
		}
	}
	return read, matching
}

// boundOfBest returns the bound that about that many have, or a better one. A sample tells it.
func boundOfBest(bounds []postings.Bound, count int) (bound int) {
	const step = 7
	var census [math.MaxUint8 + 1]int
	for i := 0; i < len(bounds); i += step {
		census[bounds[i]] += step
	}
	for count -= census[0]; count > 0 && bound < math.MaxUint8; count -= census[bound] {
		bound++
	}
	return bound
}

// pickBetween fills room with the first documents whose bounds lie in [best, worst], and
// returns how many it went through.
func pickBetween(room *[batchDocuments]uint32, documents []uint32, bounds []postings.Bound, best, worst int) (picked []uint32, passed int) {
	count := 0
	for bounds = bounds[:len(documents)]; passed < len(documents) && count < len(room); passed++ {
		bound := int(bounds[passed])
		room[count] = documents[passed]
		count += 1 + ((bound-best)|(worst-bound))>>63 // no branch could predict it
	}
	return room[:count], passed
}

// mostMatches returns no less than the matches of a leaf, or of a side of one, in each of
// some documents. They last until the next plan.
func (v *view) mostMatches(c *clause, documents []uint32) []uint32 {
	// Scanning a document costs as much as decoding this many postings.
	const postingsPerDocument = 16
	var most []uint32
	for _, child := range c.children { // each match of an OR or a NEAR is one of a side
		own := v.mostMatches(child, documents)
		for i, count := range most {
			own[i] = uint32(min(uint64(own[i])+uint64(count), math.MaxUint32))
		}
		most = own
	}
	if c.node.Op != query.Phrase {
		return most
	}
	var room [8]*word
	for _, w := range rarestFirst(room[:0], c.words) {
		if most != nil && w.postings > postingsPerDocument*len(documents) {
			break
		}
		own := v.frequenciesIn(w, documents)
		for i, count := range most {
			own[i] = min(own[i], count)
		}
		most = own
	}
	return most
}

// frequenciesIn returns how often each of some documents has the terms of a word.
func (v *view) frequenciesIn(w *word, documents []uint32) []uint32 {
	room := v.lists.Next()
	*room = slices.Grow((*room)[:0], len(documents))[:len(documents)]
	v.hold(4 * len(documents))
	frequencies := *room
	if v.alive(); len(w.terms) == 1 && len(documents)*postingsPerProbe < w.postings {
		list := v.open(w.terms[0])
		for i, document := range documents {
			frequencies[i] = list.Frequency(int(document))
		}
		return frequencies
	}
	counts := v.counters()
	for t := range v.termsOf(w) {
		v.open(t).AddFrequencies(counts, nil)
	}
	for i, document := range documents {
		frequencies[i] = counts[document]
	}
	clear(counts)
	return frequencies
}
