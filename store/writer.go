package store

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync/atomic"

	"github.com/gofrs/flock"

	"github.com/ctsearch/ctsearch/internal/base/failpoint"
)

// Writer is the one process that may change a store. Readers never wait for it.
type Writer struct {
	dir         string
	lock        *flock.Flock
	manifest    *Manifest
	access      access
	nextSegment atomic.Uint64
	madeStore   bool // and so takes it away again if nothing is committed
	madeFolder  bool
}

// OpenWriter locks the store in dir and clears what an interrupted writer left.
// It makes a new store if dir is missing or empty, and refuses any other folder.
func OpenWriter(dir string) (*Writer, error) {
	w := &Writer{dir: dir, access: accessOf(dir)}
	w.lock = flock.New(filepath.Join(dir, lockName), flock.SetPermissions(w.access.mode))
	if err := w.claimFolder(); err != nil {
		return nil, err
	}
	locked, err := w.lock.TryLock()
	if err != nil {
		return nil, fmt.Errorf("locking %s: %w", dir, err)
	}
	if !locked {
		return nil, fmt.Errorf("%s: %w; try again when it has finished", dir, ErrLocked)
	}
	if err := w.load(); err != nil {
		return nil, errors.Join(err, w.lock.Unlock())
	}
	return w, nil
}

func (w *Writer) claimFolder() error {
	if Is(w.dir) {
		return nil
	}
	info, err := os.Stat(w.dir)
	if errors.Is(err, fs.ErrNotExist) {
		w.madeFolder = true
		return os.MkdirAll(w.dir, 0o777)
	}
	if err != nil {
		return err
	}
	if !info.IsDir() {
		return fmt.Errorf("%s: %w but a file, so it is left alone", w.dir, ErrNotStore)
	}
	entries, err := os.ReadDir(w.dir)
	if len(entries) > 0 && !Is(w.dir) {
		return fmt.Errorf("%s: %w and not empty, so it is left alone", w.dir, ErrNotStore)
	}
	return err
}

func (w *Writer) load() (err error) {
	// A manifest is written before any segment. Segments without one are
	// therefore somebody's data, and never leftovers.
	if w.madeStore, err = w.isBlank(); err != nil {
		return err
	}
	if w.madeStore {
		if err := w.publish(&Manifest{NextSegment: 1, version: FormatVersion}); err != nil {
			return errors.Join(err, w.removeStore())
		}
		if err := syncFolder(filepath.Dir(filepath.Clean(w.dir))); err != nil && !errors.Is(err, fs.ErrPermission) {
			return err
		}
	}
	if w.manifest, err = ReadManifest(w.dir); err != nil {
		return err
	}
	w.nextSegment.Store(w.manifest.NextSegment)
	return w.sweep()
}

func (w *Writer) isBlank() (bool, error) {
	entries, err := os.ReadDir(w.dir)
	for _, entry := range entries {
		if entry.Name() == manifestName || strings.HasSuffix(entry.Name(), segmentSuffix) {
			return false, nil
		}
	}
	return true, err
}

// Manifest returns the last commit. The caller must not change it.
func (w *Writer) Manifest() *Manifest { return w.manifest }

// Scratch creates a temporary file in the store's folder, for its owner alone. It is
// removed by the next commit, or by the next writer after a crash.
func (w *Writer) Scratch() (*os.File, error) {
	if err := failpoint.Reach("create scratch"); err != nil {
		return nil, err
	}
	return os.CreateTemp(w.dir, "*"+scratchSuffix)
}

// Commit atomically makes next the state of the store, and removes the
// segments that it does not list. No segment may be in the making.
func (w *Writer) Commit(next Manifest) error {
	next.version = FormatVersion
	return w.commit(next)
}

func (w *Writer) commit(next Manifest) error {
	next.Generation = w.manifest.Generation + 1
	next.NextSegment = w.nextSegment.Load()
	if err := w.publish(&next); err != nil {
		return fmt.Errorf("committing to %s: %w", w.dir, err)
	}
	w.manifest = &next
	// The commit stands. A file that cannot go yet, as on Windows while it is
	// being searched, goes with a later one.
	_ = w.sweep()
	return nil
}

// publish replaces the manifest so that a crash leaves the old or the new one.
func (w *Writer) publish(manifest *Manifest) error {
	data, err := manifest.MarshalBinary()
	if err != nil {
		return err
	}
	final := filepath.Join(w.dir, manifestName)
	draft := final + scratchSuffix
	for _, step := range []struct {
		name string
		run  func() error
	}{
		{"write manifest", func() error { return w.writeFile(draft, data) }},
		{"sync manifest", func() error { return syncFile(draft) }},
		{"sync new files", func() error { return syncFolder(w.dir) }},
		{"rename manifest", func() error { return os.Rename(draft, final) }},
		{"sync rename", func() error { return syncFolder(w.dir) }},
	} {
		err := retry(func() error {
			if err := failpoint.Reach(step.name); err != nil {
				return err
			}
			return step.run()
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// sweep removes our files that the manifest does not list.
func (w *Writer) sweep() error {
	if err := failpoint.Reach("sweep"); err != nil {
		return err
	}
	listed := make(map[string]bool)
	for _, segment := range w.manifest.Segments {
		listed[segment.fileName()] = true
	}
	entries, err := os.ReadDir(w.dir)
	for _, entry := range entries {
		name := entry.Name()
		if !listed[name] && (strings.HasSuffix(name, segmentSuffix) || strings.HasSuffix(name, scratchSuffix)) {
			_ = os.Remove(filepath.Join(w.dir, name)) // see Commit
		}
	}
	return err
}

// Close discards what was not committed and releases the lock.
func (w *Writer) Close() error {
	// A failed commit may have got as far as the rename, so the disk decides
	// which files are leftovers.
	manifest, err := ReadManifest(w.dir)
	if err == nil {
		w.manifest = manifest
		err = w.sweep()
	}
	if err == nil && w.madeStore && manifest.Generation == 0 {
		return w.removeStore()
	}
	return errors.Join(err, w.lock.Unlock())
}

// removeStore undoes the making of a store that never got a commit.
func (w *Writer) removeStore() error {
	// The lock file goes while it is held, or a second writer could lock a
	// file that a third cannot see. Windows allows only the other order.
	for _, name := range []string{manifestName + scratchSuffix, manifestName, lockName} {
		_ = os.Remove(filepath.Join(w.dir, name))
	}
	err := w.lock.Unlock()
	if runtime.GOOS == "windows" {
		_ = os.Remove(w.lock.Path())
	}
	if w.madeFolder {
		_ = os.Remove(w.dir) // fails, rightly, if somebody has put a file there
	}
	return err
}

func (w *Writer) writeFile(path string, data []byte) error {
	file, err := w.access.create(path)
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	return errors.Join(err, file.Close())
}

func syncFile(path string) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return errors.Join(file.Sync(), file.Close())
}

func syncFolder(dir string) error {
	if runtime.GOOS == "windows" {
		return nil // it cannot sync a folder
	}
	folder, err := os.Open(dir)
	if err != nil {
		return err
	}
	return errors.Join(folder.Sync(), folder.Close())
}
