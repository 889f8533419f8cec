package query

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode"
)

var trees = []struct{ query, want string }{
	// Words and punctuation
	{"Canción", "Canción"},
	{"cancio\u0301n", "canción"},
	{"¿Dónde está?", "Dónde AND está"},
	{"où ?", "où"},
	{"¿vienes?—preguntó", `"vienes preguntó"`},
	{"nota: a, b & c", "nota AND a AND b AND c"},
	{"l'homme dellʼarte disse-lhe", `"l homme" AND "dell arte" AND "disse lhe"`},
	{"24/7 y/o 10:30 a=b a~b", `"24 7" AND "y o" AND "10 30" AND "a b" AND "a b"`},
	{"novel·la a·b pala\u00advra", "novel·la AND \"a b\" AND pala\u00advra"},
	{`col.legi "la cel.l*" cel.La`, `("col legi" OR col·legi) AND "la cel l*" AND "cel La"`},
	{`"un col.leg*"`, `"un col leg*" OR "un col·leg*"`},
	{"東京", `"東 京"`},
	{"a\xffb \xff", `"a b"`},
	{"[sic] [a to b] ~3", "sic AND a AND to AND b AND 3"},
	{"main() a = b (...) \"\"", "main AND a AND b"},
	{"/usr/bin/ a / b /c", `"usr bin" AND a AND b AND c`},
	{"and Or near/2", `and AND Or AND "near 2"`},
	{`"AND" NOT, =OR`, `"AND" AND "NOT" AND =OR`},

	// URLs
	{"https://a.org/~ana/b*c?q=1&r=x~3", `"https a org ana b c q 1 r x 3"`},
	{"(http://a.org/Sol_(astro)) b", `"http a org Sol astro" AND b`},
	{"www.a.org?q=1 a.org:80/b?c", `"www a org q 1" AND "a org 80 b c"`},
	{`"ver <http://a.org/?q> hoy"`, `"ver http a org q hoy"`},

	// Phrases
	{`"sistema  operativo"`, `"sistema operativo"`},
	{"« vin rouge » “a b” „c d”", `"vin rouge" AND "a b" AND "c d"`},
	{`«dijo "a (OR) -b" path:c»`, `"dijo a OR b path c"`},
	{`a"b c"d`, `a AND "b c" AND d`},
	{`"*ado par* /a(b|c)/ [a TO b] stem:querer casa~1 ¿qué?"`, `"*ado par* /a(b|c)/ [a TO b] stem:querer casa~1 qué"`},
	{`"de * casa"`, `"de * casa"`},

	// Exact words, stems and suffixes
	{`="La Casa"`, `"=La =Casa"`},
	{`"=La casa"`, `"=La casa"`},
	{"=l'Homme ==a", `"=l =Homme" AND =a`},
	{"=Cant*", "=Cant*"},
	{`stem:"a b* =c"`, `"stem:a b* =c"`},
	{"stem:(a OR b) c", "(stem:a OR stem:b) AND c"},
	{"¿stem:cantar?", "stem:cantar"},
	{"suffix:-aban", "suffix:aban"},

	// Patterns
	{"cant* *ción *enc* ?asa *", "cant* AND *ción AND *enc* AND ?asa AND *"},
	{"c?sa? cant*?", "c?sa AND cant*"},
	{"l'hom*", `"l hom*"`},
	{"col·* 東京* カタ?ナ", `col·* AND "東 京*" AND カタ?ナ`},
	{"casa~1, l'homme~2?", `casa~1 AND "l homme~2"`},
	{"[ lado  TO Lodo ], [x TO *]", "[lado TO Lodo] AND [x TO *]"},
	{`(/prob(lema|teina)s?/) /a\/b/.`, `/prob(lema|teina)s?/ AND /a\/b/`},

	// Operators
	{"a b AND (c d)", "a AND b AND c AND d"},
	{"a OR (b OR c) OR ((d))", "a OR b OR c OR d"},
	{"a b OR c NOT d e", "(a AND b) OR (c AND NOT d AND e)"},
	{"a OR NOT b", "a OR NOT b"},
	{"NOT NOT a", "NOT NOT a"},
	{`a -b -"c d" -(e f) -=G -*h -path:i`, `a AND NOT b AND NOT "c d" AND NOT (e AND f) AND NOT =G AND NOT *h AND NOT path:i`},
	{`- Hola -¿qué? --a "b"-c -? d`, "Hola AND qué AND a AND b AND c AND d"},
	{"a NOT b NEAR/2 c", "a AND NOT (b NEAR/2 c)"},
	{`"a b" NEAR/5 (c OR "d e") NEAR/1 f*`, `"a b" NEAR/5 (c OR "d e") NEAR/1 f*`},
	{"a NEAR/1 (b NEAR/2 c)", "a NEAR/1 (b NEAR/2 c)"},
	{"ATLEAST/2 (a, b NEAR/2 c (d e) -f)", "ATLEAST/2(a (b NEAR/2 c) (d AND e) (NOT f))"},
	{"ATLEAST/1(ATLEAST/2(a b c))", "ATLEAST/2(a b c)"},

	// Paths
	{"(path:*.txt OR path:a(1).md)", `path:*.txt OR path:"a(1).md"`},
	{`path:«my "docs"/*» a`, `path:"my \"docs\"/*" AND a`},
}

