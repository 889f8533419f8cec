package lemma

import (
	"slices"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/stem"
	"github.com/ctsearch/ctsearch/tokenize"
)

// paradigms has a lemma, some of its forms, and after a slash some words that are not.
var paradigms = map[stem.Language][]string{
	stem.Spanish: {
		"año años / ano añadir", "mar mares / María marido marea", "luz luces", "canción canciones", "mismo misma mismas",
		"pensar pienso piensen pensábamos pensado / pensión", "él ella / el", "jugar juego jueguen jugué", "pedir pido pidió pidiendo",
		"querer quiero quiso querría quisiera quiéreme / querella", "tener tengo tuvo tendrá ten", "detener detuvo detén",
		"ir voy fue iba yendo vámonos", "conducir conduzco condujo", "mirar mírame mirándolo míraselo", "quedar quedóse",
		"construir construyo construyó", "volver vuelto vuelve / volvido", "estar está estuvo / esta este", "caso casos / casa",
		"ser es fue sido serlo / este sida", "durar duran duróle dúrante / durante", "detener detente",
	},
	stem.Portuguese: {
		"coração corações", "animal animais", "homem homens", "pão pães", "bom boa bons", "fazer faço fez fizesse farei feito",
		"pôr ponho pôs puseram posto / por", "compor compôs", "ficar fiquei", "dormir durmo", "passear passeio", "amar amá amassem",
	},
	stem.Galician: {
		"animal animais", "canción cancións", "irmán irmá", "facer fago fixo feito farei facelo", "ter teño tivo tiña",
		"dicir dixo díxolle", "fuxir foxe", "cantar cantou cantouna cantaches cantásemos",
	},
	stem.Catalan: {
		"casa cases", "plaça places", "amiga amigues", "cançó cançons", "gos gossos", "actiu activa actives", "cantar canto cantàvem cantada",
		"servir serveixo", "beure bec bevem begut", "fer faig fet farà", "anar vaig anirem", "conèixer conec conegut",
	},
	stem.French: {
		"cheval chevaux", "beau belle bel", "heureux heureuses", "œil yeux", "manger mangeons mangèrent", "appeler appelle", "finir finissons",
		"être suis fut seront été", "comprendre compris comprennent", "recevoir reçu reçoivent", "aller vont irai", "peindre peignait peint",
	},
	stem.Italian: {
		"amico amici amiche", "uomo uomini", "faccia facce", "parlare parlo parlerebbe parlami parlargli", "cercare cerchi cercherò",
		"finire finisco", "essere sono è fu stato / e", "prendere prese preso", "proporre propongo proposto", "dire dimmi disse",
	},
	stem.Romanian: {
		"om omul oamenii oamenilor", "casă casa casei casele", "țară țării țările", "frumos frumoasă frumoși", "lucru lucrurile",
		"cânta cântă cîntă cântând cîntau", "cînta cântă", "lucra lucrează", "citi citesc citește citeşte", "merge mers merseră", "fi este fost erau",
	},
	stem.English: {
		"city cities", "child children", "stop stopped stopping", "go goes went gone", "be is were been", "big bigger", "understand understood",
		"corn corns / corner",
	},
}

// words is a [Vocabulary].
type words struct {
	keys []string
	at   int
}

func (w *words) Seek(key []byte) bool {
	w.at, _ = slices.BinarySearch(w.keys, string(key))
	return w.at < len(w.keys)
}

func (w *words) Key() []byte { return []byte(w.keys[w.at]) }

func TestParadigms(t *testing.T) {
	if len(paradigms) != 8 {
		t.Fatalf("there are %d languages", len(paradigms))
	}
	for language, rows := range paradigms {
		var vocabulary words
		for word := range strings.FieldsSeq(strings.Join(rows, " ")) {
			vocabulary.keys = append(vocabulary.keys, tokenize.Fold(word))
		}
		slices.Sort(vocabulary.keys)
		for _, row := range rows {
			own, others, _ := strings.Cut(row, "/")
			lemma := strings.Fields(own)[0]
			forms := Of(language, lemma, nil)
			keys := forms.In(&vocabulary)
			for form := range strings.FieldsSeq(own + " " + strings.ToUpper(own) + " " + strings.ReplaceAll(own, "s", "ſ")) {
				if !forms.Has(form) || !slices.Contains(keys, tokenize.Fold(form)) {
					t.Errorf("%v: %s lacks %s", language, lemma, form)
				}
			}
			for other := range strings.FieldsSeq(others) {
				if forms.Has(other) {
					t.Errorf("%v: %s has %s", language, lemma, other)
				}
			}
		}
	}
}

