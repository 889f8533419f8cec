package jobs

import (
	"context"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/ctsearch/ctsearch/cluster/internal/bus"
)

const (
	tallySubject = "writers"
	tallyLayout  = "%d waiting, %d running"
)

// tally is what a writer says of its jobs to whoever asks.
type tally struct{ waiting, running atomic.Int64 }

func (t *tally) set(waiting, running int) {
	t.waiting.Store(int64(waiting))
	t.running.Store(int64(running))
}

// publish answers until ctx ends.
func (t *tally) publish(ctx context.Context, b *bus.Bus) error {
	stop, err := b.Listen(b.Subject(tallySubject), func(m *nats.Msg) {
		_ = m.Respond(fmt.Appendf(nil, tallyLayout, t.waiting.Load(), t.running.Load())) // it only informs
	})
	if err == nil {
		context.AfterFunc(ctx, stop)
	}
	return err
}

// Count asks the writers how many of their jobs wait for a node, and how many have one.
func Count(ctx context.Context, b *bus.Bus) (waiting, running int, err error) {
	var sum tally
	inbox := b.Conn.NewInbox()
	stop, err := b.Listen(inbox, func(m *nats.Msg) {
		var waiting, running int64
		if _, err := fmt.Sscanf(string(m.Data), tallyLayout, &waiting, &running); err == nil {
			sum.waiting.Add(waiting)
			sum.running.Add(running)
		}
	})
	if err != nil {
		return 0, 0, err
	}
	defer stop()
	if err := b.Conn.PublishRequest(b.Subject(tallySubject), inbox, nil); err != nil {
		return 0, 0, fmt.Errorf("counting the jobs: %w", err)
	}
	select {
	case <-ctx.Done():
	case <-time.After(bus.RollCall):
	}
	return int(sum.waiting.Load()), int(sum.running.Load()), ctx.Err()
}
