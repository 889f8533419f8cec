package segment

import (
	"bytes"
	"iter"
	"unicode"
)

// The symbol of a punctuation token holds the white space beside it, and a token that
// shares its word with another (dá+me+lo) has nothing to show at all. This file finds what
// a reader sees of them.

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

// TokenStart returns the position of the first symbol that shows the token at a position.
func (r *Reader) TokenStart(pos int, document Span) int {
	if !r.HasNotes {
		return pos
	}
	symbol, _ := r.Next(pos)
	for pos > document.Start && r.isBlank(symbol) {
		symbol, pos = r.Previous(pos)
	}
	return pos
}

// TokenEnd returns the end of the last symbol that shows the token at a position.
func (r *Reader) TokenEnd(pos int, document Span) int {
	_, end := r.Next(r.TokenStart(pos, document))
	if !r.HasNotes {
		return end
	}
	roles := r.Tokens().Roles()
	for _, pos = r.Next(pos); pos < document.End; {
		symbol, next := r.Next(pos)
		if roles[symbol]&ContinuesToken == 0 {
			break
		}
		if pos = next; !r.isBlank(symbol) {
			end = next
		}
	}
	return end
}

// VisibleStart returns the line and offset of a place, past any white space that its symbol starts with.
func (r *Reader) VisibleStart(document Text, place Place) (line, offset int) {
	symbol, _ := r.Next(place.Pos)
	if r.IsWord(symbol) {
		return place.Line, place.Offset
	}
	text := r.spell(symbol)
	from, _ := visible(text)
	return place.Line + bytes.Count(text[:from], []byte{document.LineEnd}), place.Offset + from
}

// VisibleEnd returns the offset at which the symbol before a position ends, white space
// aside. It decodes less if known lies shortly before.
func (r *Reader) VisibleEnd(document Text, known Place, end int) int {
	symbol, start := r.Previous(end)
	offset := r.PlaceAfter(document, known, start).Offset
	_, to := visible(r.spell(symbol))
	return offset + to
}

// VisibleLines counts the line ends that the symbol at a position has before its first
// visible character and before its last, if it has any.
func (r *Reader) VisibleLines(document Text, pos int) (first, last int, found bool) {
	symbol, _ := r.Next(pos)
	text, lineEnd := r.spell(symbol), []byte{document.LineEnd}
	from, to := visible(text)
	return bytes.Count(text[:from], lineEnd), bytes.Count(text[:to], lineEnd), from < to
}

// ShownToken is a token's first symbol, and the offsets of the text that shows it.
type ShownToken struct {
	Symbol     uint32
	Start, End int
}

// TokensBetween yields the tokens of a document that show between two offsets.
func (r *Reader) TokensBetween(document Text, from, to int) iter.Seq[ShownToken] {
	return func(yield func(ShownToken) bool) {
		roles, place := r.Tokens().Roles(), r.MarkAtOffset(document, from)
		pos := place.Pos
		for symbol := uint32(0); pos > document.Start; { // the mark may be inside a token
			if symbol, pos = r.Previous(pos); roles[symbol]&ContinuesToken == 0 && !r.isBlank(symbol) {
				break
			}
		}
		for place = r.Place(document, pos); pos < document.End && place.Offset < to; {
			symbol, next := r.Next(pos)
			if roles[symbol]&StartsToken != 0 {
				place = r.PlaceAfter(document, place, r.TokenStart(pos, document.Span))
				_, start := r.VisibleStart(document, place)
				end := r.VisibleEnd(document, place, r.TokenEnd(pos, document.Span))
				if start < to && end > from && !yield(ShownToken{symbol, start, end}) {
					return
				}
			}
			pos = next
		}
	}
}
