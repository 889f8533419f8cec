package older

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/stem"
	"github.com/ctsearch/ctsearch/tokenize"
)

func TestEveryRomanceLanguageHasASoundTable(t *testing.T) {
	files, err := tables.ReadDir("tables")
	if len(files) != 7 {
		t.Fatalf("%d tables: %v", len(files), err)
	}
	for _, file := range files {
		text, _ := tables.ReadFile("tables/" + file.Name())
		rules, err := parse(string(text))
		if err != nil || len(rules) == 0 {
			t.Errorf("%s: %d rules: %v", file.Name(), len(rules), err)
		}
		if !slices.IsSortedFunc(rules, func(a, b rule) int { return int(a.grade) - int(b.grade) }) {
			t.Errorf("%s: its sections are out of order", file.Name())
		}
		for _, r := range rules {
			for _, letters := range append([]string{r.from}, r.to...) {
				if letters != kept && (Letters(letters) != letters || strings.ContainsFunc(letters, func(r rune) bool { return !tokenize.IsWordRune(r) })) {
					t.Errorf("%s: %q is not in composed, small letters", file.Name(), letters)
				}
			}
		}
	}
	for _, bad := range []string{"a b", "a >", "> a", "a > b > c", "V > a", "a > b / c", "a > b / _[ei", "[often]"} {
		if _, err := parse(bad); err == nil {
			t.Errorf("%q passes for a rule", bad)
		}
	}
}

func TestRules(t *testing.T) {
	// Each has a modern word, its older spellings, and after a - words that are not.
	for language, cases := range map[stem.Language][]string{
		stem.Spanish: {
			"mujer muger MUXER -mujer -mujeres -mugen", "hacer hazer fazer açer -facher", "cabeza cabeça caueça -cabeca",
			"cuando quando quãdo -quado", "un vn -van", "había avia auía", "ir yr hyr", "señor ſſeñor sennor",
		},
		stem.Portuguese: {"farmácia pharmacia", "ação acção aççam -acaso", "coracao corassão", "um hum hũ -hu", "faca -fasa", "falou -falo"},
		stem.French:     {"avait avoit auoit -avoir", "être estre", "etre estre", "savoir sçauoir -avoir", "arrête arreste -arresté", "arrêté arresté -arreste", "arrete arreste arresté", "et -est", "enfants enfans"},
		stem.Italian:    {"uomo huomo", "grazia gratia", "aveva haueua avea", "studi studj"},
		stem.Catalan:    {"amic amich", "raó rahó", "any añ", "cases casas"},
		stem.Galician:   {"xente gente", "moito moyto", "unha hũa", "señor sennor"},
		stem.Romanian:   {"când cînd -cind", "sunt sînt", "om omŭ", "seară séră"},
		stem.English:    {"have -haue"},
	} {
		for _, line := range cases {
			words := strings.Fields(line)
			var known []string
			if words[0] == "faca" {
				known = []string{"Faca"} // so it lacks no cedilla
			}
			s := Of(language, Rare, []Word{Typed(words[0], known)}, nil)
			for _, word := range words[1:] {
				if word, wrong := strings.CutPrefix(word, "-"); s.Has(word) == wrong {
					t.Errorf("%s: %s finds %s: %t", language, words[0], word, wrong)
				}
			}
		}
	}
}

type countingCursor struct {
	Vocabulary
	seeks int
}

func (c *countingCursor) Seek(key []byte) bool {
	c.seeks++
	return c.Vocabulary.Seek(key)
}

func TestTheWalkFindsAllAndReadsLittle(t *testing.T) {
	var all Pairs
	const letters = "abefhilrsuvyz"
	for n := range 13 * 13 * 13 * 13 {
		word := string([]byte{letters[n%13], letters[n/13%13], letters[n/169%13], letters[n/2197]})
		all = append(all, Pair{Key: word}, Pair{Key: word[:3]})
	}
	all = all.Sorted()
	s := Of(stem.Spanish, Loose, []Word{{Text: "haber"}, {Text: "iba"}, {Text: "ve", Tails: []string{"la", "le"}}}, []string{"zzz"})
	var want []string
	for _, word := range all {
		if s.Has(word.Key) {
			want = append(want, word.Key)
		}
	}
	cursor := &countingCursor{Vocabulary: all.Vocabulary()}
	if got := s.In(cursor); !slices.Equal(got, want) || cursor.seeks > len(all)/100 {
		t.Errorf("%d seeks gave %q, want %q", cursor.seeks, got, want)
	}
	for _, word := range []string{"aver", "hyua", "bela", "zzz"} {
		if !slices.Contains(want, word) {
			t.Errorf("%s is missing", word)
		}
	}
}

func TestPairsAsPeopleSaveThem(t *testing.T) {
	want := Pairs{{"agora", "agora", "ahora"}, {"ahora", "ahora", "agora"}, {"asi", "así", "ansí"}, {"ansi", "ansí", "así"}}.Sorted()
	for _, text := range []string{
		"agora\tahora\nansí\tasí\n", "\ufeffahora,agora\r\nasí,ansí", "agora ahora\ransí   así\r", "agora\tahora\t12\nansí\tasí\t0.5\nque\tque\t9",
		"sep=;\nForma antigua;Forma moderna;\n\"agora\";\"ahora\";\n;;\nANSÍ;Asi\u0301;\n", "old_form,modern_form,count\nagora,ahora,1\nansí,así,2",
		"# mine\nagora => ahora # often\n\nansí -> así\n", "ahora: agora\nasí = ansí", "agora\u00a0ahora\nansí – así\nagora|ahora",
	} {
		if got, err := ParsePairs(text); !slices.Equal(got, want) {
			t.Errorf("%q gives %v, %v", text, got, err)
		}
	}
	if got, _ := ParsePairs("actual atual"); len(got) != 2 {
		t.Errorf("a pair was taken for a header: %v", got)
	}
	var crowded, long strings.Builder
	for i := range mostPairs + 1 {
		fmt.Fprintf(&long, "a%d b%d\n", i, i)
		if i <= mostForAWord {
			fmt.Fprintf(&crowded, "a%d noun\n", i)
		}
	}
	for text, cause := range map[string]string{
		"# none": "no pairs", "a b\r\nc\r\n": `line 2: "c" has no other`, "del,de el": `line 1: "de el" is not one word`, "a\xff b": "UTF-8",
		strings.Repeat("a ", 33): "more than 32 words", crowded.String(): `"noun" has more than 1000`, long.String(): "more than 200000 pairs",
	} {
		if _, err := ParsePairs(text); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%.20q gives %v, want %q", text, err, cause)
		}
	}
}
