package naive

import (
	"math"
	"reflect"
	"testing"

	"github.com/ctsearch/ctsearch/stem"
)

func phrase(words ...string) *Query {
	q := new(Query)
	for _, word := range words {
		q.Words = append(q.Words, Word{Text: word})
	}
	return q
}

func combine(op Op, n int, operands ...*Query) *Query {
	return &Query{Op: op, N: n, Operands: operands}
}

func TestMatchesFollowTheQueryLanguage(t *testing.T) {
	var c Collection
	c.Add("a", "Muy, muy muy bien cantaban el año", stem.Spanish)
	word := func(w Word) *Query { return &Query{Words: []Word{w}} }
	for _, test := range []struct {
		query *Query
		want  []Match
	}{
		{phrase("muy", "muy"), []Match{{0, 1}, {1, 2}}},
		{phrase("ano"), nil},
		{word(Word{Kind: Exact, Text: "Muy"}), []Match{{0, 0}}},
		{word(Word{Kind: Wildcard, Text: "*?ñ*"}), []Match{{6, 6}}},
		{word(Word{Kind: Range, Text: "bien", To: "el"}), []Match{{3, 3}, {4, 4}, {5, 5}}},
		{word(Word{Kind: Fuzzy, Text: "bein", Distance: 1}), nil},
		{word(Word{Kind: Fuzzy, Text: "bein", Distance: 2}), []Match{{3, 3}}},
		{word(Word{Kind: Stem, Text: "cantar"}), []Match{{4, 4}}},
		{word(Word{Kind: Suffix, Text: "ban"}), nil},
		{combine(Near, 2, phrase("bien"), phrase("muy")), []Match{{1, 1}, {2, 2}, {3, 3}}},
		{combine(Near, 9, phrase("bien"), phrase("bien")), nil},
		{combine(Or, 0, phrase("el"), combine(And, 0, phrase("bien"), phrase("mal"))), []Match{{5, 5}}},
	} {
		var got []Match
		for _, hit := range c.Search(test.query) {
			got = hit.Matches
		}
		if !reflect.DeepEqual(got, test.want) {
			t.Errorf("%s matches %v, want %v", test.query, got, test.want)
		}
	}
}

func TestScoreOfTheOnlyDocument(t *testing.T) {
	var c Collection
	c.Add("gone", "comió y comió", stem.Spanish)
	c.Add("a", "él comió", stem.Spanish)
	c.Remove("gone")
	if got, want := c.Search(phrase("comio"))[0].Score, math.Log(4.0/3); math.Abs(got-want) > 1e-12 {
		t.Errorf("score %v, want %v", got, want)
	}
}

func TestGrepSplitsAPhraseOverItsLines(t *testing.T) {
	var c Collection
	c.Add("a", "uno dos\r\n\r\n¡tres!\r\ncuatro\r\n", stem.Spanish)
	want := []Line{{1, 0, "uno dos", [][2]int{{4, 7}}}, {3, 11, "¡tres!", [][2]int{{2, 6}}}}
	if got := c.Search(phrase("dos", "tres"))[0].Grep(0, 0, 0); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
