package ledger

import (
	"errors"
	"net/http"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/ctsearch/ctsearch/cluster/internal/bucket"
	"github.com/ctsearch/ctsearch/cluster/internal/buckettest"
	"github.com/ctsearch/ctsearch/store"
)

func expectStored(t *testing.T, l *Ledger, what string, info store.SegmentInfo, want bool) {
	t.Helper()
	for _, key := range []string{segmentKey(Key(info)), outlineKey(Key(info))} {
		if _, err := l.bucket.Stat(t.Context(), key); want && err != nil || !want && !errors.Is(err, bucket.ErrNotFound) {
			t.Errorf("%s: %s gives %v", what, key, err)
		}
	}
}

func TestSweepSparesReadersAndWriters(t *testing.T) {
	buckettest.Each(t, func(t *testing.T, location string) {
		l, ctx := opened(t, location), t.Context()
		live, retired := uploaded(t, l), uploaded(t, l)
		commit(t, l, live, retired)
		base, pending := commit(t, l, live), uploaded(t, l)
		must(t, l.Sweep(ctx, time.Hour))
		expectStored(t, l, "within the grace", retired, true)
		must(t, opened(t, location).Sweep(ctx, 0))
		expectStored(t, l, "after the grace", retired, false)
		expectStored(t, l, "listed", live, true)
		if last(t, l) != base {
			t.Error("a sweep looks like a commit")
		}
		_, err := l.Commit(ctx, base, listing(live, retired))
		expectError(t, err, bucket.ErrNotFound, Key(retired))
		_, err = l.Commit(ctx, base, listing(live, pending))
		must(t, err)
	})
}

func TestSweepRemovesWhatRunsLeft(t *testing.T) {
	dir := t.TempDir()
	l, ctx := opened(t, dir), t.Context()
	age := func(by time.Duration, keys ...string) {
		for _, key := range keys {
			must(t, os.Chtimes(filepath.Join(dir, key), time.Time{}, time.Now().Add(-by)))
		}
	}
	lost, ancient := uploaded(t, l), uploaded(t, l)
	foreign := []string{"notes.txt", "segments/mine.segment"}
	for _, key := range append(foreign, bucket.Scratch+"draft") {
		must(t, os.WriteFile(filepath.Join(dir, key), nil, 0o666))
		age(2*longestRun, key)
	}
	age(time.Minute, segmentKey(Key(lost)), outlineKey(Key(lost)))
	age(2*longestRun, segmentKey(Key(ancient)))
	must(t, l.Sweep(ctx, time.Hour))
	expectStored(t, l, "older than any run", ancient, false)
	expectStored(t, l, "within the grace", lost, true)
	must(t, l.Sweep(ctx, 30*time.Second))
	expectStored(t, l, "older than the last commit", lost, false)
	_, err := l.bucket.Stat(ctx, bucket.Scratch+"draft")
	expectError(t, err, bucket.ErrNotFound, "")
	for _, key := range foreign {
		_, err := l.bucket.Stat(ctx, key)
		must(t, err)
	}
}

// Whichever of a sweep and a commit writes the manifest first, the other gives way.
func TestSweepAndCommitRace(t *testing.T) {
	server := buckettest.Serve(t)
	writer, sweeper, ctx := opened(t, server.Location), opened(t, server.Location), t.Context()
	info := uploaded(t, writer)
	commit(t, writer, info)
	commit(t, writer)
	atManifestWrite(server, func(w http.ResponseWriter, r *http.Request, sound http.Handler) {
		commit(t, writer, info)
		sound.ServeHTTP(w, r)
	})
	must(t, sweeper.Sweep(ctx, 0))
	expectStored(t, writer, "committed during a sweep", info, true)

	base := commit(t, writer)
	atManifestWrite(server, func(w http.ResponseWriter, r *http.Request, sound http.Handler) {
		must(t, sweeper.Sweep(ctx, 0))
		sound.ServeHTTP(w, r)
	})
	_, err := writer.Commit(ctx, base, listing(info))
	expectError(t, err, bucket.ErrNotFound, "swept away")
	if last(t, writer) != base {
		t.Error("a swept segment was committed")
	}
}
