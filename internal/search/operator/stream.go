package operator

import (
	"cmp"

	"github.com/ctsearch/ctsearch/internal/segment"
)

// Stream yields the matches of an operator in one document, ordered by start and
// then by end, each once. It works a batch at a time, so memory stays bounded in
// a document of any size.
type Stream struct {
	maker    *Maker
	reader   *segment.Reader
	operator operator

	document segment.Span
	batch    []segment.Span
	at       int // in batch
	done     bool
	last     segment.Span // the latest added, for dropping repeats
	room     int          // the spans that it has been charged for
}

// operator is the type that embeds a Stream.
type operator interface {
	// open starts on the stream's document.
	open()
	// fill appends the next matches to the batch, if only none, and sets done after the last.
	fill()
}

// batchSize is how many matches a stream of streams gathers at a time.
const batchSize = 64

// Open starts on a document.
func (s *Stream) Open(document segment.Span) {
	s.document, s.batch, s.at, s.done, s.last = document, s.batch[:0], 0, false, segment.Span{}
	s.operator.open()
}

// Peek returns the match that is ahead places after the next one.
func (s *Stream) Peek(ahead int) (segment.Span, bool) {
	for s.at+ahead >= len(s.batch) {
		if s.done {
			return segment.Span{}, false
		}
		s.maker.host.Alive()
		s.batch, s.at = s.batch[:copy(s.batch, s.batch[s.at:])], 0
		s.operator.fill()
		s.holdRoom(len(s.batch))
	}
	return s.batch[s.at+ahead], true
}

// holdRoom charges for a buffer of that many spans, unless it has for a larger.
func (s *Stream) holdRoom(spans int) {
	if spans > s.room+batchSize {
		s.maker.host.Hold(2 * spanBytes * (spans - s.room))
		s.room = spans
	}
}

// Pass moves beyond the match that Peek(0) has found.
func (s *Stream) Pass() { s.at++ }

// Next returns the next match, and passes it.
func (s *Stream) Next() (segment.Span, bool) {
	span, found := s.Peek(0)
	if found {
		s.at++
	}
	return span, found
}

// NextToRead is Next for a caller that reads a few dozen words around each match, and so
// needs the context to be looked at more often.
func (s *Stream) NextToRead() (segment.Span, bool) {
	const matchesPerLook = 256
	if s.at%matchesPerLook == matchesPerLook-1 {
		s.maker.host.Alive()
	}
	return s.Next()
}

// Count counts the remaining matches, or up to one unless all is set.
func (s *Stream) Count(all bool) (count int) {
	if t, is := s.operator.(*tokens); is && !t.started && !s.done {
		return t.count(all)
	}
	for {
		if _, found := s.Peek(0); !found {
			return count
		}
		if !all {
			return 1
		}
		count, s.at = count+len(s.batch)-s.at, len(s.batch)
	}
}

// CountIn is Count for a whole document.
func (s *Stream) CountIn(document segment.Span, all bool) int {
	s.Open(document)
	return s.Count(all)
}

// Compare gives the order of a stream's matches.
func Compare(a, b segment.Span) int {
	if a.Start != b.Start {
		return cmp.Compare(a.Start, b.Start)
	}
	return cmp.Compare(a.End, b.End)
}

func (s *Stream) add(span segment.Span) {
	if span != s.last {
		s.batch, s.last = append(s.batch, span), span
	}
}
