package index_test

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode"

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

var cqlStock = naive.CQLStock{Attributes: []string{"word", "class", "base"}, Values: cqlValues, Regions: []string{"s", "s", "sp", `sp who="ana"`}}

// cqlDocument is a file, its tokens, and once it is stored where they show in its text.
type cqlDocument struct {
	path, id, text string
	tokens         []naive.Token
	spans          [][2]int
	file           strings.Builder
}

func (d *cqlDocument) add(word string, regions map[string]int) *naive.Token {
	d.tokens = append(d.tokens, naive.Token{Values: map[string][]string{"word": {word}}, Regions: maps.Clone(regions)})
	return &d.tokens[len(d.tokens)-1]
}

// annotate gives a token a class and perhaps a base, and returns them as a file has them.
func annotate(r *rand.Rand, token *naive.Token) (class, base string) {
	class, base = skewed(r, cqlValues["class"]), oneOf(r, skewed(r, cqlValues["base"]), "_")
	if token.Values["class"] = []string{class}; base != "_" {
		token.Values["base"] = []string{base}
	}
	return class, base
}

// writePlain writes sentences whose ends a reader cannot mistake, with any punctuation inside them.
func (d *cqlDocument) writePlain(r *rand.Rand, size int) {
	regions := map[string]int{"s": 1, "p": 1}
	write := func(text string) {
		d.file.WriteString(text)
		for _, word := range regexp.MustCompile(`\pL+|\.+|\S`).FindAllString(text, -1) {
			d.add(word, regions)
		}
	}
	for ; len(d.tokens) < size; regions["s"]++ {
		write(oneOf(r, "", "", "¿", "—", "«¿") + oneOf(r, "La", "ÉL", "Gómez-Urquijo", "Sr. Gómez"))
		for r.IntN(7) > 0 {
			word := skewed(r, []string{"la", "casa", "él", "el", "del", "año", "raro", "único"})
			write(oneOf(r, " ", " ", " ", ", ", ", ", "\n", " —", "», «", ",\n—\n", "... ") + word)
		}
		write(oneOf(r, ".", ".", "?", "...", ".»"))
		space := oneOf(r, " ", " ", "\n", "\n\n")
		if write(space); space != " " {
			regions["p"]++
		}
	}
}

// writeVertical writes line ends, regions and glue anywhere.
func (d *cqlDocument) writeVertical(r *rand.Rand, size int) {
	regions := make(map[string]int)
	d.id += "#1"
	d.file.WriteString("<text id=\"1\">\n")
	end := func(name string) {
		if regions[name] > 0 {
			d.file.WriteString("</" + name + ">\n")
		}
		regions[name] = 0
	}
	for len(d.tokens) < size {
		word, number := skewed(r, cqlValues["word"]), len(d.tokens)+1
		if number == 1 || r.IntN(9) == 0 {
			if end("s"); number == 1 || r.IntN(3) == 0 {
				end("sp")
				who := oneOf(r, "ana", "luis", "")
				if regions[`sp who="ana"`] = 0; who == "ana" || number == 1 {
					who, regions[`sp who="ana"`] = "ana", number
				}
				if who != "" {
					regions["sp"] = number
					fmt.Fprintf(&d.file, "<sp who=%q>\n", who)
				}
			}
			if number == 1 || r.IntN(4) > 0 {
				regions["s"] = number
				d.file.WriteString("<s>\n")
			}
		} else if r.IntN(5) == 0 && !strings.Contains(word, "-") {
			d.file.WriteString("<g/>\n")
		}
		class, base := annotate(r, d.add(word, regions))
		fmt.Fprintf(&d.file, "%s\t%s\t%s\n", word, class, base)
	}
	end("s")
	end("sp")
}

