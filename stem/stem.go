package stem

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/blevesearch/snowballstem"
	"github.com/blevesearch/snowballstem/english"
	"github.com/blevesearch/snowballstem/french"
	"github.com/blevesearch/snowballstem/italian"
	"github.com/blevesearch/snowballstem/portuguese"
	"github.com/blevesearch/snowballstem/romanian"
	"github.com/blevesearch/snowballstem/spanish"
	"golang.org/x/text/unicode/norm"

	"github.com/ctsearch/ctsearch/tokenize"
)

// longestStemmed is the length in bytes past which a word is its own stem. No
// real word comes near it, and Snowball takes quadratic time on long input.
const longestStemmed = 128

// grammars holds the rule tables of the languages that do not use Snowball.
var grammars = [English + 1]*grammar{Galician: &galician, Catalan: &catalan}

// Stem returns the folded stem of a word, in whatever case and Unicode form it
// is spelled. Accents count: in Spanish copia and copía have different stems.
// For Unknown the stem is the folded word.
func Stem(lang Language, word string) string {
	if lang.hasStemmer() && utf8.ValidString(word) {
		if stem := stemNormalized(lang, normalize(word)); stem != "" {
			return stem
		}
	}
	return tokenize.Fold(word)
}

func stemNormalized(lang Language, word string) string {
	if len(word) <= longestStemmed {
		word = removeEndings(lang, word)
	}
	return tokenize.Fold(word)
}

func removeEndings(lang Language, word string) string {
	if g := grammars[lang]; g != nil {
		return g.stemmer().stem(word)
	}
	env := snowballstem.NewEnv(word)
	switch lang {
	case Spanish:
		spanish.Stem(env)
	case Portuguese:
		portuguese.Stem(env)
	case French:
		french.Stem(env)
	case Italian:
		italian.Stem(env)
	case Romanian:
		romanian.Stem(env)
	case English:
		english.Stem(env)
	}
	return env.Current()
}

// normalize respells a word as the stemmers expect it: in lower case, composed,
// and without ligatures, middle dots or invisible joiners. The result folds as the
// word does, which [Prefixes] relies on.
func normalize(word string) string {
	if isASCII(word) {
		return strings.ToLower(word)
	}
	if !strings.ContainsFunc(word, isUnusual) {
		return strings.Map(normalizeLetter, word)
	}
	plain := strings.Map(normalizeLetter, norm.NFKD.String(word))
	plain = strings.ReplaceAll(strings.ReplaceAll(plain, "œ", "oe"), "æ", "ae")
	plain = strings.Map(normalizeLetter, norm.NFC.String(plain))
	if folded := tokenize.Fold(word); tokenize.Fold(plain) != folded {
		return folded
	}
	return plain
}

func normalizeLetter(r rune) rune {
	switch r = unicode.ToLower(r); r {
	case '\u00ad', '·', '•', '\u200c', '\u200d', '\u2060', '\ufeff':
		return -1
	case 'ș': // The Romanian stemmer knows only the spellings with a cedilla.
		return 'ş'
	case 'ț':
		return 'ţ'
	}
	return r
}

// isUnusual reports whether r may need more than a change of case.
func isUnusual(r rune) bool {
	switch r {
	case 'ă', 'ș', 'ş', 'ț', 'ţ':
		return false
	case 'æ', 'Æ':
		return true
	}
	return r >= utf8.RuneSelf && (r < 'À' || r > 'ÿ')
}

func isASCII(word string) bool {
	for at := range len(word) {
		if word[at] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}
