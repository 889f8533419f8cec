package search

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"sync"
	"testing"

	"github.com/ctsearch/ctsearch/cluster/internal/bus"
	"github.com/ctsearch/ctsearch/cluster/internal/bustest"
	"github.com/ctsearch/ctsearch/cluster/internal/cache"
	"github.com/ctsearch/ctsearch/cluster/internal/ledger"
	"github.com/ctsearch/ctsearch/index"
)

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

const annotated = "# sent_id = 1\n1\tLos\tel\tDET\t_\t_\t2\tdet\t_\t_\n2\tbarcos\tbarco\tNOUN\t_\t_\t3\tnsubj\t_\t_\n3\teran\tser\tAUX\t_\t_\t0\troot\t_\t_\n\n"

const scanned = `<alto><Page PRINTED_IMG_NR="7" WIDTH="9" HEIGHT="9">` +
	`<String CONTENT="mar faro" HPOS="1" VPOS="2" WIDTH="80" HEIGHT="4"/></Page></alto>`

// buildStore makes three segments of mixed languages, with fields, annotation, boxes and deletions.
// Its lists of words are larger than a NATS message.
func buildStore(t *testing.T) string {
	var lines []string
	for _, path := range must(filepath.Glob("../../../samples/*.txt")) {
		lines = append(lines, strings.Split(string(must(os.ReadFile(path))), "\n\n")...)
	}
	dir, random := t.TempDir(), rand.New(rand.NewPCG(3, 4))
	w := must(index.OpenWriter(dir, index.Options{}))
	for number := range 2100 {
		text := lines[random.IntN(len(lines))]
		for range 40 * max(1-number/700, 0) {
			text += fmt.Sprintf(" z%x", random.Uint64())
		}
		known := index.NewFields(map[string][]string{"year": {fmt.Sprint(1900 + random.IntN(30))}, "shelf": {fmt.Sprint("s", number%3)}})
		check(w.AddWithFields(t.Context(), fmt.Sprint("d", number), strings.NewReader(text), known))
		if number == 699 || number == 1399 {
			check(w.Commit(t.Context()))
		}
	}
	path := filepath.Join(t.TempDir(), "notes.conllu")
	check(os.WriteFile(path, []byte(annotated), 0o600))
	check(os.WriteFile(path+".xml", []byte(scanned), 0o600))
	must(w.AddFiles(t.Context(), []string{path, path + ".xml"}, index.FileOptions{}))
	for _, number := range []int{3, 690, 701, 720} { // the first segment's are too long to go with every task
		check(w.Remove(fmt.Sprint("d", number)))
	}
	check(w.Commit(t.Context()))
	check(w.Close())
	return dir
}

// questions asks one of every kind, and returns the answers and errors by name.
func questions(ctx context.Context, ix *index.Index) map[string]any {
	all := map[string]any{}
	ix.SetVariants(must(index.ParseVariants("navíos barcos")))
	for where, ix := range map[string]*index.Index{"": ix, "chosen": ix.Subcorpus("year>=1910 shelf=s1"), "isolated": ix.Subcorpus("year>=1905 shelf!=s2").Isolate()} {
		note := func(name string) func(...any) {
			return func(answer ...any) { all[name+" where "+where] = answer }
		}
		for _, q := range []string{"mar", `"de la"`, "stem:barcos OR lemma:ser", "spelling:hola OR spelling:lemma:navío", "la NEAR/3 de", "fa*", "faro~1 NOT shelf=s0", "marr", "s1 OR mar", "*:*", "(", `[lemma="ser"]`, `[pos="DET"] []`} {
			o := index.QueryOptions{CQL: q[0] == '['}
			for i, s := range []index.SearchOptions{
				{Matches: true, Hints: true, Facets: &index.FacetOptions{Fields: []string{"year/10", "language"}}},
				{Sort: "-year", Limit: 25, Offset: 3}, {Rank: index.RankBest}, {Rank: index.RankBest, Sort: "shelf", Snippets: 2}, {Limit: -1},
				{Sort: "shelf,-year", SnippetWords: 8}, {QueryOptions: index.QueryOptions{Also: "shelf,year"}},
			} {
				s.CQL = o.CQL
				note(fmt.Sprint("search ", i, " ", q))(ix.Search(ctx, q, s))
			}
			note("matches " + q)(ix.CountMatches(ctx, q, o))
			note("explain " + q)(ix.Explain(ctx, q, o))
			note("suggest " + q)(ix.Suggest(ctx, q, o))
			note("collocates " + q)(ix.Collocates(ctx, q, index.CollocateOptions{QueryOptions: o}))
			note("dispersion " + q)(ix.Dispersion(ctx, q, index.DispersionOptions{QueryOptions: o, Limit: 30}))
			note("groups " + q)(ix.WordGroups(ctx, q, "stem", index.WordOptions{QueryOptions: o}))
			note("by year " + q)(ix.Frequencies(ctx, q, index.FrequencyOptions{QueryOptions: o, By: "year"}))
			note("by lemma " + q)(ix.Frequencies(ctx, q, index.FrequencyOptions{QueryOptions: o, By: "match.lemma"}))
			for _, id := range []string{"d3", "d1000", "d1003", "d2002"} {
				note("excerpt " + id + q)(ix.Excerpt(ctx, id, index.ExcerptOptions{Length: 200, Query: q, QueryOptions: o, Tokens: true, Regions: true}))
			}
			var lines []index.ConcordanceLine
			note("concordance " + q)(ix.Concordance(ctx, q, index.ConcordanceOptions{QueryOptions: o, Sort: "right", Limit: 40}, func(l index.ConcordanceLine) error {
				lines = append(lines, l)
				return nil
			}))
			with := map[bool]string{false: "stem:faros OR la", true: `[lemma="el|de"]`}[o.CQL]
			for i, chosen := range []index.ConcordanceOptions{
				{QueryOptions: o, With: with, Show: "match.lemma", Sort: "-year,match.pos"}, {QueryOptions: o, Without: with, Left: -1, ContextRegion: "s"},
				index.CollocateOptions{QueryOptions: o}.Lines(q, index.Collocate{Key: "la"}).ConcordanceOptions,
			} {
				chosen.Limit = 20
				note(fmt.Sprint("chosen ", i, q))(ix.Concordance(ctx, q, chosen, func(l index.ConcordanceLine) error {
					lines = append(lines, l)
					return nil
				}))
			}
			note("lines " + q)(lines)
			note("words " + q)(ix.Words(ctx, q, index.WordOptions{QueryOptions: o}))
			note("by two " + q)(ix.Frequencies(ctx, q, index.FrequencyOptions{QueryOptions: o, By: "year/10", By2: "shelf"}))
		}
		note("words")(ix.Words(ctx, "", index.WordOptions{}))
		note("ngrams")(ix.Ngrams(ctx, "", index.NgramOptions{Size: 3, Limit: 50}))
		note("keywords")(ix.Keywords(ctx, index.KeywordOptions{Where: []string{"year<1920"}, MinCount: 3}))
		note("sketch")(ix.Sketch(ctx, "ser", index.SketchOptions{}))
		note("fields")(ix.Fields(ctx))
		note("attributes")(ix.Attributes(ctx))
		note("stats")(ix.Stats(ctx))
		note("text stats")(ix.TextStats(ctx))
		var documents []index.Document
		note("documents")(ix.Documents(ctx, func(d index.Document) error {
			documents = append(documents, d)
			return nil
		}), documents)
		note("images")(ix.Images(ctx, documents[len(documents)-1].ID))
	}
	return all
}

