package index_test

import (
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/tokenize"
)

// drawQueries fills a form with three words that follow one another in the store's text, many times.
func drawQueries(b *testing.B, ix *index.Index, form string) (queries []string) {
	var text strings.Builder
	check(b, ix.WriteAll(b.Context(), &text))
	random := rand.New(rand.NewPCG(1, 1))
	for len(queries) < 200 {
		passage := text.String()[random.IntN(text.Len()-200):][:200]
		if spans := tokenize.Words(nil, []byte(passage)); len(spans) > 5 && spans[1].End-spans[1].Start > 3 {
			word := func(i int) string { return strings.ToLower(passage[spans[i].Start:spans[i].End]) }
			queries = append(queries, fmt.Sprintf(form, word(1), word(2), word(3)))
		}
	}
	return queries
}

// BenchmarkEverydayUse builds a store and asks it queries of every class, for a profile of the whole.
func BenchmarkEverydayUse(b *testing.B) {
	for _, corpus := range []string{"passages.jsonl", "books"} {
		dir := b.TempDir()
		_, err := index.Build(b.Context(), dir, corpusPath(b, corpus))
		check(b, err)
		ix, err := index.Open(dir)
		check(b, err)
		for _, form := range []string{"%[1]s", "%s %s %.0s", "%s OR %s OR %s", `"%s %s"%.0s`, "%[1]s NEAR/5 %[3]s", "%.4s*%.0s%.0s", "%[1]s~1"} {
			queries, answer := drawQueries(b, ix, form), []byte(nil)
			ask := func(name string, answer func(query string) error) {
				b.Run(fmt.Sprint(corpus, " ", name, " ", queries[0]), func(b *testing.B) {
					for i := 0; b.Loop(); i++ {
						if err := answer(queries[i%len(queries)]); err != nil {
							b.Fatal(err)
						}
					}
				})
			}
			ask("count", func(query string) error {
				_, err := ix.Count(b.Context(), query, index.QueryOptions{})
				return err
			})
			ask("search", func(query string) error {
				result, err := ix.Search(b.Context(), query, index.SearchOptions{})
				if err == nil {
					answer = result.AppendJSON(answer[:0])
				}
				return err
			})
			ask("grep", func(query string) error {
				return ix.Grep(b.Context(), query, index.GrepOptions{}, func(line *index.Line) error {
					_, err := io.Discard.Write(line.Text)
					return err
				})
			})
		}
		check(b, ix.Close())
	}
}
