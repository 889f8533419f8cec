package eval

import (
	"fmt"
	"slices"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/search/cql"
	"github.com/ctsearch/ctsearch/internal/search/query"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/vocab"
	"github.com/ctsearch/ctsearch/tokenize"
)

// cqlPlan is how a view looks for a query in CQL. The clause's one word has the symbols
// of the pivot, if that is rare enough to be scanned for.
type cqlPlan struct {
	alphabet *cql.Alphabet
	pivot    *cql.Pivot
	// sparse says that only the tokens around the pivot are read, and posted that the
	// word has its terms, so that postings say where it is.
	sparse, posted bool
}

// pivotWord is the source of that word.
var pivotWord = new(query.Word)

func (v *view) planCQL(c *clause) {
	// Reading around a hit costs as much as reading this many symbols straight through.
	const symbolsPerHit = 48
	plan, w, sample := &cqlPlan{alphabet: c.node.CQL.Alphabet(v.tokenVocabulary())}, v.newWord(pivotWord), v.sampleText()
	var hits int
	plan.pivot, hits = plan.alphabet.Rarest(sample)
	c.cql, plan.sparse, w.sifted, w.postings = plan, hits*symbolsPerHit <= len(sample), true, v.liveCount
	if !plan.sparse {
		return
	}
	for symbol := range plan.alphabet.Symbols(plan.pivot) {
		w.addSymbol(symbol)
	}
	v.holdSymbols(w)
	w.symbols.Seal()
	w.postings = 0
	if plan.posted = v.addTermsOfSymbols(w); !plan.posted {
		w.postings, w.everywhere = v.liveCount, true
	}
}

// sampleText returns the symbols of some blocks from all over the segment.
func (v *view) sampleText() (symbols []uint32) {
	const blocks = 16
	for block := 0; block < v.segment.Blocks(); block += v.segment.Blocks()/blocks + 1 {
		symbols = v.matcher.Reader().Symbols(symbols, v.segment.BlockStart(block), v.segment.BlockStart(block+1))
	}
	return symbols
}

// addTermsOfSymbols gives a word the terms of its symbols, unless they are many, or some
// are separators, which have no postings.
func (v *view) addTermsOfSymbols(w *word) bool {
	const mostSymbols = 512
	if w.symbols.Len() > mostSymbols {
		return false
	}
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

func (v *view) tokenVocabulary() cql.Vocabulary {
	tokens := v.segment.Tokens()
	return cql.Vocabulary{
		Symbols: len(tokens.Roles()), Tokens: tokens.WithRole(segment.StartsToken),
		InSentence: tokens.WithRole(segment.InSentence), EndsSentence: tokens.WithRole(segment.EndsSentence),
		Having: v.tokensHaving, Hold: func(bytes int) { v.alive(); v.hold(bytes) },
	}
}

func (v *view) tokensHaving(value *cql.Value) (set bitset.Set) {
	v.alive()
	tokens, attribute := v.segment.Tokens(), v.searcher.statistics.Attributes[value.Attribute]
	matches := func(text string) bool {
		v.terms.moved()
		return value.Matches(text)
	}
	if value.Literals == nil {
		return tokens.Select(attribute, matches)
	}
	if set = tokens.SelectLike(attribute, value.Literals, matches); attribute == cql.Lemma && !v.lemmatized {
		v.addInflections(set, value.Literals)
	}
	return set
}

// holdingTokens counts the stored documents that a query in CQL matches.
func (v *view) holdingTokens(leaf *clause) int {
	if v.soughtEverywhere(leaf) {
		return len(leaf.documents)
	}
	everywhere, documents, goal := &clause{node: leaf.node, words: leaf.words, cql: leaf.cql}, v.copyOf(v.stored), v.goal
	if leaf.cql.posted {
		documents.And(v.documentsOf(leaf.words[0]))
	}
	v.goal = findDocuments
	holding := v.scan(everywhere, documents)
	v.goal = goal
	return holding
}

func (v *view) describeCQL(c *clause) string {
	switch plan := c.cql; {
	case c.estimate == 0:
		return "no token passes " + plan.pivot.Text
	case !plan.sparse:
		return "read every token"
	case plan.posted && !v.searcher.options.Scan:
		return fmt.Sprintf("read postings, then scan those documents for %s and read the tokens around it", plan.pivot.Text)
	default:
		return fmt.Sprintf("scan every document for %s and read the tokens around it", plan.pivot.Text)
	}
}
