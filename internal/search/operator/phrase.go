package operator

import (
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/match"
)

const (
	// automatonWords is the longest phrase that match.Phrase takes.
	automatonWords = 64
	// manyWords is the length of phrase from which one match is worth a look at the context.
	manyWords = 16
	// hitsPerLook is how many hits of a shorter one are.
	hitsPerLook = WordsPerLook / manyWords
)

// phrase finds a phrase by scanning for one of its words, the anchor, and
// reading the neighbours of each hit. Shift-Or reads every word instead.
type phrase struct {
	scanner
	anchor int // -1 for Shift-Or
	hits   []segment.Hit

	automaton match.Phrase
	sets      []*match.Set
	starts    [automatonWords]int // of the latest words, in a ring
	read      int
}

// Phrase returns the stream of some words in a row. absent says that they are known to be nowhere.
func (m *Maker) Phrase(words []Word, algorithm match.Algorithm, absent bool) *Stream {
	s := m.phrases.Next()
	m.start(&s.Stream, s)
	s.sets, s.absent = s.sets[:0], absent
	for _, w := range words {
		s.sets = append(s.sets, w.Symbols)
	}
	if algorithm == match.ShiftOr && len(words) <= automatonWords {
		s.anchor, s.windows = -1, nil
		s.automaton.Reset(s.sets)
		return &s.Stream
	}
	var hinted bool
	s.anchor, hinted = chooseAnchor(words, m.segment.Documents.TotalWords)
	s.windows, s.symbolCount = nil, words[s.anchor].Count
	for _, w := range words[max(s.anchor-segment.WindowMargin, 0):min(s.anchor+segment.WindowMargin+1, len(words))] {
		s.keepTo(w)
	}
	s.reader.Aim(&s.target, s.sets[s.anchor], algorithm)
	if hinted {
		s.reader.Expect(&s.target, s.sets[s.anchor+1])
	}
	return &s.Stream
}

// Anchor returns the word of a phrase that is scanned for, or -1 if there is none.
func (s *Stream) Anchor() int {
	if p, is := s.operator.(*phrase); is {
		return p.anchor
	}
	return -1
}

// chooseAnchor returns the word whose scan leaves the fewest hits to check, and
// whether the scan should look at the following word too.
func chooseAnchor(words []Word, totalWords int) (anchor int, hinted bool) {
	const (
		// Below one hit in this many words, a scan for one word is the faster.
		sparse = 1000
		// About one word in this many is followed by a separator, and so passes.
		separatorEvery = 8
	)
	least := 0.0
	for i, w := range words {
		hits, hint := float64(w.Count), i+1 < len(words) && w.Count*sparse > totalWords
		if hint {
			hits *= min(1.0/separatorEvery+float64(words[i+1].Count)/float64(totalWords), 1)
		}
		if i == 0 || hits < least {
			least, anchor, hinted = hits, i, hint
		}
	}
	return anchor, hinted
}

func (s *phrase) open() {
	if s.rewind(); s.anchor < 0 {
		s.read = 0
		s.automaton.Restart()
	}
}

// OpenPart is Open for when only the matches inside part are wanted. It does nothing, and
// returns false, if what lies outside may decide them.
func (s *Stream) OpenPart(document, part segment.Span) bool {
	p, is := s.operator.(*phrase)
	if is {
		s.Open(document)
		p.rest = part
	}
	return is
}

// around returns the phrase whose anchor is at hit, if the neighbours agree.
func (s *phrase) around(hit, document segment.Span) (whole segment.Span, found bool) {
	r := s.reader
	if len(s.sets) > manyWords {
		s.maker.host.Alive()
	}
	for _, set := range s.sets[s.anchor+1:] {
		symbol, word, found := r.WordAfter(hit.End, document.End)
		if !found || !set.Has(symbol) {
			return hit, false
		}
		hit.End = word.End
	}
	for i := s.anchor - 1; i >= 0; i-- {
		symbol, word, found := r.WordBefore(hit.Start, document.Start)
		if !found || !s.sets[i].Has(symbol) {
			return hit, false
		}
		hit.Start = word.Start
	}
	return hit, true
}

func (s *phrase) fill() {
	if s.anchor < 0 {
		for _, span := range s.next(s.reader.Segment) {
			s.runAutomaton(span.Start, span.End)
		}
		s.done = s.ended()
		return
	}
	s.hits = s.scanOn(s.hits[:0])
	s.holdRoom(2 * len(s.hits))
	for i := range s.hits {
		if len(s.sets) == 1 {
			s.batch = append(s.batch, s.hits[i].Span)
			continue
		}
		if i%hitsPerLook == hitsPerLook-1 {
			s.maker.host.Alive()
		}
		if whole, found := s.around(s.hits[i].Span, s.document); found {
			s.batch = append(s.batch, whole)
		}
	}
}

func (s *phrase) runAutomaton(from, to int) {
	for {
		symbol, word, found := s.reader.WordAfter(from, to)
		if !found {
			return
		}
		s.starts[s.read%automatonWords] = word.Start
		s.read++
		if s.automaton.Step(symbol) {
			s.batch = append(s.batch, segment.Span{Start: s.starts[(s.read-len(s.sets))%automatonWords], End: word.End})
		}
		from = word.End
	}
}
