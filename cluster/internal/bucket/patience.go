package bucket

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"time"
)

// patience bounds the waiting for a server.
type patience struct {
	attempts int
	pause    time.Duration // before the second attempt; it doubles
	stall    time.Duration // how long an attempt may go without moving a byte
}

var usualPatience = patience{attempts: 6, pause: 40 * time.Millisecond, stall: 15 * time.Second}

// repeat calls try until it succeeds, fails for good, or has had its attempts.
func (p patience) repeat(ctx context.Context, try func() error) error {
	for attempt, pause := 1, p.pause; ; attempt, pause = attempt+1, 2*pause {
		err := try()
		if err == nil || attempt == p.attempts || !mayPass(err) {
			return err
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(pause/2 + rand.N(pause)):
		}
	}
}

// watchdog is the context of a request, and ends it if it stalls.
type watchdog struct {
	context.Context
	cancel context.CancelCauseFunc
	timer  *time.Timer
	stall  time.Duration
}

func (p patience) watch(ctx context.Context) *watchdog {
	w := &watchdog{stall: p.stall}
	w.Context, w.cancel = context.WithCancelCause(ctx)
	w.timer = time.AfterFunc(p.stall, func() { w.cancel(fmt.Errorf("the server was silent for %v", p.stall)) })
	return w
}

func (w *watchdog) feed() { w.timer.Reset(w.stall) }

func (w *watchdog) stop() {
	w.timer.Stop()
	w.cancel(nil)
}

func (w *watchdog) explain(err error) error {
	if err != nil && w.Err() != nil {
		return context.Cause(w)
	}
	return err
}

// watched is a reader whose progress feeds a watchdog.
type watched struct {
	from io.Reader
	dog  *watchdog
}

func (r watched) Read(buffer []byte) (int, error) {
	r.dog.feed()
	return r.from.Read(buffer)
}
