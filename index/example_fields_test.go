package index_test

import (
	"context"
	"fmt"
	"os"
	"strings"

	"github.com/ctsearch/ctsearch/index"
)

// Give documents fields, and search those that pass a filter. The filter is apart from
// the query, and Quote keeps a value from being read as syntax, so both may hold what a
// user typed.
func ExampleWriter_AddWithFields() {
	ctx := context.Background()
	dir, err := os.MkdirTemp("", "notes.cts")
	exitOn(err)
	defer func() { exitOn(os.RemoveAll(dir)) }()

	w, err := index.OpenWriter(dir, index.Options{Language: "es"})
	exitOn(err)
	for _, note := range []struct{ id, shelf, date, text string }{
		{"a", "Cartas, viajes", "1884-12-31", "El mar estaba en calma."},
		{"b", "Cartas, viajes", "1902-03-01", "Volvimos por mar."},
		{"c", "Diarios", "1890-06-15", "Desde aquí no se ve el mar."},
	} {
		fields := index.NewFields(map[string][]string{"shelf": {note.shelf}, "date": {note.date}})
		exitOn(w.AddWithFields(ctx, note.id, strings.NewReader(note.text), fields))
	}
	exitOn(w.Commit(ctx))
	exitOn(w.Close())

	ix, err := index.Open(dir)
	exitOn(err)
	defer func() { exitOn(ix.Close()) }()
	options := index.SearchOptions{Sort: "-date", Facets: &index.FacetOptions{Fields: []string{"date/100"}}}
	options.Where = "shelf=" + index.Quote("Cartas, viajes")
	result, err := ix.Search(ctx, "mar", options)
	exitOn(err)
	for _, hit := range result.Hits {
		fmt.Println(hit.ID, hit.Fields.First("date"))
	}
	fmt.Println(result.Facets[0].Values)
	// Output:
	// b 1902-03-01
	// a 1884-12-31
	// [{1800 1} {1900 1}]
}
