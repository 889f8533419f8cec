package index_test

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/search/naive"
	"github.com/ctsearch/ctsearch/internal/segment/builder"
	"github.com/ctsearch/ctsearch/tokenize"
)

var cqlValues = map[string][]string{
	"word":  {"la", "La", "casa", ",", "él", "el", "—", ".", "ÉL", "¿", "?", "Gómez-Urquijo", "del", "...", "«", "año", "raro", "único"},
	"base":  {"el", "él", "casa", "de", "ir", "raro"},
	"class": {"A", "B", "AB", "C"},
}

// skewed draws the later values ever more rarely, so that some are worth scanning for.
func skewed(r *rand.Rand, values []string) string {
	return values[int(r.ExpFloat64()*float64(len(values))/5)%len(values)]
}

// cqlDocument is a file, its tokens, and once it is stored where they show in its text.
type cqlDocument struct {
	id, text string
	tokens   []naive.Token
	spans    [][2]int
}

// writeCQLDocument writes plain text, or a vertical file with line ends and glue anywhere.
func writeCQLDocument(t *testing.T, r *rand.Rand, path string, size int) *cqlDocument {
	d, plain := &cqlDocument{id: filepath.ToSlash(path)}, strings.HasSuffix(path, ".txt")
	var file strings.Builder
	for sentence := 0; len(d.tokens) < size; {
		word := skewed(r, cqlValues["word"])
		if plain {
			file.WriteString(word + oneOf(r, " ", " ", "\n"))
			for _, span := range tokenize.Words(nil, []byte(word)) {
				d.tokens = append(d.tokens, naive.Token{Values: map[string][]string{"word": {word[span.Start:span.End]}}})
			}
			continue
		}
		if r.IntN(9) == 0 {
			if sentence > 0 {
				file.WriteString("</s>\n")
			}
			file.WriteString(oneOf(r, "", "", "<p>\n"))
			if sentence = oneOf(r, 0, 1, 1, 1) * (len(d.tokens) + 1); sentence > 0 {
				file.WriteString("<s>\n")
			}
		} else if r.IntN(5) == 0 && !strings.Contains(word, "-") {
			file.WriteString("<g/>\n")
		}
		class, base := skewed(r, cqlValues["class"]), oneOf(r, skewed(r, cqlValues["base"]), "_")
		token := naive.Token{Values: map[string][]string{"word": {word}, "class": {class}}, Sentence: sentence}
		if base != "_" {
			token.Values["base"] = []string{base}
		}
		fmt.Fprintf(&file, "%s\t%s\t%s\n", word, class, base)
		if d.tokens = append(d.tokens, token); len(d.tokens) == size && sentence > 0 {
			file.WriteString("</s>\n")
		}
	}
	succeed(t, os.WriteFile(path, []byte(file.String()), 0o600))
	return d
}

// place finds the tokens in the text. One that is part of a word shows as the whole word.
func (d *cqlDocument) place(text string) {
	d.text, d.spans = text, nil
	words, end := tokenize.Words(nil, []byte(text)), 0
	for _, token := range d.tokens {
		start := end + strings.Index(text[end:], token.Values["word"][0])
		end = start + len(token.Values["word"][0])
		for len(words) > 0 && words[0].End <= start {
			words = words[1:]
		}
		span := [2]int{start, end}
		for i := 0; i < len(words) && words[i].Start < end; i++ {
			span = [2]int{min(span[0], words[i].Start), max(span[1], words[i].End)}
		}
		d.spans = append(d.spans, span)
	}
}

