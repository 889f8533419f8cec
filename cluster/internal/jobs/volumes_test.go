package jobs

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/index"
)

func scannedPage(word string) string {
	return `<alto><Page><TextLine><String CONTENT="` + word + `" HPOS="1" VPOS="2" WIDTH="3" HEIGHT="4"/></TextLine></Page></alto>`
}

const twoPages = `<mets><fileSec><file ID="a"><FLocat href="ocr/2.xml"/></file><file ID="b"><FLocat href="ocr/1.xml"/></file></fileSec>` +
	`<structMap><div><fptr FILEID="a"/></div><div><fptr FILEID="b"/></div></structMap></mets>`

func TestVolumesAreAsOnOneMachine(t *testing.T) {
	tw := newTwins(t)
	writeFile(t, "v/ocr/1.xml", scannedPage("mar"))
	writeFile(t, "v/ocr/2.xml", scannedPage("faro"))
	tw.index("pages", index.FileOptions{}, "", "v")
	tw.index("a folder", index.FileOptions{Volumes: true}, "", "v")
	writeFile(t, "v/mets.xml", twoPages)
	if said := tw.index("METS", index.FileOptions{}, "id,shelf\nv,A\n", "v"); !strings.Contains(said, "\n[1 1 ") {
		t.Error(said)
	}
	writeFile(t, "v/ocr/2.xml", scannedPage("faro"))
	if said := tw.index("the same page", index.FileOptions{}, "", "v"); !strings.Contains(said, "Unchanged:1 ") {
		t.Error(said)
	}
}

func TestVolumesInABucket(t *testing.T) {
	r, _, books := newShelf(t, map[string]string{"v/ocr/1.xml": scannedPage("mar"), "v/ocr/2.xml": scannedPage("faro")})
	expect := func(options index.FileOptions, url, want string) {
		t.Helper()
		_, err := r.index(options, url)
		must(t, err)
		ix, err := index.Open(r.pulled())
		must(t, err)
		result, err := ix.Search(t.Context(), "mar", index.SearchOptions{})
		must(t, err)
		if got := fmt.Sprint(result.Total, " ", result.Hits[0].ID, " ", result.Hits[0].Snippets[0].Boxes); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
		must(t, ix.Close())
	}
	put := func(key, text string) {
		must(t, books.Put(t.Context(), key, strings.NewReader(text), int64(len(text))))
	}
	expect(index.FileOptions{Volumes: true}, "s3://tests/books", "1 s3://tests/books/v/ocr [{1 1 2 3 4}]")
	expect(index.FileOptions{Prune: true}, "s3://tests/books", "1 s3://tests/books/v/ocr [{1 1 2 3 4}]")
	put("v/mets.xml", twoPages)
	expect(index.FileOptions{}, "s3://tests/books", "1 s3://tests/books/v/mets.xml [{2 1 2 3 4}]")
	put("v/ocr/2.xml", scannedPage("mar"))
	expect(index.FileOptions{}, "s3://tests/books/v/mets.xml", "1 s3://tests/books/v/mets.xml [{1 1 2 3 4} {2 1 2 3 4}]")
}
