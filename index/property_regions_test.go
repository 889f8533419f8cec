package index

import (
	"bytes"
	"fmt"
	"maps"
	"math/rand"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/internal/segment/doctable"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
	"github.com/ctsearch/ctsearch/internal/segment/regions"
	"github.com/ctsearch/ctsearch/store"
)

// markedWord is a word, the separator after it, and every test of a filter that it passes.
type markedWord struct {
	text, after string
	passes      map[string]bool
}

var regionTests = []string{"in:sp", "in:l", "in:note", "sp.sex=F", "sp.sex=M", "sp.sex:*", "l.n>=3", "group=a", "in:s"}

// markedStore has regions that nest and overlap, and documents without any.
func markedStore(t *testing.T, random *rand.Rand, manifest store.Manifest) (dir string, documents [][]markedWord) {
	var records []*doctable.Record
	var texts []string
	for number := range 40 {
		group, text := []string{"a", "b"}[random.Intn(2)], []string{"", "¿"}[random.Intn(2)]
		words, starts := make([]markedWord, random.Intn(1<<random.Intn(10))), []int{}
		for i := range words {
			words[i] = markedWord{plainWords[random.Intn(1+random.Intn(len(plainWords)))], []string{" ", " ", " ", ", ", ".\n"}[random.Intn(5)], nil}
			words[i].passes = map[string]bool{"group=" + group: true, "in:s": true}
			starts, text = append(starts, len(text)), text+words[i].text+words[i].after
		}
		var given []regions.Given
		for range len(words) / 4 * min(number/10%3, 1) {
			first := random.Intn(len(words))
			last, kind := min(first+random.Intn(1<<random.Intn(5)), len(words)-1), []string{"sp", "l", "note"}[random.Intn(3)]
			attributes, passes := map[string][]string{}, []string{"in:" + kind}
			if n := random.Intn(6); kind == "l" {
				if attributes[".n"] = []string{fmt.Sprint(n)}; n >= 3 {
					passes = append(passes, "l.n>=3")
				}
			} else if kind == "sp" {
				for _, sex := range [][]string{{"F"}, {"F"}, {"M"}, {"M"}, {"F", "M"}, nil}[n] {
					attributes[".sex"], passes = append(attributes[".sex"], sex), append(passes, "sp.sex="+sex, "sp.sex:*")
				}
			}
			end := starts[last] + len(words[last].text) + random.Intn(1+len(words[last].after))
			given = append(given, regions.Given{Kind: kind, Start: starts[first], End: end, Attributes: fields.Clean(attributes)})
			for _, w := range words[first : last+1] {
				for _, test := range passes {
					w.passes[test] = true
				}
			}
		}
		records = append(records, &doctable.Record{
			ID: fmt.Sprint(number), Origin: &givenText, Sequence: uint64(number), Regions: regions.Pack(given),
			Fields: fields.Layers{Own: fields.Clean(map[string][]string{"group": {group}})},
		})
		texts, documents = append(texts, text), append(documents, words)
	}
	dir, manifest.NextDocument = t.TempDir(), uint64(len(records))
	forge(t, dir, manifest, records, texts)
	must(t, update(dir, func(w *Writer) error { return w.AddText(t.Context(), "empty", "") })) // a commit names the regions
	return dir, documents
}

func randomRegionFilter(random *rand.Rand, depth int) (string, func(markedWord) bool) {
	if depth == 0 || random.Intn(4) == 0 {
		test := regionTests[random.Intn(len(regionTests))]
		return test, func(w markedWord) bool { return w.passes[test] }
	}
	a, inA := randomRegionFilter(random, depth-1)
	b, inB := randomRegionFilter(random, depth-1)
	switch random.Intn(5) {
	case 0:
		return "(NOT " + a + ")", func(w markedWord) bool { return !inA(w) }
	case 1:
		return "(" + a + " OR " + b + ")", func(w markedWord) bool { return inA(w) || inB(w) }
	case 2:
		return "(" + a + " NOT " + b + ")", func(w markedWord) bool { return inA(w) && !inB(w) }
	case 3:
		return "ATLEAST/2(" + a + " " + b + " in:l)", func(w markedWord) bool { return inA(w) && inB(w) || w.passes["in:l"] && (inA(w) || inB(w)) }
	}
	return "(" + a + " " + b + ")", func(w markedWord) bool { return inA(w) && inB(w) }
}

// textAlone makes a store with each stretch of the chosen words as a document.
func textAlone(t *testing.T, documents [][]markedWord, chosen func(markedWord) bool) (*Index, string) {
	alone, all := texts{"empty": ""}, ""
	for number, words := range documents {
		first := 0
		for i, w := range words {
			if !chosen(w) {
				first = i + 1
			} else {
				alone[fmt.Sprintf("%02d-%03d", number, first)] += w.text + w.after
				all += w.text + " "
			}
		}
	}
	dir := t.TempDir()
	must(t, update(dir, alone.addTo))
	return opened(t, dir), all
}

func opened(t *testing.T, dir string) *Index {
	ix, err := Open(dir)
	must(t, err)
	t.Cleanup(func() { must(t, ix.Close()) })
	return ix
}

