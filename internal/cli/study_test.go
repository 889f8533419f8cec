package cli

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func inStoreOf(t *testing.T, language string, files map[string]string) {
	t.Helper()
	inFolder(t, files)
	ctsearch(t, "index", "s.cts", ".", "--lang", language).succeeds()
}

func TestKwicAlignsByDisplayWidth(t *testing.T) {
	inStoreOf(t, "es", map[string]string{"a": "東京 mar azul", "long": "cancio\u0301n\r\nde MARES\x1b[0m y"})
	ctsearch(t, "kwic", "s.cts", "mar*").succeeds().prints(lines(
		"a:1           東京  mar    azul",
		"long:2  cancio\u0301n de  MARES  \\x1b[0m y"))
	ctsearch(t, "kwic", "s.cts", "mar*", "--width", "3").prints(lines(
		"a:1     …京  mar    az…",
		"long:2  …de  MARES  \\x…"))
	ctsearch(t, "kwic", "s.cts", "mar*", "-C", "0").prints(lines("a:1       mar", "long:2    MARES"))
}

func TestKwicHasALineForEachMatch(t *testing.T) {
	inLibrary(t)
	for _, query := range []string{"mar", "el OR la", `"de cuna y"`, "mar NEAR/2 la", "*a* -casa", `"* *"`} {
		want := strings.TrimSpace(ctsearch(t, "search", "s.cts", query, "--count-matches").succeeds().out)
		for _, flags := range [][]string{nil, {"--json"}, {"--sort", "left"}} {
			out := ctsearch(t, append([]string{"kwic", "s.cts", query}, flags...)...).succeeds().out
			if got := strconv.Itoa(strings.Count(out, "\n")); got != want {
				t.Errorf("%s %v: %s lines for %s matches", query, flags, got, want)
			}
		}
	}
	ctsearch(t, "kwic", "s.cts", "nino").exits(1).prints("").says("did you mean niño?")
	ctsearch(t, "kwic", "s.cts", "mar", "--sort", "up").fails(`cannot sort by "up"`)
	ctsearch(t, "kwic", "s.cts", "mar", "-C", "5000").fails("from 0 to 1000")
}

func column(out string, number int) (cells []string) {
	for _, line := range strings.Split(strings.TrimSuffix(out, "\n"), "\n")[1:] {
		cells = append(cells, strings.Split(line, "\t")[number])
	}
	return cells
}

func TestKwicSortsInTheLanguagesOrder(t *testing.T) {
	cases := []struct{ language, sorted string }{
		{"es", "árbol Azul nube ñandú oso"},
		{"gl", "nube ñu oso"},
		{"ro", "azi ăla âncă sus șa tus țap"},
		{"fr", "éclair école Ève zèbre"},
	}
	for _, c := range cases {
		want := strings.Fields(c.sorted)
		shuffled := slices.Clone(want)
		slices.Reverse(shuffled)
		inStoreOf(t, c.language, map[string]string{"a": "x " + strings.Join(shuffled, " x ")})
		got := column(ctsearch(t, "kwic", "s.cts", "x", "-C", "1", "--sort", "right", "--tsv").succeeds().out, 5)
		if !slices.Equal(got, want) {
			t.Errorf("%s: sorted to the right as %q", c.language, got)
		}
		got = column(ctsearch(t, "kwic", "s.cts", "x", "-C", "1", "--sort", "1L", "--tsv").out, 3)
		if !slices.Equal(got, append([]string{""}, want[1:]...)) {
			t.Errorf("%s: sorted to the left as %q", c.language, got)
		}
	}
	inStoreOf(t, "es", map[string]string{"a": "la casa, las alas. La, banda"})
	if got := column(ctsearch(t, "kwic", "s.cts", `"la* *"`, "--sort", "match", "--tsv").out, 4); !slices.Equal(got, []string{"La, banda", "la casa", "las alas"}) {
		t.Errorf("sorted by match as %q", got)
	}
}

func TestKwicSamplesRepeatAndAreFair(t *testing.T) {
	inStoreOf(t, "es", map[string]string{"a": strings.Repeat("mar\n", 10)})
	draw := func(seed int) []string {
		return column(ctsearch(t, "kwic", "s.cts", "mar", "--sample", "3", "--seed", strconv.Itoa(seed), "--tsv").succeeds().out, 1)
	}
	if first := draw(7); len(first) != 3 || !slices.Equal(first, draw(7)) {
		t.Errorf("the seed drew %q, then %q", first, draw(7))
	}
	drawn := map[string]int{}
	for seed := range 200 {
		for _, line := range draw(seed) {
			drawn[line]++
		}
	}
	for line := 1; line <= 10; line++ {
		if times := drawn[strconv.Itoa(line)]; times < 35 || times > 85 { // 60, with a deviation of 6.5
			t.Errorf("line %d was drawn %d times", line, times)
		}
	}
}

func TestKwicExportsTextAsText(t *testing.T) {
	inStoreOf(t, "es", map[string]string{"=a": "=SUM(1,2)\n\"mar\" @x"})
	ctsearch(t, "kwic", "s.cts", "mar", "--csv").prints(lines("id,line,offset,left,match,right", `'=a,2,11,"'=SUM(1,2) """,mar,""" @x"`))
	ctsearch(t, "kwic", "s.cts", "mar", "--json").
		prints(lines(`{"id":"=a","line":2,"offset":11,"left":"=SUM(1,2)\n\"","match":"mar","right":"\" @x"}`))
}

