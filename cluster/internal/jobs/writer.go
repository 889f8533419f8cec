package jobs

import (
	"context"
	"errors"
	"fmt"
	"os"
	"sync"
	"time"

	"github.com/ctsearch/ctsearch/cluster/internal/bus"
	"github.com/ctsearch/ctsearch/cluster/internal/call"
	"github.com/ctsearch/ctsearch/cluster/internal/ledger"
	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/remote"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/store"
)

const (
	// sweepGrace is how long a search may go on with a commit that has been replaced.
	sweepGrace = 15 * time.Minute
	// longestSweep keeps a slow bucket from holding up a writer that has committed.
	longestSweep = 30 * time.Second

	// The bytes of input for a job: the least that is worth one, what makes a segment that is
	// too large to be merged, and what makes a full one.
	leastShare, largeShare, fullShare = 2 << 20, 96 << 20, 300 << 20
	// unmerged is how many smaller segments of like size a store leaves as they are.
	unmerged = 3
)

// ErrOvertaken is the error of a Writer's Commit if another writer has committed since it
// was opened. Nothing has changed then, and a new Writer can do the same again.
var ErrOvertaken = remote.ErrOvertaken

// OpenWriter returns a Writer on the last commit, whose work is done by the nodes. It keeps
// outlines in dir, and can be used until ctx ends. trouble hears of the failures that it outlives.
func OpenWriter(ctx context.Context, b *bus.Bus, l *ledger.Ledger, dir string, options index.Options, trouble func(error)) (*index.Writer, error) {
	return openWriter(ctx, b, l, dir, options, trouble, share)
}

func openWriter(ctx context.Context, b *bus.Bus, l *ledger.Ledger, dir string, options index.Options, trouble func(error), share func(total, nodes int64) int64) (*index.Writer, error) {
	base, err := l.Read(ctx)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithCancel(ctx)
	c := &cluster{objects: newObjects(l), bus: b, ledger: l, outlines: l.Outlines(ctx, dir), base: base, share: share, trouble: trouble, cancel: cancel}
	if c.client, err = service.Dial(ctx, b); err == nil {
		err = c.tally.publish(ctx, b)
	}
	if err != nil {
		cancel()
		return nil, err
	}
	c.roster = sync.OnceValues(func() (*bus.Roster, error) { return b.Watch(ctx) })
	go c.roster() //nolint:errcheck // the nodes take a moment to answer, and Run gets the error
	c.outlines.Prefetch(base.Manifest)
	return index.OpenClusterWriter(l.String(), c, options)
}

// share gives each node the same number of jobs, each as large as may be. It leaves nodes idle
// sooner than make segments that would have to be merged at once.
func share(total, nodes int64) int64 {
	rounds := (total + nodes*fullShare - 1) / (nodes * fullShare)
	jobs := max(min(rounds*nodes, max(total/largeShare, unmerged), total/leastShare), 1)
	return (total + jobs - 1) / jobs
}

// cluster is the remote.Cluster of one Writer.
type cluster struct {
	*objects
	bus      *bus.Bus
	client   call.Client[remote.Job, outcome]
	tally    tally
	ledger   *ledger.Ledger
	outlines *ledger.Outlines
	base     *ledger.Commit
	roster   func() (*bus.Roster, error)
	share    func(total, nodes int64) int64
	trouble  func(error)
	cancel   context.CancelFunc
}

func (c *cluster) Manifest() (*store.Manifest, error) { return c.base.Manifest, nil }

func (c *cluster) Open(info store.SegmentInfo) (*segment.Segment, error) {
	return c.outlines.Open(info)
}

func (c *cluster) Commit(ctx context.Context, next store.Manifest) error {
	committed, err := c.ledger.Commit(ctx, c.base, next)
	if errors.Is(err, ledger.ErrConflict) {
		return overtaken{c.ledger.String()}
	}
	if err != nil {
		return err
	}
	c.base = committed
	ctx, cancel := context.WithTimeout(ctx, longestSweep)
	defer cancel()
	if err := c.ledger.Sweep(ctx, sweepGrace); err != nil && ctx.Err() == nil { // the next commit sweeps again
		c.trouble(fmt.Errorf("committed, but could not clear up: %w", err))
	}
	return nil
}

// overtaken is both ErrOvertaken and ledger.ErrConflict.
type overtaken struct{ location string }

func (o overtaken) Error() string {
	return fmt.Sprintf("%s: %v, so nothing of this run was committed; run it again", o.location, ErrOvertaken)
}

func (overtaken) Unwrap() []error { return []error{ErrOvertaken, ledger.ErrConflict} }

func (c *cluster) Share(total int64) int64 {
	nodes := 1
	if roster, err := c.roster(); err == nil {
		nodes = max(len(roster.Nodes()), 1)
	}
	return c.share(total, int64(nodes))
}

func (c *cluster) Run(ctx context.Context, jobs []remote.Job, done func(int)) ([]remote.Result, error) {
	roster, err := c.roster()
	if err != nil {
		return nil, err
	}
	results, made := make([]remote.Result, len(jobs)), new(store.Manifest)
	d := &dispatch{bus: c.bus, client: c.client, roster: roster, tally: &c.tally}
	err = d.run(ctx, jobs, func(job int, result remote.Result) {
		if results[job], made.Segments = result, append(made.Segments, result.Segments...); done != nil {
			done(job)
		}
	})
	if err != nil {
		return nil, err
	}
	c.outlines.Prefetch(made)
	return results, nil
}

func (c *cluster) Owns(dir string) bool {
	own, ownErr := os.Stat(c.ledger.String())
	other, err := os.Stat(dir)
	return ownErr == nil && err == nil && os.SameFile(own, other)
}

func (c *cluster) Close() error {
	c.cancel()
	return nil
}
