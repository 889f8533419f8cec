package segment

import (
	"bytes"
	"slices"

	"github.com/ctsearch/ctsearch/internal/segment/rejoin"
)

// pieceBlocks is how many blocks are decoded at a time: few enough that their
// symbols and text stay in the processor's cache.
const pieceBlocks = 16

// AppendText appends the text between two positions. afterWord says that the
// text before ended in a word, and is returned for the next call.
func (r *Reader) AppendText(dst []byte, from, to int, afterWord bool) (_ []byte, endsInWord bool) {
	for from < to {
		end := to
		if to-from > 2*pieceBlocks<<BlockShift {
			end = r.BlockStart(from>>BlockShift + pieceBlocks)
		}
		r.spare = r.Symbols(r.spare[:0], from, end)
		dst, afterWord = r.vocabulary.Table().Append(dst, r.spare, afterWord)
		from = end
	}
	return dst, afterWord
}

// AppendWord appends the word that a symbol spells, without any cut.
func (s *Segment) AppendWord(dst []byte, symbol uint32) []byte {
	text, _ := s.Vocabulary().Table().Append(dst, []uint32{symbol}, false)
	return rejoin.Mend(text, len(dst))
}

// AppendMarked appends the text of whole, and to marks the byte range in that
// text of each of the matches, which lie inside it. A range leaves out the white space at
// its ends.
func (r *Reader) AppendMarked(dst []byte, marks [][2]int, whole Span, matches []Span) ([]byte, [][2]int) {
	const cutsPerMatch = 2 * 2 // each end, and its offset
	r.cuts, marks = slices.Grow(r.cuts[:0], cutsPerMatch*len(matches)), slices.Grow(marks, len(matches))
	for _, m := range matches {
		r.cuts = append(r.cuts, m.Start, m.End)
	}
	slices.Sort(r.cuts)
	r.cuts = slices.Compact(r.cuts)
	// After the cuts come their offsets.
	count, base, pos, afterWord := len(r.cuts), len(dst), whole.Start, false
	for _, cut := range r.cuts[:count] {
		dst, afterWord = r.AppendText(dst, pos, cut, afterWord)
		r.cuts, pos = append(r.cuts, len(dst)-base), cut
	}
	dst, _ = r.AppendText(dst, pos, whole.End, afterWord)
	for _, m := range matches {
		start, _ := slices.BinarySearch(r.cuts[:count], m.Start)
		end, _ := slices.BinarySearch(r.cuts[:count], m.End)
		from, to := visible(dst[base+r.cuts[count+start] : base+r.cuts[count+end]])
		marks = append(marks, [2]int{r.cuts[count+start] + from, r.cuts[count+start] + to})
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
	text, afterWord := r.AppendText(r.scratch[:0], place.Pos, pos, false)
	r.scratch = text
	place = Place{pos, place.Offset + len(text), place.Line + bytes.Count(text, []byte{document.LineEnd})}
	if symbol, _ := r.Next(pos); afterWord && r.IsWord(symbol) {
		place.Offset++
	}
	return place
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
	reader    *Reader
	rest      Span
	afterWord bool
	blocks    int
	buffer    []byte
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
	s.buffer, s.afterWord = s.reader.AppendText(s.buffer[:0], s.rest.Start, end, s.afterWord)
	s.rest.Start, s.blocks = end, min(2*s.blocks, maxBlocks)
	return s.buffer
}
