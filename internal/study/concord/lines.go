// Package concord studies the matches of a query in their context: as the lines
// of a concordance, and through the words that keep them company.
package concord

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
	"github.com/ctsearch/ctsearch/internal/segment/scans"
)

const (
	// batchWords bounds the words of the lines that are asked for at a time.
	batchWords = 1 << 16
	// runBytes is what a run takes, with the copy that its segment is given.
	runBytes = 96
)

// Options choose and arrange the lines of a concordance.
type Options struct {
	Display
	Order  *Order // nil for the order of the text
	Sample int    // 0 for all
	Seed   uint64
	// The lines from First up to End, after sampling and sorting, are wanted.
	First, End int
}

// Display says what lines there are, and what each has.
type Display struct {
	Selection *Selection // nil for every match
	Context   int        // words on each side
	Region    string     // unless "", the context ends where that of this name does
	Columns   []Column   // are added to the fields
}

// Line is a match and the text on each side of it.
type Line struct {
	ID                 string
	Line, Offset       int // of the match; the line counts from 1
	Left, Match, Right string
	Page, Part         string
	Boxes              []scans.Box
	Fields             fields.Set
	// Marks are bytes of Left and of Right: where With matches, or around a collocate the query.
	Marks [2][][2]int
}

// run is the matches of a document from First up to End, counted from 0.
type run struct {
	eval.Ref
	First, End int
	// Place is that of the document among those with matches.
	Place int
}

// Lines passes the wanted lines to visit, and returns the number of all matches.
// It asks the segments how many matches each document has, then where the wanted
// ones are, and last for their text.
func Lines(s *eval.Search, o Options, visit func(Line)) (matches int) {
	var tally eval.Tally
	if o.Selection == nil {
		tally = s.Tally()
	} else {
		tally = s.TallyBy(*o.Selection)
	}
	s.Charge(runBytes * (len(tally.Documents) + min(o.Sample, tally.Matches)))
	runs := make([]run, len(tally.Documents))
	for i, d := range tally.Documents {
		runs[i] = run{d.Ref, 0, d.Matches, i}
	}
	if o.Sample > 0 {
		runs = sample(s.Context(), runs, tally.Matches, o.Sample, o.Seed)
	}
	batchSize := batchWords / (2*o.reach() + 8)
	give := func(found *table, rows []uint32) {
		for rows := range slices.Chunk(rows, batchSize) {
			batch := make([]occurrence, len(rows))
			for i, row := range rows {
				batch[i] = occurrence{tally.Documents[found.Rows[row].Place].Ref, found.Rows[row].match()}
			}
			for _, line := range eval.Fetch(s, batch, func(own []occurrence) eval.Question[[]Line] { return linesAt{own, o.Display} }) {
				visit(line)
			}
		}
	}
	if o.Order != nil {
		found := locate(s, o.Selection, runs, o.Order.in(tally.TextBytes), o.End)
		rows := found.sorted()
		found.Words, found.Keys, found.numbers = nil, nil, nil // they are most of its memory
		give(found, rows[min(o.First, len(rows)):])
		return tally.Matches
	}
	_, runs = split(runs, o.First)
	for wanted := o.End - o.First; wanted > 0 && len(runs) > 0; wanted -= batchSize {
		var batch []run
		batch, runs = split(runs, min(wanted, batchSize))
		found := locate(s, o.Selection, batch, Order{}, batchSize)
		give(found, found.sorted())
		s.Charge(-found.bytes())
	}
	return tally.Matches
}

// split returns the first count matches of some runs, and in their memory the rest.
func split(runs []run, count int) (head, rest []run) {
	for i, r := range runs {
		if r.End-r.First > count {
			r.End, runs[i].First = r.First+count, r.First+count
			return append(runs[:i:i], r), runs[i:]
		}
		count -= r.End - r.First
	}
	return runs, nil
}

// sample draws matches with equal chances. It depends on the seed and their number
// alone, so every layout of a store gives the same.
func sample(ctx context.Context, runs []run, matches, size int, seed uint64) []run {
	random := rand.New(rand.NewPCG(seed, 0))
	var chosen []int
	for match := range matches {
		if match%batchWords == 0 {
			guard.Alive(ctx)
		}
		if match < size {
			chosen = append(chosen, match)
		} else if at := random.IntN(match + 1); at < size {
			chosen[at] = match
		}
	}
	slices.Sort(chosen)
	drawn, passed := make([]run, len(chosen)), 0
	for i, match := range chosen {
		for ; match >= passed+runs[0].End; runs = runs[1:] {
			passed += runs[0].End
		}
		drawn[i] = run{runs[0].Ref, match - passed, match - passed + 1, runs[0].Place}
	}
	return drawn
}
