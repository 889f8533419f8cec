// Package snippet chooses the pieces of a document that best show its matches, and marks those.
package snippet

import (
	"bytes"
	"cmp"
	"context"
	"math"
	"slices"
	"unicode"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/operator"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/scans"
)

const (
	// usualWidth, and widestMargin, the context that matches get on each side in any case, are in
	// words. Codes or symbols would make a snippet depend on the segment that it is in.
	usualWidth, widestMargin = 30, 3
	// sampledMatches is how many matches of each leaf compete for a snippet.
	sampledMatches = 48
	// automaticSnippets is the most that are shown to cover all of a query's terms.
	automaticSnippets = 3
	// About what a snippet takes beside its text, a sample, and a mark.
	snippetBytes, sampleBytes, markBytes = 128, 64, 16
)

// Snippet is a piece of a document around some matches.
type Snippet struct {
	Line, Offset int // of its start; the line counts from 1
	Text         []byte
	Marks        [][2]int // byte ranges in Text
	Page, Part   string   // of the first mark, or of its start without one
	Boxes        []scans.Box
}

// Host is the query that snippets are made for.
type Host interface {
	operator.Host
	Context() context.Context
	// Charge counts memory that is kept until the query ends.
	Charge(bytes int)
}

// Document is a hit, and what matches in it.
type Document struct {
	Host   Host
	Reader *segment.Reader
	Number int
	Text   segment.Text
	// Leaves has a stream for each term of the query, or nil if that has no match here.
	Leaves []*operator.Stream
}

// Maker makes the snippets of one document after another: Start, any calls of Favour, and Finish.
type Maker struct {
	hit          Document
	limit, width int
	favoured     bool

	samples []sample
	unread  []int // the leaves with more matches than were sampled
	shown   []int // by leaf: 0, or the last round of choosing that counted it
	round   int
	chosen  []segment.Span
	matches []segment.Match

	// These hold what has been shown for the current query.
	texts    []byte
	marks    [][2]int
	snippets []Snippet
}

// Reset takes back the memory of all the snippets that have been made.
func (m *Maker) Reset() {
	m.texts, m.marks, m.snippets = m.texts[:0], m.marks[:0], m.snippets[:0]
}

// sample is a match, and whose it is.
type sample struct {
	segment.Span
	leaf int
	// first and end number its words. A distance over the width is cut to one more than that.
	first, end int
}

// covered marks in Maker.shown a leaf that a chosen snippet has.
const covered = -1

// Options say what to make.
type Options struct {
	// Limit is the most snippets. 0 means as many as it takes to show each term, up to three.
	Limit int
	// Words is about how many each has, or 0 for the usual.
	Words int
}

// Start starts on a document.
func (m *Maker) Start(hit Document, o Options) {
	m.hit, m.limit, m.width, m.favoured = hit, o.Limit, cmp.Or(o.Words, usualWidth), false
	m.sample(max(sampledMatches, 4*min(o.Limit, 1<<20)))
}

// Favour adds a place that counts as one more leaf, and shows those from first up to end too.
func (m *Maker) Favour(place segment.Span, first, end int) {
	m.hit.Host.Hold(sampleBytes * (1 + end - first))
	m.samples, m.shown, m.favoured = append(m.samples, sample{Span: place, leaf: len(m.shown)}), append(m.shown, 0), true
	for leaf := first; leaf < end; leaf++ {
		m.samples = append(m.samples, sample{Span: place, leaf: leaf})
	}
}