// cqlStores indexes documents of those sizes under each codec and model, in several
// segments and with some deleted.
func cqlStores(t *testing.T, r *rand.Rand, sizes []int) (stores []*index.Index, documents []*cqlDocument) {
	folder := t.TempDir()
	for i, size := range sizes {
		documents = append(documents, writeCQLDocument(t, r, filepath.Join(folder, fmt.Sprint(i, []string{".vert", ".vert", ".txt"}[i%3])), size))
	}
	for i, codec := range slices.Repeat([]string{"scdc", "etdc", "tagged", "plain"}, 2) {
		dir := filepath.Join(folder, fmt.Sprint(i, ".cts"))
		w, err := index.OpenWriter(dir, index.Options{Codec: codec, Model: []string{"joined", "segmented"}[i/4]})
		succeed(t, err)
		w.SetLimits(oneOf(r, shrunkLimits(r, 3000), shrunkLimits(r, 1<<20), builder.DefaultLimits()))
		for _, d := range documents {
			_, err := w.AddFiles(t.Context(), []string{d.id}, index.FileOptions{Strict: true, Columns: []string{"word", "class", "base"}})
			succeed(t, err)
		}
		succeed(t, cmp.Or(w.Commit(t.Context()), w.Remove(documents[1].id), w.Commit(t.Context()), w.Close()))
		ix, err := index.Open(dir)
		succeed(t, err)
		t.Cleanup(func() { _ = ix.Close() })
		stores = append(stores, ix)
	}
	documents = slices.Delete(documents, 1, 2)
	for _, d := range documents {
		text, err := stores[0].Text(t.Context(), d.id)
		succeed(t, err)
		d.place(text)
	}
	return stores, documents
}

// cqlCase is a query and the byte ranges of its matches in each document.
type cqlCase struct {
	*testing.T
	query     string
	documents []*cqlDocument
	want      map[string][][2]int
	total     int
}

func newCQLCase(t *testing.T, q naive.CQL, documents []*cqlDocument) cqlCase {
	c := cqlCase{T: t, query: q.Text, documents: documents, want: make(map[string][][2]int)}
	for _, d := range documents {
		for _, m := range q.Matches(d.tokens) {
			c.want[d.id], c.total = append(c.want[d.id], [2]int{d.spans[m[0]][0], d.spans[m[1]][1]}), c.total+1
		}
	}
	return c
}

func (c cqlCase) expect(what string, got, want any, err error) {
	c.Helper()
	if g, w := fmt.Sprint(got), fmt.Sprint(want); err != nil || g != w {
		c.Fatalf("%s of %s: %v\n got %.2000s\nwant %.2000s", what, c.query, err, g, w)
	}
}

func (c cqlCase) checkCounts(ix *index.Index, o index.QueryOptions) {
	matches, err := ix.CountMatches(c.Context(), c.query, o)
	c.expect("matches", matches, c.total, err)
	documents, err := ix.Count(c.Context(), c.query, o)
	c.expect("documents", documents, len(c.want), err)
}

// checkExcerpts compares every match.
func (c cqlCase) checkExcerpts(ix *index.Index, o index.QueryOptions) {
	for _, d := range c.documents {
		e, err := ix.Excerpt(c.Context(), d.id, index.ExcerptOptions{Length: len(d.text), Query: c.query, QueryOptions: o})
		succeed(c.T, err)
		c.expect("marks", e.Marks, c.want[d.id], nil)
	}
}

func (c cqlCase) checkConcordance(ix *index.Index, o index.QueryOptions) {
	var got, want []string
	_, err := ix.Concordance(c.Context(), c.query, index.ConcordanceOptions{QueryOptions: o, Context: 1}, func(line index.ConcordanceLine) error {
		got = append(got, fmt.Sprintf("%s:%d:%d:%q", line.ID, line.Line, line.Offset, line.Match))
		return nil
	})
	for _, d := range c.documents {
		for _, m := range c.want[d.id] {
			want = append(want, fmt.Sprintf("%s:%d:%d:%q", d.id, 1+strings.Count(d.text[:m[0]], "\n"), m[0], d.text[m[0]:m[1]]))
		}
	}
	slices.Sort(got)
	slices.Sort(want)
	c.expect("concordance", got, want, err)
}

// painted returns a text that starts at an offset, without what lies outside the marks.
func painted(text string, offset int, marks [][2]int) string {
	shown := []byte(strings.Repeat(" ", len(text)))
	for _, m := range marks {
		if from, to := max(m[0]-offset, 0), min(m[1]-offset, len(text)); from < to {
			copy(shown[from:], text[from:to])
		}
	}
	return string(shown)
}

func (c cqlCase) checkGrep(ix *index.Index, o index.QueryOptions) {
	var got, want []string
	err := ix.Grep(c.Context(), c.query, index.GrepOptions{QueryOptions: o, Marks: true}, func(line *index.Line) error {
		got = append(got, fmt.Sprintf("%s:%d:%q", line.ID, line.Number, painted(string(line.Text), 0, line.Marks)))
		return nil
	})
	for _, d := range c.documents {
		offset := 0
		for i, line := range strings.Split(d.text, "\n") {
			if shown := painted(line, offset, c.want[d.id]); strings.TrimSpace(shown) != "" {
				want = append(want, fmt.Sprintf("%s:%d:%q", d.id, i+1, shown))
			}
			offset += len(line) + 1
		}
	}
	c.expect("lines", got, want, err)
}