func sameAnswers(t *testing.T, got, want map[string]any) {
	t.Helper()
	if len(got) != 1044 {
		t.Errorf("%d answers", len(got))
	}
	for name, answer := range got {
		last := len(answer.([]any)) - 1
		if err, _ := want[name].([]any)[last].(error); errors.Is(err, index.ErrNoDocument) { // it names the store
			if err, _ := answer.([]any)[last].(error); errors.Is(err, index.ErrNoDocument) {
				continue
			}
		}
		if !reflect.DeepEqual(answer, want[name]) {
			t.Errorf("%s:\n got %.300v\nwant %.300v", name, fmt.Sprintf("%+v", answer), fmt.Sprintf("%+v", want[name]))
		}
	}
}

// startNode returns what stops the node's searching. It goes on announcing itself, as one that hangs would.
func startNode(t *testing.T, url, name string, l *ledger.Ledger, cacheLimit int64) (stop func()) {
	b := must(bus.Connect(t.Context(), bus.Options{URL: url}, l.ID()))
	c, roster := must(cache.Open(t.TempDir(), cacheLimit, l)), must(b.Watch(t.Context()))
	ctx, cancel := context.WithCancel(t.Context())
	var serving, announcing sync.WaitGroup
	serving.Go(func() { check(Serve(ctx, b, l, c, roster, name, func(err error) { t.Error(name, err) })) })
	announcing.Go(func() { check(b.Announce(t.Context(), func() bus.Node { return bus.Node{ID: name} })) })
	t.Cleanup(func() {
		serving.Wait()
		announcing.Wait()
		check(c.Close())
		b.Close()
	})
	return func() {
		cancel()
		serving.Wait()
	}
}

func TestNodesAnswerAsOneMachine(t *testing.T) {
	dir := buildStore(t)
	local := must(index.Open(dir))
	defer func() { check(local.Close()) }()
	if stats := must(local.Stats(t.Context())); stats.Segments != 3 || stats.Deleted != 4 {
		t.Fatalf("the store is not as meant: %+v", stats)
	}
	want := questions(t.Context(), local)

	l := must(ledger.Open(t.Context(), t.TempDir()))
	check(l.Push(t.Context(), dir))
	url := bustest.Start(t, "").ClientURL()
	stopFirst, stopSecond := startNode(t, url, "a", l, 1<<30), startNode(t, url, "b", l, 1<<30)
	stopSmall := startNode(t, url, "small", l, must(local.Stats(t.Context())).StoreBytes-20_000)
	b := must(bus.Connect(t.Context(), bus.Options{URL: url}, l.ID()))
	defer b.Close()
	ix := must(Open(t.Context(), b, l, must(b.Watch(t.Context())), t.TempDir()))
	defer func() { check(ix.Close()) }()

	sameAnswers(t, questions(t.Context(), ix), want)
	ix.SetQueryMemory(100_000)
	if _, err := ix.Words(t.Context(), "z*", index.WordOptions{}); !errors.Is(err, index.ErrQueryMemory) {
		t.Errorf("over the budget: %v", err)
	}
	ix.SetQueryMemory(0)

	stopFirst()
	stopSecond()
	sameAnswers(t, questions(t.Context(), ix), want) // from a cache that cannot hold them all

	stopSmall()
	if _, err := ix.Count(t.Context(), "mar", index.QueryOptions{}); err == nil || !strings.Contains(err.Error(), "segments 1, 2, 3 are out of reach") {
		t.Errorf("without nodes: %v", err)
	}
}
