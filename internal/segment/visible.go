package segment

import (
	"bytes"
	"cmp"
	"unicode"

	"github.com/ctsearch/ctsearch/internal/segment/prose"
)

// A separator holds white space, and perhaps other signs than a match's. A sign in a gap has no
// code, and a token that shares its word with another (dá+me+lo) has nothing to show at all.
// This file finds what a reader sees of a match.

// Match is a match of any query.
type Match struct {
	// Span has the symbols that show it. It is empty if all its tokens are in one gap.
	Span
	// First and Last are its first token and its last, if it is a match of tokens.
	First, Last TokenPlace
}

// Compare gives the order of matches.
func (m Match) Compare(other Match) int {
	return cmp.Or(cmp.Compare(m.Start, other.Start), cmp.Compare(m.First, other.First), cmp.Compare(m.End, other.End), cmp.Compare(m.Last, other.Last))
}

// EndsInGap reports whether the match ends with a sign that comes after all its symbols.
func (m Match) EndsInGap() bool { return m.Last != 0 && m.Last.lead() < 0 }

// Within returns what a span has of the match.
func (m Match) Within(span Span) Match {
	if m.Start < span.Start {
		m.Start, m.First = span.Start, 0
	}
	if m.End > span.End {
		m.End, m.Last = span.End, 0
	}
	return m
}

// MatchOf returns the match from one token of a document to another.
func (r *Reader) MatchOf(first, last TokenPlace, document Span) Match {
	m := Match{Span{r.tokenStart(first, document), last.Pos()}, first, last}
	if last.lead() < 0 {
		return m
	}
	if _, m.End = r.Next(r.tokenStart(last, document)); !r.HasNotes {
		return m
	}
	roles := r.Tokens().roles
	for _, pos := r.Next(last.Pos()); pos < document.End; {
		symbol, next := r.Next(pos)
		if roles[symbol]&ContinuesToken == 0 {
			break
		}
		if pos = next; !r.isBlank(symbol) {
			m.End = next
		}
	}
	return m
}

// Frame returns symbols that show a match, and the same text under any coding. Signs between two
// words of a line have a code in one segment and lie in a gap in another, so it takes in the word
// beyond them.
func (r *Reader) Frame(document Text, m Match) Span {
	frame := m.Span
	mayBeGap := func(symbol uint32, _ int) bool { return !r.IsWord(symbol) && !r.EndsLine(document, symbol) }
	if m.First != 0 && m.Start > document.Start && (m.lead() < 0 || mayBeGap(r.Next(m.Start))) {
		_, frame.Start = r.Previous(m.Start)
	}
	if m.Last != 0 && m.End < document.End && (m.EndsInGap() || mayBeGap(r.Previous(m.End))) {
		_, frame.End = r.Next(m.End)
	}
	return frame
}

// NarrowSpan returns the symbols of the tokens from one to another, but for those that continue the last.
// Unlike a Match it does not take in the word that a token shares.
func (r *Reader) NarrowSpan(first, last TokenPlace) Span {
	span := Span{first.Pos(), last.Pos()}
	if last.lead() >= 0 {
		_, span.End = r.Next(span.End)
	}
	return span
}

// tokenStart returns the position of the first symbol that shows a token.
func (r *Reader) tokenStart(token TokenPlace, document Span) int {
	pos := token.Pos()
	if !r.HasNotes {
		return pos
	}
	symbol, _ := r.Next(pos)
	for pos > document.Start && r.isBlank(symbol) {
		symbol, pos = r.Previous(pos)
	}
	return pos
}

// visible returns the bounds of a text without the white space at its ends.
func visible(text []byte) (from, to int) {
	to = len(bytes.TrimRightFunc(text, unicode.IsSpace))
	return to - len(bytes.TrimLeftFunc(text[:to], unicode.IsSpace)), to
}

// spell returns a symbol's text, which is valid until the reader's next call.
func (r *Reader) spell(symbol uint32) []byte {
	r.scratch = r.vocabulary.Table().AppendSymbol(r.scratch[:0], symbol)
	return r.scratch
}

func (r *Reader) isBlank(symbol uint32) bool {
	return !r.IsWord(symbol) && len(bytes.TrimSpace(r.spell(symbol))) == 0
}

// lead returns how many bytes after the start of its first symbol a match's first token may show.
func (m Match) lead() int {
	if m.First == 0 {
		return 0
	}
	return m.First.lead()
}

// trail returns how many bytes after the end of its last symbol a match's last token ends, if that is a sign.
func (r *Reader) trail(m Match) int {
	if m.Last == 0 {
		return 0
	}
	symbol, _ := r.Next(m.Last.Pos())
	start, table := m.Last.lead(), r.vocabulary.Table()
	var text []byte
	switch {
	case start < 0:
		previous, _ := r.Previous(m.End)
		text = table.GapBefore(symbol, table.Sides(previous).After())
		start += len(text)
	case r.Tokens().Role(symbol) == 0:
		text = r.spell(symbol)
	default:
		return 0
	}
	for _, end := range prose.Signs(text[start:]) {
		if m.EndsInGap() {
			return start + end
		}
		return start + end - len(text)
	}
	return 0
}

// VisibleStart returns the line and offset at which a match shows, given the place of its start.
func (r *Reader) VisibleStart(document Text, place Place, m Match) (line, offset int) {
	symbol, _ := r.Next(place.Pos)
	if r.IsWord(symbol) {
		return place.Line, place.Offset + m.lead()
	}
	text := r.spell(symbol)
	from, _ := visible(text)
	from = max(from, m.lead())
	return place.Line + bytes.Count(text[:from], []byte{document.LineEnd}), place.Offset + from
}

// VisibleEnd returns the offset at which a match ends, white space aside. It decodes less if
// known lies shortly before.
func (r *Reader) VisibleEnd(document Text, known Place, m Match) int {
	symbol, start := r.Previous(m.End)
	offset, trail := r.PlaceAfter(document, known, start).Offset, r.trail(m)
	text := r.spell(symbol)
	if trail != 0 {
		return offset + len(text) + trail
	}
	_, to := visible(text)
	return offset + to
}

// LinesBefore counts the line ends that the first symbol of a match has before it.
func (r *Reader) LinesBefore(document Text, m Match) int {
	lines, _ := r.VisibleStart(document, Place{Pos: m.Start}, m)
	return lines
}

// VisibleLine returns the first line of the symbol at a position, from a given one on, that shows
// some of a match which started earlier. Both count the symbol's line ends before them.
func (r *Reader) VisibleLine(document Text, pos, from int, m Match) (line int, found bool) {
	symbol, end := r.Next(pos)
	trail := 0
	if end == m.End {
		trail = r.trail(m)
	}
	text := r.spell(symbol)
	for own := range bytes.SplitSeq(text[:len(text)+min(trail, 0)], []byte{document.LineEnd}) {
		if line >= from && len(bytes.TrimSpace(own)) > 0 {
			return line, true
		}
		line++
	}
	return 0, false
}
