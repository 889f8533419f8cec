package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/base/owners"
	"github.com/ctsearch/ctsearch/internal/output/outfile"
	"github.com/ctsearch/ctsearch/store"
)

func packCommand(c *console) *cobra.Command {
	var force bool
	cmd := &cobra.Command{
		Use:   "pack STORE FILE",
		Short: "Write a store as one small archive",
		Long: `Write a store as one file, for backup or for publishing. The archive is little more
than half the size of the store, and must be unpacked before it can be searched.
With - for FILE it goes to standard output.`,
		Example: `  ctsearch pack library.cts library.cta`,
		Args:    arguments(2, 2), ValidArgsFunction: storeAndArchive(0),
		RunE: func(cmd *cobra.Command, args []string) error {
			if args[1] == standardStream && c.terminal && !force {
				return errors.New("an archive is not for a terminal; redirect it, or name a file")
			}
			tuneForWriting()
			return c.reading(args[0], func(ix *index.Index) error {
				return c.interruptible(cmd.Context(), "no archive was made", func(ctx context.Context) error {
					return c.pack(ctx, ix, args[1], force, store.IsPrivate(args[0]))
				})
			})
		},
	}
	cmd.Flags().BoolVarP(&force, "force", "f", false, "replace FILE if it exists")
	return cmd
}

func (c *console) pack(ctx context.Context, ix *index.Index, path string, force, private bool) (err error) {
	ctx = index.WithProgress(ctx, c.byteProgress("packing"))
	if path == standardStream {
		_, err = ix.Pack(ctx, c.out, index.PackOptions{})
		return err
	}
	target, older, err := archiveTarget(path)
	if err != nil {
		return err
	}
	mode := fs.FileMode(0o666)
	if private || older != nil {
		mode = 0o600
	}
	var info index.ArchiveInfo
	var size int64
	err = outfile.Write(target, mode, force, func(draft *os.File) (err error) {
		if older != nil && !private {
			_ = owners.Inherit(draft, older, older.Mode()) // or else it stays its owner's alone
		}
		if info, err = ix.Pack(ctx, draft, index.PackOptions{}); err == nil {
			size, err = draft.Seek(0, io.SeekCurrent)
		}
		return err
	})
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%s exists; --force replaces it", path)
	}
	if err == nil {
		c.sayHolds(path, info.Documents, info.TextBytes, size)
	}
	return err
}

// archiveTarget returns the file that a path stands for, and any older archive there.
func archiveTarget(path string) (target string, older fs.FileInfo, err error) {
	target = path
	if _, absent := os.Lstat(path); absent == nil {
		if older, err = os.Stat(path); err != nil || !older.Mode().IsRegular() {
			return "", nil, fmt.Errorf("%s is not a plain file, so it is left alone; - stands for standard output", path)
		}
		if target, err = filepath.EvalSymlinks(path); err != nil {
			return "", nil, err
		}
	}
	if store.Is(filepath.Dir(target)) {
		return "", nil, fmt.Errorf("%s is inside a store; write the archive somewhere else", path)
	}
	return target, older, nil
}

func unpackCommand(c *console) *cobra.Command {
	var options index.UnpackOptions
	cmd := &cobra.Command{
		Use:   "unpack FILE STORE",
		Short: "Build a store from an archive",
		Long: `Build a store from an archive that pack wrote. It has the same documents and gives the
same answers. From a damaged archive it saves the whole documents, says what is lost, and
exits with status 2. Such an archive never replaces documents.
With - for FILE it comes from standard input.`,
		Example: `  ctsearch unpack library.cta library.cts`,
		Args:    arguments(2, 2), ValidArgsFunction: storeAndArchive(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if args[1] == standardStream {
				return errors.New("a store is a folder, and cannot go to standard output")
			}
			tuneForWriting()
			var report *index.Report
			err := c.interruptible(cmd.Context(), "nothing was unpacked", func(ctx context.Context) error {
				return c.readingArchive(args[0], func(in io.Reader) (err error) {
					report, err = index.Salvage(index.WithProgress(ctx, c.byteProgress("unpacking")), in, args[1], options)
					return err
				})
			})
			if errors.Is(err, fs.ErrExist) && store.Is(args[1]) {
				return fmt.Errorf("%s has documents already; --force replaces them all", args[1])
			}
			if errors.Is(err, index.ErrDamaged) {
				return fmt.Errorf("%w; nothing was unpacked", err)
			}
			if err != nil {
				return err
			}
			return c.reportUnpacked(cmd.Context(), report, args[1])
		},
	}
	cmd.Flags().BoolVarP(&options.Force, "force", "f", false, "replace all that STORE holds")
	return cmd
}

func (c *console) reportUnpacked(ctx context.Context, report *index.Report, dir string) error {
	for _, problem := range report.Problems {
		c.say("%v", problem)
	}
	switch err := c.reportSize(ctx, dir); {
	case err != nil || len(report.Problems) == 0:
		return err
	case report.Complete():
		return errors.New("every document was saved; pack the store again to replace the damaged archive")
	}
	return errors.New("that is only part of the archive; index brings back the documents whose files you have")
}

// readingArchive runs work on an archive's file, or on standard input.
func (c *console) readingArchive(path string, work func(io.Reader) error) error {
	if path == standardStream {
		return work(namedReader{c.in, "standard input"})
	}
	switch info, err := os.Stat(path); {
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("%s: no such file", path)
	case err == nil && info.IsDir():
		return fmt.Errorf("%s is a folder; the archive comes first, and then the store", path)
	}
	return c.withInput(path, work)
}

type namedReader struct {
	io.Reader
	name string
}

func (r namedReader) Name() string { return r.name }

// storeAndArchive completes two arguments: a folder at that place, and a file.
func storeAndArchive(store int) cobra.CompletionFunc {
	return func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
		switch len(args) {
		case store:
			return nil, cobra.ShellCompDirectiveFilterDirs
		case 1 - store:
			return nil, cobra.ShellCompDirectiveDefault
		}
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
}
