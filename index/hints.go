package index

import (
	"context"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/cql"
	"github.com/ctsearch/ctsearch/internal/search/query"
)

// Hint says that a query may not mean what its author thinks.
type Hint struct {
	// Kind names the habit.
	Kind string `json:"kind"`
	// Message is one line of English.
	Message string `json:"message"`
	// Query, unless empty, is what to type instead. It follows all the hints at once.
	Query string `json:"query,omitempty"`
	// Options are those to try the query with, by their names in the API.
	Options map[string]string `json:"options,omitempty"`
	// Code names the message in every release and language, and Args has its details.
	Code string            `json:"code"`
	Args map[string]string `json:"args,omitempty"`
}

// Hints looks in a query for the syntax of other tools, such as mar|cielo, and for
// words that are far more frequent with ñ, frequent in an older spelling, or only in a field. In CQL it
// looks for values that no token has.
// A query that cannot be run is no error here, since it may be the one most in need of a hint.
func (ix *Index) Hints(ctx context.Context, text string, options QueryOptions) (hints []Hint, err error) {
	err = ix.root().read(ctx, func(s *snapshot) {
		guard.Alive(ctx)
		guard.Must(options.Validate())
		reading := options.reading()
		reading.FieldNames, reading.RegionNames = s.FieldNames, s.RegionNames
		for _, hint := range query.Hints(text, reading, hintStore{ctx, ix.filtersAnd(options.Where), s}) {
			hints = append(hints, Hint(hint))
		}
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

func (h hintStore) AbsentValues(q *cql.Query) []query.AbsentValue {
	search := h.Survey(h.ctx)
	absent := search.AbsentValues(q)
	search.Release()
	return absent
}

func (h hintStore) Frequencies(folded []string) []int {
	search := h.Survey(h.ctx, h.where...)
	counts := make([]int, len(folded)) // an empty store has no segment to give them
	copy(counts, search.Frequencies(folded))
	search.Release()
	return counts
}

func (h hintStore) Missed(words []query.Word) []map[string]int {
	search := h.Survey(h.ctx, h.where...)
	missed := search.Missed(words)
	search.Release()
	return missed
}
