package eval

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/internal/base/guard"
	"github.com/ctsearch/ctsearch/internal/search/pattern"
	"github.com/ctsearch/ctsearch/internal/search/query"
	"github.com/ctsearch/ctsearch/stem"
)

// WordCount is a folded word and how much it is used.
type WordCount struct {
	Folded string
	// Spelling is its most frequent one, and Language that of the text in which it
	// is most used.
	Spelling         string
	Language         stem.Language
	Count, Documents int

	largestShare int
	contested    bool // only the text can tell which spelling that is
}

// Words returns the words that the query, which must be one word or pattern,
// stands for. The most frequent come first.
func (s *Searcher) Words() []WordCount {
	s.ExpectOneWord()
	return s.expand(&s.root.Words[0])
}

// ExpectOneWord ends the work unless the query is one word or pattern.
func (s *Searcher) ExpectOneWord() {
	if s.root.Op != query.Phrase || len(s.root.Words) != 1 {
		guard.Must(&query.Error{Query: s.text, Cause: "expected one word or one pattern", Cure: "try cant*, casa~1 or stem:cantar"})
	}
}

func (s *Searcher) expand(source *query.Word) []WordCount {
	words := s.countWords(source)
	s.settleSpellings(source, words)
	return words
}

// countWords is expand with a guess for each contested spelling.
func (s *Searcher) countWords(source *query.Word) (words []WordCount) {
	places := make(map[string]int)
	for _, v := range s.views {
		v.eachTerm(source, func(share WordCount) {
			at, known := places[share.Folded]
			if !known {
				at, places[share.Folded] = len(words), len(words)
				words = append(words, WordCount{Folded: share.Folded})
			}
			w := &words[at]
			w.contested = w.contested || share.contested || known && share.Spelling != w.Spelling
			if w.Count, w.Documents = w.Count+share.Count, w.Documents+share.Documents; share.Count > w.largestShare {
				w.Spelling, w.Language, w.largestShare = share.Spelling, share.Language, share.Count
			}
		})
	}
	slices.SortFunc(words, func(a, b WordCount) int {
		return cmp.Or(cmp.Compare(b.Count, a.Count), strings.Compare(a.Folded, b.Folded))
	})
	return words
}

// eachTerm counts the terms of a word in the documents in view.
func (v *view) eachTerm(source *query.Word, visit func(WordCount)) {
	v.reset(tallyMatches)
	v.resolve(source)
	all := v.words.items[0]
	language := v.language
	if v.liveCount == v.segment.Count {
		language = v.segment.Language
	}
	for i, t := range all.terms {
		if i%1024 == 0 {
			v.alive()
		}
		v.words.used, v.clauses.used, v.sets.used = 1, 0, 0
		one, count := v.newWord(source), WordCount{Language: language}
		one.add(t)
		v.terms.MoveTo(t.ordinal)
		for _, spelling := range v.terms.Spellings() {
			if all.sifted && !all.symbols.Has(spelling.Symbol) {
				one.partial = true
				continue
			}
			if one.symbols.Add(spelling.Symbol); count.Spelling == "" {
				count.Folded, count.Spelling = string(v.terms.Key()), string(v.terms.AppendSpelling(v.text[:0], spelling))
			} else {
				count.contested = !v.complete() // their order is that of the whole segment
			}
		}
		one.sifted = true
		if count.Count, count.Documents = v.countTerm(one); count.Count > 0 {
			visit(count)
		}
	}
}

// countTerm counts the occurrences and documents of a word with one term.
func (v *view) countTerm(w *word) (count, documents int) {
	switch {
	case w.partial:
		c := v.clauseOf(w)
		v.matcher.reset()
		return v.countLeaf(c), len(c.documents)
	case v.complete():
		return w.count, w.postings
	}
	list := v.open(w.terms[0])
	for block := range list.Blocks() {
		numbers, frequencies := list.Block(block)
		for i, document := range numbers {
			if v.live.Has(int(document)) {
				count, documents = count+int(frequencies[i]), documents+1
			}
		}
	}
	return count, documents
}

// Suggestion offers words of the store for one of the query that it lacks.
type Suggestion struct {
	Start, End int // the word's bytes in the query
	Words      []string
}

// Suggest returns near words for the query's plain and exact words that occur
// nowhere.
func (s *Searcher) Suggest() (suggestions []Suggestion) {
	const mostWords = 8
	eachWord(s.root, false, func(w *query.Word) {
		if len(suggestions) == mostWords || w.Kind != query.Plain && w.Kind != query.Exact && w.Kind != query.Stem || len(s.countWords(w)) > 0 {
			return
		}
		if near := s.nearWords(w.Folded); len(near) > 0 {
			suggestions = append(suggestions, Suggestion{w.Start, w.End, near})
		}
	})
	return suggestions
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

func (s *Searcher) nearWords(folded string) (near []string) {
	const offered, shortWord = 3, 4
	var words []WordCount
	var source *query.Word
	for distance := 1; len(words) == 0 && distance <= pattern.MaxDistance; distance++ {
		if distance == 1 || utf8.RuneCountInString(folded) > shortWord {
			source = &query.Word{Kind: query.Fuzzy, Pattern: pattern.Fuzzy(folded, distance)}
			words = s.countWords(source)
		}
	}
	// A keyboard without ñ, or another spelling of the same word, is the likeliest cause.
	plain := strings.ReplaceAll(folded, "ñ", "n")
	if same := slices.DeleteFunc(slices.Clone(words), func(w WordCount) bool {
		return strings.ReplaceAll(w.Folded, "ñ", "n") != plain
	}); len(same) > 0 {
		words = same
	}
	words = words[:min(len(words), offered)]
	s.settleSpellings(source, words)
	for _, w := range words {
		near = append(near, w.Spelling)
	}
	return near
}
