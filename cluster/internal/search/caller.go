package search

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/ctsearch/ctsearch/cluster/internal/bus"
	"github.com/ctsearch/ctsearch/cluster/internal/wire"
)

// suspicion is how long a node that did not answer is asked only as a last resort. By then
// the roster has dropped it, unless it is back.
const suspicion = 2 * time.Second

var (
	errGone   = errors.New("it is not connected")
	errSilent = fmt.Errorf("it was silent for %v", silence)
)

// caller makes calls to nodes. It is safe for concurrent use.
type caller struct {
	bus      *bus.Bus
	inbox    string
	serial   atomic.Uint64
	calls    sync.Map // of *outgoing, by reply subject
	suspects sync.Map // of the time.Time of the failure, by node
}

// outgoing is a call that waits for its reply.
type outgoing struct {
	reply assembly
	heard atomic.Bool
	done  chan error
}

// newCaller listens for replies until ctx ends.
func newCaller(ctx context.Context, b *bus.Bus) (*caller, error) {
	c := &caller{bus: b, inbox: b.Conn.NewInbox()}
	stop, err := subscribe(b.Conn, c.inbox+".*", c.receive)
	if err != nil {
		return nil, fmt.Errorf("listening for the nodes' answers: %w", err)
	}
	context.AfterFunc(ctx, stop)
	return c, nil
}

// newName returns a subject that no other call or search has, on any machine.
func (c *caller) newName() string { return c.inbox + "." + strconv.FormatUint(c.serial.Add(1), 36) }

func (c *caller) receive(m *nats.Msg) {
	waiting, found := c.calls.Load(m.Subject)
	if !found {
		return
	}
	call, whole, err := waiting.(*outgoing), false, error(nil)
	switch call.heard.Store(true); {
	case len(m.Data) == 0: // the server says so of a subject without subscribers
		err = errGone
	case m.Data[0] != frameAlive:
		whole, err = call.reply.add(m.Data)
	}
	if whole || err != nil {
		c.calls.Delete(m.Subject)
		call.done <- err
	}
}

// call returns a node's answers to a request's tasks.
func (c *caller) call(ctx context.Context, node string, r request) ([]answer, error) {
	if deadline, ok := ctx.Deadline(); ok {
		r.Limit = max(time.Until(deadline), 0) + silence // so that the caller's ends first
	}
	data, err := wire.Append(version(), r)
	if err != nil {
		return nil, err
	}
	var got reply
	if data, err = c.exchange(ctx, node, data); err == nil {
		err = wire.Decode(data, &got)
	}
	if err == nil && len(got.Answers) != len(r.Tasks) {
		err = errors.New("it refused: " + got.Refusal)
	}
	if err != nil && ctx.Err() == nil {
		c.suspects.Store(node, time.Now())
	}
	return got.Answers, err
}

func (c *caller) exchange(ctx context.Context, node string, data []byte) ([]byte, error) {
	if !c.bus.Conn.IsConnected() {
		return nil, errors.New("NATS is out of reach")
	}
	name, call := c.newName(), &outgoing{done: make(chan error, 1)}
	c.calls.Store(name, call)
	defer c.calls.Delete(name)
	if err := sendPieces(c.bus.Conn, c.bus.Subject("search", node), name, data); err != nil {
		return nil, err
	}
	// Counting pulses, and not time, keeps a pause of this process from being blamed on the node.
	pulses := time.NewTicker(pulse)
	defer pulses.Stop()
	for missed := 0; missed < int(silence/pulse); {
		select {
		case err := <-call.done:
			return call.reply.data, err
		case <-ctx.Done():
			c.tell(node, name, []byte{frameCancel})
			return nil, ctx.Err()
		case <-pulses.C:
			if missed++; call.heard.Swap(false) {
				missed = 0
			}
		}
	}
	c.tell(node, name, []byte{frameCancel})
	return nil, errSilent
}

// tell sends a frame that only frees a node's memory or time early, and so may be lost.
func (c *caller) tell(node, call string, frame []byte) {
	_ = c.bus.Conn.PublishMsg(&nats.Msg{Subject: c.bus.Subject("search", node), Reply: call, Data: frame})
}

func (c *caller) isSuspect(node string) bool {
	since, found := c.suspects.Load(node)
	if found && time.Since(since.(time.Time)) > suspicion {
		c.suspects.CompareAndDelete(node, since)
		return false
	}
	return found
}
