package index_test

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/search/naive"
	"github.com/ctsearch/ctsearch/internal/segment/builder"
	"github.com/ctsearch/ctsearch/stem"
)

// valuesOf returns a document's values. Those of the tests' fields sort as their bytes do,
// and FIELD/10 has years.
func (s *scenario) valuesOf(id, field string) []string {
	name, byTens := strings.CutSuffix(field, "/10")
	values := slices.Sorted(slices.Values(s.given[id][name]))
	for i := 0; byTens && i < len(values); i++ {
		values[i] = values[i][:3] + "0"
	}
	return slices.Compact(values)
}

// checkByField compares facets, sorting, values and frequencies with a count of the
// model's documents that pass, and returns how many of those match.
func (s *scenario) checkByField(t *testing.T, ix *index.Index, passes func(id string) bool, q *naive.Query, field string) int {
	t.Helper()
	same := func(what string, got, want any, err error) {
		if t.Helper(); err != nil || !reflect.DeepEqual(got, want) && fmt.Sprint(got) != fmt.Sprint(want) {
			t.Fatalf("-seed %d: %s of %s by %s: %v\n got %v\nwant %v", *propertySeed, what, q, field, err, got, want)
		}
	}
	matches, rows, sizes, matching := make(map[string]int), make(map[string]index.Frequency), make(map[string]int), make(map[string]int)
	for _, hit := range s.model.Search(q) {
		if passes(hit.ID) {
			matches[hit.ID] = len(hit.Matches)
		}
	}
	var added []string
	for _, d := range s.model.Documents {
		values := s.valuesOf(d.ID, field)
		if added = append(added, d.ID); !passes(d.ID) {
			continue
		} else if len(values) == 0 {
			values = []string{""}
		}
		for _, value := range values {
			row := rows[value]
			count, found := matches[d.ID]
			rows[value] = index.Frequency{Value: value, Matches: row.Matches + count, Documents: row.Documents + min(count, 1), Words: row.Words + d.Words()}
			if sizes[value]++; found {
				matching[value]++
			}
		}
	}
	var frequencies []index.Frequency
	var facet []index.FacetValue
	var values []index.FieldValue
	for _, value := range slices.Sorted(maps.Keys(rows)) {
		row := rows[value]
		row.PerMillion = 1e6 * float64(row.Matches) / float64(row.Words)
		if frequencies = append(frequencies, row); value != "" {
			values = append(values, index.FieldValue{Value: value, Documents: sizes[value], Words: row.Words})
		}
		if value != "" && matching[value] > 0 {
			facet = append(facet, index.FacetValue{Value: value, Count: matching[value]})
		}
	}
	if frequencies[0].Value == "" {
		frequencies = append(frequencies[1:], frequencies[0])
	}
	slices.SortStableFunc(facet, func(a, b index.FacetValue) int { return b.Count - a.Count })
	slices.SortStableFunc(values, func(a, b index.FieldValue) int { return b.Documents - a.Documents })
	gotRows, err := ix.Frequencies(t.Context(), q.String(), index.FrequencyOptions{By: field})
	same("frequencies", gotRows, frequencies, err)
	gotValues, err := ix.FieldValues(t.Context(), field)
	same("values", gotValues, values, err)
	limit := oneOf(s.random, 1, 3, 1000)
	gotRows, total, err := ix.FirstFrequencies(t.Context(), q.String(), index.FrequencyOptions{By: field}, limit)
	same("the first frequencies", []any{gotRows, total}, []any{frequencies[:min(limit, len(frequencies))], len(frequencies)}, err)
	gotValues, total, err = ix.FirstFieldValues(t.Context(), field, limit)
	same("the first values", []any{gotValues, total}, []any{values[:min(limit, len(values))], len(values)}, err)
	summaries, err := ix.Fields(t.Context())
	if at := slices.IndexFunc(summaries, func(f index.FieldSummary) bool { return f.Field == field }); !strings.HasSuffix(field, "/10") {
		same("the number of values", summaries[at].Values, len(values), err)
	}

	options := index.SearchOptions{Limit: len(added), Snippets: oneOf(s.random, -1, -1, 1), Rank: oneOf(s.random, index.RankBM25, index.RankBest), Facets: &index.FacetOptions{Fields: []string{field}}}
	ranked, err := ix.Search(t.Context(), q.String(), options)
	same("an error", nil, nil, err)
	same("the facet", ranked.Facets[0].Values, facet, nil)

	name, backwards, want := strings.TrimSuffix(field, "/10"), s.random.IntN(2), ranked.Hits
	slices.SortStableFunc(want, func(a, b index.Hit) int {
		x, y := s.valuesOf(a.ID, name), s.valuesOf(b.ID, name)
		switch {
		case len(x) == 0 || len(y) == 0:
			return len(y) - len(x)
		case backwards == 1:
			return cmp.Compare(y[len(y)-1], x[len(x)-1])
		}
		return cmp.Compare(x[0], y[0])
	})
	for i := range want {
		want[i].Matches = matches[want[i].ID]
	}
	options.Sort, options.Matches, options.Limit, options.Offset = "-"[:backwards]+name, true, oneOf(s.random, 1, 5, 30, 500), oneOf(s.random, 0, 0, 4)
	sorted, err := ix.Search(t.Context(), q.String(), options)
	same("an error", nil, nil, err)
	same("the total", sorted.Total, len(matches), nil)
	same("the order "+options.Sort, sorted.Hits, want[min(options.Offset, len(want)):min(options.Offset+options.Limit, len(want))], nil)
	return len(matches)
}

