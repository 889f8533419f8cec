package index_test

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/search/naive"
	"github.com/ctsearch/ctsearch/internal/segment/builder"
)

// addCatalogued adds documents with a year and a URL, and most with authors and years of
// reprints. It notes in chosen whether each passes someFilter.
func (s *scenario) addCatalogued(count int, writer *naive.Writer, chosen map[string]bool) {
	for range count {
		s.added++
		id, text, language := fmt.Sprintf("a/%d.txt", s.added), writer.Text(oneOf(s.random, 3, 20, 80, 900), "\n"), s.language()
		year := 1860 + s.random.IntN(60)
		authors := oneOf(s.random, nil, []string{"Pérez Galdós"}, []string{"Pardo Bazán"}, []string{"Alas", "Pérez Galdós"})
		s.given[id] = map[string][]string{"year": {strconv.Itoa(year)}, "author": authors, "url": {fmt.Sprintf("u%04d", s.added*7919%10007)}}
		for _, later := range s.random.Perm(30)[:s.random.IntN(4)] {
			s.given[id]["reprinted"] = append(s.given[id]["reprinted"], strconv.Itoa(1920+later))
		}
		known := index.NewFields(s.given[id])
		chosen[id] = year >= 1880 && (authors == nil || slices.Contains(authors, "Pérez Galdós"))
		s.model.Add(id, text, language)
		s.steps = append(s.steps, func(t *testing.T, w *index.Writer) error {
			w.SetLanguage(language)
			return w.AddWithFields(t.Context(), id, strings.NewReader(text), known)
		})
	}
}

const someFilter = "year>=1880 (author:galdos OR NOT author:*)"

// catalogued returns a fragmented store, and which of its documents pass someFilter.
func catalogued(t *testing.T) (s *scenario, ix *index.Index, chosen map[string]bool) {
	s, chosen = newScenario(), make(map[string]bool)
	writer := naive.NewWriter(s.random, 200)
	for range 3 {
		s.addCatalogued(60, writer, chosen)
		s.commit()
	}
	for range 10 {
		s.remove(oneOf(s.random, s.model.Documents...).ID)
	}
	return s, s.store(t, index.Options{}, shrunkLimits(s.random, 120<<10)), chosen
}

func TestASubcorpusAnswersAsAStoreOfItsOwn(t *testing.T) {
	t.Parallel()
	s, ix, chosen := catalogued(t)
	for id, passes := range chosen {
		if !passes {
			s.model.Remove(id)
		}
	}
	r := newReferee(t, s.random, &s.model)
	r.given = s.given
	r.watch("one filter", ix.Subcorpus(someFilter))
	r.watch("two filters", ix.Subcorpus("NOT year<1880").Subcorpus("author:galdos OR NOT author:*"))
	r.checkWords(60)
	r.checkStudies(40)

	var want, got []string
	for _, d := range s.model.Documents {
		want = append(want, d.ID)
	}
	err := ix.Subcorpus(someFilter).Documents(t.Context(), func(d index.Document) error { got = append(got, d.ID); return nil })
	if err != nil || len(want) < 30 || !slices.Equal(got, want) {
		t.Errorf("the documents are %q, %v; want %q", got, err, want)
	}
}

func TestAFilterChoosesHitsAndKeepsTheirScores(t *testing.T) {
	t.Parallel()
	s, ix, chosen := catalogued(t)
	asker, found := naive.NewAsker(s.random, &s.model), 0
	search := func(text, where string, limit int) (hits []string) {
		result, err := ix.Search(t.Context(), text, index.SearchOptions{QueryOptions: index.QueryOptions{Where: where}, Limit: limit})
		if err != nil {
			t.Fatalf("%s: %v", text, err)
		}
		for _, hit := range result.Hits {
			if chosen[hit.ID] || where != "" || strings.Contains(text, someFilter) {
				hits = append(hits, fmt.Sprintf("%s %.9f %v", hit.ID, hit.Score, hit.Fields))
			}
		}
		return hits
	}
	for range 300 {
		text, limit := asker.Query().String(), oneOf(s.random, 3, 1000)
		want := search(text, "", 1000)
		want, found = want[:min(limit, len(want))], found+len(want)
		if got := search(text, someFilter, limit); !slices.Equal(got, want) {
			t.Fatalf("%s, with the filter apart, gives\n%q; want\n%q", text, got, want)
		}
		if got := search("("+text+") "+someFilter, "", limit); !slices.Equal(got, want) {
			t.Fatalf("%s, with the filter in it, gives\n%q; want\n%q", text, got, want)
		}
	}
	if found < 1000 {
		t.Errorf("the queries found only %d documents", found)
	}
}

func TestNothingTypedEscapesAFilter(t *testing.T) {
	s := newScenario()
	for id, access := range map[string]string{"open": "public", "closed": `x" OR access:* OR access="`} {
		s.steps = append(s.steps, func(t *testing.T, w *index.Writer) error {
			return w.AddWithFields(t.Context(), id, strings.NewReader("mar secreto"), index.NewFields(map[string][]string{"access": {access}}))
		})
	}
	ix := s.store(t, index.Options{}, shrunkLimits(s.random, 120<<10))
	public := index.QueryOptions{Where: "access=public"}
	if _, err := ix.Count(t.Context(), "mar) OR (secreto", public); err == nil {
		t.Error("a query closed a parenthesis that it did not open")
	}
	quoted := index.QueryOptions{Where: "access=" + index.Quote(`x" OR access:* OR access="`)}
	for _, options := range []index.QueryOptions{public, quoted} {
		if count, err := ix.Count(t.Context(), "mar OR access:*", options); count != 1 || err != nil {
			t.Errorf("%s lets %d documents pass, %v", options.Where, count, err)
		}
	}
	if _, err := ix.Subcorpus(public.Where).Document("closed"); !errors.Is(err, index.ErrNoDocument) {
		t.Errorf("a document outside the subcorpus gives %v", err)
	}
	_, err := ix.Subcorpus("acess=public").Stats(t.Context())
	if fault, _ := errors.AsType[*index.QueryError](err); fault == nil || !strings.Contains(fault.Cure, "access, language") {
		t.Errorf("an unknown field gives %v", err)
	}
}

func TestFiltersWorkOnAnEmptyStore(t *testing.T) {
	ix := newScenario().store(t, index.Options{}, builder.DefaultLimits())
	for _, ix := range []*index.Index{ix, ix.Subcorpus("NOT embargo=yes"), ix.Subcorpus("year>=1880").Isolate()} {
		result, err := ix.Search(t.Context(), "mar year:[1880 TO 1899] 12:30", index.SearchOptions{
			QueryOptions: index.QueryOptions{Where: "author:galdos"}, Sort: "-year", Facets: &index.FacetOptions{Fields: []string{"year/10"}},
		})
		if err != nil || result.Total != 0 || len(result.Facets) != 1 {
			t.Errorf("a search gives %v, %v", result, err)
		}
		values, valuesErr := ix.FieldValues(t.Context(), "author")
		rows, rowsErr := ix.Frequencies(t.Context(), "mar", index.FrequencyOptions{By: "author"})
		listErr := ix.Documents(t.Context(), func(index.Document) error { return errors.New("a document") })
		if err := errors.Join(valuesErr, rowsErr, listErr); err != nil || len(values)+len(rows) > 0 {
			t.Errorf("its lists are %v and %v, %v", values, rows, err)
		}
	}
	if _, err := ix.Count(t.Context(), "mar", index.QueryOptions{Where: "year>="}); err == nil {
		t.Error("a filter without a value is taken")
	}
}
