package tally

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/segment"
)

// AllWords returns every word of the subcorpus, the most frequent first.
func AllWords(s *eval.Search, unit Unit) []Word {
	return byFrequency(s, readVocabulary(s, vocabularyQuestion{Unit: unit}).counted())
}

// Words returns those that the query, which must be one word or pattern, stands
// for. Under an attribute it tests the values. CQL chooses the tokens that are counted.
// The most frequent come first.
func Words(s *eval.Search, unit Unit) (words []Word) {
	if s.ChoosesTokens() {
		unit.Attribute = cmp.Or(unit.Attribute, segment.WordAttribute)
		return byFrequency(s, readVocabulary(s, vocabularyQuestion{unit, true}).counted())
	}
	if unit.Attribute != "" {
		wanted := s.ValueTest()
		return slices.DeleteFunc(AllWords(s, unit), func(w Word) bool { return !wanted(w.Spelling) })
	}
	if s.ExpectOneWord(); !unit.indexed(s) {
		return byFrequency(s, readVocabulary(s, vocabularyQuestion{unit, true}).counted())
	}
	stopped := unit.stopped()
	for _, w := range s.Words() {
		if !stopped[w.Folded] {
			words = append(words, Word{Form{w.Spelling, w.Folded}, w.Count, w.Documents})
		}
	}
	return words
}

func byFrequency(s *eval.Search, words []Word) []Word {
	guard.Sort(s.Context(), words, func(a, b Word) int {
		if a.Count != b.Count {
			return cmp.Compare(b.Count, a.Count)
		}
		return strings.Compare(a.Key, b.Key)
	})
	return words
}

// Frequencies counts the words with some keys, which are in order, in the subcorpus,
// and all its words.
func Frequencies(s *eval.Search, unit Unit, keys []string) (counts []int, size int) {
	if unit.indexed(s) {
		return s.Frequencies(keys), s.Extent().Words
	}
	counts, places := make([]int, len(keys)), make(map[string]int, len(keys))
	for i, key := range keys {
		places[key] = i
	}
	all := readVocabulary(s, vocabularyQuestion{Unit: unit})
	for _, word := range all.counted() {
		if i, wanted := places[word.Key]; wanted {
			counts[i] = word.Count
		}
	}
	return counts, all.Size
}
