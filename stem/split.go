package stem

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/tokenize"
)

// Split cuts a word where it stops spelling its stem: cant-aban. Root and
// suffix always join to the word, byte for byte. The root holds at least one
// character, and a letter keeps its combining marks. For Unknown, and for
// invalid UTF-8, the suffix is empty.
func Split(lang Language, word string) (root, suffix string) {
	if !lang.hasStemmer() || !utf8.ValidString(word) {
		return word, ""
	}
	unspelled := Stem(lang, word)
	cut := 0
	for cut < len(word) {
		letter := firstLetter(word[cut:])
		rest, spelled := strings.CutPrefix(unspelled, tokenize.Fold(letter))
		if !spelled {
			break
		}
		unspelled = rest
		cut += len(letter)
	}
	if cut == 0 {
		cut = len(firstLetter(word))
	}
	return word[:cut], word[cut:]
}

// firstLetter returns the first character of text with the marks that follow it.
func firstLetter(text string) string {
	for at, r := range text {
		if at > 0 && (r < utf8.RuneSelf || !unicode.IsMark(r)) {
			return text[:at]
		}
	}
	return text
}
