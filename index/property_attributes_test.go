package index_test

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/search/naive"
)

func valueOf(token naive.Token, attribute string) string {
	return strings.Join(token.Values[attribute], "+")
}

// valueRuns counts the runs of an attribute's values.
func valueRuns(documents []*cqlDocument, attribute string, size int) map[string]int {
	counts := make(map[string]int)
	for _, d := range documents {
		var values []string
		for _, token := range d.tokens {
			values = append(values, valueOf(token, attribute))
			if run := values[max(len(values)-size, 0):]; len(run) == size && !slices.Contains(run, "") {
				counts[strings.Join(run, " ")]++
			}
		}
	}
	return counts
}

func countsOf[Row any](rows []Row, entry func(Row) (string, int)) map[string]int {
	counts := make(map[string]int)
	for _, row := range rows {
		key, count := entry(row)
		counts[key] += count
	}
	return counts
}

func TestAttributesAgreeWithNaiveCounts(t *testing.T) {
	r := rand.New(rand.NewPCG(13, 1))
	stores, documents := cqlStores(t, r, []int{200, 40, 60, 1, 90, 60, 30, 90}, ".vert", ".vert", ".txt", ".conllu")
	chosen := 0
	for _, ix := range stores[:9] {
		for _, attribute := range []string{"base", "class"} {
			c, counting := cqlCase{T: t, query: attribute, documents: documents}, index.Counting{Attribute: attribute}
			c.checkLists(ix, counting)
			for range 4 {
				q := naive.RandomCQL(r, cqlStock)
				c.query = q.Text
				c.checkGroups(ix, q, attribute)
				c.checkCollocates(ix, q, counting)
				if c.checkChosenTokens(ix, q, counting) {
					chosen++
				}
			}
		}
		for _, d := range documents {
			checkTokens(cqlCase{T: t, query: d.id}, r, ix, d)
		}
	}
	if chosen < 10 {
		t.Errorf("only %d queries were of one token", chosen)
	}
}

// checkChosenTokens reports whether the word list took the query.
func (c cqlCase) checkChosenTokens(ix *index.Index, q naive.CQL, counting index.Counting) bool {
	words, err := ix.Words(c.Context(), c.query, index.WordOptions{QueryOptions: inCQL, Counting: counting})
	if err != nil && strings.Contains(err.Error(), "expected one token") {
		return false
	}
	want := make(map[string]int)
	for _, d := range c.documents {
		for _, m := range q.Matches(d.tokens) {
			c.expect("the last token of a match", m[1], m[0], nil)
			for _, value := range d.tokens[m[0]].Values[counting.Attribute] {
				want[value]++
			}
		}
	}
	c.expect("chosen tokens", countsOf(words, func(w index.Word) (string, int) { return w.Key, w.Count }), want, err)
	return true
}

func (c cqlCase) checkLists(ix *index.Index, counting index.Counting) {
	words, err := ix.Words(c.Context(), "", index.WordOptions{Counting: counting})
	c.expect("words", countsOf(words, func(w index.Word) (string, int) { return w.Key, w.Count }), valueRuns(c.documents, counting.Attribute, 1), err)
	ngrams, _, err := ix.Ngrams(c.Context(), "", index.NgramOptions{Counting: counting, Size: 3})
	c.expect("n-grams", countsOf(ngrams, func(n index.Ngram) (string, int) { return n.Ngram, n.Count }), valueRuns(c.documents, counting.Attribute, 3), err)
	keywords, err := ix.Keywords(c.Context(), index.KeywordOptions{Counting: counting, Where: []string{"path:*0.vert*"}, MinCount: -1})
	for _, k := range keywords {
		want := [2]int{valueRuns(c.documents[:1], counting.Attribute, 1)[k.Key], valueRuns(c.documents[1:], counting.Attribute, 1)[k.Key]}
		c.expect("the keyword "+k.Key, [2]int{k.Count, k.ReferenceCount}, want, nil)
	}
	c.expect("keywords", len(keywords), len(words), err)
}

func (c cqlCase) checkGroups(ix *index.Index, q naive.CQL, attribute string) {
	want := make(map[string]int)
	for _, d := range c.documents {
		for _, m := range q.Matches(d.tokens) {
			var values []string
			for _, token := range d.tokens[m[0]:min(m[1]+1, m[0]+16)] {
				values = append(values, cmp.Or(valueOf(token, attribute), "_"))
			}
			value := strings.Join(values, " ")
			if strings.Trim(value, "_ ") == "" {
				value = ""
			} else if m[1]-m[0] >= 16 {
				value += " …"
			}
			want[value]++
		}
	}
	rows, err := ix.Frequencies(c.Context(), c.query, index.FrequencyOptions{QueryOptions: inCQL, By: "match." + attribute})
	c.expect("groups", countsOf(rows, func(f index.Frequency) (string, int) { return f.Value, f.Matches }), want, err)
}

func (c cqlCase) checkCollocates(ix *index.Index, q naive.CQL, counting index.Counting) {
	want := make(map[string]int)
	for _, d := range c.documents {
		matches := q.Matches(d.tokens)
		for i, token := range d.tokens {
			within := func(left, right int) bool {
				return slices.ContainsFunc(matches, func(m [2]int) bool { return m[0]-left <= i && i <= m[1]+right })
			}
			if value := valueOf(token, counting.Attribute); value != "" && within(2, 1) && !within(0, 0) {
				want[value]++
			}
		}
	}
	rows, err := ix.Collocates(c.Context(), c.query, index.CollocateOptions{QueryOptions: inCQL, Counting: counting, Left: 2, Right: 1, MinCount: 1})
	c.expect("collocates", countsOf(rows, func(row index.Collocate) (string, int) { return row.Word, row.Count }), want, err)
}

func checkTokens(c cqlCase, r *rand.Rand, ix *index.Index, d *cqlDocument) {
	for range 8 {
		e, err := ix.Excerpt(c.Context(), d.id, index.ExcerptOptions{Offset: r.IntN(len(d.text)), Length: 4 + r.IntN(300), Tokens: true})
		succeed(c.T, err)
		var got, want []string
		for _, token := range e.Tokens {
			got = append(got, fmt.Sprint(token.Start, token.End, token.Word, token.Attributes["base"], token.Attributes["class"]))
		}
		for i, span := range d.spans {
			if values := d.tokens[i].Values; span[0] < e.Offset+len(e.Text) && span[1] > e.Offset {
				want = append(want, fmt.Sprint(span[0], span[1], values["word"][0], values["base"], values["class"]))
			}
		}
		c.expect("tokens", got, want, nil)
	}
}
