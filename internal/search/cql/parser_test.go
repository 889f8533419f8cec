package cql

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/internal/segment"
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
	{`[pos="NOUN"|"ADJ"]`, 12, `[pos="A|B"]`},
	{`[pos=a.pos] a:[]`, 5, "has the label a"},
	{`[] :: pos="X"`, 6, "has the label pos"},
	{`a:("x" "y")`, 0, "only one token"},
	{`match:[]`, 0, "every match has"},
	{`a:[] b:[] :: distance(a,b) < 3`, 13, "functions"},
	{`a:[] b:[] :: a < b`, 15, "cannot be compared"},
	{`(?fastest) []`, 0, "no strategy"},
	{`<s>`, 0, "no token"},
	{`<s>* []`, 0, "takes no token"},
	{`<s> "a" | "b" </s>`, 14, "same brackets"},
	{`<s "x"> []`, 0, "this tag"},
	{`[] within 2 s`, 10, "one region"},
	{`[] within ("a" "b")`, 10, "name of a region"},
	{`[] expand to 3`, 10, "one region"},
	{`[] expand to s within s`, 15, "expand last"},
	{`[] cut 10`, 3, "cut is not"},
	{`[word=$list]`, 6, "word lists"},
	{`[] :EN []`, 3, "aligned"},
	{`(meet "a" "b" -1 1)`, 1, "meet is not supported"},
	{`("a" within s)`, 5, "move it to the end"},
	{strings.Repeat("(", 200), 101, "nests"},
	{"[" + strings.Repeat("!", 200), 101, "nests"},
	{strings.Repeat(`"a" `, 300), 1024, "256 strings"},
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
	{`'l''a'`, "l'a", "l''a"},
	{`[lc="él|Tú"]`, "ÉL él", "Tú"},
	{`".*[ae]mente"`, "fríamente", "mente fríaMente"},
	{`[feats contains "Mood=.*b"]`, "Mood=Sub |A=b|Mood=Sub|", "Mood=Ind|A=b"},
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

// letters is the vocabulary of a text whose tokens are the letters from a on.
type letters struct{}

func (letters) Alive()             {}
func (letters) Hold(int)           {}
func (letters) OfHead(string) bool { return false }
func (letters) Census() *segment.Census {
	return &segment.Census{Kinds: slices.Repeat([]segment.Kind{segment.KindToken | segment.KindInSentence}, 26), Counts: make([]uint32, 26), Symbols: 26}
}
func (letters) Values(_ string, id uint32) []string { return []string{string(rune('a' + id))} }

func (l letters) Having(v *Value) (ids []uint32) {
	for id := range uint32(26) {
		if !v.Whole && v.Matches(l.Values("", id)[0]) {
			ids = append(ids, id)
		}
	}
	return ids
}

// scan returns the first and the last letter of each match, and where that can be told apart their count.
func scan(q *Query, text string) (matches [][2]int, count int) {
	var b segment.Batch
	for i := range text {
		b.IDs, b.Places = append(b.IDs, uint32(text[i]-'a')), append(b.Places, segment.PlaceAt(i))
	}
	s := q.Alphabet(letters{}, new(ClassTable)).NewScanner(letters{}, false)
	s.Open(true)
	s.Read(&b, true)
	for _, m := range s.Take(nil) {
		matches = append(matches, [2]int{m.First.Place.Pos(), m.Last.Place.Pos()})
	}
	if s.Open(false); s.CanCount() {
		const batch = 1001
		for ids := range slices.Chunk(b.IDs, batch) {
			count += s.Count(&segment.Batch{IDs: ids}, false)
		}
		return matches, count + s.Count(new(segment.Batch), true)
	}
	return matches, len(matches)
}

func TestStrategiesAndConditions(t *testing.T) {
	for query, want := range map[string]string{
		`"a"* "b"+`:                           "[[0 2] [3 3] [5 6]]",
		`(?traditional) "a"* "b"+`:            "[[0 2] [1 2] [2 2] [3 3] [5 6] [6 6]]",
		`(?shortest) "a"* "b"+`:               "[[2 2] [3 3] [6 6]]",
		`(?longest) "a"* "b"+`:                "[[0 3] [5 6]]",
		`"a" []* "c" | "b"`:                   "[[0 4] [2 2] [3 3] [6 6]]", // CQP drops only what ends with an earlier match
		`"a" []* "c" within 3`:                "[[1 4]]",
		`[] [] :: match.word = matchend.word`: "[[0 1] [2 3]]",
		`x:"c"? @"a" :: x -> target.word="b"`: "[[0 0] [1 1] [5 5]]",
		`x:"c"? "a" :: x.word != "b"`:         "[[4 5]]",
		`[word matches "a|c"] [: "b" :]`:      "[[1 1] [5 5]]",
	} {
		q, err := Parse(query)
		if err != nil {
			t.Fatalf("%s: %+v", query, err)
		}
		if got, count := scan(q, "aabbcab"); fmt.Sprint(got) != want || count != len(got) {
			t.Errorf("%s: got %v and counted %d, want %s", query, got, count, want)
		}
	}
}

