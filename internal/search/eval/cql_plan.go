package eval

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/search/cql"
	"github.com/ctsearch/ctsearch/internal/search/operator"
	"github.com/ctsearch/ctsearch/internal/search/query"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
	"github.com/ctsearch/ctsearch/internal/segment/vocab"
	"github.com/ctsearch/ctsearch/tokenize"
)

// cqlPlan is how a view looks for a query in CQL, or for a part of one.
type cqlPlan struct {
	operator.TokenPlan
	// word has the symbols of the pivot, if that is rare enough to be scanned for.
	word  *word
	inner []*cqlPlan
	// needed has the words whose postings say which documents can match.
	needed []*word
}

// pivotWord is the source of such a word.
var pivotWord = new(query.Word)

func (v *view) planCQL(q *cql.Query) *cqlPlan {
	plan := &cqlPlan{TokenPlan: operator.TokenPlan{Alphabet: v.alphabetOf(q)}, word: v.newWord(pivotWord)}
	plan.word.sifted, plan.word.postings = true, v.liveCount
	for _, s := range q.Structures {
		plan.Marked = append(plan.Marked, v.structure(s, !s.Opened))
	}
	for _, s := range q.AllStructures()[len(q.Structures):] {
		plan.Around = append(plan.Around, v.structure(s, false))
	}
	v.planPivot(plan)
	for _, part := range q.Containing {
		inner := v.planCQL(part.Query)
		if plan.inner = append(plan.inner, inner); !part.Negated {
			plan.needed = append(plan.needed, inner.needed...)
		}
	}
	return plan
}

func (v *view) alphabetOf(q *cql.Query) *cql.Alphabet {
	return q.Alphabet(tokenVocabulary{host{v}}, v.classTables.Next())
}

// countByCensus counts the matches of a query without reading the text, if it can.
func (v *view) countByCensus(q *cql.Query) (matches int, known bool) {
	if !q.IsOneTest() || !v.complete() || v.searcher.options.Scan || !v.segment.Tokens().Census().Exact {
		return 0, false
	}
	v.reset(tallyMatches)
	return v.alphabetOf(q).Total()
}

// planPivot chooses what to scan for, and the words whose postings are worth reading.
func (v *view) planPivot(plan *cqlPlan) {
	// Looking a symbol's term up costs as much as hitsPerSymbol hits. A word that comes
	// timesPerDocument on average rules out few documents.
	const mostSymbols, mostWords, hitsPerSymbol, timesPerDocument = 512, 4, 8, 2
	candidates, worth := plan.Candidates(), mostSymbols
	if at := plan.Cheapest(candidates); at >= 0 {
		w := plan.word
		if plan.Pivot, w.postings = new(candidates[at]), 0; v.addCandidate(plan, w, candidates[at], mostSymbols) {
			worth = min(w.count/hitsPerSymbol, worth)
		}
		candidates = slices.Delete(candidates, at, at+1)
	}
	for _, c := range candidates[:min(len(candidates), mostWords)] {
		if worth > 0 && c.Count < timesPerDocument*v.segment.Documents.Count {
			v.addCandidate(plan, new(word), c, worth) // not among the clause's words, which are the same in every view
		}
	}
}

// addCandidate gives a word the symbols of a pivot. Unless they are more than mostSymbols,
// or have no postings, it reports that the plan now needs the word.
func (v *view) addCandidate(plan *cqlPlan, w *word, c cql.Candidate, mostSymbols int) bool {
	for symbol := range plan.Symbols(c) {
		w.addSymbol(symbol)
	}
	v.holdSymbols(w)
	w.symbols.Seal()
	if w.sifted = true; w.symbols.Len() > mostSymbols || !v.addTermsOfSymbols(w) {
		w.postings, w.everywhere = v.liveCount, true
		return false
	}
	plan.needed = append(plan.needed, w)
	return true
}

// tokenPlan returns a plan as its stream takes it.
func (v *view) tokenPlan(plan *cqlPlan) operator.TokenPlan {
	full := plan.TokenPlan
	if full.Pivot != nil {
		full.Sparse = v.scannable(plan.word)
	}
	for _, inner := range plan.inner {
		full.Inner = append(full.Inner, v.tokenPlan(inner))
	}
	return full
}

