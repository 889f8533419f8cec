package call

import (
	"cmp"
	"context"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"
)

const (
	// window is how many pages a client has on the way, for all its calls together.
	window = 4
	// A call's pages grow while each takes less than brisk beyond the link's own delay, and
	// shrink while each takes more than sluggish. That is about what other messages wait.
	brisk, sluggish           = 30 * time.Millisecond, 90 * time.Millisecond
	smallestPage, largestPage = 4 << 10, 512 << 10
)

// pacer shares a client's link among its calls.
type pacer struct {
	turns    chan struct{}
	quickest atomic.Int64 // of the round trips, in nanoseconds
}

func (p *pacer) noteRoundTrip(took time.Duration) {
	if quickest := p.quickest.Load(); quickest == 0 || int64(took) < quickest {
		p.quickest.CompareAndSwap(quickest, int64(took))
	}
}

// sizeAfter returns the size for the pages that follow one which took so long.
func (p *pacer) sizeAfter(size int, took time.Duration) int {
	switch queued := took - time.Duration(p.quickest.Load()); {
	case queued < brisk:
		size *= 2
	case queued > sluggish:
		size /= 2
	}
	return min(max(size, smallestPage), largestPage)
}

// inPages has move carry the bytes between two offsets, a page in each of the call's turns.
func (t *talk) inPages(ctx context.Context, from, end int, move func(ctx context.Context, from, to int) error) error {
	if from == end {
		return nil
	}
	var size atomic.Int64
	size.Store(firstPage)
	reminders := time.NewTicker(repeatAfter * pulse)
	defer reminders.Stop()
	pages, moving := errgroup.WithContext(ctx)
	for from < end && moving.Err() == nil {
		select {
		case <-moving.Done():
		case <-reminders.C:
			t.tell(frame{Verb: keep})
		case t.turns <- struct{}{}:
			at, length := from, min(fit(t.bus, int(size.Load())), end-from)
			from += length
			pages.Go(func() error {
				began, endTurn := time.Now(), sync.OnceFunc(func() { <-t.turns })
				defer endTurn()
				defer time.AfterFunc(repeatAfter*pulse, endTurn).Stop() // a silent node must not hold up the others
				err := move(moving, at, at+length)
				size.Store(int64(t.sizeAfter(length, time.Since(began))))
				return err
			})
		}
	}
	return cmp.Or(pages.Wait(), ctx.Err())
}
