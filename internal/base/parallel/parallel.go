// Package parallel runs jobs on every core and keeps their output in order.
package parallel

import (
	"context"
	"runtime"
	"sync"
)

// backlog is how many results a job may have waiting for their turn.
const backlog = 8

// A Worker does jobs one at a time. It hands over each result with emit, and
// stops if that returns an error.
type Worker[T any] func(job int, emit func(T) error) error

// Ordered runs jobs 0 to count-1 on workers that newWorker makes, and passes the
// results to consume, on the calling goroutine, as if the jobs had run in turn.
// That goes for the first error too. Workers have ended when it returns.
func Ordered[T any](ctx context.Context, count int, newWorker func() Worker[T], consume func(T) error) error {
	workers := min(runtime.GOMAXPROCS(0), count)
	if workers <= 1 {
		work := newWorker()
		for job := range count {
			if err := ctx.Err(); err != nil {
				return err
			}
			if err := work(job, consume); err != nil {
				return err
			}
		}
		return nil
	}

	type task struct {
		job     int
		results chan T
		err     error // set before results is closed
	}
	var running sync.WaitGroup
	defer running.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	ahead := 2 * workers
	todo := make(chan *task, ahead)
	defer close(todo)
	for range workers {
		work := newWorker()
		running.Go(func() {
			for t := range todo {
				if t.err = ctx.Err(); t.err == nil {
					t.err = work(t.job, func(result T) error {
						select {
						case t.results <- result:
							return nil
						case <-ctx.Done():
							return ctx.Err()
						}
					})
				}
				close(t.results)
			}
		})
	}
	var started []*task
	for next := 0; next < count || len(started) > 0; started = started[1:] {
		for ; next < count && len(started) < ahead; next++ {
			t := &task{job: next, results: make(chan T, backlog)}
			started = append(started, t)
			todo <- t
		}
		for result := range started[0].results {
			if err := consume(result); err != nil {
				return err
			}
		}
		if err := started[0].err; err != nil {
			return err
		}
	}
	return nil
}

// Spares keeps buffers that were consumed, for workers to fill again. Fresh
// memory costs a page fault for every 4 KB, which is more than filling it.
type Spares[T any] struct {
	mutex sync.Mutex
	items []*T
}

// Get returns a spare item, or a new one.
func (s *Spares[T]) Get() *T {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if len(s.items) == 0 {
		return new(T)
	}
	item := s.items[len(s.items)-1]
	s.items = s.items[:len(s.items)-1]
	return item
}

// Put gives an item back.
func (s *Spares[T]) Put(item *T) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.items = append(s.items, item)
}
