package operator

import (
	"slices"

	"github.com/ctsearch/ctsearch/internal/search/cql"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/match"
)

// stretchBlocks is how many blocks of a document are searched at a time.
const stretchBlocks = 32

// tokens finds the matches of a query in CQL.
//
// The scanner reads a document backwards, and counting needs no more. To list the matches
// in order without holding them all, that pass notes how it entered each stretch in which
// some start. Those stretches are then read again, from the first to the last.
type tokens struct {
	Stream
	TokenPlan
	target segment.Target // the pivot's
	hits   []segment.Span

	scanner *cql.Scanner
	// unread is where the scanner has come to. It lags while there is no pivot to go to.
	unread  int
	listing bool
	narrow  bool // see KeepNarrow
	counted int
	found   []cql.Match

	surveyed  segment.Span // the document that stretches is about
	stretches []stretch    // the last comes first
	saved     int          // bytes, in them
	given     int          // of them, since the document was opened

	symbols []uint32
	places  []int
}

type stretch struct {
	segment.Span
	unread  int
	scanner cql.Snapshot
}

// TokenPlan says how to look for a query in CQL.
type TokenPlan struct {
	Alphabet   *cql.Alphabet
	Pivot      *cql.Pivot
	InSentence bool
	// Sparse, if it has symbols, has the pivot's, and only the tokens around those are read.
	Sparse Word
}

// Tokens returns the stream of a query in CQL.
func (m *Maker) Tokens(plan TokenPlan, algorithm match.Algorithm) *Stream {
	s := m.tokens.Next()
	*s = tokens{Stream: s.Stream, TokenPlan: plan, target: s.target, hits: s.hits[:0], scanner: plan.Alphabet.NewScanner(plan.Pivot)}
	if m.start(&s.Stream, s); plan.Sparse.Symbols != nil {
		s.reader.Aim(&s.target, plan.Sparse.Symbols, algorithm)
	}
	return &s.Stream
}

// OfTokens reports whether the stream is of CQL, whose matches may start or end on punctuation.
func (s *Stream) OfTokens() bool {
	_, is := s.operator.(*tokens)
	return is
}

// KeepNarrow has a token that shares its word with others (dá+me+lo) not be widened to
// the word, in the document that has just been opened.
func (s *Stream) KeepNarrow() {
	if t, is := s.operator.(*tokens); is {
		t.narrow = true
	} else if w, is := s.operator.(*within); is {
		w.narrow = true
	}
}

func (s *tokens) open() { s.given, s.narrow, s.done = 0, false, s.document.Start == s.document.End }

// stretchBefore returns the stretch of the document that ends at a position.
func (s *tokens) stretchBefore(end int) segment.Span {
	in := s.maker.segment
	return segment.Span{Start: max(in.BlockStart(in.BlockOf(end-1)&^(stretchBlocks-1)), s.document.Start), End: end}
}

func (s *tokens) restart(listing bool) {
	s.scanner.Restart()
	s.unread, s.listing, s.counted = s.document.End, listing, 0
}

// count is Count for a document that has just been opened.
func (s *tokens) count(all bool) int {
	s.restart(false)
	for end := s.document.End; end > s.document.Start && (all || s.counted == 0); {
		part := s.stretchBefore(end)
		s.searchStretch(part)
		end = part.Start
	}
	if s.done = true; !all {
		return min(s.counted, 1)
	}
	return s.counted
}

// survey finds the stretches in which matches may start.
func (s *tokens) survey() {
	const stretchBytes = 128
	s.surveyed, s.stretches, s.saved = s.document, s.stretches[:0], 0
	s.restart(true)
	for end := s.document.End; end > s.document.Start; {
		part := stretch{s.stretchBefore(end), s.unread, s.scanner.Save()}
		if end = part.Start; end > s.document.Start {
			if s.searchStretch(part.Span); len(s.found) == 0 {
				continue
			}
		}
		s.stretches, s.saved = append(s.stretches, part), s.saved+stretchBytes+part.scanner.Bytes()
	}
}

