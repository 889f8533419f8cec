package web

import (
	"context"

	"github.com/ctsearch/ctsearch/index"
)

func (s *server) statistics(ctx context.Context, p *parameters) (_ any, err error) {
	var all struct {
		*index.Stats
		*index.TextStats
	}
	sizesOnly := p.flag("sizes")
	if p.err != nil {
		return nil, p.err
	}
	if all.Stats, err = s.index.Stats(ctx); err == nil && !sizesOnly {
		all.TextStats, err = s.textStats.get(ctx, s.commits.Load(), s.index.TextStats)
	}
	return all, err
}
