package tally

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/segment"
)

// AllWords returns every word of the subcorpus, the most frequent first, and if asked to with its DP.
func AllWords(s *eval.Search, unit Unit, dispersed bool) []Word {
	return list(s, vocabularyQuestion{Unit: unit}, dispersed)
}

// Words is AllWords for those that the query, which must be one word or pattern, stands
// for. Under an attribute it tests the values. CQL chooses the tokens that are counted.
func Words(s *eval.Search, unit Unit, dispersed bool) (words []Word) {
	if s.ChoosesTokens() {
		unit.Attribute = cmp.Or(unit.Attribute, segment.WordAttribute)
		return list(s, vocabularyQuestion{unit, true}, dispersed)
	}
	if unit.Attribute != "" {
		wanted := s.ValueTest()
		return slices.DeleteFunc(AllWords(s, unit, dispersed), func(w Word) bool { return !wanted(w.Spelling) })
	}
	if s.ExpectOneWord(); !unit.indexed(s) {
		return list(s, vocabularyQuestion{unit, true}, dispersed)
	}
	stopped := unit.stopped()
	found := slices.DeleteFunc(s.Words(), func(w eval.WordCount) bool { return stopped[w.Folded] })
	for _, w := range found {
		words = append(words, Word{Form: Form{w.Spelling, w.Folded}, Count: w.Count, Documents: w.Documents})
	}
	if dispersed {
		for i, dp := range s.Dispersions(found) {
			words[i].DP = dp
		}
	}
	return words
}

func list(s *eval.Search, question vocabularyQuestion, dispersed bool) []Word {
	v := readVocabulary(s, question)
	if dispersed {
		v.disperse(s, question)
	}
	return byFrequency(s, v.counted())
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