func TestFacetsSortingAndFrequenciesEqualANaiveCount(t *testing.T) {
	t.Parallel()
	s, ix, chosen := catalogued(t)
	r := newReferee(t, s.random, &s.model)
	r.watch("the store", ix)
	expectFragmented(t, r)
	asker, found := naive.NewAsker(s.random, &s.model), 0
	for range 30 {
		field := oneOf(s.random, "author", "year", "year/10", "url", "reprinted", "reprinted/10")
		found += s.checkByField(t, ix, func(string) bool { return true }, asker.Query(), field)
		found += s.checkByField(t, ix.Subcorpus(someFilter), func(id string) bool { return chosen[id] }, asker.Query(), field)
	}
	if found < 300 {
		t.Errorf("the queries found only %d documents", found)
	}
}

// So many runs make a segment drop keys while it gathers them.
func TestSortingManyDistinctValues(t *testing.T) {
	t.Parallel()
	s := newScenario()
	writer := naive.NewWriter(s.random, 20)
	s.addCatalogued(600, writer, make(map[string]bool))
	ix, asker := s.store(t, index.Options{}, builder.DefaultLimits()), naive.NewAsker(s.random, &s.model)
	for range 6 {
		s.checkByField(t, ix, func(string) bool { return true }, asker.Query(), oneOf(s.random, "author", "year", "url"))
	}
}

func TestFieldsOfRealNovelsEqualANaiveCount(t *testing.T) {
	catalogue, err := os.ReadFile(corpusPath(t, "catalogue.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	s, lines := newScenario(), strings.Split(string(catalogue), "\n")
	header := strings.Split(lines[0], "\t")
	for i := 1; i <= 100; i += 8 { // the Spanish novels come first
		cells, given := strings.Split(lines[i], "\t"), make(map[string][]string)
		for j, cell := range cells {
			if cell != "NA" && cell != "" {
				given[header[j]] = []string{cell}
			}
		}
		id := given["filename"][0]
		text, err := os.ReadFile(corpusPath(t, "books/es/"+id+".txt"))
		if err != nil {
			t.Fatal(err)
		}
		s.given[id] = given
		s.model.Add(id, string(text), stem.Spanish)
		s.steps = append(s.steps, func(t *testing.T, w *index.Writer) error {
			w.SetLanguage(stem.Spanish)
			return w.AddWithFields(t.Context(), id, strings.NewReader(string(text)), index.NewFields(given))
		})
	}
	ix, found := s.store(t, index.Options{}, builder.DefaultLimits()), 0
	late := func(id string) bool {
		year, _ := strconv.Atoi(s.given[id]["reference-year"][0])
		return year >= 1870 && s.given[id]["author-gender"][0] == "M"
	}
	for _, word := range []string{"mujer", "ferrocarril", "luna"} {
		q := &naive.Query{Words: []naive.Word{{Text: word}}}
		for _, field := range []string{"author-gender", "reference-year/10", "time-slot"} {
			found += s.checkByField(t, ix, func(string) bool { return true }, q, field)
			found += s.checkByField(t, ix.Subcorpus("reference-year>=1870 author-gender=M"), late, q, field)
		}
	}
	if found < 50 {
		t.Errorf("the queries found only %d documents", found)
	}
}

// BenchmarkFields needs CTSEARCH_STORE to name a store of passages with the fields of catalogue.tsv.
func BenchmarkFields(b *testing.B) {
	if os.Getenv("CTSEARCH_STORE") == "" {
		b.Skip("CTSEARCH_STORE names no store")
	}
	ix, err := index.Open(os.Getenv("CTSEARCH_STORE"))
	if err != nil {
		b.Fatal(err)
	}
	defer func() { _ = ix.Close() }()
	for _, word := range []string{"ferrocarril", "mujer", "de"} {
		for _, kind := range []string{"", "author-gender=F", "reference-year:[1880 TO 1899]", "author-gender", "author-name", "reference-year/10", "-title"} {
			text, options := word, index.SearchOptions{Snippets: -1}
			if strings.ContainsAny(kind, "=:") {
				text += " " + kind // as Where, it would be worked out only once
			} else if strings.HasPrefix(kind, "-") {
				options.Sort = kind
			} else if kind != "" {
				options.Facets = &index.FacetOptions{Fields: []string{kind}, Limit: 10}
			}
			b.Run(word+" "+kind, func(b *testing.B) {
				for b.ReportAllocs(); b.Loop(); {
					if _, err := ix.Search(b.Context(), text, options); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