func mustParse(t testing.TB, query string, o Options) *Node {
	t.Helper()
	root, err := new(Parser).Parse(query, o)
	if err != nil {
		t.Fatalf("%q: %v", query, err)
	}
	return root
}

func TestTrees(t *testing.T) {
	var reused Parser
	for _, test := range trees {
		if root, err := reused.Parse(test.query, Options{}); err != nil || root.String() != test.want {
			t.Errorf("%s\n got %v, %v\nwant %s", test.query, root, err, test.want)
		}
	}
}

func TestOptions(t *testing.T) {
	for _, test := range []struct {
		options     Options
		query, want string
	}{
		{Options{Exact: true}, `La "b c*" stem:d e~1 /f/`, `=La AND "=b =c*" AND stem:d AND e~1 AND /f/`},
		{Options{Stem: true}, "a =b c* suffix:d", "stem:a AND =b AND c* AND suffix:d"},
		{Options{Stem: true, Exact: true}, "a", "=a"},
		{Options{Any: true}, `¿Él (NOT "el l'a* -b~3`, `Él OR "NOT" OR l OR a OR b OR 3`},
		{Options{Any: true, Exact: true}, "Él el Él", "=Él OR =el"},
		{Options{Any: true, Stem: true}, "a A", "stem:a"},
	} {
		if got := mustParse(t, test.query, test.options).String(); got != test.want {
			t.Errorf("%s with %+v\n got %s\nwant %s", test.query, test.options, got, test.want)
		}
	}
	if root := mustParse(t, "¿?", Options{Any: true}); root.Op != Nothing {
		t.Errorf("no words parse to %v", root)
	}
}

