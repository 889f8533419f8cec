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
	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/remote"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/store"
)

// service is not named jobs, since a stream that release 0.2.0 has left in NATS takes that subject.
var service = call.Service[remote.Job, outcome]{Name: "work"}

// outcome is what a node hands back.
type outcome struct {
	Result  remote.Result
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
	return service.Serve(ctx, b, node, func(ctx context.Context, job *remote.Job) outcome {
		select {
		case <-ctx.Done():
			return outcome{}
		case turn <- struct{}{}:
			defer func() { <-turn }()
		}
		result, err := w.do(ctx, *job)
		if err == nil || ctx.Err() != nil {
			return outcome{Result: result}
		}
		trouble(fmt.Errorf("a job failed: %w", err))
		host, _ := os.Hostname() // it only informs
		return outcome{Failure: fmt.Sprintf("a node on %s: %v", host, err)}
	})
}

func (w *worker) do(ctx context.Context, job remote.Job) (remote.Result, error) {
	n := &node{objects: w.objects, worker: w}
	result, err := index.DoClusterJob(ctx, w.dir, n, job)
	for _, held := range n.held {
		if errors.Is(err, store.ErrDamaged) {
			w.cache.Drop(held.Segment.File.Info()) // the bucket's copy may be sound
		}
		held.Release()
	}
	return result, cmp.Or(err, os.RemoveAll(w.dir))
}

// node is the remote.Node of one job.
type node struct {
	*objects
	worker *worker
	held   []*cache.Entry
}

func (n *node) Hold(ctx context.Context, info store.SegmentInfo) (*segment.Segment, error) {
	entry, err := n.worker.cache.Get(ctx, info)
	if err != nil {
		return nil, err
	}
	n.held = append(n.held, entry)
	return entry.Segment, nil
}

func (n *node) Upload(ctx context.Context, path string, info store.SegmentInfo) error {
	return n.worker.ledger.Upload(ctx, path, info)
}
