package call

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/ctsearch/ctsearch/cluster/internal/bus"
	"github.com/ctsearch/ctsearch/cluster/internal/wire"
	"github.com/ctsearch/ctsearch/internal/base/crc"
)

// ErrForbidden means that NATS does not let this user make the call, to any node.
var ErrForbidden = nats.ErrPermissionViolation

// Client calls one service on any node. It is safe for concurrent use.
type Client[Request, Reply any] struct{ *line }

// line is the part of a Client that knows no types.
type line struct {
	bus                     *bus.Bus
	service, version, inbox string
	serial                  atomic.Uint64
	waiting                 sync.Map // of the chan []byte for a receipt, by its subject
	pacer
}

// Dial returns a client that works until ctx ends.
func (s Service[Request, Reply]) Dial(ctx context.Context, b *bus.Bus) (Client[Request, Reply], error) {
	l := &line{bus: b, service: s.Name, version: s.version(b), inbox: b.Conn.NewInbox(), pacer: pacer{turns: make(chan struct{}, window)}}
	stop, err := b.Listen(l.inbox+".*", func(m *nats.Msg) {
		if waiting, found := l.waiting.LoadAndDelete(m.Subject); found {
			waiting.(chan []byte) <- m.Data
		}
	})
	if err == nil {
		context.AfterFunc(ctx, stop)
	}
	return Client[Request, Reply]{l}, err
}

// NewName returns a name that no other has, on any machine.
func (l *line) NewName() string { return l.inbox + "." + strconv.FormatUint(l.serial.Add(1), 36) }

// Call returns a node's reply. The node may work for any time, but not be silent for longer than patience.
func (c Client[Request, Reply]) Call(ctx context.Context, node string, request Request, patience time.Duration) (reply Reply, err error) {
	data, err := encode(request)
	if err != nil {
		return reply, err
	}
	t := c.open(node, patience)
	defer t.tell(frame{Verb: drop})
	if data, err = t.carry(ctx, data); err == nil {
		err = wire.Decode(data, &reply)
	}
	return reply, err
}

// Tell sends a short request that needs no reply, and may be lost.
func (c Client[Request, Reply]) Tell(node string, request Request) {
	if data, err := encode(request); err == nil {
		c.open(node, 0).tell(startOf(data, len(data)))
	}
}

// talk is the caller's end of one call.
type talk struct {
	*line
	subject, name string
	patience      time.Duration
}

func (l *line) open(node string, patience time.Duration) *talk {
	return &talk{l, l.bus.Subject(l.service, node, l.version), l.NewName(), patience}
}

func startOf(request []byte, first int) frame {
	return frame{Verb: start, Size: len(request), Page: request[:first], Checksum: crc.Update(0, request)}
}

func (t *talk) carry(ctx context.Context, request []byte) ([]byte, error) {
	first := min(fit(t.bus, firstPage), len(request))
	err := t.inPages(ctx, first, len(request), func(ctx context.Context, from, to int) error {
		_, err := t.exchange(ctx, frame{Verb: put, Offset: from, Size: len(request), Page: request[from:to]})
		return err
	})
	var got receipt
	for next := startOf(request, first); err == nil && !got.Ready; next = (frame{Verb: await}) {
		got, err = t.exchange(ctx, next)
	}
	if err != nil || len(got.Page) == got.Size {
		return got.Page, err
	}
	reply := make([]byte, got.Size)
	err = t.inPages(ctx, copy(reply, got.Page), len(reply), func(ctx context.Context, from, to int) error {
		for from < to { // the node's server may allow less than ours
			more, err := t.exchange(ctx, frame{Verb: get, Offset: from, Size: to - from})
			if err != nil {
				return err
			}
			if more.Checksum != got.Checksum {
				return errMixed
			}
			from += copy(reply[from:to], more.Page)
		}
		return nil
	})
	return reply, err
}

// exchange sends a frame until it has its receipt.
func (t *talk) exchange(ctx context.Context, f frame) (receipt, error) {
	if !t.bus.Conn.IsConnected() {
		return receipt{}, errors.New("NATS is out of reach")
	}
	replyTo, arrived, began := t.NewName(), make(chan []byte, 1), time.Now()
	t.waiting.Store(replyTo, arrived)
	defer t.waiting.Delete(replyTo)
	pulses := time.NewTicker(pulse)
	defer pulses.Stop()
	for missed := range int(t.patience / pulse) {
		if missed%repeatAfter == 0 {
			if err := t.send(f, replyTo); err != nil {
				return receipt{}, err
			}
		}
		select {
		case data := <-arrived:
			t.noteRoundTrip(time.Since(began))
			return readReceipt(data)
		case <-ctx.Done():
			return receipt{}, ctx.Err()
		case <-pulses.C:
		}
		if err := t.bus.Conn.LastError(); errors.Is(err, ErrForbidden) && strings.Contains(err.Error(), t.subject) {
			return receipt{}, err
		}
	}
	return receipt{}, fmt.Errorf("it was silent for %v", t.patience)
}

func readReceipt(data []byte) (r receipt, err error) {
	switch {
	case len(data) == 0: // the server says so of a subject without subscribers
		return r, errAbsent
	case string(data) == otherRelease:
		return r, errOtherRelease
	}
	if err = wire.Decode(data, &r); err == nil && r.Failure != "" {
		err = errors.New(r.Failure)
	}
	return r, err
}

func (t *talk) send(f frame, replyTo string) error {
	f.Call = t.name
	data, err := wire.Append(nil, f)
	if err != nil || !t.bus.Conn.IsConnected() { // what waited for the server would be stale
		return err
	}
	return t.bus.Conn.PublishMsg(&nats.Msg{Subject: t.subject, Reply: replyTo, Data: data})
}

// tell sends a frame that may be lost.
func (t *talk) tell(f frame) { _ = t.send(f, "") }