// writeTrees writes CoNLL-U with contractions and heads.
func (d *cqlDocument) writeTrees(r *rand.Rand, size int) {
	d.file.WriteString("# global.columns = ID FORM CLASS BASE HEAD\n")
	for len(d.tokens) < size {
		first, regions := len(d.tokens), map[string]int{"s": len(d.tokens) + 1}
		for more := true; more; more = r.IntN(9) > 0 {
			if word := skewed(r, cqlValues["word"]); r.IntN(8) > 0 {
				d.add(word, regions)
				continue
			}
			token := d.add(oneOf(r, "de", "la"), regions)
			token.Whole, token.Parts = oneOf(r, "del", "casa", "raro"), 2+r.IntN(2)
			for range token.Parts - 1 {
				d.add(oneOf(r, "el", "él"), regions)
			}
		}
		sentence := d.tokens[first:]
		columns := make([]string, len(sentence))
		for i := range sentence {
			class, base := annotate(r, &sentence[i])
			columns[i] = sentence[i].Values["word"][0] + "\t" + class + "\t" + base
		}
		for i, token := range sentence {
			if token.Whole != "" {
				fmt.Fprintf(&d.file, "%d-%d\t%s\t_\t_\t_\n", i+1, i+token.Parts, token.Whole)
			}
			head := r.IntN(len(sentence) + 1)
			if fmt.Fprintf(&d.file, "%d\t%s\t%d\n", i+1, columns[i], head); head > 0 && head != i+1 {
				token.Values["head_word"], token.Values["head_base"] = sentence[head-1].Values["word"], sentence[head-1].Values["base"]
			}
		}
		d.file.WriteString("\n")
	}
}

func writeCQLDocument(t *testing.T, r *rand.Rand, path string, size int) *cqlDocument {
	d := &cqlDocument{path: path, id: filepath.ToSlash(path)}
	map[string]func(*rand.Rand, int){".txt": d.writePlain, ".vert": d.writeVertical, ".conllu": d.writeTrees}[filepath.Ext(path)](r, size)
	succeed(t, os.WriteFile(path, []byte(d.file.String()), 0o600))
	return d
}

