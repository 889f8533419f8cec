package ledger

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/ctsearch/ctsearch/cluster/internal/bucket"
	"github.com/ctsearch/ctsearch/store"
)

const (
	// remembered is how many commits the manifest names.
	remembered = 64
	// commitAttempts bounds the writes of a commit that sweeps or failures get in the way of.
	commitAttempts = 8
	// settling is how long a cancelled commit goes on to find out whether it was made.
	settling = 10 * time.Second
	// parallelRequests is how many small requests are made at a time.
	parallelRequests = 16
)

// Commit is one state of the store. The caller must not change it.
type Commit struct {
	Manifest *store.Manifest
	// Time is when it was made, by its writer's clock.
	Time time.Time
	name string
}

func newName() string { return rand.Text()[:13] }

// Commit makes next the state of the store, or returns ErrConflict if base is no longer
// the last commit. It sets Generation. The caller has numbered and uploaded the segments.
func (l *Ledger) Commit(ctx context.Context, base *Commit, next store.Manifest) (*Commit, error) {
	next = next.After(base.Manifest)
	for _, info := range next.Segments {
		next.NextSegment = max(next.NextSegment, info.Number+1)
	}
	return l.publish(ctx, base, &next)
}

func (l *Ledger) publish(ctx context.Context, base *Commit, manifest *store.Manifest) (*Commit, error) {
	if err := l.probe(ctx); err != nil {
		return nil, err
	}
	current, err := l.read(ctx)
	if err != nil {
		return nil, err
	}
	name := newName()
	var doubt error // the failure of a write that may have been made, or may yet be
	for attempt := 0; current.commit.name == base.name; attempt++ {
		if attempt == commitAttempts || ctx.Err() != nil {
			return nil, l.unfinished(doubt, errors.Join(ctx.Err(), errors.New("the manifest could not be written")))
		}
		next, err := current.followedBy(manifest, name)
		if err == nil {
			err = l.checkUploads(ctx, current, manifest)
		}
		if err != nil {
			return nil, l.unfinished(doubt, err)
		}
		if doubt = l.replace(ctx, next); doubt == nil {
			l.last.Store(next)
			return next.commit, nil
		}
		if current, err = l.settle(ctx); err != nil {
			return nil, l.unfinished(doubt, err)
		}
		if slices.Contains(current.Commits, name) {
			return next.commit, nil
		}
	}
	if doubt != nil && !slices.Contains(current.Commits, base.name) {
		return nil, l.unfinished(doubt, errors.New("too many commits have followed"))
	}
	return nil, fmt.Errorf("committing to %s: %w", l, ErrConflict)
}

// settle reads the manifest after a failed write, even if ctx has ended.
func (l *Ledger) settle(ctx context.Context) (*record, error) {
	if ctx.Err() != nil {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(context.WithoutCancel(ctx), settling)
		defer cancel()
	}
	return l.read(ctx)
}

// unfinished is never ErrConflict, on which a caller may rely to mean that nothing was committed.
func (l *Ledger) unfinished(doubt, cause error) error {
	if doubt == nil {
		return fmt.Errorf("committing to %s: %w", l, cause)
	}
	return fmt.Errorf("the commit to %s may or may not have been made (%s): %w", l, doubt.Error(), cause)
}

func (r *record) followedBy(manifest *store.Manifest, name string) (_ *record, err error) {
	next := *r
	next.Time = time.Now().UTC()
	next.Commits = slices.Concat(r.Commits[max(len(r.Commits)+1-remembered, 0):], []string{name})
	next.Retired = make(map[string]time.Time)
	maps.Copy(next.Retired, r.Retired)
	for _, info := range r.commit.Manifest.Segments {
		next.Retired[Key(info)] = next.Time
	}
	for _, info := range manifest.Segments {
		delete(next.Retired, Key(info))
	}
	if next.store, err = manifest.MarshalBinary(); err != nil {
		return nil, err
	}
	return &next, next.openCommit()
}

// checkUploads makes sure that the segments which manifest adds are there to stay. A sweep
// changes the bucket's manifest before it removes any, which fails the write that follows.
func (l *Ledger) checkUploads(ctx context.Context, current *record, manifest *store.Manifest) error {
	listed := keysOf(current.commit.Manifest)
	checks, ctx := errgroup.WithContext(ctx)
	checks.SetLimit(parallelRequests)
	for _, info := range manifest.Segments {
		key := Key(info)
		if listed[key] {
			continue
		}
		checks.Go(func() error {
			if slices.Contains(current.Condemned, key) {
				return fmt.Errorf("%s: %w: it was swept away as unused", l.name(segmentKey(key)), bucket.ErrNotFound)
			}
			if _, err := l.bucket.Stat(ctx, outlineKey(key)); err != nil {
				return err
			}
			object, err := l.bucket.Stat(ctx, segmentKey(key))
			if err == nil && object.Size != info.Size {
				return damaged(l.name(object.Key), "it has %d bytes and should have %d", object.Size, info.Size)
			}
			return err
		})
	}
	return checks.Wait()
}