func (s *tokens) fill() {
	if s.surveyed != s.document {
		s.survey()
	}
	s.given++
	part := s.stretches[len(s.stretches)-s.given]
	s.scanner.Restore(part.scanner)
	s.unread, s.listing, s.done = part.unread, true, s.given == len(s.stretches)
	s.searchStretch(part.Span)
	r, last := s.reader, segment.Span{Start: -1}
	for _, match := range slices.Backward(s.found) {
		if s.narrow {
			_, end := r.Next(match.Last)
			s.batch = append(s.batch, segment.Span{Start: match.First, End: end})
			continue
		}
		if match.Last != last.Start {
			last = segment.Span{Start: match.Last, End: r.TokenEnd(match.Last, s.document)}
		}
		s.batch = append(s.batch, segment.Span{Start: r.TokenStart(match.First, s.document), End: last.End})
	}
}

// searchStretch finds the matches that start in a stretch, after those of all later ones.
func (s *tokens) searchStretch(part segment.Span) {
	if s.found = s.found[:0]; s.Sparse.Symbols == nil {
		s.readBack(part.Start)
	} else {
		s.follow(s.unread, part.Start)
		for _, hit := range slices.Backward(s.findPivots(part)) {
			if hit.Start >= s.unread {
				continue
			}
			if end := s.reachOf(hit); end < s.unread {
				s.scanner.Restart()
				s.unread = end
			}
			s.follow(hit.Start, part.Start)
		}
	}
	s.holdRoom(len(s.found) + len(s.hits) + (s.scanner.Bytes()+s.saved+4*cap(s.symbols)+8*cap(s.places))/(2*spanBytes))
}

func (s *tokens) findPivots(part segment.Span) []segment.Span {
	s.maker.host.Alive()
	in, windows := s.maker.segment, s.Sparse.Windows
	if windows != nil && s.document.End-s.document.Start >= in.LongDocument {
		if next := windows.Next(in.BlockOf(part.Start) >> in.WindowShift); next < 0 || next > in.BlockOf(part.End-1)>>in.WindowShift {
			return nil
		}
	}
	s.hits = s.reader.Find(s.hits[:0], &s.target, part.Start, part.End)
	s.holdRoom(len(s.hits))
	return s.hits
}

// reachOf returns a position beyond which no match with that pivot has a token, or else
// where the scanner is.
func (s *tokens) reachOf(pivot segment.Span) int {
	r, after := s.reader, s.Pivot.After
	if after == cql.Unbounded && !s.InSentence {
		return s.unread
	}
	for pos, tokens, steps := pivot.Start, 0, 1; pos < s.unread; steps++ {
		if steps%WordsPerLook == 0 {
			s.maker.host.Alive()
		}
		symbol, next := r.Next(pos)
		if starts, stops := s.scanner.Token(symbol); starts {
			if stops || tokens == after {
				return next
			}
			tokens++
		}
		pos = next
	}
	return s.unread
}

// follow reads back to a position, and then on while a match may start without another
// pivot, but not beyond limit.
func (s *tokens) follow(to, limit int) {
	const singleSteps = 16 // most matches are short, and decoding a block takes longer
	r := s.reader
	for steps := 0; s.unread > limit && (s.unread > to || s.scanner.PastPivot()); steps++ {
		if steps >= singleSteps {
			s.readBack(max(r.BlockStart(r.BlockOf(s.unread-1)), limit))
			continue
		}
		symbol, start := r.Previous(s.unread)
		s.symbols, s.places, s.unread = append(s.symbols[:0], symbol), append(s.places[:0], start), start
		s.feed()
	}
}

// readBack reads all the symbols back to a position.
func (s *tokens) readBack(to int) {
	r := s.reader
	s.maker.host.Alive()
	if s.symbols = r.Symbols(s.symbols[:0], to, s.unread); s.listing {
		s.places = r.Positions(s.places[:0], s.symbols, to)
	}
	s.unread = to
	s.feed()
}

func (s *tokens) feed() {
	if s.listing {
		s.found = s.scanner.List(s.found, s.symbols, s.places)
	} else {
		s.counted += s.scanner.Count(s.symbols)
	}
}
