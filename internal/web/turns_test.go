package web

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"
	"time"
)

// job is a request that needs some time without a break, on synctest's clock.
type job struct {
	leave  context.CancelFunc
	starts int
	took   time.Duration
	done   chan error
}

// crowd sends jobs to turns. Each job at work holds a token of working.
type crowd struct {
	*turns
	t       *testing.T
	working chan struct{}
}

func withCrowd(t *testing.T, quick, slow int, test func(*testing.T, crowd)) {
	synctest.Test(t, func(t *testing.T) {
		c := crowd{newTurns(quick, slow), t, make(chan struct{}, quick+slow)}
		test(t, c)
		if synctest.Wait(); len(c.quick)+len(c.slow) > 0 {
			t.Errorf("%d quick and %d slow turns were never given back", len(c.quick), len(c.slow))
		}
	})
}

func (c crowd) send(needs time.Duration) *job {
	ctx, leave := context.WithCancel(c.t.Context())
	j, sent := &job{leave: leave, done: make(chan error, 1)}, time.Now()
	go func() {
		err := c.run(ctx, func(ctx context.Context) error {
			select {
			case c.working <- struct{}{}:
				defer func() { <-c.working }()
			default:
				c.t.Error("more requests work than there are turns")
			}
			j.starts++
			select {
			case <-time.After(needs):
				return nil
			case <-ctx.Done():
				return ctx.Err()
			}
		})
		j.took = time.Since(sent)
		j.done <- err
	}()
	synctest.Wait()
	return j
}

func (c crowd) sendMany(count int, needs time.Duration) (jobs []*job) {
	for range count {
		jobs = append(jobs, c.send(needs))
	}
	return jobs
}

func TestCheapRequestsPassCostlyOnes(t *testing.T) {
	withCrowd(t, 4, 2, func(t *testing.T, c crowd) {
		const cheap = time.Millisecond
		costly := c.sendMany(16, time.Minute)
		for _, wait := range []time.Duration{16 / 4 * quickTime, 0, 0} { // only the first meets the burst
			j := c.send(cheap)
			if err := <-j.done; err != nil || j.took > wait+cheap {
				t.Errorf("a cheap request took %v: %v", j.took, err)
			}
			time.Sleep(time.Second)
		}
		for _, j := range costly {
			if err := <-j.done; err != nil || j.starts > 2 {
				t.Errorf("a costly request started %d times: %v", j.starts, err)
			}
		}
	})
}

func TestNoRequestIsStoppedWithoutNeed(t *testing.T) {
	withCrowd(t, 2, 1, func(t *testing.T, c crowd) {
		for _, j := range c.sendMany(2, time.Minute) {
			defer func() {
				if err := <-j.done; err != nil || j.starts != 1 {
					t.Errorf("it started %d times: %v", j.starts, err)
				}
			}()
		}
		time.Sleep(time.Second) // one moves to the slow turn, which frees a quick one
		for range 20 {
			must(t, <-c.send(time.Second).done)
		}
	})
}

func TestRequestsLeaveFromAnyPlace(t *testing.T) {
	withCrowd(t, 2, 1, func(t *testing.T, c crowd) {
		jobs := c.sendMany(9, time.Minute)
		time.Sleep(quickTime * 5 / 2) // they work in each kind of turn, and wait for each
		for _, j := range jobs {
			j.leave()
		}
		for _, j := range jobs {
			if err := <-j.done; !errors.Is(err, context.Canceled) || j.took != quickTime*5/2 {
				t.Errorf("it ended after %v with %v", j.took, err)
			}
		}
	})
}
