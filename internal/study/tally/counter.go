package tally

import (
	"slices"
	"strings"
)

// ngram is a run of words, its most frequent spelling, and how much it is used.
type ngram struct {
	words, spelling  run
	count, documents int
}

// What an ngram takes in a list, and an occurrence in a counter, with the room kept spare.
const (
	ngramBytes      = 96
	occurrenceBytes = 160
)

// counter counts the runs of one bucket at a time, and keeps its memory for the next.
type counter struct {
	*vocabulary
	size   int
	wordOf []uint32 // by spelling, and closer together than in the vocabulary

	words, spellings runTable
	uses             []runUse      // beside words
	written          []spellingUse // beside spellings
	numbers          []uint32      // of each occurrence's run
}

type runUse struct {
	count                   int
	documents, lastDocument uint32
	wanted                  bool
	best                    int32 // the number of its most frequent spelling, plus one
}

type spellingUse struct{ run, count int }

func newCounter(v *vocabulary, size int) *counter {
	c := &counter{vocabulary: v, size: size, wordOf: make([]uint32, len(v.Spellings))}
	for i, s := range v.Spellings {
		c.wordOf[i] = s.Word
	}
	return c
}

// count adds up one bucket of each segment, which together list that many occurrences.
// It visits the runs that are wanted, and finds the spelling of only those.
func (c *counter) count(buckets []bucket, occurrences int, wanted func(words run, count int) bool, visit func(ngram)) {
	c.countWords(buckets, occurrences)
	for i := range c.uses {
		c.uses[i].wanted = wanted(c.words.runs[i], c.uses[i].count)
	}
	c.countSpellings(buckets, occurrences)
	for i, w := range c.written {
		if use := &c.uses[w.run]; use.best == 0 || c.isCommoner(i, int(use.best-1)) {
			use.best = int32(i + 1)
		}
	}
	for i, w := range c.written {
		if use := &c.uses[w.run]; int(use.best) == i+1 {
			visit(ngram{c.words.runs[w.run], c.spellings.runs[i], use.count, int(use.documents)})
		}
	}
}

func (c *counter) countWords(buckets []bucket, occurrences int) {
	c.words.reset(occurrences)
	c.uses, c.numbers = append(c.uses[:0], make([]runUse, occurrences)...), c.numbers[:0]
	// The words are looked up first, so that those missing from the cache come together.
	runs := slices.Grow(c.spellings.runs[:0], occurrences)
	for _, b := range buckets {
		for ; len(b) > 0; b = b[c.size+1:] {
			var words run
			for _, spelling := range b[:c.size] {
				words = words.then(c.wordOf[spelling])
			}
			runs = append(runs, words)
		}
	}
	document := uint32(0)
	for _, b := range buckets {
		for at := c.size; at < len(b); at += c.size + 1 {
			number := c.words.number(runs[len(c.numbers)])
			use := &c.uses[number]
			if document += b[at] / newDocument; use.lastDocument != document {
				use.documents, use.lastDocument = use.documents+1, document
			}
			use.count, c.numbers = use.count+int(b[at]%newDocument), append(c.numbers, uint32(number))
		}
	}
	c.uses, c.spellings.runs = c.uses[:len(c.words.runs)], runs
}

func (c *counter) countSpellings(buckets []bucket, occurrences int) {
	c.spellings.reset(occurrences)
	c.written = c.written[:0]
	numbers := c.numbers
	for _, b := range buckets {
		for ; len(b) > 0; b, numbers = b[c.size+1:], numbers[1:] {
			if !c.uses[numbers[0]].wanted {
				continue
			}
			var spellings run
			for _, spelling := range b[:c.size] {
				spellings = spellings.then(spelling)
			}
			number := c.spellings.number(spellings)
			if number == len(c.written) {
				c.written = append(c.written, spellingUse{run: int(numbers[0])})
			}
			c.written[number].count += int(b[c.size] % newDocument)
		}
	}
}

// isCommoner compares two spellings of a run. Of equals it prefers the last by code
// point, and so a letter in lower case to its capital.
func (c *counter) isCommoner(a, b int) bool {
	if c.written[a].count != c.written[b].count {
		return c.written[a].count > c.written[b].count
	}
	return compareRuns(c.spellings.runs[a], c.spellings.runs[b], c.spellingOf) > 0
}

func (v *vocabulary) spellingOf(number uint32) string { return v.Spellings[number].Text }
func (v *vocabulary) keyOf(number uint32) string      { return v.Words[number].Key }

func compareRuns(a, b run, textOf func(uint32) string) int {
	others := b.numbers()
	for i, number := range a.numbers() {
		if number != others[i] {
			return strings.Compare(textOf(number), textOf(others[i]))
		}
	}
	return 0
}

func joinRun(r run, size int, textOf func(uint32) string) string {
	var texts [MaxRun]string
	for i, number := range r.numbers() {
		texts[i] = textOf(number)
	}
	return strings.Join(texts[MaxRun-size:], " ")
}