var regionQueries = []string{"el", "puerta", "ca*", `"el la"`, `"la * de"`, "el NEAR/2 casa", `"el el" NEAR/3 (de OR la)`, "casa OR mar"}

// answersOf has all that does not depend on where documents end.
func answersOf(t *testing.T, ix *Index) map[string]any {
	ctx, answers := t.Context(), map[string]any{}
	note := func(what string, answer any, err error) {
		t.Helper()
		must(t, err)
		answers[what] = answer
	}
	for _, query := range regionQueries {
		count, err := ix.CountMatches(ctx, query, QueryOptions{})
		note(query, count, err)
		count, err = ix.Concordance(ctx, query, ConcordanceOptions{QueryOptions: QueryOptions{Scan: true}}, func(ConcordanceLine) error { return nil })
		note("lines of "+query, count, err)
	}
	for _, pattern := range []string{"*", "ca*"} {
		words, err := ix.Words(ctx, pattern, WordOptions{})
		for _, w := range words {
			note(pattern+": "+w.Key, w.Count, err)
		}
	}
	ngrams, _, err := ix.Ngrams(ctx, "", NgramOptions{Size: 3})
	for _, n := range ngrams {
		note("3: "+n.Key, n.Count, err)
	}
	collocates, err := ix.Collocates(ctx, "la", CollocateOptions{MinCount: 1})
	note("collocates", collocates, err)
	stats, err := ix.Stats(ctx)
	note("words", stats.Words, err)
	return answers
}

func TestARegionFilterGivesAStoreOfThatTextAlone(t *testing.T) {
	random := rand.New(rand.NewSource(22))
	for _, coding := range [][2]string{{"scdc", "joined"}, {"etdc", "segmented"}, {"tagged", "spaceless"}, {"plain", "joined"}} {
		dir, documents := markedStore(t, random, store.Manifest{Codec: coding[0], Model: coding[1]})
		if coding[0] == "etdc" { // which takes the regions through an archive and a merge
			var archive bytes.Buffer
			_, err := opened(t, dir).Pack(t.Context(), &archive, PackOptions{})
			must(t, err)
			dir = t.TempDir()
			_, err = Unpack(t.Context(), &archive, dir, UnpackOptions{})
			must(t, err)
			must(t, update(dir, func(w *Writer) error { return w.Compact(t.Context()) }))
		}
		ix := opened(t, dir)
		for range 8 {
			filter, chosen := randomRegionFilter(random, 2)
			alone, words := textAlone(t, documents, chosen)
			got, want := answersOf(t, ix.Subcorpus(filter)), answersOf(t, alone)
			for _, what := range slices.Concat(slices.Sorted(maps.Keys(want)), slices.Collect(maps.Keys(got))) {
				if !reflect.DeepEqual(got[what], want[what]) {
					t.Fatalf("%v, %s: %s is %v, want %v", coding, filter, what, got[what], want[what])
				}
			}
			for _, query := range regionQueries {
				if count, err := ix.CountMatches(t.Context(), "("+query+") "+filter, QueryOptions{}); err != nil || count != want[query] {
					t.Fatalf("%v: %s %s has %d, %v; want %v", coding, query, filter, count, err, want[query])
				}
			}
			var text strings.Builder
			must(t, ix.Subcorpus(filter).WriteAll(t.Context(), &text))
			if got := strings.FieldsFunc(text.String(), func(r rune) bool { return r < 'a' || r > 'z' }); !slices.Equal(got, strings.Fields(words)) {
				t.Fatalf("%v, %s: the text differs", coding, filter)
			}
			checkRowsOfRegions(t, ix.Subcorpus(filter))
		}
	}
}

// checkRowsOfRegions follows each row and facet by an attribute to the filter that it stands for.
func checkRowsOfRegions(t *testing.T, ix *Index) {
	t.Helper()
	for _, query := range []string{"el", `"el la"`, "el NEAR/2 casa", "casa -mar"} {
		rows, err := ix.Frequencies(t.Context(), query, FrequencyOptions{By: "sp.sex"})
		must(t, err)
		result, err := ix.Search(t.Context(), query, SearchOptions{Facets: &FacetOptions{Fields: []string{"sp.sex"}}})
		must(t, err)
		for _, row := range rows {
			part := ix.Subcorpus(map[bool]string{true: "NOT sp.sex:*", false: "sp.sex=" + row.Value}[row.Value == ""])
			matches, err := part.CountMatches(t.Context(), query, QueryOptions{})
			must(t, err)
			documents, err := part.Count(t.Context(), query, QueryOptions{})
			must(t, err)
			stats, err := part.Stats(t.Context())
			if must(t, err); row.Matches != matches || row.Documents != documents || row.Words != stats.Words {
				t.Fatalf("%s: %+v, want %d matches in %d documents, of %d words", query, row, matches, documents, stats.Words)
			}
			if row.Value != "" && documents > 0 && !slices.ContainsFunc(result.Facets[0].Values, func(v FacetValue) bool { return v.Value == row.Value && v.Count == documents }) {
				t.Fatalf("%s: the facet is %+v, and %s has %d documents", query, result.Facets, row.Value, documents)
			}
		}
	}
}
