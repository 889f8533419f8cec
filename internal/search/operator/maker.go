// Package operator finds the places where phrases, NEAR, OR and CQL match in the coded
// text of a document. It is given sets of symbols, and knows no vocabulary, postings or score.
//
// Every operator is a [Stream] with a state of its own. A new one is a type that embeds
// Stream, has the methods open and fill, and is made by a method of [Maker].
package operator

import (
	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/base/reuse"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/match"
)

// About what each takes in memory.
const streamBytes, spanBytes = 4 << 10, 16

// Host is the query that streams work for. Both methods may abandon the work, through package guard.
type Host interface {
	// Alive looks at the context.
	Alive()
	// Hold counts memory against the budget, or gives it back if negative.
	Hold(bytes int)
}

// Word is what to scan for.
type Word struct {
	Symbols *match.Set // sealed
	Count   int        // of its occurrences in the segment
	// Windows, unless nil, has every one of the finest windows of long documents that the word is in or near.
	Windows bitset.Set
}

// Maker makes the streams of one segment, for one goroutine. They are valid until Reset.
type Maker struct {
	host    Host
	segment *segment.Live
	reader  *segment.Reader

	phrases reuse.Pool[phrase]
	pairs   reuse.Pool[pair]
	nears   reuse.Pool[near]
	eithers reuse.Pool[either]
	withins reuse.Pool[within]
	tokens  reuse.Pool[tokens]
	all     either

	pile         pile
	hits, paired []segment.Hit
	turns        []uint32
}

// NewMaker returns a Maker that has yet to touch the segment.
func NewMaker(host Host, in *segment.Live) Maker { return Maker{host: host, segment: in} }

// Reset takes back all the streams, and keeps their memory.
func (m *Maker) Reset() {
	m.phrases.Keep(0)
	m.pairs.Keep(0)
	m.nears.Keep(0)
	m.eithers.Keep(0)
	m.withins.Keep(0)
	m.tokens.Keep(0)
}

// Reader returns the one that the streams read with.
func (m *Maker) Reader() *segment.Reader {
	if m.reader == nil {
		m.reader = m.segment.NewReader()
	}
	return m.reader
}

// start readies the stream that an operator embeds.
func (m *Maker) start(s *Stream, o operator) *Stream {
	m.host.Hold(streamBytes)
	s.maker, s.reader, s.operator, s.room = m, m.Reader(), o, 0
	return s
}
