package eval

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/ctsearch/ctsearch/internal/search/query"
)

// typedCensus is wordCensus with the words in the form typed.
type typedCensus struct{}

type typedShare struct {
	Matching       int
	Holding, Typed []int // see Statistics
}

func (typedCensus) Answer(s *Searcher) typedShare {
	census := wordCensus{}.Answer(s)
	typed, at := slices.Clone(census.Holding), 0
	for _, leaf := range s.views[0].leaves {
		for _, w := range leaf.words {
			if widens(w.source) {
				typed[at] = s.holdingFolded(w.source)
			}
			at++
		}
	}
	return typedShare{census.Matching, census.Holding, typed}
}

// widens reports whether a word of the query is one that stands for others too.
func widens(w *query.Word) bool { return w.Inflects() || w.Older || w.Kind == query.Fuzzy }

// holdingFolded counts the stored documents that have a word's folded form.
func (s *Searcher) holdingFolded(source *query.Word) (holding int) {
	for _, v := range s.views {
		if v.alive(); v.findTerm(source.Folded) {
			w := v.newWord(source)
			v.addTerm(w)
			holding += v.holding(w, v.stored, v.storedCount)
		}
	}
	return holding
}

// asTyped returns a clause, outside the plan, with those matches of c that have
// its words in the form typed. That is c itself if it has no others.
func (v *view) asTyped(c *clause) *clause {
	var children []*clause
	var words []*word
	for _, child := range c.children {
		typed := v.asTyped(child)
		children, words = append(children, typed), append(words, typed.words...)
	}
	if c.node.Op == query.Phrase {
		for _, w := range c.words {
			words = append(words, v.wordAsTyped(w))
		}
	}
	if slices.Equal(words, c.words) {
		return c
	}
	typed := v.clauses.Next()
	*typed = clause{node: c.node, children: children, words: words, within: c.within, documents: typed.documents[:0], counts: typed.counts[:0]}
	v.estimate(typed)
	return typed
}

func isAccented(w *query.Word) bool { return !strings.EqualFold(w.Text, w.Folded) }

// hasFormTyped reports whether a word may match other forms than the one typed, in any segment.
func hasFormTyped(w *word) bool {
	return widens(w.source) || w.source.Kind == query.Plain && isAccented(w.source)
}

// wordAsTyped narrows a word to what was typed, in any case. Accents count only if
// it has some, since people often leave them out. A pattern has no form of its own.
func (v *view) wordAsTyped(w *word) *word {
	source := w.source
	if !hasFormTyped(w) {
		return w
	}
	v.hold(wordBytes)
	typed := v.newWord(source)
	switch {
	case !v.findTerm(source.Folded):
	case isAccented(source):
		v.sift(typed, func(spelling string) bool { return strings.EqualFold(norm.NFC.String(spelling), source.Text) })
		v.holdSymbols(typed)
		if !widens(source) && len(typed.terms) > 0 && !typed.partial {
			return w
		}
		typed.unusual = !typed.symbols.Has(v.terms.Spellings()[0].Symbol)
	default:
		v.addTerm(typed)
	}
	typed.unusual = typed.unusual || widens(source)
	return typed
}