// structure finds the regions that pass a tag's tests.
func (v *view) structure(s *cql.Structure, byKinds bool) segment.Structure {
	kind := v.segment.Regions().Kind(s.Name)
	if s.Tests == nil || kind == nil {
		own := segment.Structure{Kind: s.Name, ByKinds: byKinds}
		if s.Tests != nil {
			own.Only = bitset.Set{}
		}
		return own
	}
	v.hold(kind.Count / 4)
	only := bitset.Full(kind.Count)
	for _, test := range s.Tests {
		passing := slices.Clone(only)
		kind.Attributes().Column("."+test.Name).Keep(v.searcher.ctx, passing, func(value *fields.Value) bool { return test.Matches(value.Text) })
		if test.Negated {
			only.AndNot(passing)
		} else {
			only = passing
		}
	}
	return segment.Structure{Kind: s.Name, Only: only}
}

// addTermsOfSymbols gives a word the terms of its symbols, unless some are separators, which have no postings.
func (v *view) addTermsOfSymbols(w *word) bool {
	found := make(map[uint32]bool)
	for symbol := range w.symbols.All() {
		if found[symbol] {
			continue
		}
		if !v.segment.Vocabulary().IsWord(symbol) || !v.findTerm(tokenize.Fold(string(v.segment.AppendWord(nil, symbol)))) ||
			!slices.ContainsFunc(v.terms.Spellings(), func(s vocab.Spelling) bool { return s.Symbol == symbol }) {
			return false
		}
		for _, spelling := range v.terms.Spellings() {
			found[spelling.Symbol] = true
		}
		v.addTerm(w)
	}
	return true
}

// tokenVocabulary is a view as a query in CQL sees it.
type tokenVocabulary struct{ host }

func (t tokenVocabulary) Census() *segment.Census { return t.view.segment.Tokens().Census() }

func (t tokenVocabulary) meaning(attribute string) (name string, ofHead bool) {
	return strings.CutPrefix(t.view.searcher.statistics.Attributes[attribute], headMark)
}

func (t tokenVocabulary) OfHead(attribute string) bool {
	_, ofHead := t.meaning(attribute)
	return ofHead
}

func (t tokenVocabulary) Values(attribute string, id uint32) []string {
	name, _ := t.meaning(attribute)
	return t.view.segment.Tokens().Values(name, id)
}

func (t tokenVocabulary) Having(value *cql.Value) []uint32 {
	v := t.view
	name, _ := t.meaning(value.Name)
	if value.Whole {
		name = segment.ContractionAttribute
	}
	ids := v.segment.Tokens().Select(name, v.selectorOf(value))
	if v.searcher.statistics.Attributes[value.Name] == cql.Lemma && v.searcher.statistics.Unlemmatized && !v.lemmatized {
		return v.appendInflections(ids, value.Literals)
	}
	return ids
}

// selectorOf returns one that looks at the context.
func (v *view) selectorOf(value *cql.Value) segment.Selector {
	v.alive()
	selector := value.Selector()
	selector.Passes = func(text string) bool {
		v.terms.moved()
		return value.Matches(text)
	}
	return selector
}

// holdingTokens counts the stored documents that a query in CQL matches.
func (v *view) holdingTokens(leaf *clause) int {
	if v.soughtEverywhere(leaf) {
		return len(leaf.documents)
	}
	everywhere, documents, goal := &clause{node: leaf.node, words: leaf.words, cql: leaf.cql}, v.copyOf(v.stored), v.goal
	for _, w := range leaf.cql.needed {
		documents.And(v.documentsOf(w))
	}
	v.goal = findDocuments
	holding := v.scan(everywhere, documents)
	v.goal = goal
	return holding
}

func (v *view) describeCQL(c *clause) string {
	switch plan := c.cql; {
	case c.estimate == 0:
		return "no document has the tokens that it needs"
	case plan.Pivot == nil:
		return "read every token"
	case plan.needed != nil && !v.searcher.options.Scan:
		return fmt.Sprintf("read postings, then scan those documents for %s and read the tokens around it", plan.Pivot.Text)
	default:
		return fmt.Sprintf("scan every document for %s and read the tokens around it", plan.Pivot.Text)
	}
}
