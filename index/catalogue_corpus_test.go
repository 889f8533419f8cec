package index_test

import (
	"bytes"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/index"
)

func TestARealCatalogueGivesWhatSplittingAtTabsDoes(t *testing.T) {
	data, err := os.ReadFile(corpusPath(t, "catalogue.tsv"))
	check(t, err)
	var warnings []string
	catalogue, err := index.ReadCatalogue(t.Context(), bytes.NewReader(data), "catalogue.tsv", corpus.CatalogueOptions{
		Key: "filename", Warned: func(w corpus.Warning) { warnings = append(warnings, w.Reason) },
	})
	check(t, err)
	if len(warnings) != 2 || !strings.Contains(warnings[0], `the first "digital"`) || !strings.Contains(warnings[1], `the first "n.d."`) {
		t.Errorf("two of its years are words, and the warnings are %q", warnings)
	}
	dir := t.TempDir()
	w, err := index.OpenWriter(dir, index.Options{})
	check(t, err)
	lines := strings.Split(strings.TrimSpace(string(data)), "\n")
	header, want := strings.Split(lines[0], "\t"), map[string]index.Fields{}
	for _, line := range lines[1:] {
		row := map[string][]string{}
		for i, cell := range strings.Split(line, "\t") {
			if quoted, found := strings.CutPrefix(cell, `"`); found {
				cell = strings.ReplaceAll(strings.TrimSuffix(quoted, `"`), `""`, `"`)
			}
			if cell != "NA" {
				row[header[i]] = []string{cell}
			}
		}
		id := filepath.Join("books", row["filename"][0]+".txt")
		want[id] = index.NewFields(row)
		check(t, w.AddText(t.Context(), id, "mar"))
	}
	_, err = w.CommitCatalogue(t.Context(), catalogue)
	check(t, errors.Join(err, w.Close()))
	ix, err := index.Open(dir)
	check(t, err)
	got := map[string]index.Fields{}
	check(t, errors.Join(ix.Documents(t.Context(), func(d index.Document) error {
		if got[d.ID] = d.Fields; d.Fields != want[d.ID] {
			t.Errorf("%s has %s, want %s", d.ID, d.Fields, want[d.ID])
		}
		return nil
	}), ix.Close()))
	if len(got) != 470 || !maps.Equal(got, want) {
		t.Errorf("%d documents", len(got))
	}
}