// Finish returns the snippets in the order of the text, given the weight of each leaf and then
// of each favoured place.
func (m *Maker) Finish(weights []float64) []Snippet {
	if m.favoured {
		m.sortSamples()
	}
	sampled, first, text := len(m.samples), len(m.snippets), m.hit.Text
	m.numberWords()
	m.chosen = m.chosen[:0]
	for len(m.samples) > 0 && len(m.chosen) < cmp.Or(m.limit, automaticSnippets) {
		core, news := m.choose(weights)
		if !news && m.limit == 0 {
			break
		}
		m.take(m.widen(core))
	}
	if len(m.chosen) == 0 && text.Start < text.End {
		// The document matched through NOT or path: alone, so show how it starts.
		if _, word, found := m.hit.Reader.WordAfter(text.Start, min(text.End, text.Start+operator.FirstStep)); found {
			m.take(m.widen(word))
		}
	}
	slices.SortFunc(m.chosen, operator.Compare)
	for i, span := range m.chosen {
		m.render(span, i > 0 && m.chosen[i-1].End <= span.Start)
	}
	m.hit.Host.Hold(-sampleBytes * sampled)
	return m.snippets[first:]
}

func (m *Maker) sortSamples() {
	guard.Sort(m.hit.Host.Context(), m.samples, func(a, b sample) int { return operator.Compare(a.Span, b.Span) })
}

// sample gathers the first matches of each leaf.
func (m *Maker) sample(each int) {
	leaves := len(m.hit.Leaves)
	m.samples, m.unread, m.matches = m.samples[:0], m.unread[:0], m.matches[:0]
	m.shown, m.round = append(m.shown[:0], make([]int, leaves)...), 0
	for leaf, s := range m.hit.Leaves {
		if s == nil {
			continue
		}
		s.Open(m.hit.Text.Span)
		earlier := len(m.samples)
		for taken := 0; ; taken++ {
			match, found := s.NextMatch()
			if !found {
				break
			}
			if taken == each {
				m.unread = append(m.unread, leaf)
				break
			}
			m.samples, m.matches = append(m.samples, sample{Span: m.hit.Reader.Frame(m.hit.Text, match), leaf: leaf}), append(m.matches, match)
		}
		m.hit.Host.Hold(sampleBytes * (len(m.samples) - earlier))
	}
	if leaves > 1 {
		m.sortSamples()
	}
}

func (m *Maker) numberWords() {
	for i := range m.samples {
		if i%operator.WordsPerLook == 0 {
			m.hit.Host.Alive()
		}
		s, r := &m.samples[i], m.hit.Reader
		if i > 0 {
			s.first = m.samples[i-1].first + r.WordsUpTo(m.width+1, m.samples[i-1].Start, s.Start)
		}
		s.end = s.first + r.WordsUpTo(m.width+1, s.Start, s.End)
	}
}

