package operator

import (
	"slices"

	"github.com/ctsearch/ctsearch/internal/search/cql"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/match"
)

// TokenPlan says how to look for a query in CQL.
type TokenPlan struct {
	*cql.Alphabet
	// Sparse, if it has symbols, has the Pivot's, and only the tokens around those are read.
	Pivot  *cql.Candidate
	Sparse Word
	// These are beside the query's own lists. Around has its Outside, and then its expansion's structure.
	Marked, Around []segment.Structure
	Inner          []TokenPlan
}

// tokens is the matches of a query in CQL: those of its tokens, sifted and expanded by its clauses.
type tokens struct {
	Stream
	finder
	inner  []*finder
	around []surroundings

	started, narrow, labels bool
	// exact ends with the matches of the batch.
	exact []cql.Match
	// The expanded matches that start at from end at those places.
	from segment.TokenPlace
	ends []segment.TokenPlace
}

// surroundings finds the regions of one structure, and keeps the latest two: those of a match's ends.
type surroundings struct {
	*segment.TokenReader
	latest [2][2]segment.TokenPlace
}

func (s *surroundings) of(place segment.TokenPlace) (first, last segment.TokenPlace, found bool) {
	for _, r := range s.latest {
		if r[0] <= place && place <= r[1] {
			return r[0], r[1], true
		}
	}
	if first, last, found = s.Around(0, place); found {
		s.latest = [2][2]segment.TokenPlace{s.latest[1], {first, last}}
	}
	return first, last, found
}

// Tokens returns the stream of a query in CQL.
func (m *Maker) Tokens(plan TokenPlan, algorithm match.Algorithm) *Stream {
	s := m.tokens.Next()
	*s = tokens{Stream: s.Stream, finder: finder{target: s.target}}
	s.prepare(m, plan, algorithm)
	for _, inner := range plan.Inner {
		s.inner = append(s.inner, new(finder).prepare(m, inner, algorithm))
	}
	for _, structure := range plan.Around {
		s.around = append(s.around, surroundings{TokenReader: m.Reader().NewTokenReader(m.host, false, structure)})
	}
	return m.start(&s.Stream, s)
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
	}
}

// KeepLabels has the matches in that document keep theirs.
func (s *Stream) KeepLabels() {
	if t, is := s.operator.(*tokens); is {
		t.narrow, t.labels = true, true
	}
}

// PeekMatch is Peek(0) with the places of the match's tokens.
func (s *Stream) PeekMatch() (segment.Match, bool) {
	span, found := s.Peek(0)
	if t, is := s.operator.(*tokens); is && found {
		exact := t.exactAt(s.at)
		return segment.Match{Span: span, First: exact.First.Place, Last: exact.Last.Place}, true
	}
	return segment.Match{Span: span}, found
}

// NextMatch is the same for NextToRead.
func (s *Stream) NextMatch() (segment.Match, bool) {
	next, found := s.PeekMatch()
	if found {
		s.NextToRead()
	}
	return next, found
}

// Labelled returns the token with a label in the match that PeekMatch has given. See KeepLabels.
func (s *Stream) Labelled(label string) (_ segment.TokenPlace, set bool) {
	if t, is := s.operator.(*tokens); is && slices.Contains(t.Labels, label) {
		token, set := t.exactAt(s.at).Labelled(slices.Index(t.Labels, label))
		return token.Place, set
	}
	return 0, false
}

func (s *tokens) exactAt(at int) *cql.Match { return &s.exact[len(s.exact)-len(s.batch)+at] }

func (s *tokens) open() {
	s.started, s.narrow, s.labels, s.from, s.done = false, false, false, 0, s.document.Start == s.document.End
}

func (s *tokens) begin() {
	document := s.reader.DocumentAt(s.document.Start)
	s.finder.open(document, s.labels)
	for i, inner := range s.inner {
		if inner.open(document, false); !s.Containing[i].Negated && inner.peek() == nil {
			s.finished = true
		}
	}
	for i := range s.around {
		s.around[i].Open(document)
		s.around[i].latest = [2][2]segment.TokenPlace{}
	}
	s.started = true
}

// next returns the next match, or nil.
func (s *tokens) next() *cql.Match {
	for m := s.peek(); m != nil; m = s.peek() {
		if s.taken++; !s.Sifted() || s.passes(m) && s.expand(m) {
			return m
		}
	}
	return nil
}

func (s *tokens) passes(m *cql.Match) bool {
	for i, inner := range s.inner { // whose ends ascend, as its starts do
		held := inner.peek()
		for ; held != nil && held.First.Place < m.First.Place; held = inner.peek() {
			inner.taken++
		}
		if (held != nil && held.Last.Place <= m.Last.Place) == s.Containing[i].Negated {
			return false
		}
	}
	for i := range s.Outside {
		if _, last, found := s.around[i].of(m.First.Place); found && m.Last.Place <= last {
			return false
		}
	}
	return true
}

// expand reports whether the match is then a new one.
func (s *tokens) expand(m *cql.Match) bool {
	if s.Expansion.Structure == nil {
		return true
	}
	around := &s.around[len(s.around)-1]
	if first, _, found := around.of(m.First.Place); found && s.Expansion.Left {
		m.First.Place = first
	}
	if _, last, found := around.of(m.Last.Place); found && s.Expansion.Right {
		m.Last.Place = last
	}
	if m.First.Place != s.from {
		s.from, s.ends = m.First.Place, s.ends[:0]
	} else if slices.Contains(s.ends, m.Last.Place) {
		return false
	}
	s.ends = append(s.ends, m.Last.Place)
	return true
}

func (s *tokens) fill() {
	if !s.started {
		s.begin()
	}
	s.exact = append(s.exact[:0], s.exact[len(s.exact)-len(s.batch):]...)
	for range batchSize {
		m := s.next()
		if s.done = m == nil; s.done {
			return
		}
		span := s.reader.MatchOf(m.First.Place, m.Last.Place, s.document).Span
		if s.narrow {
			span = s.reader.NarrowSpan(m.First.Place, m.Last.Place)
		}
		s.batch, s.exact = append(s.batch, span), append(s.exact, *m)
	}
}

// count is Count for a document that has just been opened.
func (s *tokens) count(all bool) (count int) {
	s.begin()
	if s.done = true; !s.Sifted() && s.canCount() {
		return s.countAll(all)
	}
	for (all || count == 0) && s.next() != nil {
		count++
	}
	return count
}