// place finds the tokens in the text. One that is part of a word shows as the whole word.
func (d *cqlDocument) place(text string) {
	d.text, d.spans = text, nil
	words, end, parts := tokenize.Words(nil, []byte(text)), 0, 0
	for i, token := range d.tokens {
		if parts--; parts > 0 {
			d.spans = append(d.spans, d.spans[i-1])
			continue
		}
		written := cmp.Or(token.Whole, token.Values["word"][0])
		start := end + strings.Index(text[end:], written)
		end, parts = start+len(written), token.Parts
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

// cqlStores indexes documents of those sizes and kinds under each codec and model, in several
// segments and with some deleted.
func cqlStores(t *testing.T, r *rand.Rand, sizes []int, kinds ...string) (stores []*index.Index, documents []*cqlDocument) {
	folder := t.TempDir()
	for i, size := range sizes {
		documents = append(documents, writeCQLDocument(t, r, filepath.Join(folder, fmt.Sprint(i, kinds[i%len(kinds)])), size))
	}
	for i, codec := range slices.Repeat([]string{"scdc", "etdc", "tagged", "plain"}, 3) {
		dir := filepath.Join(folder, fmt.Sprint(i, ".cts"))
		w, err := index.OpenWriter(dir, index.Options{Codec: codec, Model: []string{"joined", "segmented", "spaceless"}[i/4]})
		succeed(t, err)
		w.SetLimits(oneOf(r, shrunkLimits(r, 3000), shrunkLimits(r, 1<<20), builder.DefaultLimits()))
		for _, d := range documents {
			_, err := w.AddFiles(t.Context(), []string{d.path}, index.FileOptions{Strict: true, Columns: []string{"word", "class", "base"}})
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

func inOrder(a, b [2]int) int { return cmp.Or(a[0]-b[0], a[1]-b[1]) }

// checkExcerpts compares every match.
func (c cqlCase) checkExcerpts(ix *index.Index, o index.QueryOptions) {
	for _, d := range c.documents {
		e, err := ix.Excerpt(c.Context(), d.id, index.ExcerptOptions{Length: len(d.text), Query: c.query, QueryOptions: o})
		succeed(c.T, err)
		slices.SortFunc(e.Marks, inOrder)
		slices.SortFunc(c.want[d.id], inOrder)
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

func checkRandomCQL(t *testing.T, r *rand.Rand, stores []*index.Index, documents []*cqlDocument, stock naive.CQLStock, queries int) {
	productive := 0
	for range queries {
		c := newCQLCase(t, naive.RandomCQL(r, stock), documents)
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
	if productive < queries/3 {
		t.Errorf("only %d of %d queries had a match", productive, queries)
	}
}

func TestRandomCQL(t *testing.T) {
	r, stock := rand.New(rand.NewPCG(*propertySeed, 13)), cqlStock
	stock.Attributes = append(stock.Attributes, "word", "head_base", "head_word")
	stores, documents := cqlStores(t, r, []int{90, 40, 80, 60, 1, 3, 120, 30}, ".vert", ".vert", ".txt", ".conllu")
	checkRandomCQL(t, r, stores, documents, stock, 120)

	// A subcorpus is one more structure. Two speeches with no word between them are one stretch.
	for _, d := range documents {
		stretch, last := 0, -1
		for i, token := range d.tokens {
			if speech := token.Regions[`sp who="ana"`]; speech > 0 && slices.ContainsFunc(d.tokens, func(other naive.Token) bool {
				return other.Regions[`sp who="ana"`] == speech && isWord(other)
			}) {
				if last < 0 || slices.ContainsFunc(d.tokens[last+1:i], isWord) {
					stretch, last = stretch+1, i-1
				}
				for ; last < i; last++ {
					d.tokens[last+1].Regions["stretch"] = stretch
				}
			}
		}
	}
	for range 60 {
		c := newCQLCase(t, naive.RandomCQL(r, stock).Within("stretch"), documents)
		part := oneOf(r, stores...).Subcorpus("sp.who=ana")
		c.checkCounts(part, inCQL)
		c.checkConcordance(part, inCQL)
	}
}

func isWord(token naive.Token) bool {
	return strings.ContainsFunc(token.Values["word"][0], unicode.IsLetter)
}

// Only without annotation does the joined model keep punctuation in gaps.
func TestRandomCQLInPlainText(t *testing.T) {
	r := rand.New(rand.NewPCG(*propertySeed, 16))
	stores, documents := cqlStores(t, r, append([]int{1, 9}, slices.Repeat([]int{70}, 14)...), ".txt")
	stores = append(stores[:5], stores[8])
	checkRandomCQL(t, r, stores, documents, naive.CQLStock{Attributes: []string{"word"}, Values: cqlValues, Regions: []string{"s", "p"}}, 80)
}

// The tokens of a long document are read a part at a time, or only around a rare one.
func TestRandomCQLInALongDocument(t *testing.T) {
	r, stock := rand.New(rand.NewPCG(*propertySeed, 14)), cqlStock
	stock.Attributes, stock.Regions = []string{"word", "word", "base", "head_base"}, []string{"s"}
	stores, documents := cqlStores(t, r, []int{14000, 10, 5000, 5000}, ".vert", ".vert", ".conllu", ".txt")
	for asked := 0; asked < 36; {
		q := naive.RandomCQL(r, stock)
		// The naive matcher would take the square of the length for these.
		unbounded := strings.ContainsAny(q.Text, "*+") || strings.Contains(q.Text, ",}")
		if unbounded && !strings.Contains(q.Text, " within") || strings.Contains(q.Text, "containing") || asked%2 == 0 && !strings.Contains(q.Text, `"único"`) {
			continue
		}
		c, ix := newCQLCase(t, q, documents), stores[asked%len(stores)]
		c.checkCounts(ix, index.QueryOptions{CQL: true})
		c.checkExcerpts(ix, index.QueryOptions{CQL: true})
		asked++
	}
	// Here a match may reach over many parts.
	c := cqlCase{T: t, query: `(?traditional) "raro" []* "único" [] "año"`, documents: documents[:1], want: make(map[string][][2]int)}
	d := documents[0]
	wordAt, nearest := func(i int) string { return d.tokens[i].Values["word"][0] }, -1
	for i := len(d.tokens) - 3; i >= 0; i-- {
		if wordAt(i) == "raro" && nearest >= 0 {
			c.want[d.id], c.total = slices.Insert(c.want[d.id], 0, [2]int{d.spans[i][0], d.spans[nearest][1]}), c.total+1
		} else if wordAt(i) == "único" && wordAt(i+2) == "año" {
			nearest = i + 2
		}
	}
	for _, ix := range stores {
		c.checkCounts(ix.Subcorpus("path:*0.vert*"), inCQL)
		c.checkExcerpts(ix, inCQL)
	}
}
