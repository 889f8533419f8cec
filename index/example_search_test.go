package index_test

import (
	"context"
	"fmt"
	"os"
	"strings"

	"github.com/ctsearch/ctsearch/index"
)

// openShelf opens a temporary store of three books with fields.
func openShelf() (ix *index.Index, remove func()) {
	ctx := context.Background()
	dir, err := os.MkdirTemp("", "shelf.cts")
	exitOn(err)
	w, err := index.OpenWriter(dir, index.Options{Language: "es"})
	exitOn(err)
	for _, book := range []struct{ title, author, year, text string }{
		{"La huerta", "Vidal", "1890", "Desde lo alto de la huerta se veía el <faro> & la costa entera, hasta el cabo."},
		{"El faro", "Arce", "1884", "Subí los cien escalones."},
		{"Cartas", "Arce", "1902", ""},
	} {
		fields := index.NewFields(map[string][]string{"title": {book.title}, "author": {book.author}, "year": {book.year}})
		exitOn(w.AddWithFields(ctx, book.title, strings.NewReader(book.text), fields))
	}
	exitOn(w.Commit(ctx))
	exitOn(w.Close())
	ix, err = index.Open(dir)
	exitOn(err)
	return ix, func() { exitOn(ix.Close()); exitOn(os.RemoveAll(dir)) }
}

// List a whole catalogue by author, each one's latest book first.
func ExampleIndex_Search_allDocuments() {
	ix, remove := openShelf()
	defer remove()
	result, err := ix.Search(context.Background(), index.AllDocuments, index.SearchOptions{Sort: "author,-year"})
	exitOn(err)
	for _, hit := range result.Hits {
		fmt.Println(hit.Fields.First("author"), hit.Fields.First("year"))
	}
	// Output:
	// Arce 1902
	// Arce 1884
	// Vidal 1890
}

// Look in titles and authors too.
func ExampleIndex_Search_also() {
	ix, remove := openShelf()
	defer remove()
	result, err := ix.Search(context.Background(), "faro", index.SearchOptions{QueryOptions: index.QueryOptions{Also: "title,author"}})
	exitOn(err)
	fmt.Println(result.Total, result.Hits[0].FieldMatches[0].HTML())
	// Output: 2 El <mark>faro</mark>
}

// Show a short snippet in a web page.
func ExampleSnippet_HTML() {
	ix, remove := openShelf()
	defer remove()
	result, err := ix.Search(context.Background(), "faro", index.SearchOptions{SnippetWords: 5})
	exitOn(err)
	fmt.Println(result.Hits[0].Snippets[0].HTML())
	// Output: veía el &lt;<mark>faro</mark>&gt; &amp; la costa
}
