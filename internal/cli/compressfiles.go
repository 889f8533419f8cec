package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/internal/base/owners"
	"github.com/ctsearch/ctsearch/internal/output/outfile"
)

const compressedSuffix = ".ctz"

// fileFilter treats files as gzip does, for compress and decompress.
type fileFilter struct {
	*console
	convert    func(ctx context.Context, out io.Writer, in io.Reader) error
	outputName func(path string) (string, error)
	toStdout   io.Writer

	keep, stdout, force bool
}

func (f *fileFilter) register(cmd *cobra.Command, terminalUse string) {
	flags := cmd.Flags()
	flags.BoolVarP(&f.keep, "keep", "k", false, "keep each FILE")
	flags.BoolVarP(&f.stdout, "stdout", "c", false, "write to standard output, and keep each FILE")
	flags.BoolVarP(&f.force, "force", "f", false, "overwrite files, follow links, and "+terminalUse)
}

func readsStdin(paths []string) bool {
	return len(paths) == 0 || slices.Contains(paths, standardStream)
}

func (f *fileFilter) run(ctx context.Context, paths []string) error {
	setGCPercent(25) // each block leaves large tables behind, which have no pointers to trace
	if len(paths) == 0 {
		paths = []string{standardStream}
	}
	all := func(ctx context.Context) error {
		return f.eachFile(ctx, paths, func(path string) error {
			if f.stdout || path == standardStream {
				return f.withInput(path, func(in io.Reader) error { return f.convert(ctx, f.toStdout, in) })
			}
			return f.replace(ctx, path)
		})
	}
	if f.stdout || slices.Equal(paths, []string{standardStream}) {
		return all(ctx)
	}
	return f.interruptible(ctx, "the unfinished files are as they were", all)
}

// eachFile reports the files on which work fails, and goes on to the others.
func (c *console) eachFile(ctx context.Context, paths []string, work func(path string) error) (outcome error) {
	for _, path := range paths {
		if err := ctx.Err(); err != nil {
			return err
		}
		err := work(path)
		if flushErr := c.out.Flush(); flushErr != nil {
			return flushErr
		}
		if err == nil {
			continue
		}
		if ctx.Err() != nil {
			return err
		}
		if failure, ok := errors.AsType[*fs.PathError](err); ok && failure.Path == path {
			err = failure.Err
		}
		if path == standardStream {
			path = "standard input"
		}
		c.say("%s: %v", path, err)
		outcome = errReported
	}
	return outcome
}

// replace writes the converted file beside its source, and then removes the source.
func (f *fileFilter) replace(ctx context.Context, path string) error {
	source, err := f.plainFile(path)
	if err != nil {
		return err
	}
	target, err := f.outputName(path)
	if err != nil {
		return err
	}
	err = f.withInput(path, func(in io.Reader) error {
		return outfile.Write(target, 0o600, f.force, func(draft *os.File) error {
			f.warnUnless(owners.Inherit(draft, source, source.Mode()), target, "permissions") // whatever the umask
			if err := f.convert(ctx, draft, &progressReader{f.console, in, 0, source.Size()}); err != nil {
				return err
			}
			f.warnUnless(os.Chtimes(draft.Name(), time.Time{}, source.ModTime()), target, "time")
			return nil
		})
	})
	switch {
	case errors.Is(err, fs.ErrExist):
		return fmt.Errorf("%s exists; --force replaces it", target)
	case err != nil || f.keep:
		return err
	}
	if now, err := os.Stat(path); err == nil && (now.Size() != source.Size() || !now.ModTime().Equal(source.ModTime())) {
		return fmt.Errorf("changed while %s was written, so it is kept", target)
	}
	return os.Remove(path)
}

func (f *fileFilter) plainFile(path string) (fs.FileInfo, error) {
	stat := os.Lstat
	if f.force {
		stat = os.Stat
	}
	info, err := stat(path)
	switch {
	case err != nil:
		return nil, err
	case info.Mode()&fs.ModeSymlink != 0:
		return nil, errors.New("is a link; --force follows it")
	case !info.Mode().IsRegular():
		return nil, errors.New("is not a plain file")
	}
	return info, nil
}

// warnUnless only warns, since some file systems have no permissions or times.
func (f *fileFilter) warnUnless(err error, target, what string) {
	if err != nil {
		f.say("%s does not get the %s of its source: %v", target, what, errors.Unwrap(err))
	}
}

// progressReader shows how much of a file has been read.
type progressReader struct {
	console    *console
	in         io.Reader
	done, size int64
}

func (r *progressReader) Read(buffer []byte) (int, error) {
	r.console.progress(func() string { return byteSize(r.done) + " of " + byteSize(r.size) })
	n, err := r.in.Read(buffer)
	r.done += int64(n)
	return n, err
}
