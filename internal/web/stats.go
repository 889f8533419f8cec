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
	switch all.Stats, err = p.index.Stats(ctx); {
	case err != nil || sizesOnly:
	case p.index != s.index:
		all.TextStats, err = p.index.TextStats(ctx)
	default:
		all.TextStats, err = s.textStats.get(ctx, s.commits.Load(), s.index.TextStats)
	}
	return all, err
}
