package bus

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
)

const (
	heartbeatInterval = 500 * time.Millisecond
	// silence is how long a node may go unheard before it counts as gone.
	silence = 2 * time.Second
	// RollCall is how long a question to all waits for their answers.
	RollCall = 150 * time.Millisecond
)

// Node is what a node says of itself.
type Node struct {
	// ID stays the same over a restart with the same cache folder. It can be part of a subject.
	ID   string `json:"id"`
	Host string `json:"host"`
	// Segments is how many are in its cache.
	Segments   int   `json:"segments"`
	CacheBytes int64 `json:"cache_bytes"`
	CacheLimit int64 `json:"cache_limit"`
}

type heartbeat struct {
	Node
	Leaving bool `json:"leaving,omitempty"`
}

// Announce tells the watchers of a node until ctx ends, then says goodbye and returns nil.
func (b *Bus) Announce(ctx context.Context, describe func() Node) error {
	asked := make(chan struct{}, 1)
	stop, err := b.Listen(b.Subject("presence", "call"), func(*nats.Msg) {
		select {
		case asked <- struct{}{}:
		default:
		}
	})
	if err != nil {
		return err
	}
	defer stop()
	ticker := time.NewTicker(heartbeatInterval)
	defer ticker.Stop()
	for {
		beat := heartbeat{Node: describe(), Leaving: ctx.Err() != nil}
		data, err := json.Marshal(beat)
		if err != nil {
			return err
		}
		if b.Conn.IsConnected() { // a beat that waited for the server would be stale
			_ = b.Conn.Publish(b.Subject("presence", "beat"), data) // the next one makes up for it
		}
		if beat.Leaving {
			return nil
		}
		select {
		case <-ctx.Done():
		case <-ticker.C:
		case <-asked:
		}
	}
}

// Roster knows which nodes are alive. It is safe for concurrent use.
type Roster struct {
	mu    sync.Mutex
	heard []sighting // sorted by ID
}

type sighting struct {
	node Node
	at   time.Time
}

// Watch keeps a roster until ctx ends. It returns once the nodes have had a moment to answer.
func (b *Bus) Watch(ctx context.Context) (*Roster, error) {
	r := new(Roster)
	stop, err := b.Listen(b.Subject("presence", "beat"), func(m *nats.Msg) {
		var beat heartbeat
		if json.Unmarshal(m.Data, &beat) == nil && beat.ID != "" {
			r.hear(beat, time.Now())
		}
	})
	if err == nil {
		context.AfterFunc(ctx, stop)
		err = b.Conn.Publish(b.Subject("presence", "call"), nil)
	}
	if err != nil {
		return nil, fmt.Errorf("watching the nodes: %w", err)
	}
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case <-time.After(RollCall):
		return r, nil
	}
}

func (r *Roster) hear(beat heartbeat, now time.Time) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.heard = slices.DeleteFunc(r.heard, func(s sighting) bool { return s.node.ID == beat.ID || now.Sub(s.at) > silence })
	if !beat.Leaving {
		at, _ := slices.BinarySearchFunc(r.heard, beat.ID, func(s sighting, id string) int { return cmp.Compare(s.node.ID, id) })
		r.heard = slices.Insert(r.heard, at, sighting{beat.Node, now})
	}
}

// Nodes returns those heard of lately, sorted by ID.
func (r *Roster) Nodes() []Node { return r.nodesAt(time.Now()) }

func (r *Roster) nodesAt(now time.Time) []Node {
	r.mu.Lock()
	defer r.mu.Unlock()
	nodes := make([]Node, 0, len(r.heard))
	for _, s := range r.heard {
		if now.Sub(s.at) <= silence {
			nodes = append(nodes, s.node)
		}
	}
	return nodes
}
