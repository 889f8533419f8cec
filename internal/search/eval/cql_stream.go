package eval

import (
	"slices"

	"github.com/ctsearch/ctsearch/internal/search/cql"
	"github.com/ctsearch/ctsearch/internal/segment"
)

// stretchBlocks is how many blocks of a document are searched at a time.
const stretchBlocks = 32

// cqlState finds the matches of a query in CQL.
//
// The scanner reads a document backwards, and counting needs no more. To list the matches
// in order without holding them all, that pass notes how it entered each stretch in which
// some start. Those stretches are then read again, from the first to the last.
type cqlState struct {
	scanner *cql.Scanner
	// unread is where the scanner has come to. It lags while there is no pivot to go to.
	unread  int
	listing bool
	narrow  bool // see TokenMatches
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

func (s *stream) aimCQL() {
	v, plan := s.matcher.view, s.clause.cql
	if s.cql = (&cqlState{scanner: plan.alphabet.NewScanner(plan.pivot)}); plan.sparse {
		w := s.clause.words[0]
		v.prepareScan(w)
		s.matcher.reader.Aim(&s.target, &w.symbols, v.searcher.options.Algorithm)
	}
}

// stretchBefore returns the stretch of the document that ends at a position.
func (s *stream) stretchBefore(end int) segment.Span {
	in := s.matcher.view.segment
	return segment.Span{Start: max(in.BlockStart(in.BlockOf(end-1)&^(stretchBlocks-1)), s.document.Start), End: end}
}

func (s *stream) restartCQL(listing bool) {
	s.cql.scanner.Restart()
	s.cql.unread, s.cql.listing, s.cql.counted = s.document.End, listing, 0
}

// countCQL is count for a document that has just been opened.
func (s *stream) countCQL(all bool) int {
	s.restartCQL(false)
	for end := s.document.End; end > s.document.Start && (all || s.cql.counted == 0); {
		part := s.stretchBefore(end)
		s.searchStretch(part)
		end = part.Start
	}
	if s.done = true; !all {
		return min(s.cql.counted, 1)
	}
	return s.cql.counted
}

// survey finds the stretches in which matches may start.
func (s *stream) survey() {
	const stretchBytes = 128
	c := s.cql
	c.surveyed, c.stretches, c.saved = s.document, c.stretches[:0], 0
	s.restartCQL(true)
	for end := s.document.End; end > s.document.Start; {
		part := stretch{s.stretchBefore(end), c.unread, c.scanner.Save()}
		if end = part.Start; end > s.document.Start {
			if s.searchStretch(part.Span); len(c.found) == 0 {
				continue
			}
		}
		c.stretches, c.saved = append(c.stretches, part), c.saved+stretchBytes+part.scanner.Bytes()
	}
}

func (s *stream) fillCQL() {
	c := s.cql
	if c.surveyed != s.document {
		s.survey()
	}
	c.given++
	part := c.stretches[len(c.stretches)-c.given]
	c.scanner.Restore(part.scanner)
	c.unread, c.listing, s.done = part.unread, true, c.given == len(c.stretches)
	s.searchStretch(part.Span)
	r, last := s.matcher.reader, segment.Span{Start: -1}
	for _, match := range slices.Backward(c.found) {
		if c.narrow {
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
func (s *stream) searchStretch(part segment.Span) {
	c := s.cql
	if c.found = c.found[:0]; !s.clause.cql.sparse {
		s.readBack(part.Start)
	} else {
		s.follow(c.unread, part.Start)
		for _, hit := range slices.Backward(s.findPivots(part)) {
			if hit.Start >= c.unread {
				continue
			}
			if end := s.reachOf(hit); end < c.unread {
				c.scanner.Restart()
				c.unread = end
			}
			s.follow(hit.Start, part.Start)
		}
	}
	s.holdRoom(len(c.found) + len(s.hits) + (c.scanner.Bytes()+c.saved+4*cap(c.symbols)+8*cap(c.places))/(2*spanBytes))
}

func (s *stream) findPivots(part segment.Span) []segment.Span {
	s.matcher.view.alive()
	in, w := s.matcher.view.segment, s.clause.words[0]
	if w.windowed && s.document.End-s.document.Start >= in.LongDocument {
		if next := w.windows.Next(in.BlockOf(part.Start) >> in.WindowShift); next < 0 || next > in.BlockOf(part.End-1)>>in.WindowShift {
			return nil
		}
	}
	return s.findAnchors(part.Start, part.End)
}

// reachOf returns a position beyond which no match with that pivot has a token, or else
// where the scanner is.
func (s *stream) reachOf(pivot segment.Span) int {
	c, r, after := s.cql, s.matcher.reader, s.clause.cql.pivot.After
	if after == cql.Unbounded && !s.clause.node.CQL.InSentence {
		return c.unread
	}
	for pos, tokens, steps := pivot.Start, 0, 1; pos < c.unread; steps++ {
		if steps%wordsPerLook == 0 {
			s.matcher.view.alive()
		}
		symbol, next := r.Next(pos)
		if starts, stops := c.scanner.Token(symbol); starts {
			if stops || tokens == after {
				return next
			}
			tokens++
		}
		pos = next
	}
	return c.unread
}

// follow reads back to a position, and then on while a match may start without another
// pivot, but not beyond limit.
func (s *stream) follow(to, limit int) {
	const singleSteps = 16 // most matches are short, and decoding a block takes longer
	c, r := s.cql, s.matcher.reader
	for steps := 0; c.unread > limit && (c.unread > to || c.scanner.PastPivot()); steps++ {
		if steps >= singleSteps {
			s.readBack(max(r.BlockStart(r.BlockOf(c.unread-1)), limit))
			continue
		}
		symbol, start := r.Previous(c.unread)
		c.symbols, c.places, c.unread = append(c.symbols[:0], symbol), append(c.places[:0], start), start
		c.feed()
	}
}

// readBack reads all the symbols back to a position.
func (s *stream) readBack(to int) {
	c, r := s.cql, s.matcher.reader
	s.matcher.view.alive()
	if c.symbols = r.Symbols(c.symbols[:0], to, c.unread); c.listing {
		c.places = r.Positions(c.places[:0], c.symbols, to)
	}
	c.unread = to
	c.feed()
}

func (c *cqlState) feed() {
	if c.listing {
		c.found = c.scanner.List(c.found, c.symbols, c.places)
	} else {
		c.counted += c.scanner.Count(c.symbols)
	}
}
