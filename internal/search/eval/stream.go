package eval

import (
	"cmp"
	"slices"

	"github.com/ctsearch/ctsearch/internal/search/query"
	"github.com/ctsearch/ctsearch/internal/segment"
)

// matcher finds the places where a view's query matches, on one goroutine.
type matcher struct {
	view    *view
	reader  *segment.Reader
	streams pool[stream]
	leaves  []*stream // by leaf; made when first needed
	all     stream

	hits, paired []segment.Hit
	turns        []uint32
}

func (m *matcher) reset() { m.streams.used, m.leaves = 0, m.leaves[:0] }

func (m *matcher) needReader() {
	if m.reader == nil {
		m.reader = m.view.segment.NewReader()
	}
}

// stream returns a new stream of a clause's matches.
func (m *matcher) stream(c *clause) *stream {
	m.needReader()
	s := m.streams.next()
	s.matcher, s.clause, s.op, s.children, s.room, s.distance = m, c, c.node.Op, s.children[:0], 0, 0
	if m.view.hold(streamBytes); s.aimAtPair() {
		return s
	}
	switch s.op {
	case query.Phrase:
		s.aim()
	case query.CQL:
		s.aimCQL()
	}
	for _, child := range c.children {
		s.children = append(s.children, m.stream(child))
	}
	return s
}

// leaf returns the stream of leaf i, or nil if it has no match in a document.
// It has to be opened.
func (m *matcher) leaf(i, document int) *stream {
	c := m.view.leaves[i]
	if c.estimate == 0 || !c.countsIn(document) {
		return nil
	}
	if c.tallied {
		if _, found := slices.BinarySearch(c.documents, uint32(document)); !found {
			return nil
		}
	}
	for len(m.leaves) <= i {
		m.leaves = append(m.leaves, nil)
	}
	if m.leaves[i] == nil {
		m.leaves[i] = m.stream(c)
	}
	return m.leaves[i]
}

// open returns the stream of all the matches in a document of the result.
func (m *matcher) open(document int) *stream {
	all := &m.all
	all.matcher, all.op, all.children = m, query.Or, all.children[:0]
	for i := range m.view.leaves {
		if s := m.leaf(i, document); s != nil {
			all.children = append(all.children, s)
		}
	}
	if len(all.children) == 1 {
		all = all.children[0]
	}
	all.open(m.view.segment.Text(document).Span)
	return all
}

// stream yields the matches of a clause in one document, ordered by start and
// then by end, each once. It works a batch at a time, so memory stays bounded in
// a document of any size.
type stream struct {
	matcher  *matcher
	clause   *clause
	op       query.Op // Phrase, Near, CQL or Or
	children []*stream

	document segment.Span
	batch    []segment.Span
	at       int // in batch
	done     bool
	last     segment.Span // the latest added, for dropping repeats
	room     int          // the spans that it has been charged for

	scanState
	phraseState
	pairState
	sides [2]nearSide
	heads []head
	cql   *cqlState
}

// batchSize is how many matches a stream of streams gathers at a time.
const batchSize = 64

func (s *stream) open(document segment.Span) {
	s.document, s.batch, s.at, s.done, s.last = document, s.batch[:0], 0, false, segment.Span{}
	switch {
	case s.op == query.Phrase || s.paired():
		s.rewind()
	case s.op == query.Near:
		s.sides[0].reset()
		s.sides[1].reset()
	case s.op == query.CQL:
		s.cql.given, s.cql.narrow, s.done = 0, false, document.Start == document.End
	default:
		s.heads = s.heads[:0]
	}
	for _, child := range s.children {
		child.open(document)
	}
}

// peek returns the match that is ahead places after the next one.
func (s *stream) peek(ahead int) (segment.Span, bool) {
	for s.at+ahead >= len(s.batch) {
		if s.done {
			return segment.Span{}, false
		}
		s.matcher.view.alive()
		s.batch, s.at = s.batch[:copy(s.batch, s.batch[s.at:])], 0
		switch {
		case s.op == query.Phrase:
			s.fillPhrase()
		case s.paired():
			s.fillPair()
		case s.op == query.Near:
			s.fillNear()
		case s.op == query.CQL:
			s.fillCQL()
		default:
			s.fillEither()
		}
		s.holdRoom(len(s.batch))
	}
	return s.batch[s.at+ahead], true
}

// holdRoom charges for a buffer of that many spans, unless it has for a larger.
func (s *stream) holdRoom(spans int) {
	if spans > s.room+batchSize {
		s.matcher.view.hold(2 * spanBytes * (spans - s.room))
		s.room = spans
	}
}

func (s *stream) next() (segment.Span, bool) {
	span, found := s.peek(0)
	if found {
		s.at++
	}
	return span, found
}

// count counts the remaining matches, or up to one unless all is set.
func (s *stream) count(all bool) (count int) {
	if s.op == query.CQL && s.cql.given == 0 && !s.done {
		return s.countCQL(all)
	}
	for {
		if _, found := s.peek(0); !found {
			return count
		}
		if !all {
			return 1
		}
		count, s.at = count+len(s.batch)-s.at, len(s.batch)
	}
}

// countIn is count for a whole document.
func (s *stream) countIn(document segment.Span, all bool) int {
	s.open(document)
	return s.count(all)
}

func compareSpans(a, b segment.Span) int {
	if a.Start != b.Start {
		return cmp.Compare(a.Start, b.Start)
	}
	return cmp.Compare(a.End, b.End)
}

func (s *stream) add(span segment.Span) {
	if span != s.last {
		s.batch, s.last = append(s.batch, span), span
	}
}
