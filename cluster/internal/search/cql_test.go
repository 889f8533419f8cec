package search

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/cluster/internal/bus"
	"github.com/ctsearch/ctsearch/cluster/internal/bustest"
	"github.com/ctsearch/ctsearch/cluster/internal/ledger"
	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/search/naive"
)

var cqlStock = naive.CQLStock{
	Attributes: []string{"word", "pos", "head_pos"}, Regions: []string{"s"},
	Values: map[string][]string{"word": {"el", "mar", ",", "Sol", "de"}, "pos": {"A", "B", "C"}},
}

// randomSentences returns some as CoNLL-U or as plain text, and their tokens.
func randomSentences(random *rand.Rand, plain bool) (file string, tokens []naive.Token) {
	for sentence := 1; sentence <= 12; sentence++ {
		words, tags := []string{"Sol"}, []string{}
		for range random.IntN(8) {
			words = append(words, cqlStock.Values["word"][random.IntN(5)])
		}
		words = append(words, ".")
		for range words {
			tags = append(tags, cqlStock.Values["pos"][random.IntN(3)])
		}
		for i, word := range words {
			values, head := map[string][]string{"word": {word}}, random.IntN(len(words)+1)
			if tokens = append(tokens, naive.Token{Values: values, Regions: map[string]int{"s": sentence}}); plain {
				continue
			}
			if values["pos"] = tags[i : i+1]; head > 0 && head != i+1 {
				values["head_pos"] = tags[head-1 : head]
			}
			file += fmt.Sprintf("%d\t%s\t_\t%s\t_\t_\t%d\t_\t_\t_\n", i+1, word, tags[i], head)
		}
		if plain {
			file += strings.Join(words, " ")
		}
		file += "\n"
	}
	return file, tokens
}

func TestRandomCQLOnNodes(t *testing.T) {
	random, dir, in := rand.New(rand.NewPCG(22, 3)), t.TempDir(), t.TempDir()
	var documents [][]naive.Token
	for _, name := range []string{"a.conllu", "b.txt", "c.conllu"} { // a segment each
		file, tokens := randomSentences(random, name == "b.txt")
		check(os.WriteFile(filepath.Join(in, name), []byte(file), 0o600))
		must(index.Build(t.Context(), dir, filepath.Join(in, name)))
		documents = append(documents, tokens)
	}
	local, l := must(index.Open(dir)), must(ledger.Open(t.Context(), t.TempDir()))
	defer func() { check(local.Close()) }()
	check(l.Push(t.Context(), dir))
	url := bustest.Start(t, "").ClientURL()
	startNode(t, url, "a", l, 1<<30)
	b := must(bus.Connect(t.Context(), bus.Options{URL: url}, l.ID()))
	defer b.Close()
	nodes := must(Open(t.Context(), b, l, must(b.Watch(t.Context())), t.TempDir()))
	defer func() { check(nodes.Close()) }()

	o, productive := index.QueryOptions{CQL: true}, 0
	for range 60 {
		q, want := naive.RandomCQL(random, cqlStock), 0
		for _, tokens := range documents {
			want += len(q.Matches(tokens))
		}
		if got := must(nodes.CountMatches(t.Context(), q.Text, o)); got != want {
			t.Fatalf("%s: %d matches, want %d", q.Text, got, want)
		}
		answers := func(ix *index.Index) (all []any) {
			must(ix.Concordance(t.Context(), q.Text, index.ConcordanceOptions{QueryOptions: o}, func(line index.ConcordanceLine) error {
				all = append(all, line)
				return nil
			}))
			return append(all, must(ix.Frequencies(t.Context(), q.Text, index.FrequencyOptions{QueryOptions: o, By: "match.head_word"})))
		}
		if got, want := answers(nodes), answers(local); !reflect.DeepEqual(got, want) {
			t.Fatalf("%s:\n got %v\nwant %v", q.Text, got, want)
		}
		productive += min(want, 1)
	}
	if hints := must(nodes.Hints(t.Context(), `[pos="b"]`, o)); productive < 20 || len(hints) != 1 || hints[0].Args["values"] != "B, A, C" {
		t.Errorf("%d queries had a match, and the hints are %+v", productive, hints)
	}
}
