package web

import (
	"context"
	"errors"
	"time"
)

const (
	quickTurnsPerCore, slowTurnsPerCore = 2, 1
	// quickTime is how long a request is sure to keep a quick turn. In a burst of
	// costly requests, a cheap one waits this long for each turnful before it.
	quickTime = 100 * time.Millisecond
)

// turns bounds the requests that work at once, and so the memory, without making
// cheap ones wait for costly ones.
//
// No cost is known beforehand, so every request starts in a quick turn. One that
// outlasts quickTime moves to a slow turn as soon as there is one. If its quick turn
// is wanted before that, it is stopped, and starts again in a slow turn. It holds
// no memory while it waits, and since it only reads, it loses only time.
type turns struct {
	quick, slow chan struct{} // each holds a token for a turn in use
	// claims is read by the overdue requests, the oldest first. The one that takes a
	// claim closes it once it has stopped, and its quick turn is then the sender's.
	claims chan chan struct{}
}

func newTurns(quick, slow int) *turns {
	return &turns{make(chan struct{}, quick), make(chan struct{}, slow), make(chan chan struct{})}
}

// errDisplaced is the cause for stopping work whose quick turn has been claimed.
var errDisplaced = errors.New("another request needs the turn")

// run calls work in a turn, and once more if it had to stop it.
func (t *turns) run(ctx context.Context, work func(context.Context) error) error {
	if err := t.awaitQuick(ctx); err != nil {
		return err
	}
	if err := t.runQuick(ctx, work); !errors.Is(err, errDisplaced) {
		return err
	}
	select {
	case t.slow <- struct{}{}:
		defer func() { <-t.slow }()
		return work(ctx)
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (t *turns) awaitQuick(ctx context.Context) error {
	select {
	case t.quick <- struct{}{}: // nobody is stopped while a turn is free
		return nil
	default:
	}
	claim := make(chan struct{})
	select {
	case t.quick <- struct{}{}:
	case t.claims <- claim:
		<-claim
	case <-ctx.Done():
		return ctx.Err()
	}
	return nil
}

// runQuick calls work in the quick turn that the caller has, and gives up the turn
// that it ends in.
func (t *turns) runQuick(ctx context.Context, work func(context.Context) error) error {
	ctx, stop := context.WithCancelCause(ctx)
	leaveQuick, leave := func() { <-t.quick }, make(chan func(), 1)
	overdue := time.AfterFunc(quickTime, func() {
		select {
		case t.slow <- struct{}{}:
			leaveQuick()
			leave <- func() { <-t.slow }
		case claim := <-t.claims:
			stop(errDisplaced)
			leave <- func() { close(claim) }
		case <-ctx.Done():
			leave <- leaveQuick
		}
	})
	defer func() {
		if stop(nil); overdue.Stop() {
			leave <- leaveQuick
		}
		(<-leave)()
	}()
	err := work(ctx)
	if errors.Is(err, context.Canceled) && errors.Is(context.Cause(ctx), errDisplaced) {
		return errDisplaced
	}
	return err
}
