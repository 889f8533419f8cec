// Package concord studies the matches of a query in their context: as the lines
// of a concordance, and through the words that keep them company.
package concord

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/segment"
)

// contextBytes bounds the text of a context, for each of its words and one more,
// since a separator can be of any length.
const contextBytes = 100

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
}

// occurrence is a match that waits for its turn.
type occurrence struct {
	document int32 // among the candidates
	span     segment.Span
}

func (a occurrence) compare(b occurrence) int {
	return cmp.Or(cmp.Compare(a.document, b.document), cmp.Compare(a.span.Start, b.span.Start), cmp.Compare(a.span.End, b.span.End))
}

// Lines passes the wanted lines to visit, and returns the number of all matches.
func Lines(s *eval.Searcher, o Options, visit func(Line)) (matches int) {
	documents := s.Candidates()
	maker, given := lineMaker{context: o.Context, document: -1}, 0
	give := func(next occurrence) {
		if given++; given > o.First && given <= o.End {
			visit(maker.line(documents, next))
		}
	}
	take := give
	var sorted *sorter
	if o.Order != nil {
		sorted = newSorter(o.Order, documents, o.End)
		take = sorted.add
	}
	if o.Sample == 0 {
		matches = eachOccurrence(documents, take)
	} else {
		var chosen []occurrence
		chosen, matches = sample(documents, o.Sample, o.Seed)
		for _, next := range chosen {
			take(next)
		}
	}
	if sorted != nil {
		sorted.each(give)
	}
	return matches
}

func eachOccurrence(documents []eval.Document, visit func(occurrence)) (count int) {
	for i, d := range documents {
		matches := d.Matches()
		for span, found := matches.Next(); found; span, found = matches.Next() {
			visit(occurrence{int32(i), span})
			count++
		}
	}
	return count
}

// sample draws matches with equal chances, in one pass. It depends on the seed
// and the order of the matches alone, so every layout of a store gives the same.
func sample(documents []eval.Document, size int, seed uint64) (chosen []occurrence, matches int) {
	random := rand.New(rand.NewPCG(seed, 0))
	eachOccurrence(documents, func(next occurrence) {
		if matches++; len(chosen) < size {
			chosen = append(chosen, next)
		} else if at := random.IntN(matches); at < size {
			chosen[at] = next
		}
	})
	slices.SortFunc(chosen, occurrence.compare)
	return chosen, matches
}

type lineMaker struct {
	context  int
	document int32
	id       string
	place    segment.Place // of the latest line
	text     []byte
}

func (m *lineMaker) line(documents []eval.Document, o occurrence) Line {
	d := documents[o.document]
	r, text := d.Reader(), d.Text()
	if o.document != m.document {
		m.document, m.id, m.place = o.document, d.ID(), segment.Place{Pos: text.Start}
	}
	m.place = r.PlaceAfter(text, m.place, o.span.Start)
	whole := m.widen(r, text.Span, o.span)
	var room [1][2]int
	var marks [][2]int
	m.text, marks = r.AppendMarked(m.text[:0], room[:0], whole, []segment.Span{o.span})
	most, start, end := contextBytes*(m.context+1), marks[0][0], marks[0][1]
	from := RuneStart(m.text, max(start-most, 0))
	shown := string(m.text[from:RuneStart(m.text, min(end+most, len(m.text)))])
	start, end = start-from, end-from
	return Line{m.id, m.place.Line + 1, m.place.Offset, shown[:start], shown[start:end], shown[end:]}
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
