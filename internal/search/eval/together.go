package eval

import (
	"cmp"
	"slices"

	"github.com/ctsearch/ctsearch/internal/search/operator"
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
	rare.matches.Open(text)
	r, least := v.matcher.Reader(), farthest+1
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

// wholeQuery is all the words of a query as one phrase. Pairs cannot tell "casa de
// campo" from a "casa de" here and a "de campo" there.
type wholeQuery struct {
	weight  float64
	matches *operator.Stream // made when first needed
}

// joinUp returns the whole query, if that is three or more words in several terms without NEAR.
func (f *favours) joinUp() *wholeQuery {
	if len(f.words) < 3 || len(f.terms) < 2 {
		return nil
	}
	whole := new(wholeQuery)
	for _, t := range f.terms {
		if t.leaf.node.Op == query.Near {
			return nil
		}
		whole.weight += t.weight
	}
	return whole
}

// hasEveryTerm is about the current document.
func (f *favours) hasEveryTerm() bool {
	for i := range f.terms {
		if f.terms[i].frequency == 0 {
			return false
		}
	}
	return true
}

// findWhole returns the first place where a text has the whole query.
func (f *favours) findWhole(text segment.Span) (place segment.Span, found bool) {
	if f.whole.matches == nil {
		phrase := f.view.clauseOf(f.words[0].word)
		for _, w := range f.words[1:] {
			phrase.words = append(phrase.words, w.word)
		}
		f.whole.matches = f.view.matcher.stream(phrase)
	}
	f.whole.matches.Open(text)
	return f.whole.matches.Next()
}
