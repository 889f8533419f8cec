package tokenize

import (
	"sync/atomic"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

const combiningTilde = '\u0303'

// latinFolds remembers the folded form of each Latin letter met so far. These
// letters fold the same in any context, as long as no mark follows them.
var latinFolds [0x250]atomic.Pointer[string]

// Fold returns the form by which words match: the compatibility decomposition,
// case-folded, without non-spacing marks, middle dots and invisible joiners,
// with œ as oe and æ as ae. The letter ñ stays a letter of its own.
func Fold(word string) string {
	for at := range len(word) {
		if b := word[at]; b >= utf8.RuneSelf || b-'A' < 26 {
			var buffer [48]byte
			return string(appendFold(buffer[:0], word))
		}
	}
	return word
}

// FoldKeepingAccents is [Fold] with the marks left in place and composed, so that
// Él and él are alike, and el is not.
func FoldKeepingAccents(word string) string {
	for at := range len(word) {
		if word[at] >= utf8.RuneSelf {
			return string(norm.NFC.Bytes(foldAnyScript(word, true)))
		}
	}
	return Fold(word)
}

// AppendFold appends the folded form of word to dst. See [Fold].
func AppendFold(dst, word []byte) []byte {
	return appendFold(dst, word)
}

func appendFold[Text string | []byte](dst []byte, word Text) []byte {
	start := len(dst)
	for at := 0; at < len(word); at++ {
		b := word[at]
		switch {
		case b-'A' < 26:
			dst = append(dst, b|0x20)
		case b < utf8.RuneSelf:
			dst = append(dst, b)
		default:
			if b < 0xc2 || b > 0xc8 || at+1 == len(word) || word[at+1]&0xc0 != 0x80 {
				return append(dst[:start], foldAnyScript(string(word), false)...)
			}
			at++
			dst = append(dst, foldLatin(rune(b&0x1f)<<6|rune(word[at]&0x3f))...)
		}
	}
	return dst
}

func foldLatin(r rune) string {
	if known := latinFolds[r].Load(); known != nil {
		return *known
	}
	folded := string(foldAnyScript(string(r), false))
	latinFolds[r].Store(&folded)
	return folded
}

func foldAnyScript(word string, keepMarks bool) []byte {
	folded := make([]byte, 0, len(word))
	previous := rune(0)
	for _, r := range norm.NFKD.String(cases.Fold().String(norm.NFKD.String(word))) {
		switch {
		case r == combiningTilde && previous == 'n':
			folded = append(folded[:len(folded)-1], "ñ"...)
		case r == 'œ':
			folded = append(folded, "oe"...)
		case r == 'æ':
			folded = append(folded, "ae"...)
		case !isJoiner(r) && (keepMarks || !unicode.Is(unicode.Mn, r)):
			folded = utf8.AppendRune(folded, r)
		}
		previous = r
	}
	return folded
}