func TestRelatedStartsFromAnyForm(t *testing.T) {
	for typed, form := range map[string]string{"quiso": "queremos", "años": "año", "piensan": "pensó", "mírame": "miraron", "luces": "luz"} {
		if !Related(stem.Spanish, typed, nil).Has(form) {
			t.Errorf("%s does not lead to %s", typed, form)
		}
	}
}

func TestAGuessNeedsItsAccents(t *testing.T) {
	for typed, other := range map[string]string{"francia": "francés", "manera": "mano", "especies": "especiales"} {
		if Related(stem.Spanish, typed, []string{typed}).Has(other) {
			t.Errorf("%s leads to %s", typed, other)
		}
	}
}

func TestSame(t *testing.T) {
	for _, c := range []struct {
		language     stem.Language
		typed, lemma string
		want         bool
	}{
		{stem.Spanish, "cancion", "Canción", true}, {stem.Spanish, "él", "el", false}, {stem.Spanish, "ano", "año", false},
		{stem.Romanian, "cînta", "cânta", true}, {stem.Romanian, "canta", "cînta", true}, {stem.Romanian, "şti", "ști", true},
		{stem.Unknown, "Über", "über", true}, {stem.Unknown, "über", "uber", false},
	} {
		if got := Same(c.language, c.typed)(c.lemma); got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

// The parser forgives a table anything, so a slip in one would just lose forms.
func TestTablesAreWellFormed(t *testing.T) {
	for language := range paradigms {
		g := grammarOf(language)
		source, err := tables.ReadFile("tables/" + language.String() + ".txt")
		if err != nil || len(g.heads) < 100 {
			t.Fatalf("%v: %d heads, %v", language, len(g.heads), err)
		}
		defined, used := map[string]bool{"Lemma": true}, map[string]bool{}
		for _, e := range entries(string(source)) {
			for _, line := range e {
				header, rest := untilList(line)
				for _, word := range header {
					if word[0] == '<' && !defined["@"+word[1:]] {
						t.Errorf("%v: %s comes before its paradigm", language, word)
					}
					defined[word] = word[0] == '@'
				}
				for len(rest) > 0 {
					name := rest[0]
					var items []string
					items, rest = untilList(rest[2:])
					if defined[name] = true; name[0] != '/' && !slices.Contains([]string{"Same", "Unattached"}, name) {
						noteNames(t, items, used)
					}
				}
			}
		}
		for name := range used {
			if !defined[name] {
				t.Errorf("%v: %s is not defined", language, name)
			}
		}
		for _, h := range g.heads {
			if len(g.templatesOf(h)) == 0 {
				t.Errorf("%v: %s has no forms", language, h.text)
			}
		}
	}
}

func noteNames(t *testing.T, items []string, used map[string]bool) {
	for _, item := range items {
		if strings.ContainsAny(item[:1], "+-<@") || strings.Contains(item, ":") {
			t.Errorf("%s is a head, but stands in a list", item)
		}
		for choice := range strings.FieldsFuncSeq(item, func(r rune) bool { return r == '+' || r == ',' }) {
			for rest, step := cutStep(choice); step != ""; rest, step = cutStep(choice) {
				if choice = rest; step[0] == '/' {
					used[step] = true
				}
			}
			if isName(choice) || choice[0] == pronounsMark {
				used[choice] = true
			}
		}
	}
}

func FuzzForms(f *testing.F) {
	for _, word := range []string{"querer", "Dámelo", "cînd", "İ", "a\u0301", "ﬁ", "\xff", "ß"} {
		for language := range uint8(stem.English + 1) {
			f.Add(language, word)
		}
	}
	f.Fuzz(func(t *testing.T, number uint8, word string) {
		language := stem.Language(number % uint8(stem.English+1))
		if tokenize.Fold(word) == "" {
			return
		}
		for _, forms := range []*Forms{Of(language, word, nil), Related(language, word, []string{word})} {
			if !forms.Has(word) {
				t.Errorf("%v: %q is not one of its own forms", language, word)
			}
		}
	})
}
