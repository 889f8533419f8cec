package search

import (
	"bytes"
	"context"
	"fmt"
	"sync"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/ctsearch/ctsearch/cluster/internal/bus"
	"github.com/ctsearch/ctsearch/cluster/internal/cache"
	"github.com/ctsearch/ctsearch/cluster/internal/ledger"
	"github.com/ctsearch/ctsearch/cluster/internal/wire"
)

// Serve answers the calls to a node, and keeps its share of the segments in the cache,
// until ctx ends. trouble hears of the failures that it outlives.
func Serve(ctx context.Context, b *bus.Bus, l *ledger.Ledger, c *cache.Cache, roster *bus.Roster, node string, trouble func(error)) error {
	s := &server{ctx: ctx, conn: b.Conn, searcher: newSearcher(c, trouble), calls: make(map[string]*incoming)}
	stop, err := subscribe(b.Conn, b.Subject("search", node), s.receive)
	if err != nil {
		return fmt.Errorf("listening for searches: %w", err)
	}
	s.working.Go(func() { (&warmer{ledger: l, cache: c, roster: roster, node: node, trouble: trouble}).run(ctx) })
	pulses := time.NewTicker(pulse)
	defer pulses.Stop()
	for ctx.Err() == nil {
		select {
		case <-ctx.Done():
		case <-pulses.C:
			s.reassure()
			s.searcher.forgetIdle()
		}
	}
	stop()
	s.mutex.Lock() // so no call starts after the wait has
	defer s.working.Wait()
	defer s.mutex.Unlock()
	return nil
}

// server is a node's end of the calls.
type server struct {
	ctx      context.Context
	conn     *nats.Conn
	searcher *searcher
	working  sync.WaitGroup

	mutex sync.Mutex
	calls map[string]*incoming // by reply subject
}

// incoming is a call that is being received, or once it has cancel, answered.
type incoming struct {
	request assembly
	heard   time.Time
	cancel  context.CancelFunc
}

func (s *server) receive(m *nats.Msg) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	switch call := s.calls[m.Reply]; {
	case len(m.Data) == 0 || s.ctx.Err() != nil:
	case m.Data[0] == frameEnd:
		s.searcher.end(string(m.Data[1:]))
	case call != nil && call.cancel != nil:
		call.cancel()
	default:
		s.assemble(m.Reply, m.Data)
	}
}

func (s *server) assemble(name string, frame []byte) {
	if s.calls[name] == nil {
		s.calls[name] = new(incoming)
	}
	call := s.calls[name]
	whole, err := call.request.add(frame)
	if call.heard = time.Now(); err != nil {
		delete(s.calls, name) // the caller meets silence, and asks again
	}
	if !whole {
		return
	}
	var ctx context.Context
	ctx, call.cancel = context.WithCancel(s.ctx)
	s.working.Go(func() {
		defer call.cancel()
		if data, err := wire.Append(nil, s.answer(ctx, call.request.data)); err == nil {
			_ = sendPieces(s.conn, name, "", data) // likewise
		}
		s.mutex.Lock()
		defer s.mutex.Unlock()
		delete(s.calls, name)
	})
}

func (s *server) answer(ctx context.Context, data []byte) reply {
	data, same := bytes.CutPrefix(data, version())
	if !same {
		return reply{Refusal: "it runs another release of ctsearch-cluster"}
	}
	var r request
	if err := wire.Decode(data, &r); err != nil || r.Brief == nil {
		return reply{Refusal: "the request is malformed"}
	}
	if r.Limit > 0 { // in case the caller dies
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, r.Limit)
		defer cancel()
	}
	return reply{Answers: s.searcher.answerAll(ctx, &r)}
}

// reassure tells each caller that its call is in hand.
func (s *server) reassure() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for name, call := range s.calls {
		if call.cancel == nil && time.Since(call.heard) > silence {
			delete(s.calls, name) // its last pieces were lost
		} else {
			_ = s.conn.Publish(name, []byte{frameAlive}) // the next makes up for it
		}
	}
}
