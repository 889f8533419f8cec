package eval

import "github.com/ctsearch/ctsearch/internal/segment"

// head is a match that has been taken from a stream, to wait for its turn.
type head struct {
	segment.Span
	from *stream
}

// fillEither merges the children's matches. A heap has the first of each, so that
// a match costs little more among thousands of children than among two.
func (s *stream) fillEither() {
	if len(s.heads) == 0 {
		for _, child := range s.children {
			if span, found := child.next(); found {
				s.heads = append(s.heads, head{span, child})
			}
		}
		for i := len(s.heads)/2 - 1; i >= 0; i-- {
			sinkHead(s.heads, i)
		}
	}
	for taken := 0; taken < batchSize && len(s.heads) > 0; taken++ {
		first, found := &s.heads[0], false
		s.add(first.Span)
		if first.Span, found = first.from.next(); !found {
			last := len(s.heads) - 1
			*first, s.heads = s.heads[last], s.heads[:last]
		}
		sinkHead(s.heads, 0)
	}
	s.done = len(s.heads) == 0
}

// sinkHead moves heap[at] down to where it belongs.
func sinkHead(heap []head, at int) {
	for child := 2*at + 1; child < len(heap); at, child = child, 2*child+1 {
		if child+1 < len(heap) && before(heap[child+1].Span, heap[child].Span) {
			child++
		}
		if !before(heap[child].Span, heap[at].Span) {
			return
		}
		heap[at], heap[child] = heap[child], heap[at]
	}
}

func before(a, b segment.Span) bool { return a.Start < b.Start || a.Start == b.Start && a.End < b.End }
