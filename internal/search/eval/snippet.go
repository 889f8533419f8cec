package eval

import (
	"bytes"
	"cmp"
	"math"
	"slices"
	"unicode"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/query"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
)

const (
	// snippetWidth, and snippetMargin, the least context on each side of the matches, are in
	// words. Codes or symbols would make a snippet depend on the segment that it is in.
	snippetWidth, snippetMargin = 30, 3
	// sampledMatches is how many matches of each leaf compete for a snippet.
	sampledMatches = 48
	// automaticSnippets is the most that are shown to cover all of a query's terms.
	automaticSnippets = 3
	// About what a hit or a snippet takes beside its text, and a sample.
	shownBytes, sampleBytes = 128, 64
)

// Snippet is a piece of a document around some matches.
type Snippet struct {
	Line, Offset int // of its start; the line counts from 1
	Text         []byte
	Marks        [][2]int // byte ranges in Text
	Page         string   // of the first mark, or of its start without one
}

type snippetMaker struct {
	matcher  *matcher
	document int
	text     segment.Text

	samples []sample
	unread  []int // the leaves with more matches than were sampled
	shown   []int // by leaf: 0, or the last round of choosing that counted it
	round   int
	chosen  []segment.Span
	matches []segment.Span

	// These hold what has been shown for the current query.
	texts    []byte
	marks    [][2]int
	snippets []Snippet
}

func (m *snippetMaker) reset() {
	m.texts, m.marks, m.snippets = m.texts[:0], m.marks[:0], m.snippets[:0]
}

// sample is a match, and whose it is.
type sample struct {
	segment.Span
	leaf int
	// first and end number its words. A distance over snippetWidth is cut to one more than that.
	first, end int
}

// covered marks in snippetMaker.shown a leaf that a chosen snippet has.
const covered = -1

// Shown is a hit as a reader sees it.
type Shown struct {
	ID       []byte
	Fields   fields.Set
	Snippets []Snippet // in the order of the text
}

// Show appends some hits of Top, each with up to that many snippets, or none if negative. 0
// means as many as it takes to show each term, up to three. They are valid until Release.
func (s *Search) Show(shown []Shown, hits []Hit, snippets int) []Shown {
	if s.session != nil {
		return append(shown, Fetch(s, hits, func(own []Hit) Question[[]Shown] { return showQuestion{own, snippets} })...)
	}
	for _, hit := range hits { // which is too little work to wake a core for
		shown = append(shown, s.searchers[hit.Segment].show(hit.Number, snippets))
	}
	return shown
}

type showQuestion struct {
	Hits     []Hit
	Snippets int
}

func (q showQuestion) Answer(s *Searcher) (shown []Shown) {
	for _, hit := range q.Hits {
		shown = append(shown, s.show(hit.Number, q.Snippets))
	}
	return shown
}

func (s *Searcher) show(document, snippets int) Shown {
	m := &s.snippets
	guard.Alive(s.ctx)
	start, first := len(m.texts), len(m.snippets)
	m.texts = s.segment.Documents.AppendID(m.texts, document)
	id := m.texts[start:]
	if snippets >= 0 {
		if s.stage != ranked {
			s.tally()
			s.weigh()
		}
		m.add(Document{s.viewOf(document), document}, snippets, s.weights)
	}
	s.request.Charge(shownBytes + 2*len(id))
	return Shown{id, s.segment.Fields().Of(document), m.snippets[first:]}
}

func (m *snippetMaker) add(hit Document, limit int, weights []float64) {
	m.matcher, m.document, m.text = &hit.view.matcher, hit.Number, hit.Text()
	m.sample(max(sampledMatches, 4*min(limit, 1<<20)))
	if len(hit.view.searcher.statistics.Typed) > 0 {
		weights = m.sampleFavoured(weights)
	}
	sampled := len(m.samples)
	m.numberWords()
	m.chosen = m.chosen[:0]
	for len(m.samples) > 0 && len(m.chosen) < cmp.Or(limit, automaticSnippets) {
		core, news := m.choose(weights)
		if !news && limit == 0 {
			break
		}
		m.take(m.widen(core))
	}
	if len(m.chosen) == 0 && m.text.Start < m.text.End {
		// The document matched through NOT or path: alone, so show how it starts.
		m.matcher.needReader()
		if _, word, found := m.matcher.reader.WordAfter(m.text.Start, min(m.text.End, m.text.Start+firstStep)); found {
			m.take(m.widen(word))
		}
	}
	slices.SortFunc(m.chosen, compareSpans)
	for i, span := range m.chosen {
		m.render(span, i > 0 && m.chosen[i-1].End <= span.Start)
	}
	hit.view.hold(-sampleBytes * sampled)
}