// choose returns the run of matches that shows the most weight of terms not yet
// shown, and among those the most matches.
func (m *Maker) choose(weights []float64) (core segment.Span, news bool) {
	const matchBonus = 1e-9
	best := 0.0
	for i, first := range m.samples {
		if i%operator.WordsPerLook == 0 {
			m.hit.Host.Alive()
		}
		if i > 0 && m.samples[i-1].Start == first.Start && first.end-first.first <= m.width {
			continue // its run is a part of the one before
		}
		m.round++
		run, worth, fresh := first.Span, 0.0, false
		for j, s := range m.samples[i:] {
			if j > 0 && s.end-first.first > m.width {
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
func (m *Maker) widen(core segment.Span) segment.Span {
	r, room, span := m.hit.Reader, m.hit.Text.Span, core
	for _, other := range m.chosen {
		if other.End <= core.Start {
			room.Start = max(room.Start, other.End)
		} else {
			room.End = min(room.End, other.Start)
		}
	}
	if r.LinesBefore(m.hit.Text, segment.Match{Span: core}) > 0 {
		room.Start = core.Start
	}
	spare := m.width - r.WordsUpTo(m.width, core.Start, core.End)
	margin := min(m.width/10, widestMargin)
	// Either side takes the words that the other has no room for.
	after := m.widenRight(&span, room.End, max(spare/2, margin))
	before := m.widenLeft(&span, room.Start, max(spare-after, margin))
	m.widenRight(&span, room.End, spare-after-before)
	return span
}

// widenLeft returns how many of the wanted words it has added.
func (m *Maker) widenLeft(span *segment.Span, limit, wanted int) (words int) {
	r, text := m.hit.Reader, m.hit.Text
	words, span.Start = r.PassWordsBack(text, span.Start, limit, wanted)
	if words < wanted && span.Start > limit {
		if symbol, start := r.Previous(span.Start); start == text.Start && !r.EndsLine(text, symbol) {
			span.Start = start // a separator that opens the text
		}
	}
	return words
}

func (m *Maker) widenRight(span *segment.Span, limit, wanted int) (words int) {
	r := m.hit.Reader
	words, span.End = r.PassWords(span.End, limit, wanted)
	if words < wanted && span.End < limit {
		if _, next := r.Next(span.End); next == m.hit.Text.End {
			span.End = next // one that closes it
		}
	}
	return words
}

// take makes a span a snippet, and drops the samples that it uses up.
func (m *Maker) take(span segment.Span) {
	reach := math.MaxInt
	for _, s := range m.samples {
		// A phrase that starts in the snippet is shown whole. A chain of phrases that
		// overlap must not draw the snippet out without end.
		if s.Start >= span.Start && s.Start < span.End && s.first < reach {
			span.End, reach = max(span.End, s.End), min(reach, s.first+2*m.width)
		}
	}
	m.chosen = append(m.chosen, span)
	m.samples = slices.DeleteFunc(m.samples, func(s sample) bool {
		if s.Start >= span.Start && s.End <= span.End {
			m.shown[s.leaf] = covered
			return true
		}
		return s.Start < span.End && s.End > span.Start
	})
}

// render decodes a snippet, and marks every match inside it. onward says that it
// follows the one before, so that the streams need not start again.
func (m *Maker) render(span segment.Span, onward bool) {
	m.hit.Host.Alive()
	sampled := len(m.matches)
	inside := func(match segment.Match) bool {
		frame := match.Span
		if match.First != 0 {
			frame = m.hit.Reader.Frame(m.hit.Text, match)
		}
		return frame.Start >= span.Start && frame.End <= span.End
	}
	for _, match := range m.matches[:sampled] {
		if inside(match) {
			m.matches = append(m.matches, match)
		}
	}
	for _, leaf := range m.unread {
		s := m.hit.Leaves[leaf]
		if !s.OpenPart(m.hit.Text.Span, span) && !onward {
			s.Open(m.hit.Text.Span) // a partner may lie outside the snippet
		}
		for match, found := s.PeekMatch(); found && match.Start < span.End; match, found = s.PeekMatch() {
			if s.Pass(); inside(match) {
				m.matches = append(m.matches, match)
			}
		}
	}
	matches := m.matches[sampled:]
	slices.SortFunc(matches, segment.Match.Compare)
	r, start, firstMark := m.hit.Reader, len(m.texts), len(m.marks)
	m.texts, m.marks = r.AppendMarked(m.texts, m.marks, span, slices.Compact(matches))
	text := m.texts[start:]
	m.hit.Host.Charge(snippetBytes + 2*(len(text)+markBytes*(len(m.marks)-firstMark)))
	if span.End == m.hit.Text.End {
		text = bytes.TrimRightFunc(text, unicode.IsSpace)
	}
	place := r.Place(m.hit.Text, span.Start)
	marks := m.marks[firstMark:]
	if len(marks) > 0 && matches[0].Start == span.Start { // punctuation may have white space before it
		lead := min(marks[0][0], len(text))
		place.Line, place.Offset = r.VisibleStart(m.hit.Text, place, matches[0])
		text = text[lead:]
		for i := range marks {
			marks[i] = [2]int{marks[i][0] - lead, marks[i][1] - lead}
		}
	}
	first := place.Offset
	if len(marks) > 0 {
		first += marks[0][0]
	}
	page, part := r.Cite(m.hit.Number, first)
	boxes := r.Scan(m.hit.Number).Boxes(place.Offset, marks...)
	m.snippets, m.matches = append(m.snippets, Snippet{place.Line + 1, place.Offset, text, marks, page, part, boxes}), m.matches[:sampled]
}
