package index_test

import (
	"fmt"
	"reflect"
	"testing"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/search/naive"
	"github.com/ctsearch/ctsearch/internal/segment/builder"
)

// Few words make thousands of documents candidates, with many equal scores.
func TestPrunedHitsEqualExhaustiveOnes(t *testing.T) {
	t.Parallel()
	s := newScenario()
	writer := naive.NewWriter(s.random, 0)
	for _, longest := range []int{30, 120} {
		for range 2000 {
			s.add(writer.Text(1+s.random.IntN(longest), "\n"))
		}
		s.commit()
	}
	s.change(40, writer)
	limits := builder.DefaultLimits()
	limits.LongDocument = 150
	word := func() string {
		return oneOf(s.random, "de", "de", "la", "la", "que", "el", "en", "y", "=de", "l*", "ca*", "que~1", "stem:cantar", "*")
	}
	codings := []index.Options{{}, {Codec: "plain", Model: "segmented"}}
	if testing.Short() {
		codings = codings[:1] // the other is several times slower
	}
	for _, options := range codings {
		ix, pruned := s.store(t, options, limits), 0
		for range 150 {
			query := fmt.Sprintf(oneOf(s.random,
				`"%s %s" %.0s`, `"%s %s %s"`, `%s NEAR/1 %s %.0s`, `%s NEAR/20 %s %.0s`, `"%s %s" NEAR/3 %s`, `(%s OR %s) NEAR/2 %s`, `%s NEAR/2 %s NEAR/4 %s`,
			), word(), word(), word())
			page := index.SearchOptions{Limit: oneOf(s.random, 1, 10, 10, 300), Offset: oneOf(s.random, 0, 0, 7), Matches: true, InexactTotal: true}
			page.Where = oneOf(s.random, "", "", "NOT path:a/*")
			got, err := ix.Search(t.Context(), query, page)
			check(t, err)
			page.InexactTotal = false
			want, err := ix.Search(t.Context(), query, page)
			check(t, err)
			if !want.TotalExact || !reflect.DeepEqual(got.Hits, want.Hits) {
				t.Fatalf("-seed %d, %s, %+v:\n got %+v\nwant %+v", *propertySeed, query, page, got, want)
			}
			if got.Total > want.Total || got.Total < min(want.Total, page.Offset+page.Limit) || got.TotalExact && got.Total != want.Total {
				t.Fatalf("%s has %d documents, and not %d (exact: %v)", query, want.Total, got.Total, got.TotalExact)
			}
			if got.Total < want.Total {
				pruned++
			}
		}
		if pruned < 30 {
			t.Errorf("only %d searches left documents unread", pruned)
		}
	}
}
