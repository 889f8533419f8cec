// Package scratch gives out temporary folders, and removes those that killed processes have left.
package scratch

import (
	"crypto/rand"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/gofrs/flock"
)

// A folder is in use for as long as the file beside it is locked. That file is made before
// it and removed after it.
const (
	prefix     = "ctsearch-cluster-"
	lockSuffix = ".lock"
)

var sweepOnce sync.Once

// With runs work with a temporary folder that is closed to other users.
func With(work func(dir string) error) error {
	sweepOnce.Do(sweep)
	for {
		lock := flock.New(filepath.Join(os.TempDir(), prefix+rand.Text()+lockSuffix))
		locked, err := lock.TryLock()
		if err != nil {
			return fmt.Errorf("making a temporary folder: %w", err)
		}
		if _, err := os.Stat(lock.Path()); locked && err == nil {
			return use(lock, work)
		}
		_ = lock.Unlock() // another process's sweep came between making and locking
	}
}

func folderOf(lock *flock.Flock) string { return strings.TrimSuffix(lock.Path(), lockSuffix) }

func use(lock *flock.Flock, work func(dir string) error) error {
	defer remove(lock)
	if err := os.Mkdir(folderOf(lock), 0o700); err != nil {
		return err
	}
	return work(folderOf(lock))
}

// remove leaves to a later sweep what it cannot remove.
func remove(lock *flock.Flock) {
	emptied := os.RemoveAll(folderOf(lock)) == nil
	gone := emptied && os.Remove(lock.Path()) == nil
	if lock.Unlock() == nil && emptied && !gone {
		_ = os.Remove(lock.Path()) // Windows removes no open file
	}
}

func sweep() {
	entries, _ := os.ReadDir(os.TempDir()) // making a folder there meets any error that matters
	for _, entry := range entries {
		if name := entry.Name(); entry.Type().IsRegular() && strings.HasPrefix(name, prefix) && strings.HasSuffix(name, lockSuffix) {
			lock := flock.New(filepath.Join(os.TempDir(), name), flock.SetFlag(os.O_RDWR))
			if locked, _ := lock.TryLock(); locked { // another user's does not open
				remove(lock)
			}
		}
	}
}