// checkSearch returns the hits' scores, which must be those of every store.
func (c cqlCase) checkSearch(ix *index.Index, o index.QueryOptions, rank index.Ranking) (scores []string) {
	result, err := ix.Search(c.Context(), c.query, index.SearchOptions{QueryOptions: o, Limit: 100, Snippets: 2, Rank: rank})
	succeed(c.T, err)
	c.expect("hits", len(result.Hits), len(c.want), nil)
	for _, hit := range result.Hits {
		scores = append(scores, fmt.Sprint(hit.ID, hit.Score))
		text := c.documents[slices.IndexFunc(c.documents, func(d *cqlDocument) bool { return d.id == hit.ID })].text
		for _, s := range hit.Snippets {
			c.expect("snippet", []any{s.Text, s.Line}, []any{text[s.Offset:][:len(s.Text)], 1 + strings.Count(text[:s.Offset], "\n")}, nil)
			c.expect("a marked snippet", len(s.Marks) > 0, true, nil)
			for _, m := range s.Marks {
				c.expect("a snippet's mark", slices.Contains(c.want[hit.ID], [2]int{s.Offset + m[0], s.Offset + m[1]}), true, nil)
			}
		}
	}
	return scores
}

func TestRandomCQL(t *testing.T) {
	r, productive := rand.New(rand.NewPCG(*propertySeed, 13)), 0
	stores, documents := cqlStores(t, r, []int{150, 40, 120, 1, 90, 3, 200, 30})
	const queries = 150
	for range queries {
		c := newCQLCase(t, naive.RandomCQL(r, []string{"word", "class", "base"}, cqlValues), documents)
		productive += min(c.total, 1)
		for _, ix := range stores {
			c.checkCounts(ix, index.QueryOptions{CQL: true, Scan: r.IntN(4) == 0})
		}
		one, other, o := oneOf(r, stores...), oneOf(r, stores...), index.QueryOptions{CQL: true}
		c.checkExcerpts(one, o)
		c.checkConcordance(other, o)
		c.checkGrep(one, o)
		c.expect("scores", c.checkSearch(one, o, index.RankBM25), c.checkSearch(other, o, index.RankBest), nil)
	}
	if productive < queries/2 {
		t.Errorf("only %d of %d queries had a match", productive, queries)
	}
}

// The matches of a long document are found a stretch at a time.
func TestRandomCQLInALongDocument(t *testing.T) {
	r := rand.New(rand.NewPCG(*propertySeed, 14))
	stores, documents := cqlStores(t, r, []int{40000, 10})
	for asked := 0; asked < 32; {
		q := naive.RandomCQL(r, []string{"word", "word", "base"}, cqlValues)
		// The naive matcher would take the square of the length for these.
		if unbounded := strings.ContainsAny(q.Text, "*+") || strings.Contains(q.Text, ",}"); unbounded && !strings.Contains(q.Text, "within") {
			continue
		}
		c, ix := newCQLCase(t, q, documents), stores[asked%len(stores)]
		c.checkCounts(ix, index.QueryOptions{CQL: true})
		c.checkExcerpts(ix, index.QueryOptions{CQL: true})
		asked++
	}
	// Here a match may reach over many stretches.
	d := documents[0]
	c := cqlCase{T: t, query: `"raro" []* "único" [] "año"`, documents: documents, want: make(map[string][][2]int)}
	wordAt, nearest := func(i int) string { return d.tokens[i].Values["word"][0] }, -1
	for i := len(d.tokens) - 3; i >= 0; i-- {
		if wordAt(i) == "raro" && nearest >= 0 {
			c.want[d.id], c.total = slices.Insert(c.want[d.id], 0, [2]int{d.spans[i][0], d.spans[nearest][1]}), c.total+1
		} else if wordAt(i) == "único" && wordAt(i+2) == "año" {
			nearest = i + 2
		}
	}
	for _, ix := range stores {
		c.checkCounts(ix, index.QueryOptions{CQL: true})
		c.checkExcerpts(ix, index.QueryOptions{CQL: true})
	}
}
