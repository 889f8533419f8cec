// Package rejoin finds the words that are written in parts: those that a hyphen
// cuts at a line end, and in Catalan those typed with l.l for l·l.
//
// Such a word is stored as one more spelling of the whole word, with its cut
// inside it. So searching needs nothing more, and the text keeps every byte.
package rejoin

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/stem"
	"github.com/ctsearch/ctsearch/tokenize"
)

// Reach is how much of a document is judged together. A longer one is taken in
// stretches that End chooses.
const Reach = 4 << 20

const (
	softHyphen = '\u00ad'
	hyphens    = "-\u2010\u2e17¬\u00ad" // U+2E17 is the double hyphen of old print
	blanks     = " \t\f"

	// maxGap is the longest cut, in bytes, and maxParts the most parts of one word.
	maxGap, maxParts = 64, 4
)

// cut is a place where a word may go on after a gap.
type cut struct {
	tokenize.Span      // the gap
	hyphen        rune // or '.'
}

// lineCut returns the cut, if any, that holds the line end at a place.
func lineCut(text []byte, lineEnd int) (c cut, found bool) {
	before := bytes.TrimRight(text[max(lineEnd-maxGap, 0):lineEnd], blanks)
	hyphen, size := utf8.DecodeLastRune(before)
	if size == 0 || !strings.ContainsRune(hyphens, hyphen) {
		return c, false
	}
	start, next := max(lineEnd-maxGap, 0)+len(before)-size, lineEnd+1
	if bytes.HasPrefix(text[lineEnd:], []byte("\r\n")) {
		next++
	}
	end := len(text) - len(bytes.TrimLeft(text[next:], blanks))
	last, _ := utf8.DecodeLastRune(text[:start])
	first, _ := utf8.DecodeRune(text[end:])
	return cut{tokenize.Span{Start: start, End: end}, hyphen}, end-start <= maxGap && hyphenates(first) && (hyphenates(last) || unicode.IsMark(last))
}

// hyphenates reports whether r is a letter of a script that cuts its words.
func hyphenates(r rune) bool {
	return tokenize.IsWordRune(r) && (unicode.IsLower(r) || unicode.IsUpper(r))
}

// pointCut returns the cut at a full stop, if that stands for the dot of l·l.
// Catalan has l·l only between vowels, and a new sentence changes the case.
func pointCut(text []byte, point int) (c cut, found bool) {
	if point == 0 || point+1 == len(text) || text[point-1] != text[point+1] || text[point-1]|0x20 != 'l' {
		return c, false
	}
	before, _ := utf8.DecodeLastRune(text[:point-1])
	after, _ := utf8.DecodeRune(text[point+2:])
	return cut{tokenize.Span{Start: point, End: point + 1}, '.'}, (isVowel(before) || unicode.IsMark(before)) && isVowel(after)
}

func isVowel(r rune) bool { return strings.ContainsRune("aeiouàèéíïòóúü", unicode.ToLower(r)) }

// IsPoint reports whether the full stop at a place would join two words in Catalan.
func IsPoint(text []byte, at int) bool {
	_, found := pointCut(text, at)
	return found && text[at] == '.'
}

// findCuts returns the cuts of a text by where they start. Most texts have none.
func findCuts(text []byte, language stem.Language) (cuts map[int]cut) {
	look := func(mark byte, cutAt func([]byte, int) (cut, bool)) {
		for at := 0; ; at++ {
			skip := bytes.IndexByte(text[at:], mark)
			if at += skip; skip < 0 {
				return
			}
			if c, found := cutAt(text, at); found {
				if cuts == nil {
					cuts = make(map[int]cut)
				}
				cuts[c.Start] = c
			}
		}
	}
	look('\n', lineCut)
	look('\r', lineCut)
	if language == stem.Catalan {
		look('.', pointCut)
	}
	return cuts
}

// Needed reports whether Words may change the words of a text, which must then
// reach it in one piece.
func Needed(text []byte, language stem.Language) bool { return findCuts(text, language) != nil }

// Words joins, in place, those of a text's words that are parts of one.
func Words(words []tokenize.Span, text []byte, language stem.Language) []tokenize.Span {
	cuts := findCuts(text, language)
	if cuts == nil {
		return words
	}
	var doubts []doubt
	for i := 1; i < len(words); i++ {
		if gap := words[i-1].End; text[gap] != ' ' {
			if c, found := cuts[gap]; found && c.End == words[i].Start {
				doubts = append(doubts, doubt{second: i, hyphen: c.hyphen})
			}
		}
	}
	judge(doubts, words, text, language)
	joined, parts := words[:0], 0
	for i, word := range words {
		continues := false
		if len(doubts) > 0 && doubts[0].second == i {
			continues, doubts = doubts[0].joins && parts < maxParts, doubts[1:]
		}
		if continues {
			joined[len(joined)-1].End, parts = word.End, parts+1
		} else {
			joined, parts = append(joined, word), 1
		}
	}
	return joined
}

// End is [tokenize.Cut], except that it does not part a word at its cut either.
func End(text []byte) int {
	const farthest = 4 << 10 // beyond this the text is no prose
	plain := tokenize.Cut(text)
	for end := plain; end > 0 && plain-end < farthest; {
		before := bytes.TrimRight(text[:end], blanks+"\r\n")
		last, size := utf8.DecodeLastRune(before)
		if size == 0 || !strings.ContainsRune(hyphens+".", last) {
			return end
		}
		end = tokenize.Cut(before[:len(before)-size])
	}
	return plain
}

// HasCut reports whether the text of a word is in parts.
func HasCut(word []byte) bool {
	for _, b := range word {
		if b == '\n' || b == '\r' || b == '.' {
			return true
		}
	}
	return false
}

// Mend replaces the text of a word, which ends dst and starts at that place, with
// the word as it is written whole.
func Mend(dst []byte, start int) []byte {
	if !HasCut(dst[start:]) {
		return dst
	}
	text := bytes.Clone(dst[start:])
	parts := tokenize.Words(nil, text)
	dst = dst[:start]
	for i, part := range parts {
		if i > 0 && text[part.Start-1] == '.' {
			dst = append(dst, "·"...)
		}
		dst = append(dst, text[part.Start:part.End]...)
	}
	return dst
}
