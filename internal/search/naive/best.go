package naive

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/ctsearch/ctsearch/tokenize"
)

// SearchBest is Search with the scores of --rank best, as docs/internals/heuristics.md gives them.
func (c *Collection) SearchBest(q *Query) []Hit {
	all, typed := c.newSearch(q), c.newSearch(q)
	terms := q.terms()
	var words []termWord
	for _, term := range terms {
		typed.weights[term] = 0
		for _, w := range term.allWords() {
			weight := c.weight(*w)
			words = append(words, termWord{w, term, weight, c.test(*w)})
			if w.Kind == Stem || w.Kind == Lemma || w.Kind == Fuzzy || w.Older {
				weight = c.weight(Word{Text: w.Text})
			}
			typed.weights[term] += weight
			if w.Kind == Plain || w.Kind == Stem || w.Kind == Lemma || w.Kind == Fuzzy {
				typed.fits[w] = c.fitsAsTyped(w.Text)
			}
		}
	}
	whole := &Query{}
	if len(words) >= 3 && len(terms) >= 2 && !slices.ContainsFunc(terms, func(term *Query) bool { return term.Op == Near }) {
		for _, w := range words {
			whole.Words = append(whole.Words, *w.Word)
		}
		all.prepare(whole)
	}
	hits := c.Search(q)
	for i := range hits {
		d, counted, score := hits[i].Document, all.counted(q, hits[i].Document), hits[i].earned
		counted = slices.DeleteFunc(counted, func(term *Query) bool { return all.matches(term, d) == nil })
		for _, term := range counted {
			hit, _ := all.evaluate(term, d)
			score += 0.75 * hit.Score
			if hit, _ := typed.evaluate(term, d); len(hit.Matches) > 0 {
				score += 0.25*hit.Score + (k1+1)*typed.weights[term]/float64(len(terms))
			}
		}
		for j, w := range words {
			if !slices.Contains(counted, w.term) {
				continue
			}
			if c.inTitle(w.test, d) {
				score += (k1 + 1) * w.weight
			}
			if j == 0 {
				continue
			}
			if before := words[j-1]; slices.Contains(counted, before.term) && (before.term != w.term || w.term.Op == Near) {
				score += (k1 + 1) * (before.weight + w.weight) / float64(len(words)-1) * d.closeness(all.fits[before.Word], all.fits[w.Word])
			}
		}
		if whole.Words != nil && len(counted) == len(terms) && len(all.matches(whole, d)) > 0 {
			score += (k1 + 1) * all.weights[whole]
		}
		hits[i].Score = score
	}
	return hits
}

type termWord struct {
	*Word
	term   *Query
	weight float64
	test   func(*form) bool
}

// terms returns the phrases and NEARs that are under no NOT.
func (q *Query) terms() (terms []*Query) {
	if q.Op == Phrase || q.Op == Near {
		return []*Query{q}
	}
	for _, operand := range q.Operands {
		if q.Op != Not {
			terms = append(terms, operand.terms()...)
		}
	}
	return terms
}

func (q *Query) allWords() (words []*Word) {
	for i := range q.Words {
		words = append(words, &q.Words[i])
	}
	for _, operand := range q.Operands {
		words = append(words, operand.allWords()...)
	}
	return words
}

// counted returns the terms that make q hold in a document.
func (s *search) counted(q *Query, d *Document) (terms []*Query) {
	if _, holds := s.evaluate(q, d); !holds || q.Op == Not {
		return nil
	}
	if q.Op == Phrase || q.Op == Near {
		return []*Query{q}
	}
	for _, operand := range q.Operands {
		terms = append(terms, s.counted(operand, d)...)
	}
	return terms
}

// fitsAsTyped is fits for a plain word whose accents, if it has any, must be there.
func (c *Collection) fitsAsTyped(text string) []bool {
	fits := c.fits(Word{Text: text})
	if text = norm.NFC.String(text); !strings.EqualFold(text, tokenize.Fold(text)) {
		for i, f := range c.forms {
			fits[i] = fits[i] && strings.EqualFold(f.composed, text)
		}
	}
	return fits
}

func (c *Collection) inTitle(test func(*form) bool, d *Document) bool {
	for _, title := range d.Titles {
		for _, span := range tokenize.Words(nil, []byte(title)) {
			if test(c.forms[c.number(formKey{d.Language, title[span.Start:span.End]})]) {
				return true
			}
		}
	}
	return false
}

// closeness tries every two places that are near enough.
func (d *Document) closeness(first, second []bool) (best float64) {
	for i, number := range d.forms {
		for j := max(i-4, 0); first[number] && j < min(i+6, len(d.forms)); j++ {
			distance := j - i
			if j < i {
				distance = i - j + 1
			}
			if j != i && second[d.forms[j]] {
				best = max(best, 1/float64(distance*distance))
			}
		}
	}
	return best
}
