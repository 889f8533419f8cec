package index_test

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/segment/builder"
	"github.com/ctsearch/ctsearch/internal/segment/rejoin"
	"github.com/ctsearch/ctsearch/stem"
	"github.com/ctsearch/ctsearch/store"
)

func TestCutWordsAreFoundAndMarkedWhole(t *testing.T) {
	t.Parallel()
	s := newScenario()
	s.put("es", "La Ciudad y la ciu- \r\n  dad, una ciu¬\r\ndad dormida\r\n", stem.Spanish)
	s.put("pt", "Ela disse-\nlhe adeus, e disse-lhe que voltava.", stem.Portuguese)
	s.put("ca", "el col.legi, el col•legi, el col·legi i el col legi", stem.Catalan)
	ix := s.store(t, index.Options{}, builder.DefaultLimits())
	for query, want := range map[string]int{
		"ciudad": 3, "=ciudad": 2, "stem:ciudad": 3, `"ciudad dormida"`: 1, "ciu": 0, "dad": 0, "disse-lhe": 2, "disselhe": 0,
		"col·legi": 3, `"el col·leg*"`: 3, "col.legi": 4,
	} {
		if got, err := ix.CountMatches(t.Context(), query, index.QueryOptions{}); got != want || err != nil {
			t.Errorf("%s has %d matches, want %d (%v)", query, got, want, err)
		}
	}
	words, err := ix.Words(t.Context(), "ciu*", index.WordOptions{})
	if want := []index.Word{{Word: "ciudad", Key: "ciudad", Count: 3, Documents: 1, DP: 19.0 / 27}}; !reflect.DeepEqual(words, want) || err != nil {
		t.Errorf("the words are %+v (%v)", words, err)
	}
	var marked []string
	check(t, ix.Grep(t.Context(), "=ciudad", index.GrepOptions{Marks: true}, func(line *index.Line) error {
		for _, mark := range line.Marks {
			marked = append(marked, fmt.Sprintf("%d:%s", line.Number, line.Text[mark[0]:mark[1]]))
		}
		return nil
	}))
	if got := strings.Join(marked, " "); got != "1:ciu- 2:dad 2:ciu¬ 3:dad" {
		t.Errorf("grep marks %s", got)
	}
}

func TestCutWordsAtTheEndOfAStretch(t *testing.T) {
	t.Parallel()
	const cut = "biblio-\nteca "
	s := newScenario()
	for _, before := range []int{3, len("biblio-"), len("biblio-\n"), len(cut) - 2} {
		text := strings.Repeat(" ", rejoin.Reach-before) + cut + "y fin"
		s.steps = append(s.steps, func(t *testing.T, w *index.Writer) error { return w.AddText(t.Context(), fmt.Sprint(before), text) })
	}
	got, err := s.store(t, index.Options{}, builder.DefaultLimits()).Count(t.Context(), `"biblioteca y"`, index.QueryOptions{})
	if got != 4 || err != nil {
		t.Errorf("found in %d documents of 4 (%v)", got, err)
	}
}

func TestAStoreSaysWhenItNeedsCompacting(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "s.cts")
	check(t, os.CopyFS(dir, os.DirFS(frozenFolder+"/v1/scdc-spaceless.cts")))
	reason := func() string {
		ix, err := index.Open(dir)
		check(t, err)
		defer func() { check(t, ix.Close()) }()
		reason, err := ix.NeedsCompact()
		check(t, err)
		return reason
	}
	if got := reason(); !strings.Contains(got, "rules for words") {
		t.Errorf("format 1 gives %q", got)
	}
	w, err := index.OpenWriter(dir, index.Options{})
	check(t, err)
	check(t, w.Compact(t.Context()))
	check(t, w.Close())
	if got := reason(); got != "" {
		t.Errorf("a compacted store gives %q", got)
	}
	files, err := store.OpenWriter(dir)
	check(t, err)
	manifest, err := store.ReadManifest(dir)
	check(t, err)
	manifest.Segments[0].Unicode = "9.0.0"
	check(t, files.Commit(*manifest))
	check(t, files.Close())
	if got := reason(); !strings.Contains(got, "Unicode 9.0.0") {
		t.Errorf("other tables give %q", got)
	}
}
