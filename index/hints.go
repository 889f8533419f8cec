package index

import (
	"context"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/query"
)

// Hint says that a query may not mean what its author thinks. Its fields are the
// Kind of habit, a Message in English, and, unless empty, the Query to type instead.
type Hint = query.Hint

// Hints looks in a query for the syntax of other tools, such as mar|cielo, and for
// words that are far more frequent with ñ. A query that cannot be run is no error
// here, since it may be the one most in need of a hint.
func (ix *Index) Hints(ctx context.Context, text string, options QueryOptions) (hints []Hint, err error) {
	err = ix.root().read(ctx, func(s *snapshot) {
		guard.Alive(ctx)
		guard.Must(options.Validate())
		reading := options.reading()
		reading.FieldNames, reading.RegionNames = s.FieldNames, s.RegionNames
		hints = query.Hints(text, reading, hintStore{ctx, ix.filtersAnd(options.Where), s})
	})
	return hints, err
}

// hintStore answers what hints ask, under the caller's guard.
type hintStore struct {
	ctx   context.Context
	where []string
	*snapshot
}

func (h hintStore) Finds(text string) bool {
	if _, err := new(query.Parser).Parse(text, query.Options{FieldNames: h.FieldNames}); err != nil {
		return false
	}
	search := h.search(h.ctx, text, QueryOptions{}, h.where)
	count := search.Count()
	search.Release()
	return count > 0
}

func (h hintStore) Frequencies(folded []string) []int {
	search := h.Survey(h.ctx, h.where...)
	counts := make([]int, len(folded)) // an empty store has no segment to give them
	copy(counts, search.Frequencies(folded))
	search.Release()
	return counts
}
