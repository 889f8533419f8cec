package query

import (
	"strings"
	"testing"
)

func TestMatchPath(t *testing.T) {
	for _, test := range []struct{ glob, matches, misses string }{
		{"*.txt", "a.txt|books/es/a.txt|/a.txt", "a.txt.gz|a.TXT"},
		{"a.txt", "a.txt|books/a.txt", "ba.txt"},
		{"books/es/*", "books/es/a.txt|/home/books/es/old/a.txt", "books/es|books/est/a.txt|ebooks/es/a.txt"},
		{"es", "es|books/es/a.txt", "books/est/a.txt"},
		{"es/", "books/es/a.txt", "books/es"},
		{"books/*.txt", "books/a.txt", "books/es/a.txt"},
		{"books/**/*.txt", "books/a.txt|books/es/old/a.txt", "a.txt|books/a.md"},
		{"books/**.txt", "books/a.txt|books/es/a.txt", "a.txt"},
		{"books/**", "books/es/a.txt", "books"},
		{"a/b/c", "a/b/a/b/c", "a/b/x/c"},
		{"./es", "es/a.txt", "books/es/a.txt"},
		{"/home/*/a", "/home/ana/a", "/old/home/ana/a"},
		{"a?o[0-9][!x]", "año1y", "año1x|a/o1y"},
		{"{es,p{t,l}}/*.{txt,md}", "es/a.md|pt/a.txt|pl/a.md", "fr/a.txt|es/a.gz"},
		{`a\[1\]\{\*`, "a[1]{*", "a1{x"},
		{`"my docs/*"`, "my docs/a", "my/a"},
		{"avó", "avo\u0301", "avo"},
		{"avo\u0301", "avó", "avo"},
	} {
		parsed := mustParse(t, "path:"+test.glob, Options{})
		for _, node := range []*Node{parsed, {Op: Path, Glob: parsed.Glob}} {
			for want, ids := range map[bool]string{true: test.matches, false: test.misses} {
				for id := range strings.SplitSeq(ids, "|") {
					if node.MatchPath(id) != want {
						t.Errorf("%s on %q = %v", test.glob, id, !want)
					}
				}
			}
		}
	}
}
