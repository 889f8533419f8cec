package segment

import (
	"bytes"
	"slices"

	"github.com/ctsearch/ctsearch/internal/segment/rejoin"
	"github.com/ctsearch/ctsearch/internal/segment/vocab"
)

// pieceBlocks is how many blocks are decoded at a time: few enough that their
// symbols and text stay in the processor's cache.
const pieceBlocks = 16

// Gap is what one stretch of text leaves for the next: the separator that is implied if
// that starts with a word.
type Gap = vocab.Gap

// NoGap starts a text at its first symbol.
const NoGap = vocab.NoGap

// AppendText appends the text between two positions. after is the gap that the text
// before left, and is returned for the next call.
func (r *Reader) AppendText(dst []byte, from, to int, after Gap) ([]byte, Gap) {
	for from < to {
		end := to
		if to-from > 2*pieceBlocks<<BlockShift {
			end = r.BlockStart(from>>BlockShift + pieceBlocks)
		}
		r.spare = r.Symbols(r.spare[:0], from, end)
		dst, after = r.vocabulary.Table().Append(dst, r.spare, after)
		from = end
	}
	return dst, after
}

// gapAt returns the text that is implied before the symbol at a position.
func (r *Reader) gapAt(pos int, after Gap) []byte {
	symbol, _ := r.Next(pos)
	return r.vocabulary.Table().GapBefore(symbol, after)
}

// AppendWord appends the word that a symbol spells, without any cut.
func (s *Segment) AppendWord(dst []byte, symbol uint32) []byte {
	return rejoin.Mend(s.Vocabulary().Table().AppendSymbol(dst, symbol), len(dst))
}

// AppendMarked appends the text of whole, and to marks the byte range in that
// text of each of the matches, which lie inside it. A range leaves out the white space at
// its ends. The text takes in a gap at either end if a match has a sign there.
func (r *Reader) AppendMarked(dst []byte, marks [][2]int, whole Span, matches []Match) ([]byte, [][2]int) {
	r.cuts, r.gaps, marks = slices.Grow(r.cuts[:0], 2*len(matches)), slices.Grow(r.gaps[:0], 2*len(matches)), slices.Grow(marks, len(matches))
	var leading, trailing bool
	for _, m := range matches {
		r.cuts = append(r.cuts, m.Start, m.End)
		leading = leading || m.Start == whole.Start && m.lead() < 0
		trailing = trailing || m.End == whole.End && m.EndsInGap()
	}
	slices.Sort(r.cuts)
	r.cuts = slices.Compact(r.cuts)
	base, pos := len(dst), whole.Start
	for _, cut := range r.cuts {
		var after Gap
		if dst, after = r.AppendText(dst, pos, cut, NoGap); cut == whole.Start && leading {
			previous, _ := r.Previous(cut)
			after = r.vocabulary.Table().Sides(previous).After()
		}
		end := len(dst) - base
		if pos = cut; cut < whole.End || trailing {
			dst = append(dst, r.gapAt(cut, after)...)
		}
		r.gaps = append(r.gaps, Span{end, len(dst) - base})
	}
	dst, _ = r.AppendText(dst, pos, whole.End, NoGap)
	for _, m := range matches {
		first, _ := slices.BinarySearch(r.cuts, m.Start)
		last, _ := slices.BinarySearch(r.cuts, m.End)
		start := r.gaps[first].End + m.lead()
		from, to := visible(dst[base+start : base+max(r.gaps[last].Start+r.trail(m), start)])
		marks = append(marks, [2]int{start + from, start + to})
	}
	return dst, marks
}

// Place is a position with its byte offset and line in the document's text,
// both counted from 0.
type Place struct{ Pos, Offset, Line int }

// mark returns the place at which a block starts, or the document if it is later.
func (r *Reader) mark(document Text, block int) Place {
	if pos := r.BlockStart(block); pos > document.Start {
		return Place{pos, r.markOffsets.Get(block), r.markLines.Get(block)}
	}
	return Place{Pos: document.Start}
}

// Place finds the offset and line of the symbol at a position of a document,
// decoding less than a block.
func (r *Reader) Place(document Text, pos int) Place {
	return r.PlaceAfter(document, Place{Pos: document.Start}, pos)
}

// PlaceAfter is Place for a caller that knows another place in the document, and
// decodes less if that lies shortly before.
func (r *Reader) PlaceAfter(document Text, known Place, pos int) Place {
	place := r.mark(document, r.BlockOf(pos))
	if place.Pos < known.Pos && known.Pos <= pos {
		place = known
	}
	text, after := r.AppendText(r.scratch[:0], place.Pos, pos, NoGap)
	r.scratch = text
	return Place{pos, place.Offset + len(text) + len(r.gapAt(pos, after)), place.Line + bytes.Count(text, []byte{document.LineEnd})}
}

// innerBlocks returns the range of the blocks that start inside a document.
func (r *Reader) innerBlocks(document Text) (first, end int) {
	if document.Start == document.End {
		return 0, 0
	}
	return r.BlockOf(document.Start) + 1, r.BlockOf(document.End-1) + 1
}

// MarkAtOffset returns the last known place at or before an offset of the text.
func (r *Reader) MarkAtOffset(document Text, offset int) Place {
	first, end := r.innerBlocks(document)
	if after := r.markOffsets.Search(first, end, offset); after > first {
		return r.mark(document, after-1)
	}
	return Place{Pos: document.Start}
}

// MarkBeforeLine returns the last known place before a line starts, or the
// document's start for line 0.
func (r *Reader) MarkBeforeLine(document Text, line int) Place {
	first, end := r.innerBlocks(document)
	if after := r.markLines.Search(first, end, line-1); after > first {
		return r.mark(document, after-1)
	}
	return Place{Pos: document.Start}
}

// Stream reads the text between two positions a piece at a time. Pieces start
// small, so that a short read decodes little.
type Stream struct {
	reader *Reader
	rest   Span
	after  Gap
	blocks int
	buffer []byte
}

// Reset starts on another stretch of text, and keeps the buffer.
func (s *Stream) Reset(reader *Reader, text Span) {
	*s = Stream{reader: reader, rest: text, blocks: 1, buffer: s.buffer}
}

// More reports whether there is another piece.
func (s *Stream) More() bool { return s.rest.Start < s.rest.End }

// Pos returns the position that the stream has reached.
func (s *Stream) Pos() int { return s.rest.Start }

// Next returns the next piece, valid until the next call.
func (s *Stream) Next() []byte {
	const maxBlocks = 4 * pieceBlocks
	end := min(s.reader.BlockStart(s.reader.BlockOf(s.rest.Start)+s.blocks), s.rest.End)
	s.buffer, s.after = s.reader.AppendText(s.buffer[:0], s.rest.Start, end, s.after)
	s.rest.Start, s.blocks = end, min(2*s.blocks, maxBlocks)
	return s.buffer
}
