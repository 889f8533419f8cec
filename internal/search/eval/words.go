package eval

import (
	"cmp"
	"strings"

	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/pattern"
	"github.com/ctsearch/ctsearch/internal/search/query"
	"github.com/ctsearch/ctsearch/tokenize"
)

// WordCount is a folded word and how much it is used.
type WordCount struct {
	Folded string
	// Spelling is its most frequent one.
	Spelling         string
	Count, Documents int

	// Contested is true while only the text can tell which spelling that is.
	Contested bool
}

// Words returns the words that the query, which must be one word or pattern,
// stands for. The most frequent come first.
func (s *Search) Words() []WordCount {
	s.ExpectOneWord()
	return s.expand(wordChoice{})
}

// ExpectOneWord ends the work unless the query is one word or pattern.
func (s *Search) ExpectOneWord() {
	if s.root.Op == query.CQL {
		guard.Must(query.Fault(s.text, 0, message.ListByCQL.With()))
	}
	if s.root.Op != query.Phrase || len(s.root.Words) != 1 {
		guard.Must(query.Fault(s.text, 0, message.OneWordExpected.With()))
	}
}

// ChoosesTokens reports whether the query is in CQL, and ends the work if a match of it
// may then have several tokens.
func (s *Search) ChoosesTokens() bool {
	if s.root.Op == query.CQL && !s.root.CQL.OneToken() {
		guard.Must(query.Fault(s.text, 0, message.OneTokenExpected.With()))
	}
	return s.root.Op == query.CQL
}

// PlainWord returns the query's one word as it was typed, unless it has an operator
// or is a pattern.
func (s *Search) PlainWord() (typed string, plain bool) {
	s.ExpectOneWord()
	return s.root.Words[0].Text, s.root.Words[0].Kind == query.Plain
}

// ValueTest returns the query, which must be one word or pattern, as a test of an
// attribute's values. Those have no language.
func (s *Search) ValueTest() func(value string) bool {
	s.ExpectOneWord()
	w := &s.root.Words[0]
	if dependsOnLanguage(w) {
		guard.Must(query.Fault(s.text, 0, message.OperatorOnAttribute.With()))
	}
	return func(value string) bool {
		guard.Alive(s.ctx)
		return fits(w, family{}, value, tokenize.Fold(value))
	}
}

// wordChoice is a word of the query, by its place among them all. With a
// Distance it stands for the words that many edits from it.
type wordChoice struct{ Place, Distance int }

func (c wordChoice) in(words []*query.Word) *query.Word {
	w := words[c.Place]
	if c.Distance > 0 {
		return &query.Word{Kind: query.Fuzzy, Pattern: pattern.Fuzzy(w.Folded, c.Distance)}
	}
	return w
}

// eachWord visits the words of a query, with or without those under NOT.
func eachWord(node *query.Node, negated bool, visit func(*query.Word)) {
	if node.Op == query.Not && !negated {
		return
	}
	for i := range node.Words {
		visit(&node.Words[i])
	}
	for _, child := range node.Children {
		eachWord(child, negated, visit)
	}
}

func (s *Search) expand(source wordChoice) []WordCount {
	words := s.countWords(source)
	s.settleSpellings(source, words)
	return words
}

// countWords is expand with a guess for each contested spelling.
func (s *Search) countWords(source wordChoice) (words []WordCount) {
	places := make(map[string]int)
	Gather(s, wordCounts{source}, func(part []WordCount) {
		for _, share := range part {
			guard.Alive(s.ctx)
			at, known := places[share.Folded]
			if !known {
				s.Charge(EntryBytes + len(share.Folded) + len(share.Spelling))
				at, places[share.Folded] = len(words), len(words)
				words = append(words, WordCount{Folded: share.Folded, Spelling: share.Spelling})
			}
			w := &words[at]
			w.Contested = w.Contested || share.Contested || share.Spelling != w.Spelling
			w.Count, w.Documents = w.Count+share.Count, w.Documents+share.Documents
		}
	})
	guard.Sort(s.ctx, words, func(a, b WordCount) int {
		return cmp.Or(cmp.Compare(b.Count, a.Count), strings.Compare(a.Folded, b.Folded))
	})
	return words
}

// wordCounts asks for the words that Source stands for. A word may come once for
// each language.
type wordCounts struct{ Source wordChoice }

func (q wordCounts) Answer(s *Searcher) (words []WordCount) {
	for _, v := range s.views {
		v.eachTerm(q.Source.in(s.words), func(share WordCount) {
			s.Charge(EntryBytes / 2)
			words = append(words, share)
		})
	}
	return words
}

// Frequencies counts each of some folded words in the subcorpus, or without one the collection.
func (s *Search) Frequencies(folded []string) []int {
	totals := make([]int, len(folded))
	Gather(s, frequencies{folded}, func(part []int) { totals = addCounts(totals, part) })
	return totals
}

type frequencies struct{ Folded []string }

func (q frequencies) Answer(s *Searcher) []int {
	counts := make([]int, len(q.Folded))
	for i, folded := range q.Folded {
		guard.Alive(s.ctx)
		s.whole[0].eachTerm(&query.Word{Kind: query.Plain, Folded: folded}, func(share WordCount) { counts[i] = share.Count })
	}
	return counts
}

// eachTerm counts the terms of a word in the documents in view.
func (v *view) eachTerm(source *query.Word, visit func(WordCount)) {
	v.eachSiftedTerm(source, func(w *word, count WordCount) {
		if !w.partial && v.complete() {
			count.Count, count.Documents = w.count, w.postings
		} else {
			v.eachHolder(w, func(_, times int) { count.Count, count.Documents = count.Count+times, count.Documents+1 })
		}
		if count.Count > 0 {
			visit(count)
		}
	})
}

// eachSiftedTerm visits each term of a word as a word of its own, with its names and no counts.
func (v *view) eachSiftedTerm(source *query.Word, visit func(*word, WordCount)) {
	v.reset(tallyMatches)
	v.resolve(source)
	all, held := v.words.InUse()[0], v.held.Load()
	for t := range v.termsOf(all) {
		v.words.Keep(1)
		v.clauses.Keep(0)
		v.sets.Keep(0)
		v.holdOnly(held)
		one, count := v.newWord(source), WordCount{}
		v.add(one, t)
		v.terms.MoveTo(t.ordinal)
		for _, spelling := range v.terms.Spellings() {
			if all.sifted && !all.symbols.Has(spelling.Symbol) {
				one.partial = true
				continue
			}
			if one.symbols.Add(spelling.Symbol); count.Spelling == "" {
				count.Folded, count.Spelling = string(v.terms.Key()), string(v.terms.AppendSpelling(v.text[:0], spelling))
			} else {
				count.Contested = !v.complete() // their order is that of the whole segment
			}
		}
		one.sifted = true
		visit(one, count)
	}
}

// eachHolder visits the documents in view that have a word of one term, with its count in each.
func (v *view) eachHolder(w *word, visit func(document, count int)) {
	if w.partial || v.searcher.stretches != nil {
		c := v.clauseOf(w)
		v.matcher.reset()
		v.countLeaf(c)
		for i, document := range c.documents {
			visit(int(document), int(c.counts[i]))
		}
		return
	}
	list := v.open(w.terms[0])
	for block := range list.Blocks() {
		numbers, frequencies := list.Block(block)
		for i, document := range numbers {
			if v.live.Has(int(document)) {
				visit(int(document), int(frequencies[i]))
			}
		}
	}
}
