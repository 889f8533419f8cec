package index_test

import (
	"errors"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/index"
)

func TestSuggestionsAreLikelyAndFindSomething(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "s.cts")
	w, err := index.OpenWriter(dir, index.Options{Language: "es"})
	if err != nil {
		t.Fatal(err)
	}
	err = errors.Join(
		w.AddText(t.Context(), "a", "cancón muere, canción canción mujer mujer que vino vino vino molinos de viento entoces "+strings.Repeat("entonces ", 1000)),
		w.AddText(t.Context(), "b", "ballena"), w.Commit(t.Context()), w.Close())
	ix, opened := index.Open(dir)
	if err = errors.Join(err, opened); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = ix.Close() })
	for typed, want := range map[string]string{
		"cancoin": "canción", "mujre": "mujer", "qeu": "que", "entozes": "entonces", "vinto": "vino",
		`"molnos de vinto"`: `"molinos de viento"`, "ballena mujre": "", "ballena OR mujre": "ballena OR mujer",
	} {
		suggestions, got, err := ix.Suggest(t.Context(), typed, index.QueryOptions{})
		if got != want || err != nil || (want == "") != (len(suggestions) == 0) {
			t.Errorf("%s gives %q, %v, %v; want %q", typed, got, suggestions, err, want)
		}
	}
}
