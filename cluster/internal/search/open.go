package search

import (
	"context"
	"crypto/sha256"
	"sync"
	"time"

	"github.com/ctsearch/ctsearch/cluster/internal/bus"
	"github.com/ctsearch/ctsearch/cluster/internal/call"
	"github.com/ctsearch/ctsearch/cluster/internal/ledger"
	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/door"
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/store"
)

// Open returns an index of the bucket's last commit, which the nodes search. It keeps the
// outlines in dir, and works until ctx ends.
func Open(ctx context.Context, b *bus.Bus, l *ledger.Ledger, roster *bus.Roster, dir string) (*index.Index, error) {
	client, err := service().Dial(ctx, b)
	if err != nil {
		return nil, err
	}
	ix, err := door.OpenIndex(l.String(), &cluster{Outlines: l.Outlines(ctx, dir), client: client, roster: roster})
	return ix.(*index.Index), err
}

// cluster is the nodes as an index sees them.
type cluster struct {
	*ledger.Outlines
	client   call.Client[request, []answer]
	roster   *bus.Roster
	suspects sync.Map // of the time.Time at which a call failed, by node
}

// suspicion is how long a node that did not answer is asked only as a last resort. By then
// the roster has dropped it, unless it is back.
const suspicion = 2 * time.Second

func (c *cluster) isSuspect(node string) bool {
	since, found := c.suspects.Load(node)
	if found && time.Since(since.(time.Time)) > suspicion {
		c.suspects.CompareAndDelete(node, since)
		return false
	}
	return found
}

func (c *cluster) Open(info store.SegmentInfo) (*segment.Segment, error) {
	outline, err := c.Outlines.Open(info)
	if err != nil {
		return nil, &unreachable{[]uint64{info.Number}, "the bucket did not give the outline", err}
	}
	return outline, nil
}

func (c *cluster) Holding(segments []store.SegmentInfo) eval.Remote {
	held := &commit{cluster: c, segments: segments, deletions: make([][16]byte, len(segments))}
	for i, info := range segments {
		held.deletions[i] = hashOf(info.Deleted)
	}
	return held
}

func hashOf(deleted []byte) [16]byte {
	sum := sha256.Sum256(deleted)
	return [16]byte(sum[:])
}

// commit is the segments of one commit, on the nodes.
type commit struct {
	*cluster
	segments  []store.SegmentInfo
	deletions [][16]byte

	mutex     sync.Mutex
	placement placement
}

func (c *commit) Begin() eval.Session {
	return &session{commit: c, name: c.client.NewName(), asked: make(map[string]bool)}
}

// places returns the order of the live nodes for each segment.
func (c *commit) places() [][]string {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.placement.of(c.segments, c.roster.Nodes())
}
