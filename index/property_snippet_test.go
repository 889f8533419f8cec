package index_test

import (
	"fmt"
	"reflect"
	"testing"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/search/naive"
	"github.com/ctsearch/ctsearch/internal/segment/builder"
)

// A cluster cuts the same documents into other segments than one machine does.
func TestSnippetsDoNotDependOnTheLayout(t *testing.T) {
	t.Parallel()
	s := newScenario()
	writer := naive.NewWriter(s.random, 200)
	for range 3 {
		for range 60 {
			s.add(writer.Text(1+s.random.IntN(900), "\n"))
		}
		s.commit()
	}
	small := builder.DefaultLimits()
	small.SegmentLoad = 20_000
	first := s.store(t, index.Options{}, builder.DefaultLimits())
	others := []*index.Index{
		s.store(t, index.Options{}, small), s.store(t, index.Options{Codec: "tagged", Model: "spaceless"}, small),
		s.store(t, index.Options{Codec: "plain", Model: "segmented"}, builder.DefaultLimits()),
	}
	word := func() string { return oneOf(s.random, "de", "la", "que", "casa", "ca*", "que~1", "stem:cantar", "*") }
	shown := 0
	for range 100 {
		query := fmt.Sprintf(oneOf(s.random, `%s %.0s`, `%s %s`, `%s OR %s`, `"%s %s"`, `%s NEAR/40 %s`, `NOT %s %.0s`), word(), word())
		options := index.SearchOptions{Snippets: s.random.IntN(4), Rank: oneOf(s.random, index.RankBM25, index.RankBest)}
		want, err := first.Search(t.Context(), query, options)
		check(t, err)
		shown += len(want.Hits)
		for i, other := range others {
			got, err := other.Search(t.Context(), query, options)
			if check(t, err); !reflect.DeepEqual(got, want) {
				t.Fatalf("-seed %d, store %d, %s, %+v:\n got %+v\nwant %+v", *propertySeed, i, query, options, got, want)
			}
		}
	}
	if shown < 500 {
		t.Errorf("only %d hits were compared", shown)
	}
}
