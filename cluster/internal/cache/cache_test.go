package cache

import (
	"context"
	"errors"
	"math/rand/v2"
	"net/http"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"

	"golang.org/x/sync/errgroup"

	"github.com/ctsearch/ctsearch/cluster/internal/buckettest"
	"github.com/ctsearch/ctsearch/cluster/internal/ledger"
	"github.com/ctsearch/ctsearch/store"
)

var must = buckettest.Must

// fixture is a cache with room for two of a bucket's three segments.
type fixture struct {
	*Cache
	t         *testing.T
	server    *buckettest.Server
	a, b, c   store.SegmentInfo
	downloads atomic.Int32
}

func newFixture(t *testing.T) *fixture {
	f := &fixture{t: t, server: buckettest.Serve(t)}
	l, err := ledger.Open(t.Context(), f.server.Location)
	must(t, err)
	must(t, l.Push(t.Context(), buckettest.Store(t, "a marea", "o faro", "a rede")))
	commit, err := l.Read(t.Context())
	must(t, err)
	f.a, f.b, f.c = commit.Manifest.Segments[0], commit.Manifest.Segments[1], commit.Manifest.Segments[2]
	f.server.Inject(func(w http.ResponseWriter, r *http.Request, sound http.Handler) {
		f.downloads.Add(1)
		sound.ServeHTTP(w, r)
	})
	f.Cache, err = Open(t.TempDir(), f.a.Size*5/2, l)
	must(t, err)
	t.Cleanup(func() { must(t, f.Close()) })
	return f
}

func (f *fixture) get(info store.SegmentInfo) *Entry {
	f.t.Helper()
	entry, err := f.Get(f.t.Context(), info)
	must(f.t, err)
	must(f.t, entry.Segment.File.Verify())
	return entry
}

// expect checks that just these are held, by the cache's account and on disk.
func (f *fixture) expect(held ...store.SegmentInfo) {
	f.t.Helper()
	var size int64
	for _, info := range held {
		if size += info.Size; !f.Has(info) {
			f.t.Errorf("segment %d is not held", info.Number)
		}
	}
	files, err := filepath.Glob(filepath.Join(f.dir, "*"+fileSuffix+"*"))
	must(f.t, err)
	if segments, bytes, _ := f.Usage(); segments != len(held) || bytes != size || len(files) != len(held) {
		f.t.Errorf("%d segments of %d bytes in %q, want %d", segments, bytes, files, len(held))
	}
}

func TestEvictsTheLeastRecentlyUsed(t *testing.T) {
	f := newFixture(t)
	for _, info := range []store.SegmentInfo{f.a, f.b, f.a, f.c, f.a} {
		f.get(info).Release()
	}
	if f.expect(f.a, f.c); f.downloads.Load() != 3 {
		t.Errorf("%d downloads", f.downloads.Load())
	}
	must(t, f.Warm(t.Context(), f.b))
	f.expect(f.a, f.c)
	stale := f.items[ledger.Key(f.c)]
	stale.wanted = stale.wanted.Add(-recent)
	must(t, f.Warm(t.Context(), f.b))
	f.expect(f.a, f.b)
	f.Keep(func(key string) bool { return key == ledger.Key(f.b) })
	f.expect(f.b)
}

func TestWhatIsInUseStays(t *testing.T) {
	f := newFixture(t)
	a, b, c := f.get(f.a), f.get(f.b), f.get(f.c)
	f.expect(f.a, f.b, f.c)
	b.Release()
	b.Release()
	c.Release()
	f.expect(f.a, f.c)
	f.Drop(f.a)
	again := f.get(f.a)
	_, err := os.Stat(a.Path)
	must(t, errors.Join(err, a.Segment.File.Verify()))
	a.Release()
	again.Release()
	f.expect(f.a)
}

func TestOneDownloadOutlastsItsAskers(t *testing.T) {
	f := newFixture(t)
	ctx, giveUp := context.WithCancel(t.Context())
	proceed := make(chan struct{})
	f.server.Inject(func(w http.ResponseWriter, r *http.Request, sound http.Handler) {
		f.downloads.Add(1)
		giveUp()
		<-proceed
		sound.ServeHTTP(w, r)
	})
	for range 3 {
		if _, err := f.Get(ctx, f.a); !errors.Is(err, context.Canceled) {
			t.Error(err)
		}
	}
	close(proceed)
	if f.get(f.a).Release(); f.downloads.Load() != 1 {
		t.Errorf("%d downloads", f.downloads.Load())
	}
}

func TestAFailureIsNotKept(t *testing.T) {
	f := newFixture(t)
	f.server.Inject(func(w http.ResponseWriter, _ *http.Request, _ http.Handler) { w.WriteHeader(http.StatusForbidden) })
	if _, err := f.Get(t.Context(), f.a); err == nil || !strings.Contains(err.Error(), ledger.Key(f.a)) {
		t.Error(err)
	}
	f.expect()
	f.server.Inject(nil)
	f.get(f.a).Release()
	f.expect(f.a)
}

func TestTheNextProcessChecksWhatWasLeft(t *testing.T) {
	f := newFixture(t)
	a, b := f.get(f.a), f.get(f.b)
	a.Release()
	b.Release()
	if _, err := Open(f.dir, f.limit, f.ledger); err == nil {
		t.Error("two nodes share a cache")
	}
	must(t, f.Close())
	data, err := os.ReadFile(b.Path)
	must(t, err)
	data[len(data)-1]++
	foreign := filepath.Join(f.dir, "mine.txt")
	for _, path := range []string{b.Path, a.Path + ".half.scratch", foreign} {
		must(t, os.WriteFile(path, data, 0o666))
	}
	must(t, os.Chmod(a.Path, 0o644))
	f.Cache, err = Open(f.dir, f.limit, f.ledger)
	must(t, err)
	for _, entry := range []*Entry{f.get(f.a), f.get(f.b)} {
		info, err := os.Stat(entry.Path)
		if must(t, err); info.Mode() != 0o600 && runtime.GOOS != "windows" {
			t.Errorf("a copy has the mode %v", info.Mode())
		}
		entry.Release()
	}
	f.expect(f.a, f.b)
	if _, err := os.Stat(foreign); err != nil || f.downloads.Load() != 3 {
		t.Errorf("%v, %d downloads", err, f.downloads.Load())
	}
}

func TestManyUsers(t *testing.T) {
	f := newFixture(t)
	var users errgroup.Group
	for seed := range uint64(6) {
		users.Go(func() (err error) {
			random := rand.New(rand.NewPCG(seed, 0))
			for step := 0; step < 100 && err == nil; step++ {
				switch info := []store.SegmentInfo{f.a, f.b, f.c}[random.IntN(3)]; random.IntN(5) {
				case 0:
					f.Drop(info)
				case 1:
					err = f.Warm(t.Context(), info)
				default:
					var entry *Entry
					if entry, err = f.Get(t.Context(), info); err == nil {
						err = entry.Segment.File.Verify()
						entry.Release()
					}
				}
			}
			return err
		})
	}
	must(t, users.Wait())
	if _, bytes, limit := f.Usage(); bytes > limit {
		t.Errorf("%d bytes", bytes)
	}
	f.Keep(func(string) bool { return false })
	f.expect()
}