// sample gathers the first matches of each leaf.
func (m *snippetMaker) sample(each int) {
	leaves := len(m.matcher.view.leaves)
	m.samples, m.unread, m.matches = m.samples[:0], m.unread[:0], m.matches[:0]
	m.shown, m.round = append(m.shown[:0], make([]int, leaves)...), 0
	for leaf := range leaves {
		s := m.matcher.leaf(leaf, m.document)
		if s == nil {
			continue
		}
		s.open(m.text.Span)
		earlier := len(m.samples)
		for taken := 0; ; taken++ {
			span, found := s.next()
			if !found {
				break
			}
			if taken == each {
				m.unread = append(m.unread, leaf)
				break
			}
			m.samples, m.matches = append(m.samples, sample{Span: span, leaf: leaf}), append(m.matches, span)
		}
		m.matcher.view.hold(sampleBytes * (len(m.samples) - earlier))
	}
	if leaves > 1 {
		Sort(m.matcher.view.searcher.ctx, m.samples, func(a, b sample) int { return compareSpans(a.Span, b.Span) })
	}
}

func (m *snippetMaker) numberWords() {
	for i := range m.samples {
		if i%wordsPerLook == 0 {
			m.matcher.view.alive()
		}
		s, r := &m.samples[i], m.matcher.reader
		if i > 0 {
			s.first = m.samples[i-1].first + r.WordsUpTo(snippetWidth+1, m.samples[i-1].Start, s.Start)
		}
		s.end = s.first + r.WordsUpTo(snippetWidth+1, s.Start, s.End)
	}
}

// choose returns the run of matches that shows the most weight of terms not yet
// shown, and among those the most matches.
func (m *snippetMaker) choose(weights []float64) (core segment.Span, news bool) {
	const matchBonus = 1e-9
	best := 0.0
	for i, first := range m.samples {
		if i%wordsPerLook == 0 {
			m.matcher.view.alive()
		}
		if i > 0 && m.samples[i-1].Start == first.Start && first.end-first.first <= snippetWidth {
			continue // its run is a part of the one before
		}
		m.round++
		run, worth, fresh := first.Span, 0.0, false
		for j, s := range m.samples[i:] {
			if j > 0 && s.end-first.first > snippetWidth {
				break
			}
			run.End, worth = max(run.End, s.End), worth+matchBonus
			if shown := &m.shown[s.leaf]; *shown != covered && *shown != m.round {
				*shown, worth, fresh = m.round, worth+weights[s.leaf], true
			}
		}
		if worth > best {
			best, core, news = worth, run, fresh
		}
	}
	return core, news
}

// widen adds context to a run of matches, without entering a chosen snippet. To
// the left it stops at the line's start, so that the snippet's line is the match's.
func (m *snippetMaker) widen(core segment.Span) segment.Span {
	r, room, span := m.matcher.reader, m.text.Span, core
	for _, other := range m.chosen {
		if other.End <= core.Start {
			room.Start = max(room.Start, other.End)
		} else {
			room.End = min(room.End, other.Start)
		}
	}
	if lead, _, _ := r.VisibleLines(m.text, core.Start); lead > 0 {
		room.Start = core.Start
	}
	spare := snippetWidth - r.WordsUpTo(snippetWidth, core.Start, core.End)
	// Either side takes the words that the other has no room for.
	after := m.widenRight(&span, room.End, max(spare/2, snippetMargin))
	before := m.widenLeft(&span, room.Start, max(spare-after, snippetMargin))
	m.widenRight(&span, room.End, spare-after-before)
	return span
}

