package stem

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/tokenize"
)

// Family returns the distinct stems that a query word stands for, its own
// first. Known holds the spellings in the store that fold like typed.
//
// Stemmers read accents and people leave them out, so the family also has the
// stems of the known spellings, and of typed with the accents that its ending
// must carry (-ción). If no spelling is known and typed has no accents,
// it adds each guess of accents that reveals a longer suffix (cantabamos).
func Family(lang Language, typed string, known []string) []string {
	stems := []string{Stem(lang, typed)}
	add := func(stem string) {
		if stem != "" && !slices.Contains(stems, stem) {
			stems = append(stems, stem)
		}
	}
	for _, spelling := range known {
		add(Stem(lang, spelling))
	}
	if !lang.hasStemmer() || !utf8.ValidString(typed) {
		return stems
	}

	accents := &accentsOf[lang]
	folded := tokenize.Fold(typed)
	for ending := range strings.FieldsSeq(accents.certainEndings) {
		if root, ok := strings.CutSuffix(folded, tokenize.Fold(ending)); ok && root != "" {
			add(Stem(lang, root+ending))
		}
	}
	if lang == Portuguese {
		add(Stem(lang, otherNasalNumber(folded)))
	}
	if len(known) == 0 && normalize(typed) == folded && len(folded) <= longestStemmed {
		letters := []rune(folded)
		accents.guess(letters, max(1, len(letters)-longestEnding), accents.mostInEnding, func(guess string) {
			if stem := stemNormalized(lang, guess); len(stem) < len(stems[0]) {
				add(stem)
			}
		})
	}
	return stems
}

// otherNasalNumber turns a folded Portuguese -ão into -ões and back, or returns
// "". Snowball joins the two only in long words, and parts coração from corações.
func otherNasalNumber(folded string) string {
	const shortestRoot = 2 // Leaves out não, são and pões.
	if root, ok := strings.CutSuffix(folded, "ao"); ok && len(root) >= shortestRoot {
		return withCedilla(root) + "ões"
	}
	if root, ok := strings.CutSuffix(folded, "oes"); ok && len(root) >= shortestRoot {
		return withCedilla(root) + "ão"
	}
	return ""
}

func withCedilla(root string) string {
	if rest, ok := strings.CutSuffix(root, "c"); ok {
		return rest + "ç"
	}
	return root
}

// longestEnding is how many letters from the end an accent can still belong to
// a suffix, as in diciéndoselas.
const longestEnding = 9

// accentUse describes the accents in a language's endings.
type accentUse struct {
	certainEndings string // hardly ever right without their accents
	letters        string // the accented letters that endings have
	mostInEnding   int
}

var accentsOf = [English + 1]accentUse{
	Spanish:    {"ción logía logías ábamos iéramos iésemos", "áéíó", 1},
	Portuguese: {"ão ões ção ções ência ências ância âncias ável ível áveis ávamos", "áâãçéêíóõ", 2},
	Galician:   {"ción cións ábel íbel ábeis íbeis", "áéíó", 1},
	Catalan:    {"ció ència ències ància àncies àvem àveu éssim éssiu", "àèéíïó", 1},
	French:     {"ée ées ière ières ièrement bilité bilités ivité ivités", "âèéî", 1},
	Italian:    {"bilità ività", "àèìò", 1},
	Romanian:   {"ţiune ţiunea ţiuni ţiunii ţiunile ţiunilor ităţii ităţile ităţilor ează ească", "ăâşţ", 3},
}

// guess calls try with each way to accent up to budget of the letters from start on.
func (use *accentUse) guess(letters []rune, start, budget int, try func(string)) {
	if budget == 0 {
		return
	}
	for _, accented := range use.letters {
		plain := rune(tokenize.Fold(string(accented))[0])
		for at := start; at < len(letters); at++ {
			if letters[at] == plain {
				letters[at] = accented
				try(string(letters))
				use.guess(letters, at+1, budget-1, try)
				letters[at] = plain
			}
		}
	}
}
