package operator

import "github.com/ctsearch/ctsearch/internal/segment"

// either merges some streams.
type either struct {
	Stream
	operands []*Stream
	heads    []head
}

// Either returns the stream of the matches of any operand.
func (m *Maker) Either(operands []*Stream) *Stream {
	s := m.eithers.Next()
	s.operands = append(s.operands[:0], operands...)
	return m.start(&s.Stream, s)
}

// All is Either for operands that change with each document. Its next call ends the stream.
func (m *Maker) All(operands []*Stream) *Stream {
	if len(operands) == 1 {
		return operands[0]
	}
	s := &m.all
	s.maker, s.operator, s.operands = m, s, append(s.operands[:0], operands...)
	return &s.Stream
}

func (s *either) open() {
	s.heads = s.heads[:0]
	for _, operand := range s.operands {
		operand.Open(s.document)
	}
}

// head is a match that has been taken from a stream, to wait for its turn.
type head struct {
	segment.Span
	from *Stream
}

// fill merges the operands' matches. A heap has the first of each, so that
// a match costs little more among thousands of operands than among two.
func (s *either) fill() {
	if len(s.heads) == 0 {
		for _, operand := range s.operands {
			if span, found := operand.Next(); found {
				s.heads = append(s.heads, head{span, operand})
			}
		}
		for i := len(s.heads)/2 - 1; i >= 0; i-- {
			sinkHead(s.heads, i)
		}
	}
	for taken := 0; taken < batchSize && len(s.heads) > 0; taken++ {
		first, found := &s.heads[0], false
		s.add(first.Span)
		if first.Span, found = first.from.Next(); !found {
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
