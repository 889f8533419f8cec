package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"time"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/archive"
)

// stores is how index, rm and serve reach the store that their first argument names.
// A console reaches those on this machine.
type stores interface {
	writing(ctx context.Context, location string, options index.Options, work func(context.Context, *index.Writer) error) error
	updating(ctx context.Context, location string, options index.Options, work func(context.Context, *index.Writer) error) error
	serving(ctx context.Context, location string, work func(*index.Index) error) error
	reportSize(ctx context.Context, location string) error
}

func open(dir string) (*index.Index, error) {
	ix, err := index.Open(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s: no such store or folder", dir)
	}
	if errors.Is(err, index.ErrNotStore) && archive.Is(dir) {
		return nil, fmt.Errorf("%s is an archive; first run: ctsearch unpack %s STORE", dir, shellWord(dir))
	}
	return ix, err
}

// memoryVariable names the environment variable with each query's budget, in MiB.
const memoryVariable = "CTSEARCH_QUERY_MEMORY"

func withinBudget(ix *index.Index, work func(*index.Index) error) error {
	mebibytes, err := parseNatural(cmp.Or(os.Getenv(memoryVariable), "0"))
	if err != nil {
		return fmt.Errorf("%s, in MiB: %w", memoryVariable, err)
	}
	ix.SetQueryMemory(min(int64(mebibytes), math.MaxInt32) << 20)
	if err = work(ix); errors.Is(err, index.ErrQueryMemory) {
		return fmt.Errorf("%w; or set %s to more MiB", err, memoryVariable)
	}
	return err
}

// reading runs work on the store in dir.
func reading(dir string, work func(*index.Index) error) error {
	ix, err := open(dir)
	if errors.Is(err, index.ErrNotStore) {
		return fmt.Errorf("%w; make one with: ctsearch index STORE PATH", err)
	}
	if err != nil {
		return err
	}
	return cmp.Or(withCure(withinBudget(ix, work), dir), ix.Close())
}

// searching is reading for a path that may hold plain documents instead, which
// then go into a temporary store. That takes time, so check may refuse the query first.
func (c *console) searching(ctx context.Context, path string, check func() error, work func(*index.Index) error) error {
	ix, err := open(path)
	if errors.Is(err, index.ErrNotStore) {
		if err := check(); err != nil {
			return err
		}
		var scratch string
		if scratch, err = os.MkdirTemp("", "ctsearch-"); err != nil {
			return err
		}
		defer func() { _ = os.RemoveAll(scratch) }() // the system clears what stays
		c.temporary = true
		if ix, err = c.temporaryStore(ctx, scratch, path); runtime.GOOS != "windows" {
			// Open files outlive their names, and a closed pipe skips deferred calls.
			_ = os.RemoveAll(scratch)
		}
	}
	if err != nil {
		return err
	}
	if c.showsProgress { // a person is watching, and not a script
		c.adviseCompact(ix, path)
	}
	return cmp.Or(withCure(withinBudget(ix, c.inSubcorpus(work)), path), ix.Close())
}

// serving is searching for queries that are yet to come.
func (c *console) serving(ctx context.Context, path string, work func(*index.Index) error) error {
	return c.searching(ctx, path, func() error { return nil }, work)
}

func (c *console) temporaryStore(ctx context.Context, dir, path string) (*index.Index, error) {
	var summary index.Summary
	var held []string // until the path has proved to hold documents
	told := notices{say: func(format string, args ...any) { held = append(held, fmt.Sprintf(format, args...)) }}
	var files index.FileOptions
	told.listen(&files)
	err := c.writing(ctx, dir, index.Options{}, func(ctx context.Context, w *index.Writer) (err error) {
		summary, err = w.AddFiles(index.WithProgress(ctx, c.byteProgress("indexing")), []string{path}, files)
		if err != nil {
			return err
		}
		return w.Commit(ctx)
	})
	if errors.Is(err, errInterrupted) {
		return nil, errInterrupted // there is no store of the user's to speak of
	}
	if err != nil {
		return nil, err
	}
	if summary.Added == 0 {
		return nil, fmt.Errorf("%s is not a store, and has no documents that ctsearch can read", path)
	}
	told.sumUp()
	for _, notice := range held {
		c.say("%s", notice)
	}
	name := "library"
	if absolute, err := filepath.Abs(path); err == nil && filepath.Dir(absolute) != absolute {
		name = filepath.Base(absolute)
	}
	c.say("indexed %s into a temporary store; to keep one, run: ctsearch index %s %s",
		counted(summary.Added, "document"), shellWord(name+".cts"), shellWord(path))
	return index.Open(dir)
}

// shellWord quotes a path if a shell would otherwise take it apart.
func shellWord(path string) string {
	if !strings.ContainsAny(path, " \t'\"$&;|<>()*?[]#~`!{}") {
		return path
	}
	return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
}

// updating is writing for a store that must exist already.
func (c *console) updating(ctx context.Context, dir string, options index.Options, work func(context.Context, *index.Writer) error) error {
	if err := reading(dir, func(*index.Index) error { return nil }); err != nil {
		return err
	}
	return c.writing(ctx, dir, options, work)
}

// writing runs work, which commits, with the store's writer.
func (c *console) writing(ctx context.Context, dir string, options index.Options, work func(context.Context, *index.Writer) error) error {
	tuneForWriting()
	return c.interruptible(ctx, "the store holds its last commit", func(ctx context.Context) error {
		w, err := index.OpenWriter(dir, options)
		if err != nil {
			return withCure(err, dir)
		}
		return cmp.Or(withCure(work(ctx, w), dir), w.Close())
	})
}

// standardStream stands for standard input or output in place of a file's name.
const standardStream = "-"

// withInput lets read have a file, or standard input.
func (c *console) withInput(path string, read func(io.Reader) error) error {
	if path == standardStream {
		return read(c.in)
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }() // it was only read
	return read(file)
}

var errInterrupted = errors.New("interrupted")

// interruptible lets work that makes files clear them away after Ctrl-C. Other
// commands have nothing to clear, and are simply killed by it.
func (c *console) interruptible(ctx context.Context, outcome string, work func(context.Context) error) error {
	const grace = 2 * time.Second
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer stop()
	done := make(chan error, 1)
	go func() {
		err := work(ctx)
		c.endProgress()
		done <- err
	}()
	select {
	case err := <-done:
		if err == nil || ctx.Err() == nil {
			return err
		}
	case <-ctx.Done():
		stop() // a second Ctrl-C kills at once
		select {
		case err := <-done:
			if err == nil {
				return nil
			}
		case <-time.After(grace): // it is waiting for input that may never come
		}
	}
	return fmt.Errorf("%w; %s", errInterrupted, outcome)
}
