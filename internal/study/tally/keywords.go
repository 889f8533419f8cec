package tally

import (
	"math"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/eval"
)

// Contrast is a word's count in a subcorpus and in a reference, and all the words of each.
type Contrast struct{ Count, ReferenceCount, Words, ReferenceWords int }

// LogLikelihood is Rayson and Garside's, made negative for a word that is rarer in
// the subcorpus.
func (c Contrast) LogLikelihood() float64 {
	rate := float64(c.Count+c.ReferenceCount) / float64(c.Words+c.ReferenceWords)
	side := func(count, words int) float64 {
		if count == 0 {
			return 0
		}
		return float64(count) * math.Log(float64(count)/float64(words)/rate)
	}
	score := max(2*(side(c.Count, c.Words)+side(c.ReferenceCount, c.ReferenceWords)), 0) // rounding may take it below
	if score > 0 && float64(c.Count)/float64(c.Words) < rate {
		return -score
	}
	return score
}

// LogRatio is Hardie's: each point doubles the ratio of the relative frequencies.
func (c Contrast) LogRatio() float64 {
	rate := func(count, words int) float64 { return max(float64(count), 0.5) / float64(words) }
	return math.Log2(rate(c.Count, c.Words) / rate(c.ReferenceCount, c.ReferenceWords))
}

// Simple is Kilgarriff's "simple maths", with 1 added to each frequency per million.
func (c Contrast) Simple() float64 {
	rate := func(count, words int) float64 { return 1e6*float64(count)/float64(words) + 1 }
	return rate(c.Count, c.Words) / rate(c.ReferenceCount, c.ReferenceWords)
}

// Keyword is a word of either side, spelled as in the subcorpus if it is there.
type Keyword struct {
	Form
	Contrast
}

// Comparison is a subcorpus and its reference.
type Comparison struct {
	Subcorpus, Reference *eval.Search
	// Rest says that Reference holds the subcorpus, and that only the rest of it counts.
	Rest bool
}

// Extents measures the two sides.
func (c Comparison) Extents() (subcorpus, reference eval.Extent) {
	subcorpus, reference = c.Subcorpus.Extent(), c.Reference.Extent()
	if c.Rest {
		reference = eval.Extent{Documents: reference.Documents - subcorpus.Documents, Words: reference.Words - subcorpus.Words}
	}
	return subcorpus, reference
}

// Keywords returns the words that the subcorpus has at least minCount times, in no
// particular order. Stop words still count towards the size of each side, and it
// returns false if a side has nothing that the unit counts.
func (c Comparison) Keywords(unit Unit, minCount int) (keywords []Keyword, compared bool) {
	s, places := c.Subcorpus, make(map[string]int)
	own := readVocabulary(s, vocabularyQuestion{Unit: unit})
	size := own.Size
	add := func(form Form, count, referenceCount int) {
		s.Charge(eval.EntryBytes)
		keywords = append(keywords, Keyword{form, Contrast{Count: count, ReferenceCount: referenceCount, Words: size}})
	}
	for _, word := range own.counted() {
		if guard.Alive(s.Context()); word.Count >= minCount {
			places[word.Key] = len(keywords)
			add(word.Form, word.Count, 0)
		}
	}
	reference := readVocabulary(c.Reference, vocabularyQuestion{Unit: unit})
	if c.Rest {
		reference.Size -= size
	}
	if size == 0 || reference.Size == 0 {
		return nil, false
	}
	for _, word := range reference.counted() {
		guard.Alive(s.Context())
		switch at, known := places[word.Key]; {
		case known && c.Rest:
			keywords[at].ReferenceCount = word.Count - keywords[at].Count
		case known:
			keywords[at].ReferenceCount = word.Count
		case minCount <= 0:
			add(word.Form, 0, word.Count)
		}
	}
	for i := range keywords {
		keywords[i].ReferenceWords = reference.Size
	}
	return keywords, true
}
