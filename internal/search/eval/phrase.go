package eval

import (
	"github.com/ctsearch/ctsearch/internal/search/query"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/match"
)

const (
	// scanStep is the most coded bytes that are scanned between two looks at the
	// context. It also bounds the hits that are held at once.
	scanStep = 64 << 10
	// firstStep is less, since the first match is often all that is wanted.
	firstStep = 2 << 10
	// automatonWords is the longest phrase that match.Phrase takes.
	automatonWords = 64
)

// scanState is how far a document has been scanned.
type scanState struct {
	target segment.Target
	// guide is the word whose windows say where to look, if any.
	guide *word
	// The scan is at pos and stops at end, which is the document's or earlier.
	pos, end, step int
}

// phraseState finds a phrase by scanning for one of its words, the anchor, and
// reading the neighbours of each hit. Shift-Or reads every word instead.
type phraseState struct {
	anchor int // -1 for Shift-Or
	hits   []segment.Span

	automaton match.Phrase
	sets      []*match.Set
	starts    [automatonWords]int // of the latest words, in a ring
	read      int
}

func (s *stream) anchored() bool { return s.op == query.Phrase && s.anchor >= 0 }

// aim chooses how to find the phrase.
func (s *stream) aim() {
	v, words := s.matcher.view, s.clause.words
	s.sets = s.sets[:0]
	for _, w := range words {
		v.prepareScan(w)
		s.sets = append(s.sets, &w.symbols)
	}
	algorithm := v.searcher.options.Algorithm
	if algorithm == match.ShiftOr && len(words) <= automatonWords {
		s.anchor, s.guide = -1, nil
		s.automaton.Reset(s.sets)
		return
	}
	var hinted bool
	s.anchor, hinted = chooseAnchor(words, v.segment.Documents.TotalWords)
	s.guide = words[s.anchor]
	s.matcher.reader.Aim(&s.target, s.sets[s.anchor], algorithm)
	if hinted {
		s.matcher.reader.Expect(&s.target, s.sets[s.anchor+1])
	}
}

// chooseAnchor returns the word whose scan leaves the fewest hits to check, and
// whether the scan should look at the following word too.
func chooseAnchor(words []*word, totalWords int) (anchor int, hinted bool) {
	const (
		// Below one hit in this many words, a scan for one word is the faster.
		sparse = 1000
		// About one word in this many is followed by a separator, and so passes.
		separatorEvery = 8
	)
	least := 0.0
	for i, w := range words {
		hits, hint := float64(w.count), i+1 < len(words) && w.count*sparse > totalWords
		if hint {
			hits *= min(1.0/separatorEvery+float64(words[i+1].count)/float64(totalWords), 1)
		}
		if i == 0 || hits < least {
			least, anchor, hinted = hits, i, hint
		}
	}
	return anchor, hinted
}

func (s *stream) rewind() {
	s.pos, s.end, s.step, s.read = s.document.Start, s.document.End, firstStep, 0
	s.done = s.pos >= s.document.End || s.clause.estimate == 0
	if s.waiting, s.given = s.waiting[:0], 0; s.guide == nil {
		s.automaton.Restart()
	}
}

// openPart is open for a phrase of which only the matches inside part are wanted.
func (s *stream) openPart(document, part segment.Span) {
	s.open(document)
	s.pos, s.end = part.Start, part.End
}

func (s *stream) findAnchors(from, to int) []segment.Span {
	s.hits = s.matcher.reader.Find(s.hits[:0], &s.target, from, to)
	s.holdRoom(len(s.hits))
	return s.hits
}

// around returns the phrase whose anchor is at hit, if the neighbours agree.
func (s *stream) around(hit, document segment.Span) (phrase segment.Span, found bool) {
	r := s.matcher.reader
	if len(s.sets) > manyWords {
		s.matcher.view.alive()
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

func (s *stream) fillPhrase() {
	from, to := s.nextStretch()
	s.pos, s.done = to, to >= s.end
	switch {
	case from >= to:
	case s.anchor < 0:
		s.runAutomaton(from, to)
	case len(s.sets) == 1:
		s.batch = s.matcher.reader.Find(s.batch, &s.target, from, to)
	default:
		const hitsPerLook = wordsPerLook / manyWords
		for i, hit := range s.findAnchors(from, to) {
			if i%hitsPerLook == hitsPerLook-1 {
				s.matcher.view.alive()
			}
			if phrase, found := s.around(hit, s.document); found {
				s.batch = append(s.batch, phrase)
			}
		}
	}
}

// nextStretch returns what to scan next. In a long document it passes over the
// windows that the postings rule out.
func (s *stream) nextStretch() (from, to int) {
	in, end := s.matcher.view.segment, s.end
	long := s.document.End-s.document.Start >= in.LongDocument
	if end-s.pos <= firstStep && !long {
		return s.pos, end
	}
	if long && s.guide != nil && s.guide.windowed {
		window := s.guide.windows.Next(in.BlockOf(s.pos) >> in.WindowShift)
		if window < 0 {
			return end, end
		}
		return max(in.BlockStart(window<<in.WindowShift), s.pos), min(in.BlockStart((window+1)<<in.WindowShift), end)
	}
	to = min(in.BlockStart((s.pos+s.step)>>segment.BlockShift), end)
	s.step = min(4*s.step, scanStep)
	return s.pos, to
}

func (s *stream) runAutomaton(from, to int) {
	for {
		symbol, word, found := s.matcher.reader.WordAfter(from, to)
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
