package segment

import (
	"iter"
	"sort"

	"github.com/ctsearch/ctsearch/internal/segment/regions"
)

// Stretch is a run of words in one document, with the signs that its edges take in.
type Stretch struct {
	Document   int
	Start, End regions.Edge
}

// StretchBytes is what one takes in memory.
const StretchBytes = 40

// Span returns the positions of its words, and of the separators after them.
func (s Stretch) Span() Span { return Span{s.Start.Pos, s.End.Pos} }

// TokenSpan is [Stretch.Span] for annotated tokens. Their punctuation goes by the edges, so an opening sign is inside.
func (r *Reader) TokenSpan(s Stretch) Span {
	if !r.HasNotes {
		return s.Span()
	}
	first := r.Text(s.Document).Start
	var text []byte
	move := func(edge regions.Edge) int {
		pos := edge.Pos
		for size := 0; pos > first && edge.Back > 0; { // size is that of the text from pos to the edge's word
			symbol, start := r.Previous(pos)
			if r.IsWord(symbol) || r.Tokens().Role(symbol)&StartsToken != 0 && r.isBlank(symbol) {
				break
			}
			lead, _ := visible(r.spell(symbol))
			if text, _ = r.AppendText(text[:0], start, pos, NoGap); size+len(text)-lead > edge.Back {
				break
			}
			pos, size = start, size+len(text)
		}
		return pos
	}
	return Span{move(s.Start), move(s.End)}
}

// Stretches is a set of words. They are in order, none is empty, and within a document a
// word that is not in the set lies between each two. No operation returns nil.
type Stretches []Stretch

// wholeText is more bytes than lie before any document's first word.
const wholeText = 1<<31 - 1

// Whole returns the stretch that is all of a document.
func (s *Segment) Whole(document int) Stretch {
	text := s.Text(document)
	return Stretch{document, regions.Edge{Pos: text.Start, Back: wholeText}, regions.Edge{Pos: text.End}}
}

func before(a, b regions.Edge) bool { return a.Pos < b.Pos || a.Pos == b.Pos && a.Back > b.Back }

// With adds a stretch that starts no earlier than the last.
func (all Stretches) With(next Stretch) Stretches {
	if next.Start.Pos >= next.End.Pos {
		return all
	}
	last := len(all) - 1
	if last < 0 || all[last].Document != next.Document || all[last].End.Pos < next.Start.Pos {
		return append(all, next)
	}
	if before(next.Start, all[last].Start) {
		all[last].Start = next.Start
	}
	if before(all[last].End, next.End) {
		all[last].End = next.End
	}
	return all
}

// Or returns the words of either.
func (all Stretches) Or(other Stretches) Stretches {
	union := make(Stretches, 0, max(len(all), len(other)))
	for len(all)+len(other) > 0 {
		if len(all) == 0 || len(other) > 0 && other[0].Start.Pos < all[0].Start.Pos {
			all, other = other, all
		}
		union, all = union.With(all[0]), all[1:]
	}
	return union
}

// And returns the words of both.
func (all Stretches) And(other Stretches) Stretches {
	both := make(Stretches, 0, min(len(all), len(other)))
	for len(all) > 0 && len(other) > 0 {
		if before(other[0].End, all[0].End) {
			all, other = other, all
		}
		shared := all[0]
		if before(shared.Start, other[0].Start) {
			shared.Start = other[0].Start
		}
		both, all = both.With(shared), all[1:]
	}
	return both
}

// AndNot returns the words that the other lacks.
func (all Stretches) AndNot(other Stretches) Stretches {
	rest := make(Stretches, 0, len(all))
	for _, s := range all {
		for len(other) > 0 && other[0].End.Pos <= s.Start.Pos {
			other = other[1:]
		}
		for _, hole := range other {
			if hole.Start.Pos >= s.End.Pos {
				break
			}
			rest, s.Start = rest.With(Stretch{s.Document, s.Start, hole.Start}), hole.End
		}
		rest = rest.With(s)
	}
	return rest
}

// Touching returns those with a word in a span.
func (all Stretches) Touching(span Span) Stretches {
	all = all[sort.Search(len(all), func(i int) bool { return all[i].End.Pos > span.Start }):]
	return all[:sort.Search(len(all), func(i int) bool { return all[i].Start.Pos >= span.End })]
}

// Parts yields the spans of a live document that are in view: its stretches, or else all of it.
func (l *Live) Parts(document int) iter.Seq[Span] {
	return func(yield func(Span) bool) {
		text := l.Text(document).Span
		if l.Stretches == nil {
			yield(text)
			return
		}
		for _, s := range l.Stretches.Touching(text) {
			if !yield(s.Span()) {
				return
			}
		}
	}
}

// WordsIn counts the words of some stretches. It reads the text of any that is not a whole document.
func (r *Reader) WordsIn(all Stretches) (words int) {
	for _, s := range all {
		if s.Span() == r.Text(s.Document).Span {
			words += r.Documents.Words.Get(s.Document)
			continue
		}
		for from, to := s.Start.Pos, 0; from < s.End.Pos; from = to {
			if to = s.End.Pos; to-from > 2*pieceBlocks<<BlockShift {
				to = r.BlockStart(from>>BlockShift + pieceBlocks)
			}
			r.spare = r.Symbols(r.spare[:0], from, to)
			for _, symbol := range r.spare {
				if r.vocabulary.IsWord(symbol) {
					words++
				}
			}
		}
	}
	return words
}

// Ranges yields the bytes of a document's text that some of its stretches take, from and up to.
func (r *Reader) Ranges(document int, all Stretches) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		offsets := r.Offsets(document)
		for _, s := range all.Touching(r.Text(document).Span) {
			if !yield(offsets.Of(s.Start), offsets.Of(s.End)) {
				return
			}
		}
	}
}
