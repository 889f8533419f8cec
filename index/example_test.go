package index_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/ctsearch/ctsearch/index"
)

func exitOn(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// Build a store from a folder, and search it.
func Example() {
	ctx := context.Background()
	dir, err := os.MkdirTemp("", "samples.cts")
	exitOn(err)
	defer func() { exitOn(os.RemoveAll(dir)) }()

	_, err = index.Build(ctx, dir, "../samples")
	exitOn(err)
	ix, err := index.Open(dir)
	exitOn(err)
	defer func() { exitOn(ix.Close()) }()

	result, err := ix.Search(ctx, `"cuido el faro"`, index.SearchOptions{})
	exitOn(err)
	for _, hit := range result.Hits {
		fmt.Println(hit.ID, "line", hit.Snippets[0].Line)
	}
	// Output: ../samples/es-el-faro.txt line 3
}

func ExampleWriter_AddText() {
	ctx := context.Background()
	dir, err := os.MkdirTemp("", "notes.cts")
	exitOn(err)
	defer func() { exitOn(os.RemoveAll(dir)) }()

	w, err := index.OpenWriter(dir, index.Options{Language: "es"})
	exitOn(err)
	exitOn(w.AddText(ctx, "lunes", "Los niños cantaban."))
	exitOn(w.AddText(ctx, "martes", "Nadie cantó."))
	exitOn(w.Commit(ctx))
	exitOn(w.Close())

	ix, err := index.Open(dir)
	exitOn(err)
	defer func() { exitOn(ix.Close()) }()
	count, err := ix.Count(ctx, "stem:cantar", index.QueryOptions{})
	exitOn(err)
	fmt.Println(count)
	// Output: 2
}

// openVerses opens a temporary store of two documents.
func openVerses() (ix *index.Index, remove func()) {
	ctx := context.Background()
	dir, err := os.MkdirTemp("", "verses.cts")
	exitOn(err)
	w, err := index.OpenWriter(dir, index.Options{Language: "es"})
	exitOn(err)
	exitOn(w.AddText(ctx, "mar", "El mar trae una canción\ny el niño la repite.\nLa canción vuelve al mar.\n"))
	exitOn(w.AddText(ctx, "río", "El río no sabe ninguna Canción."))
	exitOn(w.Commit(ctx))
	exitOn(w.Close())
	ix, err = index.Open(dir)
	exitOn(err)
	return ix, func() {
		exitOn(ix.Close())
		exitOn(os.RemoveAll(dir))
	}
}

func ExampleIndex_Search() {
	ix, remove := openVerses()
	defer remove()

	result, err := ix.Search(context.Background(), "cancion -mar", index.SearchOptions{})
	exitOn(err)
	for _, hit := range result.Hits {
		snippet := hit.Snippets[0]
		mark := snippet.Marks[0]
		fmt.Printf("%s: %s[%s]%s\n", hit.ID, snippet.Text[:mark[0]], snippet.Text[mark[0]:mark[1]], snippet.Text[mark[1]:])
	}
	// Output: río: El río no sabe ninguna [Canción].
}

func ExampleIndex_Grep() {
	ix, remove := openVerses()
	defer remove()

	exitOn(ix.Grep(context.Background(), "cancion NEAR/3 mar", index.GrepOptions{}, func(line *index.Line) error {
		_, err := fmt.Printf("%s:%d:%s\n", line.ID, line.Number, line.Text)
		return err
	}))
	// Output:
	// mar:1:El mar trae una canción
	// mar:3:La canción vuelve al mar.
}

func ExampleIndex_WriteLines() {
	ix, remove := openVerses()
	defer remove()

	exitOn(ix.WriteLines(context.Background(), os.Stdout, "mar", 2, 2))
	// Output: y el niño la repite.
}

func ExampleIndex_WriteBytes() {
	ix, remove := openVerses()
	defer remove()

	exitOn(ix.WriteBytes(context.Background(), os.Stdout, "mar", 3, 8))
	// Output: mar trae
}

func ExampleIndex_Suggest() {
	ix, remove := openVerses()
	defer remove()

	_, corrected, err := ix.Suggest(context.Background(), `"el nino"`, index.QueryOptions{})
	exitOn(err)
	fmt.Println(corrected)
	// Output: "el niño"
}

func ExampleIndex_Hints() {
	ix, remove := openVerses()
	defer remove()

	hints, err := ix.Hints(context.Background(), "mar|cielo", index.QueryOptions{})
	exitOn(err)
	fmt.Println(hints[0].Query)
	// Output: mar OR cielo
}
