package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/store"
)

func verifyCommand(c *console) *cobra.Command {
	var repair bool
	cmd := &cobra.Command{
		Use:   "verify STORE",
		Short: "Check every byte of a store or an archive, or repair a store",
		Long: `Check every byte of a store and decode every document. If there is damage, name the
files and the documents affected, and exit with status 2.
Given an archive in place of STORE, decode and check all of it.

--repair restores a flipped bit or a lost page exactly. After worse damage it keeps the
whole documents, removes and names the others, and exits with status 2. Damaged fields
are given up, and their documents stay.`,
		Example: `  ctsearch verify library.cts
  ctsearch verify library.cts --repair
  ctsearch verify library.cta`,
		Args: arguments(1, 1), ValidArgsFunction: oneFileOrFolder,
		RunE: func(cmd *cobra.Command, args []string) error {
			info, err := os.Stat(args[0])
			switch isFile := args[0] == standardStream || err == nil && !info.IsDir(); {
			case len(c.where) > 0 && (isFile || repair):
				return errors.New("--where is for checking a store, without --repair")
			case isFile && repair:
				return errors.New("--repair is for a store; unpack saves what a damaged archive still holds")
			case isFile:
				return c.verifyArchive(cmd.Context(), args[0])
			case repair && store.Is(args[0]):
				return c.repair(cmd.Context(), args[0])
			}
			return c.reading(args[0], func(ix *index.Index) error { return c.verify(cmd.Context(), ix, args[0]) })
		},
	}
	cmd.Flags().BoolVar(&repair, "repair", false, "mend the store, and remove the documents that cannot be saved")
	return cmd
}

func (c *console) verify(ctx context.Context, ix *index.Index, dir string) error {
	report, err := ix.Verify(index.WithProgress(ctx, c.byteProgress("verifying")))
	if c.endProgress(); err != nil {
		return err
	}
	if len(report.Problems) == 0 {
		c.saySound(dir, report.Documents)
		c.adviseCompact(ix, dir)
		return nil
	}
	if err := c.listDamage(report.Problems, "damaged", report.Lost); err != nil {
		return err
	}
	return fmt.Errorf("%s is %w; extract can save %s", dir, index.ErrDamaged, counted(report.Documents, "whole document"))
}

func (c *console) repair(ctx context.Context, dir string) error {
	tuneForWriting()
	var done *index.Repaired
	err := c.interruptible(ctx, "no document was removed", func(ctx context.Context) (err error) {
		done, err = index.Repair(index.WithProgress(ctx, c.byteProgress("repairing")), dir)
		return err
	})
	if c.endProgress(); errors.Is(err, index.ErrDamaged) {
		c.say("%v; that cannot be repaired, so restore the store from a backup or index its files again", err)
		return errReported
	}
	if err != nil {
		return err
	}
	for _, path := range done.Mended {
		c.say("mended %s", path)
	}
	if err := c.listDamage(done.Problems, "lost", done.Lost); err != nil {
		return err
	}
	if done.Complete() {
		c.saySound(dir, done.Documents)
		return nil
	}
	c.say("the files as they were are kept, and can be removed: %s", strings.Join(done.Kept, ", "))
	if done.AnnotationLost > 0 {
		c.say("any annotation of %s is lost; index brings it back from their files", counted(done.AnnotationLost, "document"))
		if len(done.Lost)+done.FieldsLost == 0 && !done.Unnamed {
			return fmt.Errorf("%s is usable again with %s, but has lost annotation", dir, counted(done.Documents, "document"))
		}
	}
	if done.FieldsLost > 0 {
		c.say("the fields of %s are lost; index brings back those of their files, and --metadata a catalogue's", counted(done.FieldsLost, "document"))
		if len(done.Lost) == 0 && !done.Unnamed {
			return fmt.Errorf("%s is usable again with %s, but has lost fields", dir, counted(done.Documents, "document"))
		}
	}
	return fmt.Errorf("%s is usable again with %s, but has lost %s; index brings back those whose files you have",
		dir, counted(done.Documents, "document"), losses(len(done.Lost), done.Unnamed))
}

func losses(named int, unnamed bool) string {
	switch {
	case !unnamed:
		return counted(named, "document")
	case named == 0:
		return "documents that cannot be named"
	}
	return counted(named, "document") + " and others that cannot be named"
}

// listDamage prints problems as messages, and ids as output.
func (c *console) listDamage(problems []error, label string, ids []string) error {
	for _, problem := range problems {
		c.say("%v", problem)
	}
	for _, id := range ids {
		fmt.Fprintf(c.out, "%s: %s\n", label, c.name(id))
	}
	return c.out.Flush()
}

// withCure adds to an error from the store in dir what may undo it, if it is damage.
func withCure(err error, dir string) error {
	if errors.Is(err, index.ErrDamaged) {
		return fmt.Errorf("%w; try: ctsearch verify --repair %s", err, shellWord(dir))
	}
	return err
}

func (c *console) verifyArchive(ctx context.Context, path string) error {
	tuneForWriting()
	return c.readingArchive(path, func(in io.Reader) error {
		info, err := index.VerifyArchive(index.WithProgress(ctx, c.byteProgress("verifying")), in)
		if c.endProgress(); errors.Is(err, index.ErrDamaged) {
			return fmt.Errorf("%w; unpack to a new store saves what it still holds", err)
		}
		if err == nil {
			c.saySound(path, info.Documents)
		}
		return err
	})
}

func (c *console) saySound(path string, documents int) {
	fmt.Fprintf(c.out, "%s is sound: %s\n", c.name(path), counted(documents, "document"))
}

func oneFileOrFolder(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
	if len(args) == 0 {
		return nil, cobra.ShellCompDirectiveDefault
	}
	return nil, cobra.ShellCompDirectiveNoFileComp
}
