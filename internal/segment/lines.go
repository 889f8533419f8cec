package segment

import (
	"bytes"

	"github.com/ctsearch/ctsearch/match"
)

// LineStart is where a line starts: inside the separator or the cut word at Pos,
// after Skip of its newlines. The first line has none to skip.
type LineStart struct {
	Line      int // counted from 0
	Pos, Skip int
}

func (r *Reader) lineBreaks() *Target {
	if r.breaks.symbols == nil {
		r.aimAtBreaks()
	}
	return &r.breaks
}

func (r *Reader) aimAtBreaks() { r.Aim(&r.breaks, r.vocabulary.LineBreaks(), match.Auto) }

// findBreaks returns the symbols that may end lines between two positions of a document. The
// scan spares decoding the others. It goes on a little and keeps what it found, since
// finding the start and the end of one line after another would cover most text twice.
func (r *Reader) findBreaks(document Text, from, to int) []Hit {
	if from < r.broken.Start || from > r.broken.End {
		r.broken, r.breakHits = Span{from, from}, r.breakHits[:0]
	}
	hits := r.breakHits
	if to > r.broken.End {
		const mostKept, keptBehind, ahead = 256, 2 << BlockShift, 192
		kept, scanned := Span{r.broken.Start, min(r.BlockStart(r.BlockOf(to+ahead)+1), document.End)}, r.broken.End
		if r.broken, r.breakHits = (Span{}), hits[:0]; len(hits) > mostKept { // both are empty in case it fails halfway
			kept.Start = max(kept.Start, from-keptBehind)
			hits = append(hits[:0], hits[hitsBefore(hits, kept.Start):]...)
		}
		hits = r.findHits(hits, r.lineBreaks(), Span{scanned, kept.End}, 0)
		r.broken, r.breakHits = kept, hits
	}
	hits = hits[:hitsBefore(hits, to)]
	return hits[hitsBefore(hits, from):]
}

// hitsBefore counts those that start before a position, which is most often near the last.
func hitsBefore(hits []Hit, pos int) int {
	count := len(hits)
	for count > 0 && hits[count-1].Start >= pos {
		count--
	}
	return count
}

func (r *Reader) newlinesIn(document Text, symbol uint32) int {
	return r.vocabulary.Table().Count(symbol, document.LineEnd)
}

// LineAt returns the start of the line on which the word at a position starts.
func (r *Reader) LineAt(document Text, pos int) LineStart {
	place := r.mark(document, r.BlockOf(pos))
	start := LineStart{Line: place.Line}
	for _, found := range r.findBreaks(document, place.Pos, pos) {
		if newlines := r.newlinesIn(document, found.Symbol); newlines > 0 {
			start = LineStart{start.Line + newlines, found.Start, newlines}
		}
	}
	if start.Skip > 0 {
		return start
	}
	// The line starts in an earlier block, most often the one just before.
	if place.Line > 0 {
		if earlier := r.mark(document, r.BlockOf(pos)-1); earlier.Line < place.Line {
			start, _ = r.lineFrom(document, earlier, place.Line)
			return start
		}
	}
	start, _ = r.Line(document, place.Line)
	return start
}

// Line returns the start of a line, if the document has that many newlines.
func (r *Reader) Line(document Text, line int) (start LineStart, found bool) {
	if line == 0 {
		return LineStart{Pos: document.Start}, true
	}
	return r.lineFrom(document, r.MarkBeforeLine(document, line), line)
}

// lineFrom finds a line that starts in the block of place, if anywhere.
func (r *Reader) lineFrom(document Text, place Place, line int) (start LineStart, found bool) {
	for _, found := range r.findBreaks(document, place.Pos, min(r.BlockStart(r.BlockOf(place.Pos)+1), document.End)) {
		newlines := r.newlinesIn(document, found.Symbol)
		if place.Line+newlines >= line {
			return LineStart{line, found.Start, line - place.Line}, true
		}
		place.Line += newlines
	}
	return LineStart{}, false
}

// LineSpan returns the positions that cover a line, with the symbols that it
// starts and ends in, and the start of the next line if there is one.
func (r *Reader) LineSpan(document Text, start LineStart) (span Span, next LineStart, more bool) {
	from := start.Pos
	if start.Skip > 0 {
		symbol, after := r.Next(from)
		if start.Skip < r.newlinesIn(document, symbol) {
			return Span{from, after}, LineStart{start.Line + 1, from, start.Skip + 1}, true
		}
		from = after
	}
	for blocks := 1; from < document.End; blocks = min(2*blocks, pieceBlocks) {
		to := min(r.BlockStart(r.BlockOf(from)+blocks), document.End)
		for _, found := range r.findBreaks(document, from, to) {
			if r.newlinesIn(document, found.Symbol) > 0 {
				return Span{start.Pos, found.End}, LineStart{start.Line + 1, found.Start, 1}, true
			}
		}
		from = to
	}
	return Span{start.Pos, document.End}, LineStart{}, false
}

// TrimLine finds the line in the text of its LineSpan, without its line end.
func (t Text) TrimLine(text []byte, start LineStart) (from, to int) {
	for range start.Skip {
		from += bytes.IndexByte(text[from:], t.LineEnd) + 1
	}
	length := bytes.IndexByte(text[from:], t.LineEnd)
	if length < 0 {
		return from, len(text)
	}
	return from, from + len(bytes.TrimSuffix(text[from:from+length], []byte{'\r'}))
}

// EndsLine reports whether a symbol holds a line end of the document.
func (r *Reader) EndsLine(document Text, symbol uint32) bool {
	return r.lineBreaks().symbols.Has(symbol) && r.newlinesIn(document, symbol) > 0
}
