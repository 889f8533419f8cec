package tally

import (
	"github.com/ctsearch/ctsearch/internal/search/eval"
)

// disperse gives the words their DP, in a second reading of what was counted.
func (v *vocabulary) disperse(s *eval.Search, counted vocabularyQuestion) {
	question := excessQuestion{Counted: counted, Words: s.Extent().Words, Counts: make([]int, len(v.Words))}
	s.Charge(16 * len(v.Words))
	for i, word := range v.Words {
		question.Counts[i] = word.Count
	}
	sums := make([]eval.Excess, len(v.Words))
	eval.Scatter(s, v.Segments, func(own []numbering) eval.Question[[]eval.Excess] {
		q := question
		q.Numbering = own[0]
		return q
	}, func(part []eval.Excess) {
		for i, excess := range part {
			sums[i] += excess
		}
	})
	for i := range v.Words {
		v.Words[i].DP = sums[i].DP(v.Words[i].Count, question.Words)
	}
}

// excessQuestion asks for that of each word. Counts and Words are those of the whole subcorpus.
type excessQuestion struct {
	Counted   vocabularyQuestion
	Numbering numbering
	Counts    []int
	Words     int
}

func (q excessQuestion) Answer(s *eval.Searcher) []eval.Excess {
	s.Charge(16 * len(q.Counts))
	sums, counts, open := make([]eval.Excess, len(q.Counts)), make([]uint32, len(q.Counts)), -1
	var met []uint32 // the words of the open document
	finish := func() {
		if len(met) == 0 {
			return
		}
		size := s.WordsOf(open)
		for _, word := range met {
			sums[word].Add(int(counts[word]), size, q.Counts[word], q.Words)
			counts[word] = 0
		}
		met = met[:0]
	}
	q.Counted.source()(s, q.Counted.Unit.In(s), func(document int, items []uint32) {
		if document != open {
			finish()
			open = document
		}
		for _, item := range items {
			word := q.Numbering.Symbols[item].Word
			if counts[word]++; counts[word] == 1 {
				met = append(met, word)
			}
		}
	})
	finish()
	return sums
}

func init() { eval.Register(excessQuestion{}) }
