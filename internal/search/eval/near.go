package eval

import (
	"github.com/ctsearch/ctsearch/internal/search/query"
	"github.com/ctsearch/ctsearch/internal/segment"
)

// nearSide is what a NEAR remembers of one of its two operands.
type nearSide struct {
	// ended is where its latest finished match ends, or -1 if there is none or
	// it has proved too far behind. open holds the ends of those that overlap the
	// current place.
	ended int
	open  []int
	// A match that ends at or before outOfReach is too far from the one that
	// starts at upcoming. That spares reading the same words again.
	upcoming, outOfReach int
}

func (n *nearSide) reset() { *n = nearSide{ended: -1, open: n.open[:0], upcoming: -1} }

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

// fillNear goes through both operands' matches in order, and keeps those that
// have one of the other operand close before or after.
func (s *stream) fillNear() {
	for range batchSize {
		span, side := s.earliest()
		if s.done {
			return
		}
		own, other, others := &s.sides[side], &s.sides[1-side], s.children[1-side]
		own.advance(span.Start)
		other.advance(span.Start)
		own.open = append(own.open, span.End)
		if s.closeBehind(other, span) || s.closeAhead(other, others, span) {
			s.add(span)
			continue
		}
		if _, more := others.peek(0); !more && len(other.open) == 0 {
			s.done = true
			return
		}
	}
}

func (s *stream) closeBehind(other *nearSide, span segment.Span) bool {
	if other.ended < 0 {
		return false
	}
	near, _ := s.within(other.ended, span.Start)
	if !near {
		other.ended = -1
	}
	return near
}

func (s *stream) closeAhead(other *nearSide, others *stream, span segment.Span) bool {
	for ahead := 0; ; ahead++ {
		next, found := others.peek(ahead)
		switch {
		case !found:
			return false
		case next.Start < span.End:
			continue // they overlap, so they are not two occurrences
		case next.Start == other.upcoming && span.End <= other.outOfReach:
			return false
		}
		near, stop := s.within(span.End, next.Start)
		if !near {
			other.upcoming, other.outOfReach = next.Start, stop
		}
		return near
	}
}

// within reports whether fewer words than the distance lie between two
// positions. If not, it returns the start of the word at which it gave up.
func (s *stream) within(from, to int) (near bool, stop int) {
	distance := s.clause.node.N
	if to-from < distance { // every word takes a byte at least
		return true, 0
	}
	for range distance {
		_, word, found := s.matcher.reader.WordBefore(to, from)
		if !found {
			return true, 0
		}
		to = word.Start
	}
	return false, to
}

// probeNear decides whether a short document has two single words close together,
// with one scan instead of two: it reads around each occurrence of the rarer.
func (s *stream) probeNear(document segment.Span) (found, decided bool) {
	const farthest = 10 // words; reading more costs as much as the second scan
	if s.op != query.Near || s.clause.node.N > farthest || document.End-document.Start > firstStep {
		return false, false
	}
	rare, other := s.children[0], s.children[1]
	if !rare.anchored() || !other.anchored() || len(rare.sets)+len(other.sets) > 2 {
		return false, false
	}
	if other.clause.words[0].count < rare.clause.words[0].count {
		rare, other = other, rare
	}
	for _, around := range rare.findAnchors(document.Start, document.End) {
		if s.matcher.reader.HasNearby(other.sets[0], s.clause.node.N, around, document) {
			return true, true
		}
	}
	return false, true
}