func TestWords(t *testing.T) {
	for _, test := range []struct {
		query         string
		kind          Kind
		typed, folded string
		match, miss   string
	}{
		{"¿Cancio\u0301n?", Plain, "Cancio\u0301n", "cancion", "", ""},
		{"=AÑO", Exact, "AÑO", "año", "", ""},
		{"stem:Cantó", Stem, "Cantó", "canto", "", ""},
		{"suffix:ÍAN", Suffix, "ÍAN", "ian", "comian", "ianos"},
		{"*CIÓN", Wildcard, "*CIÓN", "", "cancion", "canciones"},
		{"Caña~1", Fuzzy, "Caña", "caña", "cama", "camas"},
		{"[Él TO Ñu]", Range, "Él TO Ñu", "", "zumo", "ek"},
		{"/É+/", Regexp, "É+", "", "ee", "eel"},
	} {
		word := mustParse(t, test.query, Options{}).Words[0]
		if word.Kind != test.kind || test.query[word.Start:word.End] != test.typed || word.Folded != test.folded || word.Spelling != nil {
			t.Errorf("%s: %#v", test.query, word)
		}
		if (word.Pattern != nil) != (test.match != "") ||
			word.Pattern != nil && (!word.Pattern.Match([]byte(test.match)) || word.Pattern.Match([]byte(test.miss))) {
			t.Errorf("%s does not tell %q from %q", test.query, test.match, test.miss)
		}
	}
	word := mustParse(t, "=C?ncio\u0301*", Options{}).Words[0]
	if !word.Pattern.Match([]byte("cancion")) || !word.Spelling("Canción") || word.Spelling("canción") || word.Spelling("Cancion") {
		t.Error("an exact wildcard does not test the spelling")
	}
}

// Each query has a ‸ at the place of its error.
var mistakes = []struct{ query, cause string }{
	{"‸", "no words"},
	{"‸ ¿? () ", "no words"},
	{`él ‸"a b`, "never closed"},
	{`‸«a b"`, "never closed"},
	{`molinos de viento‸"`, "closes nothing"},
	{`(a b‸") c`, "closes nothing"},
	{`a b‸" c`, "closes nothing"},
	{"a b‸»", "closes nothing"},
	{"a ‸(b (c)", "never closed"},
	{"stem:‸(b", "never closed"},
	{"a‸) b", "closes nothing"},
	{"‸AND a", "nothing before"},
	{"a (‸OR b)", "nothing before"},
	{"a ‸OR", "nothing after"},
	{"a ‸AND OR b", "nothing after"},
	{"a ‸NOT !", "nothing after"},
	{"a ‸NEAR b", "needs a distance"},
	{"a ‸NEAR/0 b", "needs a distance"},
	{"a ‸NEAR/x b", "needs a distance"},
	{"a ‸NEAR/99999999999999999999 b", "at most"},
	{"‸NEAR/2 b", "nothing before"},
	{"a ‸NEAR/2", "nothing after"},
	{"‸(a b) NEAR/2 c", "side of NEAR"},
	{"a NEAR/2 ‸(b OR path:c)", "side of NEAR"},
	{"a NEAR/2 ‸-b", "negated"},
	{"‸ATLEAST(a b)", "needs a number"},
	{"‸ATLEAST/0(a b)", "needs a number"},
	{"‸ATLEAST/2 a b", "parentheses"},
	{"‸ATLEAST/3(a b)", "never match"},
	{"ATLEAST/2(a ‸OR b c)", "separated by spaces"},
	{"ATLEAST/2‸(a b", "never closed"},
	{"casa‸~3", "edit distance"},
	{"casa‸~", "edit distance"},
	{"cas*‸~1", "cannot be combined"},
	{"=casa‸~1", "cannot be combined"},
	{`"a b"‸~3`, "takes no ~"},
	{"/a/‸~1", "cannot be combined"},
	{"stem:‸cant*", "cannot be combined"},
	{"=‸stem:a", "cannot be combined"},
	{"=‸/a/", "cannot be combined"},
	{"‸stem: cantar", "no word"},
	{"‸/cas.*", "never closed"},
	{"/cas.*/‸i", "follows the closing"},
	{"/a‸[b/", "missing closing ]"},
	{"/a‸(?=b)/", "unsupported"},
	{"/‸(\x1b\x00/", "missing closing )"},
	{"/‸\xff/", "invalid UTF-8"},
	{"‸/(abcdefgh){1000}/", "larger than"},
	{"‸[a TO b", "not closed"},
	{`"‸[a TO b"]`, "not closed"},
	{"[a TO ‸]", "one word"},
	{"[‸l'a TO z]", "one word"},
	{"‸[z TO a]", "backwards"},
	{"‸path: a", "no glob"},
	{`path:‸"a b`, "never closed"},
	{"path:‸a[b", "unfinished"},
	{"path:‸{a,b", "never closed"},
	{"path:‸" + strings.Repeat("{a,b}", 9), "alternatives"},
}

