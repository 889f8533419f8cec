package operator

import (
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/match"
)

// pair finds the usual NEAR, of two single words. It scans once for both, and measures
// only the gaps in which one gives way to the other.
type pair struct {
	scanner
	distance int
	first    *match.Set
	either   match.Set
	// waiting has the latest hits, which one that is still to be found may be near. Those
	// that end by given have been passed on.
	waiting []segment.Hit
	given   int
}

// Pair is a faster Near for two single words. It returns nil if they or the distance do not
// suit it. absent says that they are known to be nowhere together.
func (m *Maker) Pair(a, b Word, distance int, algorithm match.Algorithm, absent bool) *Stream {
	const (
		farthest    = 16   // words; beyond that a tape reads less
		mostSymbols = 1024 // more take longer to join than one scan saves
	)
	if distance > farthest || max(a.Symbols.Len(), b.Symbols.Len()) > mostSymbols {
		return nil
	}
	if distance > segment.WindowMargin && (a.Windows != nil || b.Windows != nil) { // each is then scanned for in its own
		return nil
	}
	for symbol := range a.Symbols.All() {
		if b.Symbols.Has(symbol) { // a word could stand on both sides
			return nil
		}
	}
	s := m.pairs.Next()
	m.start(&s.Stream, s)
	s.either.Reset()
	for _, w := range [...]Word{a, b} {
		for symbol := range w.Symbols.All() {
			s.either.Add(symbol)
		}
	}
	s.either.Seal()
	s.distance, s.first, s.windows, s.absent, s.symbolCount = distance, a.Symbols, a.Windows, absent, a.Count+b.Count
	s.keepTo(b)
	s.reader.Aim(&s.target, &s.either, algorithm)
	s.reader.ExpectCompany(&s.target, distance)
	return &s.Stream
}

func (s *pair) open() {
	s.rewind()
	s.waiting, s.given = s.waiting[:0], 0
}

// keepPaired returns the hits that are near one of the other word that is Within the same, valid until
// the maker's next call. Unless all is set, the first pair there is enough.
func (s *pair) keepPaired(hits []segment.Hit, all bool) []segment.Hit {
	m, reader := s.maker, s.reader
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

func (s *pair) fill() {
	known := len(s.waiting)
	s.waiting = s.scanOn(s.waiting)
	for i := known; i < len(s.waiting); i++ {
		s.waiting[i].Within = 0
	}
	s.holdRoom(3 * len(s.waiting))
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
