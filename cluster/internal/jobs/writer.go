package jobs

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/ctsearch/ctsearch/cluster/internal/bus"
	"github.com/ctsearch/ctsearch/cluster/internal/call"
	"github.com/ctsearch/ctsearch/cluster/internal/ledger"
	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/door"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/input"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/builder"
	"github.com/ctsearch/ctsearch/internal/segment/doctable"
	"github.com/ctsearch/ctsearch/internal/write"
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
var ErrOvertaken = write.ErrOvertaken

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
	go c.roster() //nolint:errcheck // the nodes take a moment to answer, and run gets the error
	c.outlines.Prefetch(base.Manifest)
	c.nextSegment = max(base.Manifest.NextSegment, 1)
	w, err := write.Open(c, base.Manifest, write.Options(options))
	if err != nil {
		return nil, err
	}
	return door.Writer(w).(*index.Writer), nil
}

// share gives each node the same number of jobs, each as large as may be. It leaves nodes idle
// sooner than make segments that would have to be merged at once.
func share(total, nodes int64) int64 {
	rounds := (total + nodes*fullShare - 1) / (nodes * fullShare)
	jobs := max(min(rounds*nodes, max(total/largeShare, unmerged), total/leastShare), 1)
	return (total + jobs - 1) / jobs
}

// cluster is the backend of one Writer.
type cluster struct {
	objects  *objects
	bus      *bus.Bus
	client   call.Client[job, outcome]
	tally    tally
	ledger   *ledger.Ledger
	outlines *ledger.Outlines
	base     *ledger.Commit
	roster   func() (*bus.Roster, error)
	share    func(total, nodes int64) int64
	trouble  func(error)
	cancel   context.CancelFunc

	config      *builder.Config
	built       []store.SegmentInfo // since the last Finish
	nextSegment uint64
}

func (c *cluster) Manifest() (*store.Manifest, error) { return c.base.Manifest, nil }

func (c *cluster) Open(info store.SegmentInfo) (*segment.Segment, error) {
	return c.outlines.Open(info)
}

func (c *cluster) Commit(ctx context.Context, next store.Manifest) error {
	next.NextSegment = c.nextSegment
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

// shareOf returns how many bytes of an input of that size each job should have.
func (c *cluster) shareOf(total int64) int64 {
	nodes := 1
	if roster, err := c.roster(); err == nil {
		nodes = max(len(roster.Nodes()), 1)
	}
	return c.share(total, int64(nodes))
}

// run has the nodes do some jobs, and numbers the segments that they make. It tells done,
// which may be nil, the number of each job as it ends.
func (c *cluster) run(ctx context.Context, jobs []job, done func(int)) []result {
	if len(jobs) == 0 {
		return nil
	}
	roster, err := c.roster()
	guard.Must(err)
	for i := range jobs {
		jobs[i].Codec, jobs[i].Model = c.config.Codec.String(), string(c.config.Model)
	}
	results, made := make([]result, len(jobs)), new(store.Manifest)
	d := &dispatch{bus: c.bus, client: c.client, roster: roster, tally: &c.tally}
	guard.Must(d.run(ctx, jobs, func(number int, r result) {
		if results[number], made.Segments = r, append(made.Segments, r.Segments...); done != nil {
			done(number)
		}
	}))
	c.outlines.Prefetch(made)
	for _, r := range results {
		for i := range r.Segments {
			r.Segments[i].Number = c.nextSegment
			c.nextSegment++
		}
	}
	return results
}

func (c *cluster) Configure(config *builder.Config) { c.config = config }
func (c *cluster) NeedsCommit() bool                { return false }

func (c *cluster) Add(context.Context, *doctable.Record, []byte, io.Reader) error {
	return errors.New("a cluster takes documents only from files")
}

func (c *cluster) Finish(context.Context) (built []store.SegmentInfo) {
	built, c.built = c.built, nil
	return built
}

func (c *cluster) Where() write.Whereabouts {
	where := write.Whereabouts{Name: c.ledger.String(), Objects: c.objects}
	if !input.IsObject(where.Name) {
		where.Folder, where.Owns = where.Name, c.owns
	}
	return where
}

func (c *cluster) owns(dir string) bool {
	own, ownErr := os.Stat(c.ledger.String())
	other, err := os.Stat(dir)
	return ownErr == nil && err == nil && os.SameFile(own, other)
}

func (c *cluster) Close() error {
	c.cancel()
	return nil
}
