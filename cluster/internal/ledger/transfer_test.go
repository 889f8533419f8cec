package ledger

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/ctsearch/ctsearch/cluster/internal/buckettest"
	"github.com/ctsearch/ctsearch/store"
)

const frozenFolder = "../../../testdata/frozen"

func TestPushThenPull(t *testing.T) {
	for _, from := range []string{buckettest.Store(t, "a marea", "o faro", "a rede"), frozenFolder + "/v1/scdc-segmented.cts"} {
		buckettest.Each(t, func(t *testing.T, location string) {
			must(t, opened(t, location).Push(t.Context(), from))
			l, err := OpenExisting(t.Context(), location)
			must(t, err)
			to := filepath.Join(t.TempDir(), "pulled.cts")
			must(t, l.Pull(t.Context(), to))
			if !maps.Equal(filesIn(t, from), filesIn(t, to)) {
				t.Errorf("%s came back changed", from)
			}
			manifest, err := store.ReadManifest(from)
			if must(t, err); manifest.StoredSize() != last(t, l).Manifest.StoredSize() {
				t.Errorf("%s has another size in the bucket", from)
			}
		})
	}
}

func TestTransfersLoseNothing(t *testing.T) {
	l, ctx, to := opened(t, t.TempDir()), t.Context(), filepath.Join(t.TempDir(), "pulled.cts")
	expectError(t, l.Pull(ctx, to), nil, "nothing has been committed")
	from, other := buckettest.Store(t, "a marea", "o faro"), buckettest.Store(t, "a rede")
	must(t, l.Push(ctx, from))
	expectError(t, l.Push(ctx, other), nil, "holds another store")

	foreign := t.TempDir()
	must(t, os.WriteFile(filepath.Join(foreign, "mine.txt"), nil, 0o666))
	for dir, want := range map[string]string{other: " is a store already", foreign: ": not a ctsearch store"} {
		before := filesIn(t, dir)
		if expectError(t, l.Pull(ctx, dir), nil, dir+want); !maps.Equal(before, filesIn(t, dir)) {
			t.Errorf("%s was changed", dir)
		}
	}

	key := segmentKey(Key(last(t, l).Manifest.Segments[1]))
	spoil(t, l, key)
	expectError(t, l.Pull(ctx, to), store.ErrDamaged, key)
	_, err := os.Stat(to)
	expectError(t, err, fs.ErrNotExist, "")
	must(t, l.Push(ctx, from)) // mends it
	must(t, l.Pull(ctx, to))

	must(t, os.Truncate(filepath.Join(from, "000002.segment"), 16384))
	fresh := opened(t, t.TempDir())
	if expectError(t, fresh.Push(ctx, from), store.ErrDamaged, "000002.segment"); last(t, fresh).Manifest.Generation != 0 {
		t.Error("a damaged store was committed")
	}
}

func TestCopiesOfAPrivateStoreArePrivate(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("it has no modes")
	}
	buckettest.Each(t, func(t *testing.T, location string) {
		from, to := buckettest.Store(t, "a marea"), filepath.Join(t.TempDir(), "pulled.cts")
		must(t, os.Chmod(from, 0o700))
		l := opened(t, location)
		must(t, l.Push(t.Context(), from))
		must(t, l.Pull(t.Context(), to))
		if !store.IsPrivate(location) || !store.IsPrivate(to) {
			t.Error("a copy is open to all")
		}
	})
}
