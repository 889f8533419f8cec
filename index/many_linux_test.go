package index_test

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/store"
)

var (
	manySegments = flag.Int("segments", 150, "how many segments TestMoreSegmentsThanFiles makes")
	fileLimit    = flag.Uint64("files", 64, "how many files TestMoreSegmentsThanFiles may open")
	limitedStore = flag.String("limited-store", "", "where its child process makes the store")
)

// storeOfManySegments gives each document a segment, by taking those of stores of one.
func storeOfManySegments(t *testing.T, dir string, count int) {
	var all store.Manifest
	var paths []string
	scratch := t.TempDir()
	for i := range count {
		single := filepath.Join(scratch, fmt.Sprint(i))
		check(t, store.Restore(single, &store.Manifest{Generation: 1, NextSegment: 1, NextDocument: uint64(i)}, nil))
		w, err := index.OpenWriter(single, index.Options{Language: "en"})
		check(t, err)
		text := fmt.Sprintf("only%d ", i) + strings.Repeat("the tide comes in\n", 400)
		check(t, errors.Join(w.AddText(t.Context(), fmt.Sprint("d", i), text), w.Commit(t.Context()), w.Close()))
		made, err := store.ReadManifest(single)
		check(t, err)
		paths = append(paths, filepath.Join(single, "000001.segment"))
		made.Segments[0].Number, made.NextSegment = uint64(i+1), uint64(i+2)
		made.Segments = append(all.Segments, made.Segments[0])
		all = *made
	}
	check(t, store.Restore(dir, &all, func(info store.SegmentInfo, path string) error {
		data, err := os.ReadFile(paths[info.Number-1])
		return errors.Join(err, os.WriteFile(path, data, 0o666))
	}))
}

func TestMoreSegmentsThanFiles(t *testing.T) {
	dir, count, ctx := *limitedStore, *manySegments, t.Context()
	if dir == "" { // a hard limit cannot be raised again
		child := exec.CommandContext(ctx, os.Args[0], "-test.run=^"+t.Name()+"$", "-limited-store", filepath.Join(t.TempDir(), "many.cts"),
			fmt.Sprint("-segments=", count), fmt.Sprint("-files=", *fileLimit))
		if output, err := child.CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, output)
		}
		return
	}
	check(t, syscall.Setrlimit(syscall.RLIMIT_NOFILE, &syscall.Rlimit{Cur: *fileLimit, Max: *fileLimit}))
	storeOfManySegments(t, dir, count)
	ix, err := index.Open(dir)
	check(t, err)
	expect := func(when string, documents int) {
		t.Helper()
		matches, err := ix.CountMatches(ctx, `"tide comes in"`, index.QueryOptions{})
		check(t, err)
		report, err := ix.Verify(ctx)
		if check(t, err); matches != 400*count || len(report.Problems) > 0 || report.Documents != documents {
			t.Fatalf("%s: %d matches, %+v", when, matches, report)
		}
	}
	expect("at first", count)

	last := filepath.Join(dir, fmt.Sprintf("%06d.segment", count))
	sound, err := os.ReadFile(last)
	check(t, err)
	flipped := slices.Clone(sound)
	flipped[len(flipped)-1]++
	for _, data := range [][]byte{flipped, sound[:8192]} {
		check(t, os.WriteFile(last, data, 0o666))
		report, err := ix.Verify(ctx)
		if check(t, err); !strings.Contains(fmt.Sprint(report.Problems), last) {
			t.Errorf("damage to a closed file: %+v", report)
		}
	}
	check(t, errors.Join(ix.Close(), os.WriteFile(last, sound, 0o666)))

	ix, err = index.Open(dir)
	check(t, err)
	w, err := index.OpenWriter(dir, index.Options{})
	check(t, err)
	check(t, errors.Join(w.AddText(ctx, "new", "ebb"), w.Commit(ctx), w.Compact(ctx), w.Close()))
	expect("once its files have lost their names", count)
	_, err = ix.Refresh()
	check(t, err)
	expect("after the update", count+1)
	check(t, ix.Close())
}