func TestErrors(t *testing.T) {
	limits := []struct{ query, cause string }{
		{"‸" + strings.Repeat("a", MaxLength+1), "longer than"},
		{strings.Repeat("(", maxDepth) + "‸(a", "nests"},
		{strings.Repeat("NOT ", maxDepth) + "‸NOT a", "nests"},
		{strings.Repeat("a NEAR/1 ", maxDepth) + "a ‸NEAR/1 a", "nests"},
		{strings.Repeat("a ", maxWords) + "‸a", "words"},
		{strings.Repeat("/a/ ", maxRegexps) + "‸/a/", "regular expressions"},
	}
	var reused Parser
	for _, test := range slices.Concat(mistakes, limits) {
		before, after, _ := strings.Cut(test.query, "‸")
		_, err := reused.Parse(before+after, Options{})
		var mistake *Error
		if !errors.As(err, &mistake) || mistake.Offset != len(before) || !strings.Contains(mistake.Cause, test.cause) {
			t.Errorf("%.60q: %v, want %q", test.query, err, test.cause)
		}
	}
	_, err := reused.Parse("él comió~3", Options{})
	if want := "bad query at column 9: ~ needs an edit distance from 1 to 2; write casa~1 or casa~2"; err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}

// shape spells out a tree without the help of String.
func shape(n *Node) string {
	text := fmt.Sprintf("(%d %d %q", n.Op, n.N, n.Glob)
	for _, w := range n.Words {
		text += fmt.Sprintf(" %d %q %q %d %t", w.Kind, w.Text, w.Folded, w.Distance, w.Spelling != nil)
	}
	for _, child := range n.Children {
		text += shape(child)
	}
	return text + ")"
}

func FuzzParse(f *testing.F) {
	for i, test := range trees {
		f.Add(test.query, uint8(i))
		f.Add(test.query, uint8(0))
	}
	for _, test := range mistakes {
		f.Add(strings.Replace(test.query, "‸", "", 1), uint8(0))
	}
	var reused Parser
	f.Fuzz(func(t *testing.T, query string, flags uint8) {
		root, err := reused.Parse(query, Options{Exact: flags&1 != 0, Stem: flags&2 != 0, Any: flags&12 == 12})
		if err != nil {
			var mistake *Error
			if !errors.As(err, &mistake) || mistake.Offset < 0 || mistake.Offset > len(query) || mistake.Cure == "" ||
				strings.ContainsFunc(err.Error(), unicode.IsControl) {
				t.Fatalf("%q: %#v", query, err)
			}
			return
		}
		// Printing adds parentheses, which can take a large tree past the limits.
		if root.Op == Nothing || len(query) > 2*maxDepth {
			return
		}
		if again := mustParse(t, root.String(), Options{}); shape(again) != shape(root) {
			t.Fatalf("%q prints as %q, which parses to %q", query, root, again)
		}
	})
}

func TestPlainQueriesDoNotAllocate(t *testing.T) {
	var p Parser
	allocations := testing.AllocsPerRun(10, func() {
		if _, err := p.Parse(`("de la casa" OR l'homme) a NEAR/5 b -c`, Options{}); err != nil {
			t.Fatal(err)
		}
	})
	if allocations > 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func BenchmarkParse(b *testing.B) {
	for _, query := range []string{
		"cuidado", "mamífero", `"de la casa"`, "cerca OR puerta OR dama", "real NEAR/5 cámara",
		"inten*", "manifestar~1", "/cruza[a-z]*(s|n)/",
	} {
		b.Run(query, func(b *testing.B) {
			b.ReportAllocs()
			var p Parser
			for b.Loop() {
				if _, err := p.Parse(query, Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
