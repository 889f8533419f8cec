// Package concord studies the matches of a query in their context: as the lines
// of a concordance, and through the words that keep them company.
package concord

import (
	"context"
	"math/rand/v2"
	"slices"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
)

const (
	// contextBytes bounds the text of a context, for each of its words and one more,
	// since a separator can be of any length.
	contextBytes = 100
	// batchWords bounds the words of the lines that are asked for at a time.
	batchWords = 1 << 16
	// runBytes is what a run takes, with the copy that its segment is given.
	runBytes = 96
)

// Options choose and arrange the lines of a concordance.
type Options struct {
	Context int    // words on each side
	Order   *Order // nil for the order of the text
	Sample  int    // 0 for all
	Seed    uint64
	// The lines from First up to End, after sampling and sorting, are wanted.
	First, End int
}

// Line is a match and the text on each side of it.
type Line struct {
	ID                 string
	Line, Offset       int // of the match; the line counts from 1
	Left, Match, Right string
	Page               string
	Fields             fields.Set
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
	tally := s.Tally()
	s.Charge(runBytes * (len(tally.Documents) + min(o.Sample, tally.Matches)))
	runs := make([]run, len(tally.Documents))
	for i, d := range tally.Documents {
		runs[i] = run{d.Ref, 0, d.Matches, i}
	}
	if o.Sample > 0 {
		runs = sample(s.Context(), runs, tally.Matches, o.Sample, o.Seed)
	}
	batchSize := batchWords / (2*o.Context + 8)
	give := func(found *table, rows []uint32) {
		for rows := range slices.Chunk(rows, batchSize) {
			batch := make([]occurrence, len(rows))
			for i, row := range rows {
				batch[i] = occurrence{tally.Documents[found.Rows[row].Place].Ref, found.Rows[row].span()}
			}
			for _, line := range eval.Fetch(s, batch, func(own []occurrence) eval.Question[[]Line] { return linesAt{own, o.Context} }) {
				visit(line)
			}
		}
	}
	if o.Order != nil {
		found := locate(s, runs, o.Order.in(tally.TextBytes), o.End)
		rows := found.sorted()
		found.Words, found.Keys, found.numbers = nil, nil, nil // they are most of its memory
		give(found, rows[min(o.First, len(rows)):])
		return tally.Matches
	}
	_, runs = split(runs, o.First)
	for wanted := o.End - o.First; wanted > 0 && len(runs) > 0; wanted -= batchSize {
		var batch []run
		batch, runs = split(runs, min(wanted, batchSize))
		found := locate(s, batch, Order{}, batchSize)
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

// occurrence is a match in the coded text.
type occurrence struct {
	eval.Ref
	segment.Span
}

// linesAt asks for the line of each occurrence.
type linesAt struct {
	Occurrences []occurrence
	Context     int
}

func (q linesAt) Answer(s *eval.Searcher) []Line {
	maker, lines := lineMaker{context: q.Context, document: -1}, make([]Line, len(q.Occurrences))
	for i, o := range q.Occurrences {
		guard.Alive(s.Context())
		lines[i] = maker.line(s.Candidate(o.Number), o.Span)
		s.Charge(len(lines[i].Left) + len(lines[i].Match) + len(lines[i].Right))
	}
	return lines
}

type lineMaker struct {
	context  int
	document int
	id       string
	fields   fields.Set
	place    segment.Place // of the latest line
	text     []byte
}

func (m *lineMaker) line(d eval.Document, span segment.Span) Line {
	r, text := d.Reader(), d.Text()
	if d.Number != m.document {
		m.document, m.id, m.fields, m.place = d.Number, d.ID(), d.Fields(), segment.Place{Pos: text.Start}
	}
	m.place = r.PlaceAfter(text, m.place, span.Start)
	whole := m.widen(r, text.Span, span)
	var room [1][2]int
	var marks [][2]int
	m.text, marks = r.AppendMarked(m.text[:0], room[:0], whole, []segment.Span{span})
	most, start, end := contextBytes*(m.context+1), marks[0][0], marks[0][1]
	from := RuneStart(m.text, max(start-most, 0))
	shown := string(m.text[from:RuneStart(m.text, min(end+most, len(m.text)))])
	start, end = start-from, end-from
	line, offset := r.VisibleStart(text, m.place)
	page := r.Documents.Pages(d.Number).LabelAt(offset)
	return Line{m.id, line + 1, offset, shown[:start], shown[start:end], shown[end:], page, m.fields}
}

// widen adds the words of the context. Where the document has fewer, it adds all
// that is left, so that a closing full stop shows.
func (m *lineMaker) widen(r *segment.Reader, document, span segment.Span) segment.Span {
	for range m.context {
		_, word, found := r.WordBefore(span.Start, document.Start)
		if span.Start = word.Start; !found {
			span.Start = document.Start
			break
		}
	}
	for range m.context {
		_, word, found := r.WordAfter(span.End, document.End)
		if span.End = word.End; !found {
			span.End = document.End
			break
		}
	}
	return span
}

// RuneStart moves a place in text back to the start of the character that it cuts.
func RuneStart(text []byte, at int) int {
	for start := at - 1; start >= max(at-utf8.UTFMax+1, 0); start-- {
		if _, size := utf8.DecodeRune(text[start:]); start+size > at {
			return start
		}
	}
	return at
}

func init() { eval.Register(linesAt{}) }
