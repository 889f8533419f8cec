package web

import (
	"context"

	"github.com/ctsearch/ctsearch/index"
)

type statisticsRequest struct {
	Sizes bool `option:"sizes" help:"leave out the fields from symbols on, which take a reading of the whole text"`
}

type statistics struct {
	index.Stats
	*index.TextStats
}

func (s *server) statistics(ctx context.Context, p *parameters, r *statisticsRequest) (any, error) {
	sizes, err := p.index.Stats(ctx)
	if err != nil {
		return nil, err
	}
	all := statistics{Stats: *sizes}
	switch {
	case r.Sizes:
	case p.index != s.index:
		all.TextStats, err = p.index.TextStats(ctx)
	default:
		all.TextStats, err = s.textStats.get(ctx, s.commits.Load(), s.index.TextStats)
	}
	return all, err
}
