package outfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestAFileAppearsWholeOrNotAtAll(t *testing.T) {
	dir := t.TempDir()
	path, failure := filepath.Join(dir, "out"), errors.New("failed")
	write := func(text string, force bool, then func() error) error {
		return Write(path, 0o666, force, func(draft *os.File) error {
			_, err := draft.WriteString(text)
			return errors.Join(err, then())
		})
	}
	expect := func(err, wanted error, text string) {
		t.Helper()
		got, _ := os.ReadFile(path)
		entries, _ := os.ReadDir(dir)
		if !errors.Is(err, wanted) || string(got) != text || len(entries) != min(len(text), 1) {
			t.Fatalf("got %v, %q and %d files; want %v and %q", err, got, len(entries), wanted, text)
		}
	}
	succeed, fail := func() error { return nil }, func() error { return failure }
	expect(write("half", false, fail), failure, "")
	expect(write("late", false, func() error { return os.WriteFile(path, []byte("another's"), 0o666) }), fs.ErrExist, "another's")
	expect(write("refused", false, succeed), fs.ErrExist, "another's")
	expect(write("half", true, fail), failure, "another's")
	expect(write("forced", true, succeed), nil, "forced")

	missing := filepath.Join(dir, "no", "out")
	if err := Write(missing, 0o666, false, nil); err == nil || !strings.Contains(err.Error(), missing) {
		t.Errorf("a missing folder gave %v", err)
	}
	if err := Write(dir, 0o666, true, nil); err == nil {
		t.Error("a folder was replaced")
	}
}
