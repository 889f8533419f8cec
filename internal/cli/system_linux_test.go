package cli

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func expectMode(t *testing.T, pattern string, want fs.FileMode) {
	t.Helper()
	paths, _ := filepath.Glob(pattern)
	if len(paths) == 0 {
		t.Fatalf("nothing matches %s", pattern)
	}
	for _, path := range paths {
		info, err := os.Stat(path)
		if must(t, err); info.Mode() != want && info.Size() > 0 {
			t.Errorf("%s is %v, want %v", path, info.Mode(), want)
		}
	}
}

func TestNewFilesKeepTheModesOfTheStore(t *testing.T) {
	defer syscall.Umask(syscall.Umask(0o022))
	for mode, packed := range map[fs.FileMode]fs.FileMode{0o600: 0o600, 0o660: 0o600, 0o644: 0o644} {
		inLibrary(t)
		must(t, os.Chmod("s.cts/ctsearch.manifest", mode))
		must(t, os.Chmod("s.cts/000001.segment", mode))
		ctsearchWith(t, input("alta mar"), "index", "s.cts", "-").succeeds()
		expectMode(t, "s.cts/*", mode)
		ctsearch(t, "compact", "s.cts").succeeds()
		expectMode(t, "s.cts/*", mode)
		ctsearch(t, "pack", "s.cts", "s.cta").succeeds()
		expectMode(t, "s.cta", packed)
		ctsearch(t, "unpack", "s.cta", "t.cts").succeeds()
		expectMode(t, "t.cts/*", packed)
	}
	inLibrary(t)
	must(t, os.Chmod("s.cts", 0o700))
	ctsearch(t, "pack", "s.cts", "s.cta").succeeds()
	expectMode(t, "s.cta", 0o600)
}

func TestALockedSegmentIsNotDamage(t *testing.T) {
	inLibrary(t)
	before := readFiles(t, "s.cts")
	file, err := os.Open("s.cts/000001.segment")
	must(t, err)
	defer func() { must(t, file.Close()) }()
	must(t, syscall.Flock(int(file.Fd()), syscall.LOCK_EX))
	ctsearch(t, "verify", "s.cts", "--repair").fails("000001.segment: another program has locked it")
	if !maps.Equal(before, readFiles(t, "s.cts")) {
		t.Error("the store was changed")
	}
}

func TestTooManyOpenFilesAreNotDamage(t *testing.T) {
	inLibrary(t)
	ctsearchWith(t, input("alta mar"), "index", "s.cts", "-").succeeds()
	before := readFiles(t, "s.cts")
	var usual syscall.Rlimit
	must(t, syscall.Getrlimit(syscall.RLIMIT_NOFILE, &usual))
	for _, args := range [][]string{{"verify", "s.cts"}, {"verify", "s.cts", "--repair"}, {"search", "s.cts", "mar"}} {
		for limit := uint64(0); ; limit++ {
			must(t, syscall.Setrlimit(syscall.RLIMIT_NOFILE, &syscall.Rlimit{Cur: limit, Max: usual.Max}))
			done := ctsearch(t, args...)
			must(t, syscall.Setrlimit(syscall.RLIMIT_NOFILE, &usual))
			if done.status == 0 && limit > 0 {
				break
			}
			if done.fails("too many open files"); strings.Contains(done.messages, "damaged") || t.Failed() {
				t.Fatalf("%q with %d files: %s", args, limit, done.messages)
			}
		}
	}
	if !maps.Equal(before, readFiles(t, "s.cts")) {
		t.Error("the store was changed")
	}
}
