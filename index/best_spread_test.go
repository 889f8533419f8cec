package index_test

import (
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/segment/builder"
)

// The place where a word is first in the form typed is favoured, whether or not its segment has another.
func TestABestSnippetDoesNotDependOnOtherSpellings(t *testing.T) {
	var shown []string
	for _, other := range []string{"cancion", "copla"} {
		s := newScenario()
		s.put("a", "canción"+strings.Repeat(" y más", 40)+" canción canción canción", 0)
		s.put("b", other, 0)
		result, err := s.store(t, index.Options{}, builder.DefaultLimits()).Search(t.Context(), "canción", index.SearchOptions{Rank: index.RankBest, Snippets: 1})
		check(t, err)
		shown = append(shown, result.Hits[0].Snippets[0].Text)
	}
	if shown[0] != shown[1] {
		t.Errorf("%q", shown)
	}
}
