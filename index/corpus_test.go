package index_test

import (
	"bytes"
	"errors"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/ctsearch/ctsearch/index"
)

func corpusPath(t testing.TB, name string) string {
	t.Helper()
	root := os.Getenv("CTSEARCH_CORPUS")
	if root == "" {
		t.Skip("CTSEARCH_CORPUS does not name the folder of unpacked corpora")
	}
	return filepath.Join(root, filepath.FromSlash(name))
}

// measureStore fills a new store, and returns its statistics and its files' size.
func measureStore(t *testing.T, options index.Options, fill func(*index.Writer) error) (stats *index.Stats, size int64) {
	t.Helper()
	dir := t.TempDir()
	w, err := index.OpenWriter(dir, options)
	if err != nil {
		t.Fatal(err)
	}
	if err := errors.Join(fill(w), w.Commit(t.Context()), w.Close()); err != nil {
		t.Fatal(err)
	}
	ix, err := index.Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	stats, err = ix.Stats(t.Context())
	files, unlisted := os.ReadDir(dir)
	if err := errors.Join(err, unlisted, ix.Close()); err != nil {
		t.Fatal(err)
	}
	for _, file := range files {
		info, err := file.Info()
		if err != nil {
			t.Fatal(err)
		}
		size += info.Size()
	}
	return stats, size
}

func TestCalgaryCodesHaveThePublishedSizes(t *testing.T) {
	for name, published := range map[string]map[string]float64{
		"book1":  {"plain": 239474, "etdc": 249233, "tagged": 267738},
		"paper1": {"plain": 16686, "etdc": 18106, "tagged": 18384},
		"paper2": {"plain": 22887, "etdc": 24569, "tagged": 25058},
		"bib":    {"plain": 35954, "etdc": 37554, "tagged": 38215},
		"news":   {"plain": 133808, "etdc": 138774, "tagged": 150104},
	} {
		text, err := os.ReadFile(corpusPath(t, "calgary/"+name))
		if err != nil {
			t.Fatal(err)
		}
		for codec, want := range published {
			stats, _ := measureStore(t, index.Options{Codec: codec, Model: "spaceless"}, func(w *index.Writer) error {
				return w.AddText(t.Context(), name, string(text))
			})
			if math.Abs(float64(stats.CodeBytes)-want) > want/100 {
				t.Errorf("%s under %s takes %d bytes, want %.0f within 1%%", name, codec, stats.CodeBytes, want)
			}
		}
	}
}

func TestStoresKeepWithinTheirSizes(t *testing.T) {
	for _, test := range []struct {
		name      string
		documents int
		percent   float64 // of the text
	}{
		{"books/es", 100, 37.5}, // these two are the sizes under gzip -6
		{"books/ro", 100, 38.1},
		{"books", 470, 34.5},
		{"passages.jsonl", 161991, 43},
	} {
		t.Run(test.name, func(t *testing.T) {
			path := corpusPath(t, test.name)
			stats, size := measureStore(t, index.Options{}, func(w *index.Writer) error {
				_, err := w.AddFiles(t.Context(), []string{path}, index.FileOptions{Strict: true})
				return err
			})
			if stats.Documents != test.documents || stats.StoreBytes != size {
				t.Fatalf("%d documents in %d bytes, want %d in %d", stats.Documents, stats.StoreBytes, test.documents, size)
			}
			percent := 100 * float64(size) / float64(stats.TextBytes)
			if t.Logf("the store is %.2f%% of the text", percent); percent >= test.percent {
				t.Errorf("want less than %.1f%%", test.percent)
			}
		})
	}
}

func TestAnArchiveKeepsWithinItsSize(t *testing.T) {
	dir := t.TempDir()
	_, err := index.Build(t.Context(), dir, corpusPath(t, "books/es"))
	check(t, err)
	ix, err := index.Open(dir)
	check(t, err)
	var archive bytes.Buffer
	info, err := ix.Pack(t.Context(), &archive, index.PackOptions{})
	check(t, errors.Join(err, ix.Close()))
	if percent := 100 * float64(archive.Len()) / float64(info.TextBytes); percent > 23 {
		t.Errorf("the archive is %.2f%% of the text, want at most 23%%", percent)
	}
	if verified, err := index.VerifyArchive(t.Context(), &archive); err != nil || verified != info || info.Documents != 100 {
		t.Errorf("packed %+v, and read %+v, %v", info, verified, err)
	}
}
