package web

import (
	"context"
	"sync"
)

// cached keeps an answer that takes a reading of the whole store, until the next
// commit. Requests for it wait for one another, so the work is done once.
type cached[T any] struct {
	setUp sync.Once
	turn  chan struct{} // guards the rest, and can be waited for with a deadline

	filled bool
	commit int64
	value  T
}

func (c *cached[T]) get(ctx context.Context, commit int64, compute func(context.Context) (T, error)) (value T, err error) {
	c.setUp.Do(func() { c.turn = make(chan struct{}, 1) })
	select {
	case c.turn <- struct{}{}:
		defer func() { <-c.turn }()
	case <-ctx.Done():
		return value, ctx.Err()
	}
	if !c.filled || c.commit < commit {
		c.value, err = compute(ctx)
		c.filled, c.commit = err == nil, commit
	}
	return c.value, err
}
