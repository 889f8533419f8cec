// Package prose has the rules that give plain text its tokens of punctuation, its sentences
// and its paragraphs. They read only the text between two words, and those words.
package prose

import (
	"iter"
	"unicode"
	"unicode/utf8"
)

// Signs yields where each token starts and ends in a text without words. A token is one
// visible character with its marks, or a run of full stops or of hyphens.
func Signs(text []byte) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for start := 0; start < len(text); {
			sign, size := utf8.DecodeRune(text[start:])
			end := start + size
			if unicode.IsGraphic(sign) && !unicode.IsSpace(sign) && (sign != utf8.RuneError || size > 1) {
				if end = signEnd(text, end, sign); !yield(start, end) {
					return
				}
			}
			start = end
		}
	}
}

func signEnd(text []byte, end int, sign rune) int {
	for end < len(text) {
		next, size := utf8.DecodeRune(text[end:])
		if !unicode.IsMark(next) && (next != sign || sign != '.' && sign != '-') {
			break
		}
		end += size
	}
	return end
}
