package search

import (
	"context"
	"crypto/sha256"
	"sync"

	"github.com/ctsearch/ctsearch/cluster/internal/bus"
	"github.com/ctsearch/ctsearch/cluster/internal/ledger"
	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/store"
)

// Open returns an index of the bucket's last commit, which the nodes search. It keeps the
// outlines in dir, and works until ctx ends.
func Open(ctx context.Context, b *bus.Bus, l *ledger.Ledger, roster *bus.Roster, dir string) (*index.Index, error) {
	caller, err := newCaller(ctx, b)
	if err != nil {
		return nil, err
	}
	return index.OpenOnNodes(l.String(), &cluster{l.Outlines(ctx, dir), caller, roster})
}

// cluster is the nodes as an index sees them.
type cluster struct {
	*ledger.Outlines
	*caller
	roster *bus.Roster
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
	return &session{commit: c, name: c.newName(), asked: make(map[string]bool)}
}

// places returns the order of the live nodes for each segment.
func (c *commit) places() [][]string {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.placement.of(c.segments, c.roster.Nodes())
}
