package concord

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/study/tally"
)

// Collocate is a word in the windows of the matches, and the counts that
// its scores come from.
type Collocate struct {
	tally.Form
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
func Collocates(s *eval.Search, unit tally.Unit, left, right, minCount int) (collocates []Collocate) {
	var matches, words int
	counts, spellings := make(map[string]int), make(map[string]eval.Spellings)
	eval.Gather(s, windows{unit, left, right}, func(part *company) {
		matches, words = matches+part.Matches, words+part.Words
		for form, count := range part.Forms {
			guard.Alive(s.Context())
			if counts[form.Key] == 0 {
				s.Charge(eval.SpellingsBytes + eval.EntryBytes/2)
			}
			counts[form.Key], spellings[form.Key] = counts[form.Key]+count, spellings[form.Key].Add(form.Spelling, count)
		}
	})
	maps.DeleteFunc(counts, func(_ string, count int) bool { return count < minCount })
	frequent := slices.Collect(maps.Keys(counts))
	guard.Sort(s.Context(), frequent, strings.Compare)
	frequencies, allWords := tally.Frequencies(s, unit, frequent)
	for i, frequency := range frequencies {
		guard.Alive(s.Context())
		form := tally.Form{Spelling: spellings[frequent[i]].Commonest(), Key: frequent[i]}
		collocates = append(collocates, Collocate{form, counts[form.Key], frequency, matches, words, allWords})
	}
	return collocates
}

// windows asks for the words within that many of a match, on each side.
type windows struct {
	Unit        tally.Unit
	Left, Right int
}

// company is what the windows of one segment hold.
type company struct {
	Matches, Words int
	Forms          map[tally.Form]int
}

func (w windows) Answer(s *eval.Searcher) *company {
	found, counts, forms := &company{Forms: make(map[tally.Form]int)}, make(map[uint32]int), w.Unit.In(s)
	for d := range s.Candidates() {
		found.Matches += w.walk(d, forms, func(symbol uint32, _ int) { counts[symbol]++ })
	}
	s.Charge(eval.EntryBytes / 2 * len(counts))
	var items []uint32
	for symbol, count := range counts {
		guard.Alive(s.Context())
		items = forms.AppendItems(items[:0], symbol)
		for _, item := range items {
			if form, counted := forms.Of(item); counted {
				found.Forms[form] += count
			}
			if forms.HasValue(item) {
				found.Words += count
			}
		}
	}
	return found
}

// walk visits each word of a document's windows once, with its position, and returns its matches.
func (w windows) walk(d eval.Document, forms *tally.Forms, visit func(symbol uint32, pos int)) (matched int) {
	r, open := d.Reader(), d.Matches
	if w.Unit.Attribute != "" {
		open = d.TokenMatches
	}
	matches := open()
	done := 0 // every word before this has been counted or passed over
	var symbol uint32
	for match, more := matches.Next(); more; match, more = matches.Next() {
		matched++
		text := forms.Around(d, match)
		done = max(done, text.Start)
		for steps := 0; steps < w.Left && match.Start > done; {
			if symbol, match.Start = r.Previous(match.Start); forms.Steps(symbol) {
				visit(symbol, match.Start)
				steps++
			}
		}
		done = max(done, match.End)
		limit := text.End // the next match's window takes in what lies beyond it
		if next, found := matches.Peek(); found {
			limit = min(limit, next.Start)
		}
		for steps := 0; steps < w.Right && done < limit; {
			pos := done
			if symbol, done = r.Next(done); forms.Steps(symbol) {
				visit(symbol, pos)
				steps++
			}
		}
	}
	return matched
}

func init() { eval.Register(windows{}) }
