package store

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/ctsearch/ctsearch/internal/base/owners"
)

const (
	ownerBits   fs.FileMode = 0o600
	othersRead  fs.FileMode = 0o004
	othersEnter fs.FileMode = 0o001
)

// access is who may use a store's files.
type access struct {
	mode  fs.FileMode
	model fs.FileInfo // the file whose owner and group new ones take; nil in a new store
}

// accessOf returns what the manifest and all the segments in dir allow.
func accessOf(dir string) access {
	a := access{mode: 0o666}
	entries, _ := os.ReadDir(dir) // a writer meets the same error, and reports it
	for _, entry := range entries {
		if name := entry.Name(); name == manifestName || strings.HasSuffix(name, segmentSuffix) {
			if info, err := os.Stat(filepath.Join(dir, name)); err == nil {
				a.mode, a.model = a.mode&info.Mode()|ownerBits, info
			}
		}
	}
	return a
}

// IsPrivate reports whether the store in dir, by its folder or by its files, is
// closed to some users. Copies of its text should then be their owner's alone.
func IsPrivate(dir string) bool {
	info, err := os.Stat(dir)
	return err != nil || info.Mode()&othersEnter == 0 || accessOf(dir).mode&othersRead == 0
}

// KeepPrivate makes a new store's files their owner's alone. A store that was there
// before keeps its own modes.
func (w *Writer) KeepPrivate() {
	if w.madeStore {
		w.access.mode = ownerBits
	}
}

// create makes a file anew, which at no time is open to more users than the others.
func (a access) create(path string) (*os.File, error) {
	const flags = os.O_RDWR | os.O_CREATE | os.O_EXCL
	_ = os.Remove(path) // a leftover, which somebody may have open; if it stays, creating fails
	if a.model == nil {
		return os.OpenFile(path, flags, a.mode)
	}
	file, err := os.OpenFile(path, flags, ownerBits)
	if err != nil {
		return nil, err
	}
	_ = owners.Inherit(file, a.model, a.mode) // some file systems have no modes
	return file, nil
}
