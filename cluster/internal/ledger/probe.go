package ledger

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"

	"github.com/ctsearch/ctsearch/cluster/internal/bucket"
)

// probe checks, once, that the bucket makes a write whose condition holds and refuses
// one whose condition does not. Without that, two writers would lose each other's commits.
func (l *Ledger) probe(ctx context.Context) error {
	if l.probed.Load() {
		return nil
	}
	key := bucket.Scratch + rand.Text()
	defer func() {
		if err := l.bucket.Delete(ctx, key); err != nil {
			l.undeleted.Store(&err)
		}
	}()
	var stale, current bucket.Version
	var content string
	for _, step := range []struct {
		content   string
		condition *bucket.Version
		holds     bool
	}{{"first", &current, true}, {"second", &stale, false}, {"third", &current, true}, {"fourth", &stale, false}} {
		if _, err := l.bucket.Replace(ctx, key, []byte(step.content), *step.condition); err != nil && !errors.Is(err, ErrConflict) {
			return fmt.Errorf("trying a conditional write: %w", err)
		}
		if step.holds {
			content = step.content
		}
		// What is stored decides, since a reply may have been lost.
		version, err := l.expect(ctx, key, content)
		if err != nil {
			return err
		}
		if step.holds {
			stale, current = current, version
		}
	}
	l.probed.Store(true)
	return nil
}

// CannotDelete returns an error if Open was refused the deletion of its trial object. Commits
// are safe even so, but the bucket only grows.
func (l *Ledger) CannotDelete() error {
	if err := l.undeleted.Load(); err != nil {
		return cannotDelete(*err)
	}
	return nil
}

func cannotDelete(cause error) error {
	return fmt.Errorf("unused objects, and any removed text in them, stay in the bucket until it allows deleting: %w", cause)
}

func (l *Ledger) expect(ctx context.Context, key, content string) (bucket.Version, error) {
	for range rereads {
		data, version, err := l.bucket.Load(ctx, key, "")
		if err != nil || string(data) == content {
			return version, err
		}
	}
	return "", fmt.Errorf("%s: the server does not honour conditional writes (If-Match and If-None-Match), so commits could be lost", l)
}
