package operator

import "github.com/ctsearch/ctsearch/internal/segment"

// near finds a NEAR of any two operands.
type near struct {
	Stream
	operands [2]*Stream
	sides    [2]nearSide
	distance int
}

// Near returns the stream of the matches of either operand that have one of the other
// with fewer words than the distance between them.
func (m *Maker) Near(a, b *Stream, distance int) *Stream {
	s := m.nears.Next()
	s.operands, s.distance = [2]*Stream{a, b}, distance
	return m.start(&s.Stream, s)
}

func (s *near) open() {
	for i, operand := range s.operands {
		s.sides[i].reset()
		operand.Open(s.document)
	}
}

// nearSide is what a NEAR remembers of one of its two operands.
type nearSide struct {
	// ended is where its latest finished match ends, or -1 if there is none. open
	// holds the ends of those that overlap the current place.
	ended int
	open  []int
	// after measures onwards from that match, and before back from its next one.
	after, before tape
}

// tape counts the words on one side of a match, no further than it is asked to.
// Since it goes on from where it stopped, the words between two matches of an
// operand are read at most once from each end, whatever the distance.
type tape struct{ origin, reached, words int }

// WordsPerLook is how many words are read between two looks at the context.
const WordsPerLook = 4096

func (t *tape) startAt(origin int) {
	if t.origin != origin {
		*t = tape{origin, origin, 0}
	}
}

func (n *nearSide) reset() { *n = nearSide{ended: -1, open: n.open[:0]} }

// advance notes the matches that have ended by a position.
func (n *nearSide) advance(pos int) {
	open := n.open[:0]
	for _, end := range n.open {
		if end <= pos {
			n.ended = max(n.ended, end)
		} else {
			open = append(open, end)
		}
	}
	n.open = open
}

// fill goes through both operands' matches in order, and keeps those that
// have one of the other operand close before or after.
func (s *near) fill() {
	for range batchSize {
		span, side := s.earliest()
		if s.done {
			return
		}
		own, other, others := &s.sides[side], &s.sides[1-side], s.operands[1-side]
		own.advance(span.Start)
		other.advance(span.Start)
		own.open = append(own.open, span.End)
		if s.closeBehind(other, span) || s.closeAhead(other, others, span) {
			s.add(span)
			continue
		}
		if _, more := others.Peek(0); !more && len(other.open) == 0 {
			s.done = true
			return
		}
	}
}

// earliest takes the first of the two operands' matches, and says whose it was.
func (s *near) earliest() (first segment.Span, side int) {
	first, found := s.operands[0].Peek(0)
	if second, also := s.operands[1].Peek(0); also && (!found || before(second, first)) {
		first, side, found = second, 1, true
	}
	if s.done = !found; found {
		s.operands[side].at++
	}
	return first, side
}

// closeBehind reports whether fewer words than the distance lie between the other
// operand's latest match and span.
func (s *near) closeBehind(other *nearSide, span segment.Span) bool {
	if other.ended < 0 {
		return false
	}
	t, distance := &other.after, s.distance
	for t.startAt(other.ended); t.words < distance; {
		if span.Start-t.reached < distance-t.words { // every word takes a byte at least
			return true
		}
		_, word, found := s.reader.WordAfter(t.reached, span.Start)
		if !found {
			return true
		}
		s.extend(t, word.End)
	}
	return false
}

// closeAhead is closeBehind for the other operand's next match.
func (s *near) closeAhead(other *nearSide, others *Stream, span segment.Span) bool {
	next, found := others.Peek(0)
	for ahead := 1; found && next.Start < span.End; ahead++ { // they overlap, so they are not two occurrences
		next, found = others.Peek(ahead)
	}
	if !found {
		return false
	}
	t, distance := &other.before, s.distance
	for t.startAt(next.Start); t.words < distance; {
		if t.reached-span.End < distance-t.words {
			return true
		}
		_, word, found := s.reader.WordBefore(t.reached, span.End)
		if !found {
			return true
		}
		s.extend(t, word.Start)
	}
	return t.reached < span.End
}

func (s *near) extend(t *tape, reached int) {
	if t.reached, t.words = reached, t.words+1; t.words%WordsPerLook == 0 {
		s.maker.host.Alive()
	}
}
