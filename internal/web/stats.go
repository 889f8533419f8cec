package web

import (
	"context"
	"sync/atomic"

	"github.com/ctsearch/ctsearch/index"
)

// statsCache keeps the figures that take a reading of the whole text, until the
// next commit.
type statsCache struct {
	commit atomic.Int64  // counts the commits seen
	turn   chan struct{} // guards the rest, and can be waited for with a deadline

	takenAt int64
	text    *index.TextStats
}

func (c *statsCache) get(ctx context.Context, ix *index.Index) (_ *index.TextStats, err error) {
	select {
	case c.turn <- struct{}{}:
		defer func() { <-c.turn }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	if commit := c.commit.Load(); c.text == nil || c.takenAt != commit {
		c.text, err = ix.TextStats(ctx)
		c.takenAt = commit
	}
	return c.text, err
}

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
		all.TextStats, err = s.stats.get(ctx, s.index)
	}
	return all, err
}
