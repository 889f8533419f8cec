// Package store keeps a store's files: immutable segments in bbolt, the
// manifest that lists them, their checksums, and the writer's lock.
//
// It knows nothing of what the segments hold. Programs that index and search
// text use package index.
package store

import (
	"errors"
	"fmt"
)

var (
	// ErrNotStore means that a path is something other than a store.
	ErrNotStore = errors.New("not a ctsearch store")
	// ErrNewerFormat means that a later version of ctsearch wrote the store.
	ErrNewerFormat = errors.New("written by a newer version of ctsearch")
	// ErrLocked means that another writer has the store open.
	ErrLocked = errors.New("another process is writing to this store")
	// ErrDamaged means that a file of the store is missing or has changed.
	ErrDamaged = errors.New("damaged")
)

func damaged(path, format string, args ...any) error {
	return fmt.Errorf("%s is %w: %s", path, ErrDamaged, fmt.Sprintf(format, args...))
}
