package ledger

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/ctsearch/ctsearch/cluster/internal/bucket"
)

const (
	// longestRun is how long an upload waits for its commit while no other is made.
	longestRun = 7 * 24 * time.Hour
	// longestScratch is how long a scratch object may be in use.
	longestScratch = 24 * time.Hour
)

// Sweep removes the segments that no commit has listed for grace, and the uploads of runs
// that never committed. It does not disturb a writer, and whatever the clocks say, no
// commit ever lists what it removed. If another process writes first, it leaves the work
// to the next sweep.
func (l *Ledger) Sweep(ctx context.Context, grace time.Duration) error {
	if err := l.probe(ctx); err != nil {
		return err
	}
	current, err := l.read(ctx)
	if err != nil {
		return err
	}
	var unused []string
	stored, condemned := make(map[string]bool), make(map[string]bool)
	listed, now := keysOf(current.commit.Manifest), time.Now()
	for object, err := range l.bucket.List(ctx, "") {
		if err != nil {
			return err
		}
		if key, ours := segmentOf(object.Key); ours {
			stored[key] = true
			if !listed[key] && current.hasOutlived(key, object.Time, now, grace) {
				condemned[key] = true
			}
		} else if strings.HasPrefix(object.Key, bucket.Scratch) && now.Sub(object.Time) > longestScratch {
			unused = append(unused, object.Key)
		}
	}
	if len(condemned) > 0 {
		next := *current
		next.Condemned, next.Retired = slices.Sorted(maps.Keys(condemned)), maps.Clone(current.Retired)
		maps.DeleteFunc(next.Retired, func(key string, _ time.Time) bool { return condemned[key] || !stored[key] })
		if err := l.replace(ctx, &next); errors.Is(err, ErrConflict) {
			return nil
		} else if err != nil {
			return err
		}
		for key := range condemned {
			unused = append(unused, segmentKey(key), outlineKey(key))
		}
	}
	var removals errgroup.Group // one that is refused does not stop the rest
	removals.SetLimit(parallelRequests)
	for _, object := range unused {
		removals.Go(func() error { return l.bucket.Delete(ctx, object) })
	}
	if err := removals.Wait(); err != nil {
		return cannotDelete(err)
	}
	return nil
}

// hasOutlived reports whether a segment that the last commit does not list may go.
func (r *record) hasOutlived(key string, uploaded, now time.Time, grace time.Duration) bool {
	if slices.Contains(r.Condemned, key) {
		return true
	}
	if since, ok := r.Retired[key]; ok {
		return now.Sub(since) >= grace
	}
	// A run that began before the last commit has lost to it. Some servers round times down.
	overtaken := uploaded.Add(time.Second).Before(r.Time) && now.Sub(uploaded) >= grace
	return overtaken || now.Sub(uploaded) > max(longestRun, grace)
}
