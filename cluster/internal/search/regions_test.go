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
)

// randomPlay returns one in TEI, and for each of its words the tests of a filter that it passes.
func randomPlay(random *rand.Rand) (play string, words []string, passes []map[string]bool) {
	play = `<TEI xmlns="http://www.tei-c.org/ns/1.0"><teiHeader/><text><body>`
	for range 30 {
		who := []string{"ana", "luis"}[random.IntN(2)]
		play += `<sp who="#` + who + `">`
		for range 1 + random.IntN(3) {
			kind := []string{"l", "stage"}[random.IntN(2)]
			play += "<" + kind + ">"
			for range 1 + random.IntN(5) {
				words = append(words, []string{"el", "mar", "sol", "de"}[random.IntN(4)])
				play, passes = play+words[len(words)-1]+" ", append(passes, map[string]bool{"sp.who=" + who: true, "in:" + kind: true})
			}
			play += "</" + kind + ">"
		}
		play += "</sp>"
	}
	return play + "</body></text></TEI>", words, passes
}

func TestRegionFiltersOnNodes(t *testing.T) {
	random, dir, in := rand.New(rand.NewPCG(22, 1)), t.TempDir(), t.TempDir()
	var words []string
	var passes []map[string]bool
	for number := range 3 { // a segment each, and the second has no regions
		play, own, ownPasses := randomPlay(random)
		name := filepath.Join(in, fmt.Sprint(number, ".xml"))
		if number == 1 {
			play, name, ownPasses = strings.Join(own, " "), name+".txt", make([]map[string]bool, len(own))
		}
		check(os.WriteFile(name, []byte(play), 0o600))
		must(index.Build(t.Context(), dir, name))
		words, passes = append(append(words, own...), ""), append(append(passes, ownPasses...), nil)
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

	tests := []string{"sp.who=ana", "sp.who=luis", "in:l", "in:stage"}
	for range 20 {
		a, b, c := tests[random.IntN(4)], tests[random.IntN(4)], tests[random.IntN(4)]
		filter, want := fmt.Sprintf("(%s OR NOT %s) NOT %s", a, b, c), 0
		chosen := func(i int) bool { return (passes[i][a] || !passes[i][b]) && !passes[i][c] }
		for i := range len(words) - 1 {
			if words[i] == "el" && words[i+1] == "mar" && chosen(i) && chosen(i+1) {
				want++
			}
		}
		if got := must(nodes.Subcorpus(filter).CountMatches(t.Context(), `"el mar"`, index.QueryOptions{})); got != want {
			t.Errorf("%s: %d matches, want %d", filter, got, want)
		}
		answers := func(ix *index.Index) []any {
			ix = ix.Subcorpus(filter)
			return []any{
				must(ix.Frequencies(t.Context(), "mar sol", index.FrequencyOptions{By: "sp.who"})), must(ix.Fields(t.Context())),
				must(ix.Words(t.Context(), "", index.WordOptions{})), must(ix.Collocates(t.Context(), "mar", index.CollocateOptions{})),
				must(ix.Search(t.Context(), "sol in:l", index.SearchOptions{Facets: &index.FacetOptions{Fields: []string{"sp.who"}}})).AppendJSON(nil),
			}
		}
		if got, want := answers(nodes), answers(local); !reflect.DeepEqual(got, want) {
			t.Fatalf("%s:\n got %v\nwant %v", filter, got, want)
		}
	}
}
