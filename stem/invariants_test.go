package stem

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/tokenize"
)

// checkWords tests what Stem, Split and Prefixes promise for any word.
func checkWords(t *testing.T, lang Language, words []string) {
	t.Helper()
	if len(words) == 0 {
		t.Fatal("no words to check")
	}
	failures := 0
	for _, word := range words {
		if broken := brokenPromise(lang, word); broken != "" {
			t.Errorf("%v %+q, stem %+q: %s", lang, word, Stem(lang, word), broken)
			if failures++; failures == 10 {
				t.FailNow()
			}
		}
	}
}

func brokenPromise(lang Language, word string) string {
	stem, folded := Stem(lang, word), tokenize.Fold(word)
	root, suffix := Split(lang, word)
	first, _ := utf8.DecodeRuneInString(suffix)
	switch {
	case stem == "" && folded != "":
		return "the stem is empty"
	case root+suffix != word:
		return "root and suffix do not join to the word"
	case root == "" && word != "":
		return "the root is empty"
	case !utf8.ValidString(suffix) || unicode.IsMark(first):
		return "the cut is inside a letter"
	case !slices.ContainsFunc(Prefixes(lang, stem), func(p string) bool { return strings.HasPrefix(folded, p) }):
		return "no prefix leads to the word"
	}
	return ""
}

// wordPieces holds the endings that some stemmer replaces, those that it may
// remove after them, and characters that normalizing changes.
const wordPieces = `a e i o u y s t l n r b c g q z ç ñ ã õ á é è í ó à ï ă â ș ţ ş ț ab at iv ic qu gu bl iz ss
	encia ência ências enza enze ence ences logía logia logie ución ução usion uzione eira mente amente ement ment
	amment emment euse euses eusement aux eaux abilité icité ivité icatrice ication icatif ière ier ière ions aient
	ism isme iști țiune ațiune ător ităţi ului elor aua iile atei ație ează lo la gli se lle lles nos ar er ando ándo
	ing ingly ed eed ies ied ly li bly ably bility ency ancy ation ator ational ization ivity iveness ness ful al
	ais eis ois uis ís és ísimo bilísimo iño bel ble dade ó ú tiu siu ament íssim ràs es os ns
	É Ñ İ ẞ ß œ Æ ﬁ ŀ · ǅ ℌ ª Σ ς 中 7` + " \u00ad \u0301 \u0303 \u0323 \u0326 \u0345 \u093e"

func TestGeneratedWords(t *testing.T) {
	pieces := strings.Fields(wordPieces)
	roots := []string{"", "d", "sk", "hop", "cant", "gener", "inform", "particul"}
	random := rand.New(rand.NewPCG(1, 2))
	words := make([]string, 20000)
	for i := range words {
		words[i] = roots[random.IntN(len(roots))]
		for range 1 + random.IntN(4) {
			words[i] += pieces[random.IntN(len(pieces))]
		}
	}
	for _, lang := range Languages() {
		checkWords(t, lang, words)
	}
}

func TestIrregularFormsAreReachable(t *testing.T) {
	for _, lang := range []Language{Galician, Catalan} {
		s := grammars[lang].stemmer()
		var words []string
		for form, lemma := range s.lemmaOf {
			words = append(words, form, form+"lle", form+"se")
			for _, c := range s.compounds {
				if c.lemma == lemma {
					words = append(words, c.prefix+form)
				}
			}
		}
		checkWords(t, lang, words)
	}
}

func TestSuffixesBelongToOneRuleOfAStep(t *testing.T) {
	for _, lang := range []Language{Galician, Catalan} {
		for _, rules := range grammars[lang].steps {
			seen := map[string]bool{}
			for _, r := range rules {
				for suffix := range strings.FieldsSeq(r.suffixes) {
					if seen[suffix] {
						t.Errorf("%v: -%s is listed twice in a step", lang, suffix)
					}
					seen[suffix] = true
				}
			}
		}
	}
}

func FuzzWord(f *testing.F) {
	for _, seed := range []string{"", "cantaban", "Cancio\u0301n", "\u0301", "\u00ad", "n\u00ad\u0303as", "ca\xffsas", "\xc3"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, word string) {
		if lang := Detect([]byte(word)); lang > English {
			t.Errorf("Detect(%+q) = %d", word, lang)
		}
		if strings.ContainsAny(tokenize.Fold(word), "'~") {
			t.Skip("Snowball gives these separators a meaning, and no word holds them")
		}
		for lang := Unknown; lang <= English; lang++ {
			checkWords(t, lang, []string{word})
			if family := Family(lang, word, nil); family[0] != Stem(lang, word) {
				t.Errorf("Family(%v, %+q) = %+q, without the word's own stem first", lang, word, family)
			}
		}
	})
}
