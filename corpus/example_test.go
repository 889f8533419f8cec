package corpus_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/ctsearch/ctsearch/corpus"
)

func ExampleWalk() {
	options := corpus.Options{Stdin: strings.NewReader("El ni\xf1o pag\xf3 5 \x80.")}
	err := corpus.Walk(context.Background(), []string{"-"}, options, func(d *corpus.Document) error {
		fmt.Printf("%s: %s\n", d.Encoding, d.Text)
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output: windows-1252: El niño pagó 5 €.
}
