package lemma

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/ctsearch/ctsearch/internal/search/older"
	"github.com/ctsearch/ctsearch/stem"
	"github.com/ctsearch/ctsearch/tokenize"
)

// spell writes a word as the tables do: in lower case, with one character for each
// of its folded form, and with one of the accents that the language treats alike.
func (g *grammar) spell(word string) string {
	key := tokenize.Fold(word)
	if key == word {
		return word
	}
	var spelled strings.Builder
	for _, r := range norm.NFC.String(strings.ToLower(word)) {
		const pastLatin = 0x250
		if folded := tokenize.Fold(string(r)); r >= pastLatin || r == 'ſ' || utf8.RuneCountInString(folded) != 1 {
			spelled.WriteString(folded)
		} else {
			spelled.WriteRune(r)
		}
	}
	if text := g.same.Replace(spelled.String()); tokenize.Fold(text) == key {
		return text
	}
	return key
}

const vowels = "aeiou"

func isVowel(r rune) bool { return strings.ContainsRune(vowels, older.Unaccented(r)) }

// agrees reports whether a word that folds like a form, with any pronouns, also has
// accents that fit. A text may leave accents out, but one too many makes another word.
func (g *grammar) agrees(f form, word, key string) bool {
	if f.pronouns != nil {
		return strings.HasSuffix(word, key[len(f.key):]) && !g.isUnattached(word, key) && (!f.guessed || !g.isDoubtful(word, key))
	}
	text, lastVowel := f.text, strings.LastIndexAny(key, vowels)
	for at, plain := range key {
		wanted, size := utf8.DecodeRuneInString(text)
		written, writtenSize := utf8.DecodeRuneInString(word)
		text, word = text[size:], word[writtenSize:]
		switch {
		case written == unicode.ToLower(wanted):
		case unicode.IsUpper(wanted):
			return false
		case written == plain:
		case at < f.root && (f.bare || !strings.ContainsRune(g.letters, written)):
		case at < lastVowel && strings.ContainsRune(g.loose, written):
		default:
			return false
		}
	}
	return true
}

func (g *grammar) isUnattached(word, key string) bool {
	return slices.ContainsFunc(g.unattached, func(listed string) bool {
		ending, isEnding := strings.CutPrefix(listed, "-")
		return word == listed || isEnding && word == key && strings.HasSuffix(word, ending)
	})
}

// withOlder adds the forms of a lemma in the common older spellings, a trait at a time.
func (g *grammar) withOlder(forms []form, lemma string) []form {
	modern := forms
	for _, c := range (older.Word{Text: lemma}).Changes(g.language, older.Common) {
		old := lemma[:c.Start] + c.To
		key, oldKey := tokenize.Fold(lemma[:c.End]), tokenize.Fold(old)
		for _, f := range modern {
			if rest, shares := strings.CutPrefix(f.text, lemma[:c.End]); shares {
				f.text, f.key, f.root, f.older = old+rest, oldKey+f.key[len(key):], f.root+len(oldKey)-len(key), true
				forms = append(forms, f)
			}
		}
	}
	return forms
}

// Romanian writes one vowel as â or î, by rules that have changed several times.
// The two fold apart, so a form that has it needs a twin.

// modernize follows today's rule, as the table does: î at either end, and else â.
func (g *grammar) modernize(word string) string {
	if g.language != stem.Romanian {
		return word
	}
	letters := []rune(word)
	for at, r := range letters {
		if r == 'â' || r == 'î' {
			if letters[at] = 'â'; at == 0 || at == len(letters)-1 {
				letters[at] = 'î'
			}
		}
	}
	return string(letters)
}

var (
	allWithI = strings.NewReplacer("â", "Î", "Â", "Î")
	allWithA = strings.NewReplacer("î", "Â", "Î", "Â")
	// Most words that have the vowel twice have it before n.
	nasalsWithI = strings.NewReplacer("an", "În")
)

// withTwins adds the forms with î for â and the reverse. With guess set, any a or i
// that the user typed may have been one of them.
func (g *grammar) withTwins(forms []form, guess bool) []form {
	if g.language != stem.Romanian {
		return forms
	}
	for _, f := range forms {
		add := func(text string) {
			if text != f.text {
				forms = append(forms, form{key: tokenize.Fold(text), text: text, root: f.root, bare: f.bare})
			}
		}
		withI := allWithI.Replace(f.text)
		add(withI)
		add(allWithA.Replace(f.text))
		if strings.Count(f.text, "â") > 1 {
			add(strings.Replace(f.text, "â", "Î", 1))
			add(strings.Replace(withI, "Î", "â", 1))
		}
		if !guess {
			continue
		}
		if strings.Count(withI, "an") > 1 {
			add(nasalsWithI.Replace(withI))
		}
		for at := 1; at < f.root && withI[at-1] < utf8.RuneSelf; at++ {
			switch withI[at] {
			case 'a':
				add(withI[:at] + "Î" + withI[at+1:])
			case 'i':
				add(f.text[:at] + "Â" + f.text[at+1:])
			}
		}
	}
	return forms
}
