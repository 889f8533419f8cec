package ledger

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/cluster/internal/buckettest"
	"github.com/ctsearch/ctsearch/store"
)

var must = buckettest.Must

func opened(t *testing.T, location string) *Ledger {
	t.Helper()
	l, err := Open(t.Context(), location)
	must(t, err)
	return l
}

func last(t *testing.T, l *Ledger) *Commit {
	t.Helper()
	commit, err := l.Read(t.Context())
	must(t, err)
	return commit
}

// uploaded returns a new segment that no commit lists.
func uploaded(t *testing.T, l *Ledger) store.SegmentInfo {
	t.Helper()
	dir := buckettest.Store(t, "a marea sobe")
	manifest, err := store.ReadManifest(dir)
	must(t, err)
	must(t, l.Upload(t.Context(), filepath.Join(dir, "000001.segment"), manifest.Segments[0]))
	return manifest.Segments[0]
}

func listing(segments ...store.SegmentInfo) store.Manifest { return store.Manifest{Segments: segments} }

func commit(t *testing.T, l *Ledger, segments ...store.SegmentInfo) *Commit {
	t.Helper()
	made, err := l.Commit(t.Context(), last(t, l), listing(segments...))
	must(t, err)
	return made
}

// spoil changes a byte of an object.
func spoil(t *testing.T, l *Ledger, key string) {
	t.Helper()
	data, _, err := l.bucket.Load(t.Context(), key, "")
	must(t, err)
	data[len(data)/2]++
	must(t, l.bucket.Put(t.Context(), key, bytes.NewReader(data), int64(len(data))))
}

func expectError(t *testing.T, err, kind error, words string) {
	t.Helper()
	if err == nil || kind != nil && !errors.Is(err, kind) || !strings.Contains(err.Error(), words) {
		t.Errorf("got %v, want %v with %q", err, kind, words)
	}
}

func filesIn(t *testing.T, dir string) map[string]string {
	t.Helper()
	files := make(map[string]string)
	entries, err := os.ReadDir(dir)
	if !errors.Is(err, fs.ErrNotExist) {
		must(t, err)
	}
	for _, entry := range entries {
		data, err := os.ReadFile(filepath.Join(dir, entry.Name()))
		files[entry.Name()] = fmt.Sprint(string(data), err)
	}
	return files
}
