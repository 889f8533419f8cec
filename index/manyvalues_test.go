package index_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/ctsearch/ctsearch/index"
)

func urlOf(document int) string {
	return fmt.Sprintf("https://example.org/%d/%d", document*7919%1000003, document)
}

// storeOfURLs gives each document a URL of its own. All have mar, and one in 50,021 has w77.
func storeOfURLs(tb testing.TB, documents int) (dir string) {
	dir = filepath.Join(tb.TempDir(), "urls.cts")
	w, err := index.OpenWriter(dir, index.Options{Language: "es"})
	for i := 0; i < documents && err == nil; i++ {
		text := strings.NewReader(fmt.Sprint("el mar w", i%50021))
		err = w.AddWithFields(tb.Context(), fmt.Sprint("d", i), text, index.NewFields(map[string][]string{"url": {urlOf(i)}}))
	}
	if err != nil {
		tb.Fatal(err)
	}
	if err := errors.Join(w.Commit(tb.Context()), w.Close()); err != nil {
		tb.Fatal(err)
	}
	return dir
}

// A urlRequest has a small answer.
type urlRequest struct {
	name string
	// readsAll says that it must read every URL, and countsAll that it must count for each.
	readsAll, countsAll bool
	ask                 func(context.Context, *index.Index) (any, error)
}

func urlRequests() []urlRequest {
	count := func(query, where string) func(context.Context, *index.Index) (any, error) {
		return func(ctx context.Context, ix *index.Index) (any, error) {
			return ix.Count(ctx, query, index.QueryOptions{Where: where})
		}
	}
	search := func(query string, options index.SearchOptions) func(context.Context, *index.Index) (any, error) {
		return func(ctx context.Context, ix *index.Index) (any, error) {
			result, err := ix.Search(ctx, query, options)
			if err != nil {
				return nil, err
			}
			if options.Facets != nil {
				return result.Facets[0].Values[0], nil
			}
			return result.Hits[0].ID, nil
		}
	}
	sorted, faceted := index.SearchOptions{Sort: "url"}, index.SearchOptions{Facets: &index.FacetOptions{Fields: []string{"url"}, Limit: 10}}
	return []urlRequest{
		{"exact filter", false, false, count("mar", "url="+index.Quote(urlOf(1)))},
		{"rare word and word filter", false, false, count("w77 url:example -url:none", "")},
		{"rare word sorted", false, false, search("w77", sorted)},
		{"rare word with facet", false, false, search("w77", faceted)},
		{"fields", false, false, func(ctx context.Context, ix *index.Index) (any, error) { return ix.Fields(ctx) }},
		{"word filter", true, false, count("mar", "url:15838")},
		{"range", true, false, count("mar", `url<"https://example.org/1"`)},
		{"documents that pass", true, false, func(ctx context.Context, ix *index.Index) (any, error) {
			var ids []string
			err := ix.Subcorpus("url:15838").Documents(ctx, func(d index.Document) error { ids = append(ids, d.ID); return nil })
			return ids, err
		}},
		{"all sorted", true, false, search("mar", sorted)},
		{"all with facet", true, true, search("mar", faceted)},
		{"first values", true, true, func(ctx context.Context, ix *index.Index) (any, error) {
			values, total, err := ix.FirstFieldValues(ctx, "url/10", 1)
			return []any{values, total}, err
		}},
		{"first frequencies", true, true, func(ctx context.Context, ix *index.Index) (any, error) {
			rows, total, err := ix.FirstFrequencies(ctx, "w77", index.FrequencyOptions{By: "url"}, 1)
			return []any{rows, total}, err
		}},
	}
}

func openUntilEnd(tb testing.TB, dir string) *index.Index {
	ix, err := index.Open(dir)
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() { _ = ix.Close() })
	return ix
}

func allocated() uint64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return stats.TotalAlloc
}

// countedContext is cancelled at a certain look.
type countedContext struct {
	context.Context
	looks    atomic.Int64
	cancelAt int64
}

func (c *countedContext) Err() error {
	if c.looks.Add(1) >= c.cancelAt {
		return context.Canceled
	}
	return nil
}

// It measures what the process allocates, and so cannot be parallel.
func TestAValueForEachDocument(t *testing.T) {
	const documents, first = 40_000, "https://example.org/0/0"
	dir := storeOfURLs(t, documents)
	answers := map[string]any{
		"exact filter": 1, "rare word and word filter": 1, "rare word sorted": "d77", "rare word with facet": index.FacetValue{Value: urlOf(77), Count: 1},
		"fields": []index.FieldSummary{
			{Field: "language", Values: 1, Documents: documents, Words: 3 * documents}, {Field: "url", Values: documents, Documents: documents, Words: 3 * documents},
		},
		"word filter": 2, "range": 1, "documents that pass": []string{"d2", "d15838"}, "all sorted": "d0", "all with facet": index.FacetValue{Value: first, Count: 1},
		"first values":      []any{[]index.FieldValue{{Value: first, Documents: 1, Words: 3}}, documents},
		"first frequencies": []any{[]index.Frequency{{Value: first, Words: 3}}, documents},
	}
	for _, r := range urlRequests() {
		ix := openUntilEnd(t, dir)
		ix.SetQueryMemory(8 * documents)
		if r.countsAll {
			if _, err := r.ask(t.Context(), ix); !errors.Is(err, index.ErrQueryMemory) {
				t.Errorf("%s goes over its budget with %v", r.name, err)
			}
			ix.SetQueryMemory(64 * documents)
		}
		whole, before := &countedContext{Context: t.Context(), cancelAt: math.MaxInt64}, allocated()
		if got, err := r.ask(whole, ix); err != nil || !reflect.DeepEqual(got, answers[r.name]) {
			t.Errorf("%s gives %v, %v; want %v", r.name, got, err, answers[r.name])
		}
		if taken := allocated() - before; !r.readsAll && taken > 16*documents {
			t.Errorf("%s allocates %d bytes", r.name, taken)
		}
		if !r.readsAll {
			continue
		}
		_, err := r.ask(&countedContext{Context: t.Context(), cancelAt: whole.looks.Load() / 2}, openUntilEnd(t, dir))
		if whole.looks.Load() < documents/2000 || !errors.Is(err, context.Canceled) {
			t.Errorf("%s looks at its context %d times, and cancelled halfway ends with %v", r.name, whole.looks.Load(), err)
		}
	}
	ix := openUntilEnd(t, dir)
	ix.SetQueryMemory(64 * documents)
	_, allValues := ix.FieldValues(t.Context(), "url")
	_, allRows := ix.Frequencies(t.Context(), "w77", index.FrequencyOptions{By: "url"})
	_, allHits := ix.Search(t.Context(), "mar", index.SearchOptions{Sort: "url", Offset: documents - 1})
	for i, err := range []error{allValues, allRows, allHits} {
		if !errors.Is(err, index.ErrQueryMemory) {
			t.Errorf("whole list %d goes over its budget with %v", i, err)
		}
	}
}
