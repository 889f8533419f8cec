package concord

import (
	"cmp"
	"math"
	"strings"

	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/tokenize"
)

// Collocate is a folded word in the windows of the matches, and the counts that
// its scores come from.
type Collocate struct {
	Folded, Spelling string
	// Count is its occurrences in the windows, and Frequency those in the store.
	Count, Frequency int
	// Matches is the query's. Window and Words count all the words in the windows
	// and in the store.
	Matches, Window, Words int
}

// Expected is the Count that chance predicts.
func (c Collocate) Expected() float64 {
	return float64(c.Window) * float64(c.Frequency) / float64(c.Words)
}

// LogDice is Rychlý's score, which does not depend on the size of the store.
func (c Collocate) LogDice() float64 {
	return 14 + math.Log2(2*float64(c.Count)/float64(c.Matches+c.Frequency))
}

// MutualInformation is in bits.
func (c Collocate) MutualInformation() float64 { return math.Log2(float64(c.Count) / c.Expected()) }

// LogLikelihood is Dunning's G², made negative for a word that avoids the matches.
func (c Collocate) LogLikelihood() float64 {
	cell := func(observed, row, column int) float64 {
		if observed == 0 {
			return 0
		}
		return float64(observed) * math.Log(float64(observed)*float64(c.Words)/(float64(row)*float64(column)))
	}
	outside, others := c.Words-c.Window, c.Words-c.Frequency
	score := 2 * (cell(c.Count, c.Window, c.Frequency) + cell(c.Window-c.Count, c.Window, others) +
		cell(c.Frequency-c.Count, outside, c.Frequency) + cell(outside-c.Frequency+c.Count, outside, others))
	return math.Copysign(score, float64(c.Count)-c.Expected())
}

// Collocates returns the words that occur at least minCount times within left
// words before a match or right words after it, in no particular order.
//
// A word counts once however many windows it is in, and never while it is part of
// a match. That keeps the counts those of a table in which each word has one cell.
func Collocates(s *eval.Searcher, left, right, minCount int) (collocates []Collocate) {
	w := windows{left: left, right: right}
	bySegment := make(map[*segment.Live]map[uint32]int)
	for _, d := range s.Candidates() {
		if bySegment[d.Segment()] == nil {
			bySegment[d.Segment()] = make(map[uint32]int)
		}
		w.count(d, bySegment[d.Segment()])
	}
	bySpelling := make(map[string]int)
	var text []byte
	for in, counts := range bySegment {
		for symbol, count := range counts {
			text = in.AppendSymbol(text[:0], symbol)
			bySpelling[string(text)] += count
		}
	}
	byFolded := make(map[string]Collocate)
	for spelling, count := range bySpelling {
		folded := tokenize.Fold(spelling)
		c := byFolded[folded]
		if c.Count += count; cmp.Or(cmp.Compare(count, bySpelling[c.Spelling]), strings.Compare(spelling, c.Spelling)) > 0 {
			c.Spelling = spelling
		}
		byFolded[folded] = c
	}
	for folded, c := range byFolded {
		if c.Count >= minCount {
			collocates = append(collocates, Collocate{folded, c.Spelling, c.Count, s.Frequency(folded), w.matches, w.words, s.StoreWords()})
		}
	}
	return collocates
}

type windows struct {
	left, right    int
	matches, words int
}

func (w *windows) count(d eval.Document, counts map[uint32]int) {
	r, text, matches := d.Reader(), d.Text(), d.Matches()
	done := text.Start // every word before this has been counted or passed over
	for match, more := matches.Next(); more; match, more = matches.Next() {
		w.matches++
		for range w.left {
			symbol, word, found := r.WordBefore(match.Start, done)
			if !found {
				break
			}
			counts[symbol]++
			match.Start, w.words = word.Start, w.words+1
		}
		done = max(done, match.End)
		limit := text.End // the next match's window takes in what lies beyond it
		if next, found := matches.Peek(); found {
			limit = next.Start
		}
		for range w.right {
			symbol, word, found := r.WordAfter(done, limit)
			if !found {
				break
			}
			counts[symbol]++
			done, w.words = word.End, w.words+1
		}
	}
}
