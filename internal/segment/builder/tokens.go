package builder

import (
	"slices"

	"github.com/ctsearch/ctsearch/tokenize"
)

// maxSeparator is the length at which a separator is cut into several, so that a
// wordless stretch stays cheap to decode in part.
const maxSeparator = 255

// token is a word or a separator in a piece of text.
type token struct{ start, size, tags uint32 }

// appendTokens applies the spaceless model to a text with these words: one space
// between two words is implied, so words that touch get an empty separator.
func appendTokens(tokens []token, text []byte, words []tokenize.Span) []token {
	if len(words) == 0 {
		return appendEdge(tokens, 0, len(text))
	}
	tokens = slices.Grow(appendEdge(tokens, 0, words[0].Start), 2*len(words))
	tokens = append(tokens, token{uint32(words[0].Start), uint32(words[0].End - words[0].Start), wordTag})
	end, count, room := words[0].End, len(tokens), tokens[:cap(tokens)]
	for _, word := range words[1:] {
		if gap := word.Start - end; gap > maxSeparator {
			tokens = slices.Grow(appendEdge(room[:count], end, word.Start), 2*len(words))
			count, room = len(tokens), tokens[:cap(tokens)]
		} else {
			// The separator is always written, and kept unless it is implied. A branch
			// here would be mispredicted at every comma.
			room[count] = token{uint32(end), uint32(gap), 0}
			count += int(uint64(-(int64(gap^1) | int64(text[end]^' '))) >> 63)
		}
		room[count] = token{uint32(word.Start), uint32(word.End - word.Start), wordTag}
		end, count = word.End, count+1
	}
	return appendEdge(room[:count], end, len(text))
}

// appendEdge appends the separators, if any, that cover [from, to).
func appendEdge(tokens []token, from, to int) []token {
	for ; from < to; from += maxSeparator {
		tokens = append(tokens, token{uint32(from), uint32(min(to-from, maxSeparator)), 0})
	}
	return tokens
}
