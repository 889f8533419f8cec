// Package spaceless walks a whole text in memory, for the coders that give it a
// vocabulary of its own.
package spaceless

import (
	"iter"

	"github.com/ctsearch/ctsearch/tokenize"
)

// Words yields the words of text, without holding a list of them all.
func Words(text []byte) iter.Seq[tokenize.Span] {
	const pieceSize = 32 << 10
	return func(yield func(tokenize.Span) bool) {
		var spans []tokenize.Span
		for base := 0; base < len(text); {
			piece := text[base:]
			for size := pieceSize; size < len(piece); size *= 2 {
				if cut := tokenize.Cut(piece[:size]); cut > 0 {
					piece = piece[:cut]
				}
			}
			spans = tokenize.Words(spans[:0], piece)
			for _, span := range spans {
				if !yield(tokenize.Span{Start: base + span.Start, End: base + span.End}) {
					return
				}
			}
			base += len(piece)
		}
	}
}

// Tokens yields each word and separator, and whether it is a word. One space
// between two words is implied, so words that touch get an empty separator.
func Tokens(text []byte) iter.Seq2[[]byte, bool] {
	return func(yield func([]byte, bool) bool) {
		end, implied := 0, ""
		for word := range Words(text) {
			if gap := text[end:word.Start]; string(gap) != implied && !yield(gap, false) {
				return
			}
			if !yield(text[word.Start:word.End], true) {
				return
			}
			end, implied = word.End, " "
		}
		if end < len(text) {
			yield(text[end:], false)
		}
	}
}
