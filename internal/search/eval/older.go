package eval

import (
	"slices"

	"github.com/ctsearch/ctsearch/internal/search/lemma"
	"github.com/ctsearch/ctsearch/internal/search/older"
	"github.com/ctsearch/ctsearch/internal/search/pattern"
	"github.com/ctsearch/ctsearch/internal/search/query"
	"github.com/ctsearch/ctsearch/stem"
	"github.com/ctsearch/ctsearch/tokenize"
)

// pairs returns the user's own spellings.
func (c *Collection) pairs() older.Pairs {
	if pairs := c.Variants.Load(); pairs != nil {
		return *pairs
	}
	return nil
}

// gatherVariants picks those of the user's pairs that bear on the query, so that few travel with it.
func (s *Search) gatherVariants() {
	all := s.collection.pairs()
	if len(all) == 0 {
		return
	}
	var languages []stem.Language
	for _, in := range s.collection.Segments {
		languages = append(languages, in.Documents.Languages...)
	}
	slices.Sort(languages)
	languages = slices.Compact(languages)
	var picked older.Pairs
	for _, w := range s.words {
		for i := 0; w.Older && i < len(languages); i++ {
			own := pairsOf(all, w, formsOf(languages[i], w, s.statistics.Spellings[w.Folded]))
			s.Charge(EntryBytes * len(own))
			picked = append(picked, own...)
		}
	}
	s.statistics.Variants = picked.Sorted()
}

// pairsOf returns the pairs of a word, and of its forms if it has any.
func pairsOf(all older.Pairs, w *query.Word, forms *lemma.Forms) older.Pairs {
	if forms == nil {
		return all.Of(w.Folded)
	}
	var own older.Pairs
	for _, key := range forms.In(all.Vocabulary()) {
		for _, pair := range all.Of(key) {
			if key == w.Folded || forms.Has(pair.Word) {
				own = append(own, pair)
			}
		}
	}
	return own
}

// olderSpellings returns those of a word, and of its forms if it has any.
func (v *view) olderSpellings(w *query.Word, forms *lemma.Forms) *older.Spellings {
	statistics := &v.searcher.statistics
	words := []older.Word{older.Typed(w.Text, statistics.Spellings[w.Folded])}
	if forms != nil {
		words = append(words, forms.Words()...)
	}
	return older.Of(v.language, older.Rare, words, pairsOf(statistics.Variants, w, forms).Others())
}

// Missed returns, for each of some words, the occurrences of each older spelling that it does
// not find. It goes by the user's pairs and the surer rules alone.
func (s *Search) Missed(words []query.Word) []map[string]int {
	question, missed := missedSpellings{}, make([]map[string]int, len(words))
	for i, w := range words {
		question.Words = append(question.Words, modernWord{w.Text, w.Inflects(), s.collection.pairs().Of(w.Folded).Others()})
		missed[i] = make(map[string]int)
	}
	pollAll(s, question, func(_ int, found []missedSpelling) {
		for _, one := range found {
			missed[one.Place][one.Spelling] += one.Count
		}
	})
	return missed
}

type missedSpellings struct{ Words []modernWord }

type modernWord struct {
	Text     string
	Inflects bool
	Listed   []string
}

type missedSpelling struct {
	Place    int // of the word in the question
	Spelling string
	Count    int
}

// Answer is asked beside most queries, so it tells the documents' languages apart only if it must.
func (q missedSpellings) Answer(s *Searcher) (missed []missedSpelling) {
	for place, w := range q.Words {
		for _, language := range s.segment.Documents.Languages {
			for _, spelling := range s.whole[0].missedBy(w, language) {
				source := &query.Word{
					Kind: query.Wildcard, Pattern: pattern.Wildcard(tokenize.Fold(spelling)),
					Spelling: func(written string) bool { return older.Letters(written) == spelling },
				}
				for _, v := range s.languageViews() {
					if v.language == language {
						v.eachTerm(source, func(share WordCount) { missed = append(missed, missedSpelling{place, spelling, share.Count}) })
					}
				}
			}
		}
	}
	return missed
}

// missedBy returns the vocabulary's older spellings that a word does not find, in lower case.
func (v *view) missedBy(w modernWord, language stem.Language) (missed []string) {
	words := []older.Word{{Text: older.Letters(w.Text)}}
	spellings := older.Of(language, older.Sure, words, w.Listed)
	v.terms.Reset(v.segment.Vocabulary())
	for _, key := range spellings.In(&v.terms) {
		if key == tokenize.Fold(w.Text) || w.Inflects && older.Of(language, older.Common, words, nil).Has(key) || !v.findTerm(key) {
			continue
		}
		for _, spelling := range v.terms.Spellings() {
			if text := older.Letters(string(v.terms.AppendSpelling(v.text[:0], spelling))); spellings.Has(text) && !slices.Contains(missed, text) {
				missed = append(missed, text)
			}
		}
	}
	return missed
}
