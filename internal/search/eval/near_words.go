package eval

import (
	"github.com/ctsearch/ctsearch/internal/search/query"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/match"
)

// pairState finds the usual NEAR, of two single words. It scans once for both, and measures
// only the gaps in which one gives way to the other.
type pairState struct {
	distance int // 0 if the clause is of another kind
	first    *match.Set
	either   match.Set
	// waiting has the latest hits, which one that is still to be found may be near. Those
	// that end by given have been passed on.
	waiting []segment.Hit
	given   int
}

func (s *stream) paired() bool { return s.distance > 0 }

// aimAtPair reports whether the clause is of that kind.
func (s *stream) aimAtPair() bool {
	const (
		farthest    = 16   // words; beyond that a tape reads less
		mostSymbols = 1024 // more take longer to join than one scan saves
	)
	v, c, symbols := s.matcher.view, s.clause, 0
	if s.op != query.Near || c.node.N > farthest || len(c.words) != 2 {
		return false
	}
	s.either.Reset()
	for _, w := range c.words {
		if v.prepareScan(w); w.symbols.Len() > mostSymbols {
			return false
		}
		symbols += w.symbols.Len()
		for symbol := range w.symbols.All() {
			s.either.Add(symbol)
		}
	}
	if s.either.Len() < symbols { // a word could stand on both sides
		return false
	}
	s.either.Seal()
	s.distance, s.first, s.guide = c.node.N, &c.words[0].symbols, c.words[0]
	if c.words[1].count < s.guide.count {
		s.guide = c.words[1]
	}
	v.holdSymbols(c.words[0])
	v.holdSymbols(c.words[1])
	s.matcher.reader.Aim(&s.target, &s.either, v.searcher.options.Algorithm)
	return true
}

// keepPaired returns the hits that are near one of the other word in the same span, valid until
// the matcher's next call. Unless all is set, a span's first pair is enough.
func (s *stream) keepPaired(hits []segment.Hit, all bool) []segment.Hit {
	m, reader := s.matcher, s.matcher.reader
	near := func(a, b *segment.Hit) bool {
		return a.Within == b.Within && s.first.Has(a.Symbol) != s.first.Has(b.Symbol) && reader.HasFewerWords(s.distance, a.End, b.Start)
	}
	// Listing the turns first spares a mispredicted branch at nearly every hit.
	turns, count, previous := append(m.turns[:0], make([]uint32, len(hits))...), 0, uint32(0)
	for i := range hits {
		side := 2*hits[i].Within + 2
		if s.first.Has(hits[i].Symbol) {
			side++
		}
		if turns[count] = uint32(i); side^previous == 1 {
			count++
		}
		previous = side
	}
	kept, end := m.paired[:0], 0
	for _, turn := range turns[:count] {
		i := int(turn)
		if !all && end > 0 && hits[end-1].Within == hits[i].Within || !reader.HasFewerWords(s.distance, hits[i-1].End, hits[i].Start) {
			continue
		}
		from, to := max(i-1, end), i+1
		for from > end && near(&hits[from-1], &hits[i]) {
			from--
		}
		for to < len(hits) && near(&hits[i-1], &hits[to]) {
			to++
		}
		kept, end = append(kept, hits[from:to]...), to
	}
	m.turns, m.paired = turns, kept
	return kept
}

// fillPair scans the next stretch of a document, with the words that its hits may be near.
func (s *stream) fillPair() {
	r, scanned := s.matcher.reader, s.pos
	from, to := s.nextStretch()
	if s.guide.windowed && from < to {
		for range s.distance {
			if _, word, found := r.WordBefore(from, scanned); found {
				from = word.Start
			}
			if _, word, found := r.WordAfter(to, s.end); found {
				to = word.End
			}
		}
	}
	if s.pos, s.done = to, to >= s.end; from < to {
		s.waiting = r.FindIn(s.waiting, &s.target, []segment.Span{{Start: from, End: to}})
		s.holdRoom(3 * len(s.waiting))
	}
	settled := len(s.waiting)
	if !s.done {
		settled = max(settled-s.distance, 0)
	}
	if settled == 0 {
		return
	}
	given := s.waiting[settled-1].End
	for _, hit := range s.keepPaired(s.waiting, true) {
		if s.given < hit.End && hit.End <= given {
			s.batch = append(s.batch, hit.Span)
		}
	}
	s.waiting, s.given = s.waiting[:copy(s.waiting, s.waiting[max(settled-s.distance, 0):])], max(s.given, given)
}
