package index

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/internal/segment/doctable"
	"github.com/ctsearch/ctsearch/store"
)

// pagedBook returns TEI in which each page says its own label, as "en p12 fin".
func pagedBook(pages, filler int) string {
	var book strings.Builder
	book.WriteString("<TEI><text><p>portada ")
	for page := range pages {
		label := fmt.Sprint(page % 100) // as in several volumes
		if page%7 == 0 {
			label += "bis"
		}
		fmt.Fprintf(&book, `%sborde <pb n="%s"/>p%[2]s fin `, strings.Repeat("relleno ", filler), label)
	}
	return book.String() + "</p></text></TEI>"
}

func checkPages(t *testing.T, dir string, pages int) {
	t.Helper()
	ix, err := Open(dir)
	must(t, err)
	defer func() { must(t, ix.Close()) }()
	matches, err := ix.Concordance(t.Context(), "/p[0-9].*/", ConcordanceOptions{}, func(l ConcordanceLine) error {
		if want := l.Match[1:]; l.Page != want && l.ID != "plain.txt" || l.ID == "plain.txt" && l.Page != "" {
			return fmt.Errorf("%s: %s is on page %q", l.ID, l.Match, l.Page)
		}
		return nil
	})
	if must(t, err); matches != pages+1 {
		t.Errorf("%d matches on %d pages", matches, pages)
	}
	report, err := ix.Verify(t.Context())
	if must(t, err); len(report.Problems) > 0 {
		t.Error(report.Problems)
	}
}

func TestPagesSurvive(t *testing.T) {
	t.Chdir(t.TempDir())
	add := func(name, content string) {
		must(t, os.WriteFile(name, []byte(content), 0o600))
		_, err := Build(t.Context(), "store", name)
		must(t, err)
	}
	add("plain.txt", "p1")
	add("streamed.xml", pagedBook(300, 500))
	add("short.xml", pagedBook(9, 1))
	checkPages(t, "store", 309)
	for i := range 4 {
		add(fmt.Sprint(i, ".xml"), pagedBook(5, 2))
	}
	add("short.xml", pagedBook(20, 3))
	checkPages(t, "store", 340)
	w, err := OpenWriter("store", Options{})
	must(t, err)
	must(t, w.Compact(t.Context()))
	must(t, w.Close())
	checkPages(t, "store", 340)
	_, err = Unpack(t.Context(), packed(t, "store"), "unpacked", UnpackOptions{})
	must(t, err)
	checkPages(t, "unpacked", 340)
}

func TestPagesOfSnippetsAndExcerpts(t *testing.T) {
	dir := t.TempDir()
	id, store := filepath.ToSlash(filepath.Join(dir, "a.xml")), filepath.Join(dir, "store")
	must(t, os.WriteFile(id, []byte(pagedBook(150, 1)), 0o600))
	_, err := Build(t.Context(), store, id)
	must(t, err)
	ix, err := Open(store)
	must(t, err)
	defer func() { must(t, ix.Close()) }()
	for query, want := range map[string]string{"p60": "60", `"borde p60"`: "59", "portada": ""} {
		result, err := ix.Search(t.Context(), query, SearchOptions{})
		must(t, err)
		if got := result.Hits[0].Snippets[0].Page; got != want || strings.Contains(string(result.AppendJSON(nil)), `"page":"`+want) != (want != "") {
			t.Errorf("%s: got %s, want page %q", query, result.AppendJSON(nil), want)
		}
	}
	text, err := ix.Text(t.Context(), id)
	must(t, err)
	first, second, next := strings.Index(text, "p12 "), strings.LastIndex(text, "p11 "), strings.Index(text, "p13 ")
	for _, c := range []struct {
		options ExcerptOptions
		offset  int
		page    string
		pages   []Page
	}{
		{ExcerptOptions{Page: "12", Length: next - first}, first, "12", []Page{{first, "12"}}},
		{ExcerptOptions{Offset: first + 1, Length: next - first}, first + 1, "12", []Page{{next, "13"}}},
		{ExcerptOptions{Page: "11", Offset: second - 1}, second, "11", nil},
		{ExcerptOptions{Page: "11", Offset: second + 1}, second, "11", nil},
		{ExcerptOptions{Page: "11", Offset: first}, strings.Index(text, "p11 "), "11", nil},
		{ExcerptOptions{Page: "12", Offset: len(text)}, first, "12", nil},
		{ExcerptOptions{Length: 3}, 0, "", nil},
	} {
		e, err := ix.Excerpt(t.Context(), id, c.options)
		if must(t, err); e.Offset != c.offset || e.Page != c.page || !slices.Equal(e.Pages, c.pages) {
			t.Errorf("%+v: at %d, on page %q, with %v", c.options, e.Offset, e.Page, e.Pages)
		}
	}
	if _, err := ix.Excerpt(t.Context(), id, ExcerptOptions{Page: "xii"}); err == nil {
		t.Error("a page that is not there gave no error")
	}
}

func TestVerifyChecksPages(t *testing.T) {
	dir := t.TempDir()
	record := &doctable.Record{ID: "a", Origin: &givenText, Pages: doctable.PackPages([]doctable.Page{{Offset: 3, Label: "1"}})}
	forge(t, dir, store.Manifest{}, []*doctable.Record{record}, []string{"mar"})
	ix, err := Open(dir)
	must(t, err)
	defer func() { must(t, ix.Close()) }()
	report, err := ix.Verify(t.Context())
	if must(t, err); !strings.Contains(fmt.Sprint(report.Problems), "a page lies outside its document") {
		t.Errorf("the problems are %v", report.Problems)
	}
}
