package index_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/index"
)

func TestAnExcerptHasTheRegionsThatOverlapIt(t *testing.T) {
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	var speeches []string
	play := `<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><body><div type="act">`
	for i := range 150 {
		speeches = append(speeches, fmt.Sprintf("¡¿Quién %sva, n%d?!", strings.Repeat("no ", i%17), i))
		play += fmt.Sprintf(`<sp n="one" who="#p%d"><p>%s</p></sp>`, i, speeches[i])
	}
	path, dir := filepath.Join(t.TempDir(), "a.xml"), filepath.Join(t.TempDir(), "s.cts")
	check(os.WriteFile(path, []byte(play+"</div></body></text></TEI>"), 0o600))
	w, err := index.OpenWriter(dir, index.Options{})
	check(err)
	_, err = w.AddFiles(t.Context(), []string{path}, index.FileOptions{})
	check(errors.Join(err, w.Commit(t.Context()), w.Close()))
	ix, err := index.Open(dir)
	check(err)
	t.Cleanup(func() { check(ix.Close()) })

	id := filepath.ToSlash(path)
	whole, err := ix.Excerpt(t.Context(), id, index.ExcerptOptions{Length: 1 << 20, Regions: true})
	check(err)
	var said []string
	for _, r := range whole.Regions {
		if r.Name == "sp" && r.Attributes.First("n") == "one" && r.Attributes.First("who") == fmt.Sprint("p", len(said)) {
			said = append(said, strings.TrimSpace(whole.Text[r.Start:r.End]))
		}
	}
	if !slices.Equal(said, speeches) {
		t.Fatalf("the speeches are %q", said)
	}
	for offset := range len(whole.Text) {
		part, err := ix.Excerpt(t.Context(), id, index.ExcerptOptions{Offset: offset, Length: 2 + offset%2*offset%90, Regions: true})
		check(err)
		want := slices.DeleteFunc(slices.Clone(whole.Regions), func(r index.Region) bool {
			return r.End <= part.Offset || r.Start >= part.Offset+len(part.Text)
		})
		if !slices.Equal(part.Regions, want) {
			t.Fatalf("at %d, %q has %v, want %v", offset, part.Text, part.Regions, want)
		}
	}
}