// Nearly every token leads this query to a new state, so the table fills several times.
func TestScannerOutgrowsItsTable(t *testing.T) {
	random, text := rand.New(rand.NewPCG(1, 2)), make([]byte, 50000)
	for i := range text {
		text[i] = "ab"[random.IntN(2)]
	}
	var want [][2]int
	for i := range len(text) - 41 {
		if text[i] == 'a' && text[i+41] == 'b' {
			want = append(want, [2]int{i, i + 41})
		}
	}
	q, _ := Parse(`"a" []{40} "b"`)
	if got, count := scan(q, string(text)); !slices.Equal(got, want) || count != len(want) {
		t.Errorf("listed %d and counted %d, want %d", len(got), count, len(want))
	}
}

// Lanes start in a guessed state, which these queries forget after a few tokens, after many, or never.
func TestCountingAgreesWithListing(t *testing.T) {
	random, text := rand.New(rand.NewPCG(1, 3)), make([]byte, 30000)
	for i := range text {
		text[i] = byte('a' + min(random.ExpFloat64()*3, 25))
	}
	for _, query := range []string{
		`"a" "b"`, `[] "a"+ "c"`, `"m" []* "p"`, `"w" []* "x"`, `"j" ([] [])* "t"`, `"z" [] [] | "a" "d"`,
		`"c" []{0,60} "h"`, `"a" [word!="g"]{3,9} "b" [] "a"`, `"a" "b"? []{0,4} "c" [: "a" :]`, `"a" []{0,3} ("b" [] [] "a" | "c")`, `"a" []{2,40} "b" []{0,40} "k"`,
	} {
		q, _ := Parse(query)
		if matches, count := scan(q, string(text)); count != len(matches) || count == 0 {
			t.Errorf("%s: listed %d and counted %d", query, len(matches), count)
		}
	}
}

// The first query has more classes than a byte holds, and must leave none in the table.
func TestManyClasses(t *testing.T) {
	const ids, tests = 1 << 10, 10
	many, _ := Parse(`"0" "1" "2" "3" "4" "5" "6" "7" "8" "9"`)
	few, _ := Parse(`[word="0" & word="9"]`)
	table, text := new(ClassTable), []uint32{1, 2, 4, 8, 16, 32, 64, 128, 256, 513}
	for _, c := range []struct {
		*Query
		want int
	}{{many, 2}, {few, 11}, {many, 2}} {
		s := c.Alphabet(bitsOfIDs{count: ids}, table).NewScanner(letters{}, false)
		s.Open(false)
		if got := s.Count(&segment.Batch{IDs: slices.Concat(text, []uint32{0}, slices.Repeat([]uint32{ids - 1}, tests))}, true); got != c.want {
			t.Errorf("%s: counted %d, want %d", c.Text, got, c.want)
		}
	}
}

// bitsOfIDs is a vocabulary in which a token has a digit as a value if its id has that bit.
type bitsOfIDs struct {
	letters
	count int
}

func (v bitsOfIDs) Census() *segment.Census {
	return &segment.Census{Kinds: slices.Repeat([]segment.Kind{segment.KindToken}, v.count), Counts: make([]uint32, v.count), Symbols: v.count}
}

func (v bitsOfIDs) Having(value *Value) (ids []uint32) {
	for id := range uint32(v.count) {
		if !value.Whole && id>>(value.Literals[0][0]-'0')&1 != 0 {
			ids = append(ids, id)
		}
	}
	return ids
}

func FuzzParse(f *testing.F) {
	for _, c := range refusals {
		f.Add(c.query)
	}
	for _, c := range valueCases {
		f.Add(c.query)
	}
	f.Add(`([word="a" & !(pos!="b" | "c"%cd)]{1,2} | []*)+ "b"? within <s/>`)
	f.Add(`(?longest) <sp who="x" n!='1'> a:[lc="a"] @[: word=a.word :] 1:[x not contains "b"]+ </sp> & 1.pos != a.pos -> !target within 5`)
	f.Add(`</s> <sp_who = "x"> <l/> !within <p n="1"/> !containing "a" []* containing <s> "b" expand left to s;`)
	f.Fuzz(func(t *testing.T, text string) {
		q, err := Parse(text)
		if err != nil {
			if err.Offset < 0 || err.Offset > len(text) || err.Message.Cause() == "" || err.Message.Cure() == "" {
				t.Fatalf("got %+v", err)
			}
			return
		}
		if matches, count := scan(q, "abcabbaacb"); len(matches) != count ||
			slices.ContainsFunc(matches, func(m [2]int) bool { return m[1] < m[0] }) {
			t.Fatalf("listed %v and counted %d", matches, count)
		}
	})
}
