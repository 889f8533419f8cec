package call

import (
	"context"
	"sync"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/ctsearch/ctsearch/cluster/internal/bus"
	"github.com/ctsearch/ctsearch/cluster/internal/wire"
	"github.com/ctsearch/ctsearch/internal/base/crc"
)

// Serve answers the calls to a node, side by side, until ctx ends. The context of an answer
// ends when its caller no longer waits.
func (s Service[Request, Reply]) Serve(ctx context.Context, b *bus.Bus, node string, answer func(context.Context, *Request) Reply) error {
	end := &server{ctx: ctx, bus: b, subject: b.Subject(s.Name, node, s.version(b)), calls: make(map[string]*incoming)}
	end.answer = func(ctx context.Context, data []byte) ([]byte, error) {
		request := new(Request)
		if err := wire.Decode(data, request); err != nil {
			return nil, err
		}
		reply := answer(ctx, request)
		if ctx.Err() != nil { // so it may be cut short
			return nil, errLost
		}
		return encode(reply)
	}
	stop, err := b.Listen(b.Subject(s.Name, node, "*"), end.receive)
	if err != nil {
		return err
	}
	pulses := time.NewTicker(pulse)
	defer pulses.Stop()
	for ctx.Err() == nil {
		select {
		case <-ctx.Done():
		case <-pulses.C:
			end.dropAbandoned()
		}
	}
	stop()
	end.mutex.Lock() // so no call starts after the wait has
	defer end.working.Wait()
	defer end.mutex.Unlock()
	return nil
}

// server is a node's end of the calls.
type server struct {
	ctx     context.Context
	bus     *bus.Bus
	subject string
	answer  func(context.Context, []byte) ([]byte, error)
	working sync.WaitGroup

	mutex sync.Mutex
	calls map[string]*incoming
}

type incoming struct {
	request []byte
	unheard int // pulses
	cancel  context.CancelFunc

	done     chan struct{} // nil until it starts; closed once the rest is set
	reply    []byte
	checksum uint32
	err      error
}

func (s *server) receive(m *nats.Msg) {
	var f frame
	if m.Subject != s.subject {
		_ = m.Respond([]byte(otherRelease)) // the caller asks again
	} else if err := wire.Decode(m.Data, &f); err != nil {
		respond(m, receipt{}, err)
	} else if err := s.take(m, f); err != nil {
		respond(m, receipt{}, err)
	}
}

func respond(m *nats.Msg, r receipt, failure error) {
	if failure != nil {
		r = receipt{Failure: failure.Error()}
	}
	if data, err := wire.Append(nil, r); err == nil && m.Reply != "" {
		_ = m.Respond(data) // the caller asks again
	}
}

// take sees to it that a frame gets its receipt, unless it returns an error.
func (s *server) take(m *nats.Msg, f frame) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	call := s.calls[f.Call]
	if call == nil && (f.Verb == put || f.Verb == start) && f.Size >= 0 && f.Size < longest {
		call = &incoming{request: make([]byte, f.Size), cancel: func() {}}
		s.calls[f.Call] = call
	}
	if call == nil || s.ctx.Err() != nil || f.Offset < 0 {
		return errLost
	}
	if call.unheard = 0; call.done == nil && f.Offset < len(call.request) {
		copy(call.request[f.Offset:], f.Page)
	}
	switch {
	case f.Verb == drop:
		s.drop(f.Call)
	case f.Verb == put || f.Verb == keep:
		respond(m, receipt{}, nil)
	case call.done != nil:
		s.working.Go(func() { s.report(m, f, call) })
	case f.Verb != start || crc.Update(0, call.request) != f.Checksum: // it was dropped between its pages
		return errLost
	case m.Reply == "":
		s.drop(f.Call)
		s.working.Go(func() { _, _ = s.answer(s.ctx, call.request) }) // nobody waits
	default:
		s.begin(call)
		s.working.Go(func() { s.report(m, f, call) })
	}
	return nil
}

func (s *server) begin(call *incoming) {
	ctx, cancel := context.WithCancel(s.ctx)
	request := call.request
	call.request, call.cancel, call.done = nil, cancel, make(chan struct{})
	s.working.Go(func() {
		defer close(call.done)
		call.reply, call.err = s.answer(ctx, request)
		call.checksum = crc.Update(0, call.reply)
	})
}

// report sends a page of the reply, or after a pulse the news that there is none yet.
func (s *server) report(m *nats.Msg, f frame, call *incoming) {
	select {
	case <-time.After(pulse):
		respond(m, receipt{}, nil)
	case <-call.done:
		size := firstPage
		if f.Verb == get {
			size = f.Size
		}
		rest := call.reply[min(f.Offset, len(call.reply)):]
		respond(m, receipt{Ready: true, Size: len(call.reply), Checksum: call.checksum, Page: rest[:min(fit(s.bus, size), len(rest))]}, call.err)
	}
}

func (s *server) drop(name string) {
	s.calls[name].cancel()
	delete(s.calls, name)
}

func (s *server) dropAbandoned() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for name, call := range s.calls {
		if call.unheard++; call.unheard > abandonAfter {
			s.drop(name)
		}
	}
}
