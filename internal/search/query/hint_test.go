package query

import (
	"slices"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/internal/search/cql"
)

// shelf is a store with a few paths and words.
type shelf struct{ asked int }

func (s *shelf) Finds(query string) bool {
	s.asked++
	return slices.Contains([]string{"path:d/a.txt", "path:d/", "path:a.txt", "path:books/es", "y/o", "path:y/o", `author:"galdos"`}, query)
}

func (s *shelf) AbsentValues(*cql.Query) []AbsentValue { return nil }

func (s *shelf) Frequencies(folded []string) (counts []int) {
	s.asked++
	for _, word := range folded {
		counts = append(counts, map[string]int{"señor": 20, "senor": 2, "caña": 19, "cana": 2, "mañana": 10, "uña": 9}[word])
	}
	return counts
}

func TestHints(t *testing.T) {
	seen := make(map[string]bool)
	for _, test := range [][3]string{
		{"mar d/a.txt", "path", "mar path:d/a.txt"},
		{"mar books/es", "path", "mar path:books/es"},
		{`mar d\a.txt`, "path", "mar path:d/a.txt"},
		{"mar /home/ana/d/a.txt", "path", "mar path:d/a.txt"},
		{"mar OR sol d/a.txt d/", "path", "(mar OR sol) (path:d/a.txt OR path:d/)"},
		{"mar d/a.txt d/b.txt d/c.txt d/d.txt d/e.txt", "path", "mar path:d/*.txt"},
		{`\bmar\b`, "anchor", "mar"},
		{"(?i)^mar$", "anchor", "mar"},
		{`"señ.*"`, "regexp", "/señ.*/"},
		{"el se[nñ]or", "regexp", "el /se[nñ]or/"},
		{"cant(a|o)", "regexp", "/cant(a|o)/"},
		{`"el señ.* dijo"`, "regexp", `"el /señ.*/ dijo"`},
		{"mar|cielo", "or", "mar OR cielo"},
		{`mar\|cielo`, "or", "mar OR cielo"},
		{"mar || cielo", "or", "mar OR cielo"},
		{"azul mar|cielo", "or", "azul (mar OR cielo)"},
		{"mar && cielo", "and", "mar AND cielo"},
		{"mar !cielo", "not", "mar -cielo"},
		{"+mar +cielo", "required", "mar cielo"},
		{"mar^2 cielo", "boost", "mar cielo"},
		{"cant%", "wildcard", "cant*"},
		{"cant:*", "wildcard", "cant*"},
		{`"mar cielo"~3`, "near", "mar NEAR/3 cielo"},
		{"mar w/3 cielo", "near", "mar NEAR/3 cielo"},
		{"NEAR(mar cielo, 3)", "near", "mar NEAR/3 cielo"},
		{`"el Senor" manana`, "tilde", `"el Señor" mañana`},
		{"stem:senor", "tilde", "stem:señor"},
		{`[lemma="querer"] [pos="VERB"]`, "cql", ""},
		{`"mar"%c [] "sol"`, "cql", ""},
		{"nota:algo", "field", ""},
		{"mar galdos", "also", ""},
		{"mar dijeron", "spelling", ""},
		{"mar yaer>=1880", "field", ""},
		{"mar|cielo year:*", "or", "(mar OR cielo) year:*"},
		{"author:(alas|valera)", "or", "author:(alas OR valera)"},
		{"senor|mar d/a.txt", "path or tilde", "(señor OR mar) path:d/a.txt"},
	} {
		var kinds []string
		for _, hint := range Hints(test[0], Options{FieldNames: someFields}, new(shelf)) {
			if kinds, seen[hint.Kind] = append(kinds, hint.Kind), true; hint.Query != test[2] {
				t.Errorf("%s: suggests %s, want %s", test[0], hint.Query, test[2])
			}
		}
		if got := strings.Join(kinds, " "); got != test[1] {
			t.Errorf("%s: hints of %q, want %q", test[0], got, test[1])
		}
	}
	if len(seen) != len(habits()) {
		t.Errorf("%d of %d habits are tested", len(seen), len(habits()))
	}
}

func TestOrdinaryQueriesGetNoHint(t *testing.T) {
	for _, text := range []string{
		"/mar|cielo/", "/señ.*/", `"el /señ.*/"`, "path:{a,b}.*", "mar path:d/a.txt", "mar other/b.txt", "mar y/o", "casa~1", "a NEAR/3 b",
		"[a TO b]", "dich[o]", "[sic]", "¡Ay, mar!", "!Ay, mar!", "50%", "C++", "x^2", "20$", "pues...", "Sr. Pérez", "stem:*",
		"https://example.org/a.*|b", "cana", "una", "señor", "sen*", "12:30", "dijo: hola", `"nota:algo"`, `C:\libros`, "stem:mar",
		"year>=1880", "author-gender=F", "author-gender!=F", "year:*", "-year:*", "year:[1880 TO *]", `title="a|b && 50%"`, "title:/la.*|el/",
		"author:senor", `"Año de edición":*`, "title=+a",
	} {
		if hints := Hints(text, Options{FieldNames: someFields}, new(shelf)); hints != nil {
			t.Errorf("%s: %v", text, hints)
		}
	}
	if hints := Hints("senor|mar", Options{Any: true}, new(shelf)); len(hints) != 1 || hints[0].Query != "señor|mar" {
		t.Errorf("as plain words: %v", hints)
	}
	var store shelf
	if Hints(`"el mar" cantar`, Options{}, &store); store.asked > 0 {
		t.Error("the store was asked about a query that shows no habit")
	}
}

func FuzzHints(f *testing.F) {
	for _, seed := range []string{`senor|mar d/a.txt`, `"a.*" (b|c)+ !d^2`, `NEAR(a "b c", 3) path:"x y" /a/ \b%ab%`, "a\xff[ñn]\x00"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, hint := range Hints(text, Options{FieldNames: someFields}, new(shelf)) {
			if _, err := new(Parser).Parse(hint.Query, Options{FieldNames: someFields}); err != nil && hint.Query != "" || hint.Query == text {
				t.Errorf("%q: suggests %q: %v", text, hint.Query, err)
			}
		}
	})
}

func (*shelf) Missed(words []Word) (missed []map[string]int) {
	for _, w := range words {
		missed = append(missed, map[string]map[string]int{"dijeron": {"dixeron": 1}, "señor": {"sennor": 2}}[w.Folded])
	}
	return missed
}
