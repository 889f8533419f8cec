package eval

import (
	"cmp"
	"slices"

	"github.com/ctsearch/ctsearch/internal/search/query"
	"github.com/ctsearch/ctsearch/internal/segment"
)

// farthest is the greatest distance at which two words are together.
const farthest = 5

// pair is two words that follow one another in the query.
type pair struct {
	first, second *favouredWord
	weight        float64
}

// pairUp returns the pairs, heaviest first. A phrase has its own words together already.
func pairUp(words []favouredWord) (pairs []pair) {
	for i := 1; i < len(words); i++ {
		if a, b := &words[i-1], &words[i]; a.term != b.term || a.term.leaf.node.Op == query.Near {
			pairs = append(pairs, pair{a, b, (a.weight + b.weight) / float64(len(words)-1)})
		}
	}
	slices.SortStableFunc(pairs, func(a, b pair) int { return cmp.Compare(b.weight, a.weight) })
	return pairs
}

// possible reports whether both words' terms count in the current document.
func (p pair) possible() bool { return p.first.term.frequency > 0 && p.second.term.frequency > 0 }

// closest returns how close a pair comes in a document, from 0 to 1, and where. It
// reads around each occurrence of the rarer word, only as far as could do better.
func (f *favours) closest(p pair, text segment.Span) (closeness float64, place segment.Span) {
	// The other order counts as one word farther.
	v, rare, other, extraAfter, extraBefore := f.view, p.first, p.second, 0, 1
	if other.count < rare.count {
		rare, other, extraAfter, extraBefore = other, rare, 1, 0
	}
	if rare.matches == nil {
		rare.matches = v.matcher.stream(v.clauseOf(rare.word))
	}
	v.prepareScan(other.word)
	rare.matches.open(text)
	r, least := v.matcher.reader, farthest+1
	for hits := (Matches{rare.matches}); least > 1; {
		hit, more := hits.Next()
		if !more {
			break
		}
		for distance, pos := 1+extraAfter, hit.End; distance < least; distance++ {
			symbol, word, found := r.WordAfter(pos, text.End)
			if !found {
				break
			}
			if pos = word.End; other.symbols.Has(symbol) {
				least, place = distance, segment.Span{Start: hit.Start, End: word.End}
			}
		}
		for distance, pos := 1+extraBefore, hit.Start; distance < least; distance++ {
			symbol, word, found := r.WordBefore(pos, text.Start)
			if !found {
				break
			}
			if pos = word.Start; other.symbols.Has(symbol) {
				least, place = distance, segment.Span{Start: word.Start, End: hit.End}
			}
		}
	}
	if least > farthest {
		return 0, place
	}
	return 1 / float64(least*least), place
}

// sampleFavoured adds to the samples the places that the ranking favours: where a
// term is first in the form typed, and where two words come closest. Each counts as
// one more leaf, and it returns the weights with theirs.
func (m *snippetMaker) sampleFavoured(weights []float64) []float64 {
	v := m.matcher.view
	f, weights := v.favours(), slices.Clip(weights)
	add := func(place segment.Span, weight float64, terms ...*favouredTerm) {
		v.hold(sampleBytes * (1 + len(terms)))
		m.samples, m.shown = append(m.samples, sample{place, len(weights)}), append(m.shown, 0)
		weights = append(weights, weight)
		for _, t := range terms {
			m.samples = append(m.samples, sample{place, slices.Index(v.leaves, t.leaf)})
		}
	}
	for _, leaf := range v.leaves {
		v.needTally(leaf)
	}
	f.turnTo(m.document)
	for i := range f.terms {
		if t := &f.terms[i]; t.frequency > 0 && t.typed != t.leaf && t.typed.estimate > 0 {
			matches := f.typedMatches(t)
			matches.open(m.text.Span)
			if place, found := matches.next(); found {
				add(place, t.presence, t)
			}
		}
	}
	for _, p := range f.pairs {
		// A word of a longer term may be no match where it stands.
		if a, b := p.first.term, p.second.term; p.possible() && len(a.leaf.words) == 1 && len(b.leaf.words) == 1 {
			if closeness, place := f.closest(p, m.text.Span); closeness > 0 {
				add(place, p.weight*closeness, a, b)
			}
		}
	}
	Sort(v.searcher.ctx, m.samples, func(a, b sample) int { return compareSpans(a.Span, b.Span) })
	return weights
}
