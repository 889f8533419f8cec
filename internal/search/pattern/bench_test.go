package pattern

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/ctsearch/ctsearch/tokenize"
)

// spanishVocabulary returns the folded words of the Spanish novels.
func spanishVocabulary(b *testing.B) [][]byte {
	corpus := os.Getenv("CTSEARCH_CORPUS")
	if corpus == "" {
		b.Skip("CTSEARCH_CORPUS does not name the folder with books/es")
	}
	names, _ := filepath.Glob(filepath.Join(corpus, "books", "es", "*.txt"))
	if len(names) == 0 {
		b.Fatalf("no novels in %s", corpus)
	}
	words := map[string]bool{}
	var folded []byte
	for _, name := range names {
		text, err := os.ReadFile(name)
		if err != nil {
			b.Fatal(err)
		}
		for _, span := range tokenize.Words(nil, text) {
			if folded = tokenize.AppendFold(folded[:0], text[span.Start:span.End]); !words[string(folded)] {
				words[string(folded)] = true
			}
		}
	}
	return sortedKeys(slices.Collect(maps.Keys(words)))
}

// BenchmarkWalk includes compiling the pattern.
func BenchmarkWalk(b *testing.B) {
	keys := spanishVocabulary(b)
	for _, test := range []struct {
		name    string
		compile func() *Pattern
	}{
		{"manifestar~1", func() *Pattern { return Fuzzy("manifestar", 1) }},
		{"casa~1", func() *Pattern { return Fuzzy("casa", 1) }},
		{"prolongaba~2", func() *Pattern { return Fuzzy("prolongaba", 2) }},
		{"inten*", func() *Pattern { return Wildcard("inten*") }},
		{"ven?ura", func() *Pattern { return Wildcard("ven?ura") }},
		{"*cion", func() *Pattern { return Wildcard("*cion") }},
		{"cruza[a-z]*(s|n)", func() *Pattern { return mustRegexp(b, "cruza[a-z]*(s|n)") }},
		{".*(ar|er)", func() *Pattern { return mustRegexp(b, ".*(ar|er)") }},
	} {
		b.Run(test.name, func(b *testing.B) {
			b.ReportAllocs()
			c, matches := new(sliceCursor), 0
			for b.Loop() {
				*c, matches = sliceCursor{keys: keys}, 0
				test.compile().Walk(c, func() { matches++ })
			}
			b.ReportMetric(float64(c.seeks), "seeks")
			b.ReportMetric(float64(matches), "words")
		})
	}
}