// widenLeft returns how many of the wanted words it has added.
func (m *snippetMaker) widenLeft(span *segment.Span, limit, wanted int) (words int) {
	r := m.matcher.reader
	for pos := span.Start; pos > limit && words < wanted; {
		symbol, start := r.Previous(pos)
		switch {
		case r.EndsLine(m.text, symbol):
			return words
		case r.IsWord(symbol):
			span.Start, words = start, words+1
		case start == m.text.Start && pos == span.Start:
			span.Start = start
		}
		pos = start
	}
	return words
}

func (m *snippetMaker) widenRight(span *segment.Span, limit, wanted int) (words int) {
	r := m.matcher.reader
	for pos := span.End; pos < limit && words < wanted; {
		symbol, next := r.Next(pos)
		if r.IsWord(symbol) {
			span.End, words = next, words+1
		} else if next == m.text.End && pos == span.End {
			span.End = next
		}
		pos = next
	}
	return words
}

// take makes a span a snippet, and drops the samples that it uses up.
func (m *snippetMaker) take(span segment.Span) {
	reach := math.MaxInt
	for _, s := range m.samples {
		// A phrase that starts in the snippet is shown whole. A chain of phrases that
		// overlap must not draw the snippet out without end.
		if s.Start >= span.Start && s.Start < span.End && s.first < reach {
			span.End, reach = max(span.End, s.End), min(reach, s.first+2*snippetWidth)
		}
	}
	m.chosen = append(m.chosen, span)
	m.samples = slices.DeleteFunc(m.samples, func(s sample) bool {
		if s.Start >= span.Start && s.End <= span.End {
			m.shown[s.leaf] = covered
		}
		return s.Start < span.End && s.End > span.Start
	})
}

// render decodes a snippet, and marks every match inside it. onward says that it
// follows the one before, so that the streams need not start again.
func (m *snippetMaker) render(span segment.Span, onward bool) {
	m.matcher.view.alive()
	sampled := len(m.matches)
	inside := func(match segment.Span) bool { return match.Start >= span.Start && match.End <= span.End }
	for _, match := range m.matches[:sampled] {
		if inside(match) {
			m.matches = append(m.matches, match)
		}
	}
	for _, leaf := range m.unread {
		s := m.matcher.leaf(leaf, m.document)
		if s.op == query.Phrase {
			s.openPart(m.text.Span, span)
		} else if !onward {
			s.open(m.text.Span) // a partner may lie outside the snippet
		}
		for match, found := s.peek(0); found && match.Start < span.End; match, found = s.peek(0) {
			if s.at++; inside(match) {
				m.matches = append(m.matches, match)
			}
		}
	}
	matches := m.matches[sampled:]
	slices.SortFunc(matches, compareSpans)
	r, start, firstMark := m.matcher.reader, len(m.texts), len(m.marks)
	m.texts, m.marks = r.AppendMarked(m.texts, m.marks, span, slices.Compact(matches))
	text := m.texts[start:]
	m.matcher.view.searcher.request.Charge(shownBytes + 2*(len(text)+spanBytes*(len(m.marks)-firstMark)))
	if span.End == m.text.End {
		text = bytes.TrimRightFunc(text, unicode.IsSpace)
	}
	place := r.Place(m.text, span.Start)
	marks := m.marks[firstMark:]
	if len(marks) > 0 && matches[0].Start == span.Start { // punctuation may have white space before it
		lead := min(marks[0][0], len(text))
		place.Line, place.Offset = r.VisibleStart(m.text, place)
		text = text[lead:]
		for i := range marks {
			marks[i] = [2]int{marks[i][0] - lead, marks[i][1] - lead}
		}
	}
	first := place.Offset
	if len(marks) > 0 {
		first += marks[0][0]
	}
	page := r.Documents.Pages(m.document).LabelAt(first)
	m.snippets, m.matches = append(m.snippets, Snippet{place.Line + 1, place.Offset, text, marks, page}), m.matches[:sampled]
}
