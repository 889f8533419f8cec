package index

import (
	"github.com/ctsearch/ctsearch/internal/base/option"
	"github.com/ctsearch/ctsearch/internal/search/eval"
)

// Ranking is a way to score the documents that match. It never changes which do.
type Ranking string

const (
	// RankBM25 scores by how often the terms occur. It is the default.
	RankBM25 Ranking = "bm25"
	// RankBest also favours documents with the words together, in the form typed, or
	// in the title. It reads some of the text, and so takes longer.
	RankBest Ranking = "best"
)

// Validate returns an error unless r is a known ranking, or empty for the default.
func (r Ranking) Validate() error { return option.Check(&SearchOptions{Rank: r}) }

func (r Ranking) top(s *eval.Search, limit int) (hits []eval.Hit, total int) {
	if r == RankBest {
		return s.TopFavoured(limit)
	}
	return s.Top(limit)
}
