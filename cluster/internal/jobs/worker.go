// Package jobs has the nodes do a writer's work.
//
// The queue is in the writer, which calls each idle node with the next job. So NATS stores
// nothing, any of its servers will do, and a dead writer's jobs vanish with it.
package jobs

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/ctsearch/ctsearch/cluster/internal/bus"
	"github.com/ctsearch/ctsearch/cluster/internal/cache"
	"github.com/ctsearch/ctsearch/cluster/internal/call"
	"github.com/ctsearch/ctsearch/cluster/internal/ledger"
	"github.com/ctsearch/ctsearch/store"
)

// service is not named jobs, since a stream that release 0.2.0 has left in NATS takes that subject.
var service = call.Service[job, outcome]{Name: "work"}

// outcome is what a node hands back.
type outcome struct {
	Result  result
	Failure string
}

type worker struct {
	ledger  *ledger.Ledger
	cache   *cache.Cache
	objects *objects
	dir     string
}

// Work does the jobs for a node until ctx ends, one at a time, since each uses every core. No
// other process may use the folder scratch meanwhile.
func Work(ctx context.Context, b *bus.Bus, l *ledger.Ledger, c *cache.Cache, node, scratch string, trouble func(error)) error {
	w := &worker{ledger: l, cache: c, objects: newObjects(l), dir: filepath.Join(scratch, "job")}
	if err := os.RemoveAll(w.dir); err != nil { // a killed node leaves it
		return err
	}
	turn := make(chan struct{}, 1)
	return service.Serve(ctx, b, node, func(ctx context.Context, j *job) outcome {
		select {
		case <-ctx.Done():
			return outcome{}
		case turn <- struct{}{}:
			defer func() { <-turn }()
		}
		done, err := w.do(ctx, *j)
		if err == nil || ctx.Err() != nil {
			return outcome{Result: done}
		}
		trouble(fmt.Errorf("a job failed: %w", err))
		host, _ := os.Hostname() // it only informs
		return outcome{Failure: fmt.Sprintf("a node on %s: %v", host, err)}
	})
}

func (w *worker) do(ctx context.Context, j job) (result, error) {
	d := &doing{worker: w, ctx: ctx}
	done, err := d.run(j)
	for _, held := range d.held {
		if errors.Is(err, store.ErrDamaged) {
			w.cache.Drop(held.Segment.File.Info()) // the bucket's copy may be sound
		}
		held.Release()
	}
	return done, cmp.Or(err, os.RemoveAll(w.dir))
}