// The text has 16 words, and gato's 3 matches have 5 in their windows. "negro" is
// 2 of those and occurs 3 times, so chance predicts 5×3/16 = 0.9375. Then:
//
//	logDice = 14 + log2(2×2 / (3+3))                                              = 13.415
//	MI      = log2(2 / 0.9375)                                                    =  1.093
//	G²      = 2 (2 ln(2/0.9375) + 3 ln(3/4.0625) + ln(1/2.0625) + 10 ln(10/8.9375)) =  2.010
//
// "el" has the same counts. For "al" they are 1 and 1.
func TestCollocationScoresOfAWorkedExample(t *testing.T) {
	inStoreOf(t, "es", map[string]string{"a": "el gato negro duerme, y el gato negro come; pero el perro negro ladra al gato."})
	scores := func(measure string) outcome {
		return ctsearch(t, "collocates", "s.cts", "gato", "--window", "1", "--min-freq", "1", "--measure", measure).succeeds()
	}
	scores("logdice").prints(lines("el\t13.415\t2\t0.938\t3", "negro\t13.415\t2\t0.938\t3", "al\t13.000\t1\t0.312\t1"))
	scores("mi").prints(lines("al\t1.678\t1\t0.312\t1", "el\t1.093\t2\t0.938\t3", "negro\t1.093\t2\t0.938\t3"))
	scores("ll").prints(lines("al\t2.477\t1\t0.312\t1", "el\t2.010\t2\t0.938\t3", "negro\t2.010\t2\t0.938\t3"))
	ctsearch(t, "collocates", "s.cts", "gato", "--left", "0", "--right", "1", "--min-freq", "2", "--csv").
		prints(lines("word,score,count,expected,frequency,key", "negro,13.415,2,0.375,3,negro"))
	ctsearch(t, "collocates", "s.cts", "gato", "--min-freq", "9").exits(1).says("lower --min-freq")
	ctsearch(t, "collocates", "s.cts", "gato", "--window", "0").fails("at least one word")
}

func TestWordsAreGrouped(t *testing.T) {
	inStoreOf(t, "es", map[string]string{"a": "cantaban Cantaban canto", "b": "miraban canto canto"})
	ctsearch(t, "words", "s.cts", "--by", "stem", "--tsv").succeeds().prints(lines(
		"stem\tcount\tdocuments\tlanguage\tforms\texamples", "cant\t5\t2\tes\t2\tcanto cantaban", "mir\t1\t1\tes\t1\tmiraban"))
	ctsearch(t, "words", "s.cts", "*n", "--by", "suffix").prints("aban\t3\t2\tes\t2\tcantaban miraban\n")
	ctsearch(t, "words", "s.cts", "--min-freq", "3").prints("canto\t3\t2\n")
}

func TestStatsGivesTheEntropy(t *testing.T) {
	inStoreOf(t, "es", map[string]string{"a": "a a a a b b c d"}) // halves, quarters and eighths
	got := decode[struct {
		Symbols, Words      int
		Entropy, Redundancy float64
		MeanCodeLength      float64 `json:"mean_code_length"`
	}](t, ctsearch(t, "stats", "s.cts", "--json").succeeds().out)
	if got.Symbols != 8 || got.Words != 8 || math.Abs(got.Entropy-1.75) > 1e-9 || got.MeanCodeLength != 8 || math.Abs(got.Redundancy-6.25) > 1e-9 {
		t.Errorf("got %+v", got)
	}
	ctsearch(t, "stats", "s.cts").shows("entropy            1.750 bits").shows("Zipf θ")
	if out := ctsearch(t, "stats", "s.cts", "--sizes", "--json").succeeds().out; strings.Contains(out, "entropy") {
		t.Errorf("--sizes printed %s", out)
	}
}

func TestAnEmptyTableKeepsItsHeader(t *testing.T) {
	inLibrary(t)
	ctsearch(t, "kwic", "s.cts", "nada", "--csv").exits(1).shows("id,")
	ctsearch(t, "collocates", "s.cts", "nada", "--csv").exits(1).shows("word,")
	ctsearch(t, "words", "s.cts", "nada", "--csv").exits(1).shows("word,")
	ctsearch(t, "words", "s.cts", "mar", "--min-freq", "100").exits(1).prints("").says("no word occurs 100 times or more")
}

func TestKwicMarksWhatKeptALine(t *testing.T) {
	inFolder(t, map[string]string{"docs/a.txt": "Vino el sol.  Bajo   el sol, el mar calla al sol. Otro mar."})
	kwic := []string{"kwic", "docs", "mar", "--with", "sol", "--left", "2", "--right", "3", "--without", "otro", "-C", "1"}
	ctsearch(t, kwic...).succeeds().prints(lines("docs/a.txt:1  sol; sol  sol, el  mar  calla al sol"))
	ctsearch(t, append(kwic, "--json")...).succeeds().prints(lines(
		`{"id":"docs/a.txt","line":1,"offset":32,"left":"sol, el ","match":"mar","right":" calla al sol","with":"sol; sol","marks":{"left":[[0,3]],"right":[[10,13]]}}`))
	marked := styleLine + "sol" + styleEnd
	if out := ctsearchWith(t, inColour, kwic...).succeeds().out; !strings.Contains(out, "  "+marked+", el  ") || !strings.HasSuffix(out, " al "+marked+"\n") {
		t.Errorf("the marks are not in colour: %q", out)
	}
}
