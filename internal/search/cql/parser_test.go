package cql

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
)

var refusals = []struct {
	query  string
	offset int
	says   string
}{
	{``, 0, "the query ends"},
	{`amor`, 0, "expected a token"},
	{`"de" la`, 5, "in quotes"},
	{`[pos=VERB]`, 5, "put the value in quotes"},
	{`[pos "VERB"]`, 5, "expected = or !="},
	{`"a" [pos="VERB"`, 4, "never closed"},
	{`("a" "b"`, 0, "never closed"},
	{`"a")`, 3, "closes nothing"},
	{`[word="a]`, 6, "quote is never closed"},
	{`[word=“a”]`, 6, "straight"},
	{`[word="a" pos="b"]`, 10, "& or |"},
	{`[word="a"] & [pos="b"]`, 11, "between a token's brackets"},
	{`"a" "?"`, 4, "the sign itself"},
	{`"a\bc"`, 0, `\b is not supported`},
	{`"(a{900}b){1}c{1000}d{1000}e{1000}f{1000}"`, 0, "too large"},
	{`"a"%x`, 3, "no flag"},
	{`[]{3,2}`, 2, "smaller number first"},
	{`[]{}`, 2, "no number"},
	{`[]+?`, 3, "follows another"},
	{`[]{0}`, 0, "no token"},
	{`"a" ([]{40}){40}`, 4, "more than 1024 tokens"},
	{`[]{99999999999999999999}`, 0, "more than 1024 tokens"},
	{`1:[] 2:[] & 1.pos=2.pos`, 0, "labels"},
	{`"a" b:[]`, 4, "labels"},
	{`"a" containing "b"`, 4, "containing is not supported"},
	{`(meet "a" "b" -1 1)`, 1, "meet is not supported"},
	{`<s> "a"`, 0, "within s"},
	{`"a" within p`, 11, "only within s"},
	{`("a" within s)`, 5, "move it to the end"},
	{strings.Repeat("(", 200), 101, "nests"},
	{"[" + strings.Repeat("!", 200), 101, "nests"},
	{strings.Repeat(`"a"`, 300), 768, "256 strings"},
	{strings.Repeat(" ", 9000), 0, "longer"},
	{"\"\xff\"", 0, "UTF-8"},
}

func TestRefusals(t *testing.T) {
	for _, c := range refusals {
		if _, err := Parse(c.query); err == nil || err.Offset != c.offset || !strings.Contains(err.Message.Error(), c.says) {
			t.Errorf("%.40s: got %+v, want %q at %d", c.query, err, c.says, c.offset)
		}
	}
}

var valueCases = []struct{ query, passes, fails string }{
	{`"amor.*"`, "amor amores", "Amor desamor"},
	{`'a|b';`, "a b", "ab"},
	{`"\w+"`, "año él Ça 1º", "a-b ¿"},
	{`"[^\w]\W"`, "¿¡", "ñ! !é"},
	{`"[[:upper:]][[:lower:]]+"`, "Él Ñu", "él ÉL"},
	{`"\bél\b"`, "él e\u0301l", "el"},
	{`"(?i)él"`, "él ÉL", "el"},
	{`"él" %c`, "ÉL", "EL"},
	{`"él"%d`, "el èl", "Él"},
	{`"AÑO"%c%d`, "año áño", "ano"},
	{`"[á-é]s"%d`, "as és cs", "bs"},
	{`"[^a]"%d`, "é", "á"},
	{`"a.?"%l`, "a.?", "a ab"},
	{`[word=="."]`, ".", "a"},
	{`["\""]`, `"`, `\"`},
	{`"\¿|\Q(."`, "¿ (.", "(a"},
	{`"[]\w]"`, "] ñ", "["},
}

func TestValues(t *testing.T) {
	for _, c := range valueCases {
		q, err := Parse(c.query)
		if err != nil {
			t.Fatalf("%s: %+v", c.query, err)
		}
		for _, value := range strings.Fields(c.passes + " " + c.fails) {
			if got := q.Values[0].Matches(value); got != slices.Contains(strings.Fields(c.passes), value) {
				t.Errorf("%s on %q: got %v", c.query, value, got)
			}
		}
	}
}

// scan returns the matches in a text whose symbols are the letters from a on, each a sentence's word.
func scan(q *Query, text string) (matches []Match, count int) {
	const letters = 26
	all := bitset.Full(letters)
	alphabet := q.Alphabet(Vocabulary{letters, all, all, bitset.New(letters), func(v *Value) bitset.Set {
		set := bitset.New(letters)
		for letter := range letters {
			if v.Matches(string(rune('a' + letter))) {
				set.Add(letter)
			}
		}
		return set
	}, func(int) {}})
	symbols, places := make([]uint32, len(text)), make([]int, len(text))
	for i := range text {
		symbols[i], places[i] = uint32(text[i]-'a'), i
	}
	pivot, _ := alphabet.Rarest(symbols)
	return alphabet.NewScanner(pivot).List(nil, symbols, places), alphabet.NewScanner(pivot).Count(symbols)
}

// Nearly every token leads this query to a new state, so the table fills several times.
func TestScannerOutgrowsItsTable(t *testing.T) {
	random, text := rand.New(rand.NewPCG(1, 2)), make([]byte, 50000)
	for i := range text {
		text[i] = "ab"[random.IntN(2)]
	}
	var want []Match
	for i := len(text) - 42; i >= 0; i-- {
		if text[i] == 'a' && text[i+41] == 'b' {
			want = append(want, Match{i, i + 41})
		}
	}
	q, _ := Parse(`"a" []{40} "b"`)
	if got, count := scan(q, string(text)); !slices.Equal(got, want) || count != len(want) {
		t.Errorf("listed %d and counted %d, want %d", len(got), count, len(want))
	}
}

func FuzzParse(f *testing.F) {
	for _, c := range refusals {
		f.Add(c.query)
	}
	for _, c := range valueCases {
		f.Add(c.query)
	}
	f.Add(`([word="a" & !(pos!="b" | "c"%cd)]{1,2} | []*)+ "b"? within <s/>`)
	f.Fuzz(func(t *testing.T, text string) {
		q, err := Parse(text)
		if err != nil {
			if err.Offset < 0 || err.Offset > len(text) || err.Message.Cause() == "" || err.Message.Cure() == "" {
				t.Fatalf("got %+v", err)
			}
			return
		}
		if matches, count := scan(q, "abcabbaacb"); len(matches) != count ||
			slices.ContainsFunc(matches, func(m Match) bool { return m.Last < m.First }) {
			t.Fatalf("listed %v and counted %d", matches, count)
		}
	})
}
