// Package cache keeps a node's copies of segments in a folder of bounded size.
package cache

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/gofrs/flock"

	"github.com/ctsearch/ctsearch/cluster/internal/ledger"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/store"
)

const (
	// recent is how long a segment that was asked for is safe from Warm.
	recent = 10 * time.Minute
	// parallelLoads is how many segments are fetched or checked at a time.
	parallelLoads = 4
)

var errClosed = errors.New("the cache is closed")

// Cache holds the segments that were used last. It is safe for concurrent use. It goes
// over its limit only while the segments in use or on their way need more.
type Cache struct {
	dir    string
	limit  int64
	ledger *ledger.Ledger
	lock   *flock.Flock

	ctx    context.Context // ends at Close
	cancel context.CancelFunc
	loads  sync.WaitGroup
	turns  chan struct{}

	mutex sync.Mutex
	items map[string]*item
	bytes int64 // of the items that are counted, dropped or not
}

// item is one copy of a segment.
type item struct {
	key, path string
	info      store.SegmentInfo
	used      time.Time // by Get
	wanted    time.Time // by Get or Warm
	pins      int
	counted   bool // has taken its room
	onDisk    bool

	loaded  chan struct{} // nil for a file of an earlier process; closed once the rest is set
	segment *segment.Segment
	err     error
}

// Entry is a segment that stays open and on disk until Release.
type Entry struct {
	Segment *segment.Segment
	Path    string
	release func()
}

// Release ends the use of the entry. Calling it again does nothing.
func (e *Entry) Release() { e.release() }

// Get returns a segment, fetching it if need be. The fetching goes on if ctx ends.
func (c *Cache) Get(ctx context.Context, info store.SegmentInfo) (*Entry, error) {
	c.mutex.Lock()
	it, err := c.pin(info)
	if err == nil {
		it.used = it.wanted
	}
	c.mutex.Unlock()
	if err != nil {
		return nil, err
	}
	if err := it.wait(ctx); err != nil {
		c.unpin(it)
		return nil, err
	}
	return &Entry{Segment: it.segment, Path: it.path, release: sync.OnceFunc(func() { c.unpin(it) })}, nil
}

// Warm fetches a segment if it fits without evicting any that was asked for recently.
func (c *Cache) Warm(ctx context.Context, info store.SegmentInfo) error {
	c.mutex.Lock()
	if c.items[ledger.Key(info)] == nil && !c.makeRoom(info.Size, recent) {
		c.mutex.Unlock()
		return nil
	}
	it, err := c.pin(info)
	if err == nil {
		c.count(it)
	}
	c.mutex.Unlock()
	if err != nil {
		return err
	}
	defer c.unpin(it)
	return it.wait(ctx)
}

// pin finds or adds an item, and sees that it gets loaded. The mutex is held.
func (c *Cache) pin(info store.SegmentInfo) (*item, error) {
	if c.ctx.Err() != nil {
		return nil, errClosed
	}
	key := ledger.Key(info)
	it := c.items[key]
	if it == nil {
		it = &item{key: key, path: c.newPath(key)}
		c.items[key] = it
	}
	if it.loaded == nil {
		it.info, it.loaded = info, make(chan struct{})
		it.pins++
		c.loads.Go(func() { c.load(it) })
	}
	it.pins++
	it.wanted = time.Now()
	return it, nil
}

func (it *item) wait(ctx context.Context) error {
	select {
	case <-it.loaded:
		return it.err
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (c *Cache) unpin(it *item) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.unpinLocked(it)
}

func (c *Cache) unpinLocked(it *item) {
	if it.pins--; it.pins == 0 && c.items[it.key] != it {
		c.discard(it)
	}
	c.makeRoom(0, 0)
}

// Drop forgets a segment. Its file goes when its last user has released it.
func (c *Cache) Drop(info store.SegmentInfo) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if it := c.items[ledger.Key(info)]; it != nil {
		c.drop(it)
	}
}

// Keep drops every segment whose key is not wanted. wanted must not use the cache.
func (c *Cache) Keep(wanted func(key string) bool) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	for key, it := range c.items {
		if !wanted(key) {
			c.drop(it)
		}
	}
}

// Has reports whether a segment is on disk.
func (c *Cache) Has(info store.SegmentInfo) bool {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	it := c.items[ledger.Key(info)]
	return it != nil && it.onDisk
}

// Usage returns the segments on disk, and the bytes that they and those on their way take.
func (c *Cache) Usage() (segments int, bytes, limit int64) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	for _, it := range c.items {
		if it.onDisk {
			segments++
		}
	}
	return segments, c.bytes, c.limit
}
