package search

import (
	"context"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/ctsearch/ctsearch/cluster/internal/bus"
	"github.com/ctsearch/ctsearch/cluster/internal/cache"
	"github.com/ctsearch/ctsearch/cluster/internal/ledger"
)

// Serve answers the calls to a node, and keeps its share of the segments in the cache,
// until ctx ends. trouble hears of the failures that it outlives.
func Serve(ctx context.Context, b *bus.Bus, l *ledger.Ledger, c *cache.Cache, roster *bus.Roster, node string, trouble func(error)) error {
	s := newSearcher(c, trouble)
	duties, ctx := errgroup.WithContext(ctx)
	duties.Go(func() error {
		return service().Serve(ctx, b, node, func(ctx context.Context, r *request) []answer {
			if r.Brief == nil {
				s.end(r.Search)
				return nil
			}
			return s.answerAll(ctx, r)
		})
	})
	duties.Go(func() error {
		(&warmer{ledger: l, cache: c, roster: roster, node: node, trouble: trouble}).run(ctx)
		return nil
	})
	for ticks := time.Tick(time.Second); ctx.Err() == nil; s.forgetIdle() {
		select {
		case <-ctx.Done():
		case <-ticks:
		}
	}
	return duties.Wait()
}
