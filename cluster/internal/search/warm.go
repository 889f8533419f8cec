package search

import (
	"context"
	"fmt"
	"maps"
	"time"

	"github.com/ctsearch/ctsearch/cluster/internal/bus"
	"github.com/ctsearch/ctsearch/cluster/internal/cache"
	"github.com/ctsearch/ctsearch/cluster/internal/ledger"
)

const (
	warmInterval = time.Second
	// retiredStay is how long a segment stays in the cache for the searches of older commits.
	retiredStay = time.Minute
)

// warmer follows the commits and the nodes, and fetches a node's segments before they are asked for.
type warmer struct {
	ledger  *ledger.Ledger
	cache   *cache.Cache
	roster  *bus.Roster
	node    string
	trouble func(error)

	commit    *ledger.Commit
	placement placement
	listed    map[string]time.Time // when each key was last seen in a commit
}

func (w *warmer) run(ctx context.Context) {
	w.listed = make(map[string]time.Time)
	ticker := time.NewTicker(warmInterval)
	defer ticker.Stop()
	for failing := false; ctx.Err() == nil; {
		err := w.warm(ctx)
		if err != nil && !failing && ctx.Err() == nil {
			w.trouble(fmt.Errorf("filling the cache: %w", err))
		}
		failing = err != nil
		select {
		case <-ctx.Done():
		case <-ticker.C:
		}
	}
}

// warm fetches first the segments that the node searches, and then those that it stands by for.
func (w *warmer) warm(ctx context.Context) (failure error) {
	commit, err := w.ledger.Read(ctx)
	if err != nil {
		return err
	}
	if commit != w.commit {
		w.commit, w.placement = commit, placement{}
	}
	segments, now := commit.Manifest.Segments, time.Now()
	for _, info := range segments {
		w.listed[ledger.Key(info)] = now
	}
	maps.DeleteFunc(w.listed, func(_ string, seen time.Time) bool { return now.Sub(seen) > retiredStay })
	w.cache.Keep(func(key string) bool { return !w.listed[key].IsZero() })
	places := w.placement.of(segments, w.roster.Nodes())
	for rank := range Copies {
		for i, nodes := range places {
			if rank < len(nodes) && nodes[rank] == w.node && ctx.Err() == nil && !w.cache.Has(segments[i]) {
				if err := w.cache.Warm(ctx, segments[i]); err != nil {
					failure = err // one bad object must not keep the rest out
				}
			}
		}
	}
	return failure
}
