package parallel

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
)

const jobs = 50

// outputOf varies from nothing to more than a job's backlog.
func outputOf(job int) []int { return slices.Repeat([]int{job}, job%(2*backlog)) }

func outputBefore(end int) (output []int) {
	for job := range end {
		output = append(output, outputOf(job)...)
	}
	return output
}

// run runs jobs that end with the error of finish, and checks that none outlives
// the call.
func run(ctx context.Context, t *testing.T, finish, consume func(job int) error) (output []int, err error) {
	var running atomic.Int64
	err = Ordered(ctx, jobs, func() Worker[int] {
		return func(job int, emit func(int) error) error {
			running.Add(1)
			defer running.Add(-1)
			for _, result := range outputOf(job) {
				runtime.Gosched()
				if err := emit(result); err != nil {
					return err
				}
			}
			return finish(job)
		}
	}, func(result int) error {
		output = append(output, result)
		return consume(result)
	})
	if running.Load() != 0 {
		t.Error("a worker outlived the call")
	}
	return output, err
}

func TestOrderedBehavesAsIfJobsRanInTurn(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	first, later := errors.New("first"), errors.New("later")
	succeed := func(int) error { return nil }
	failAt20 := func(job int) error { return map[int]error{20: first, 21: later, 24: later}[job] }
	for _, cores := range []int{1, 2, 7} {
		runtime.GOMAXPROCS(cores)
		if got, err := run(t.Context(), t, succeed, succeed); err != nil || !slices.Equal(got, outputBefore(jobs)) {
			t.Errorf("%d cores: %v, %v", cores, got, err)
		}
		if got, err := run(t.Context(), t, failAt20, succeed); !errors.Is(err, first) || !slices.Equal(got, outputBefore(21)) {
			t.Errorf("%d cores, a job fails: %v, %v", cores, got, err)
		}
		if got, err := run(t.Context(), t, succeed, failAt20); !errors.Is(err, first) || !slices.Equal(got, append(outputBefore(20), 20)) {
			t.Errorf("%d cores, the consumer fails: %v, %v", cores, got, err)
		}
		ctx, cancel := context.WithCancel(t.Context())
		got, err := run(ctx, t, succeed, func(int) error {
			cancel()
			return nil
		})
		if cancel(); !errors.Is(err, context.Canceled) || !slices.Equal(got, outputBefore(jobs)[:len(got)]) {
			t.Errorf("%d cores, cancelled: %v, %v", cores, got, err)
		}
	}
}

func TestSparesAreHandedOutOnce(t *testing.T) {
	var spares Spares[int]
	item := spares.Get()
	if spares.Put(item); spares.Get() != item || spares.Get() == item {
		t.Error("an item put back should come out exactly once")
	}
}
