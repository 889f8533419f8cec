package cli

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/index"
)

func extractCommand(c *console) *cobra.Command {
	var options index.ExtractOptions
	cmd := &cobra.Command{
		Use:   "extract STORE DIR",
		Short: "Write every document to a folder",
		Long: `Write each document to DIR/id, and never outside DIR. Plain-text files come back
byte for byte, in their own encoding. Other formats give their text as UTF-8, in
DIR/id.txt. If the store is closed to other users, so is what extract writes.

From a damaged store it saves every document that is whole, and names the rest.`,
		Example: `  ctsearch extract library.cts restored/`,
		Args:    arguments(2, 2), ValidArgsFunction: folders(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			if args[1] == "" {
				return usageError(cmd)
			}
			return c.interruptible(cmd.Context(), "the files written so far are whole", func(ctx context.Context) error {
				return c.reading(args[0], func(ix *index.Index) error {
					done, err := ix.Extract(index.WithProgress(ctx, c.byteProgress("extracting")), args[1], options)
					if done == nil || ctx.Err() != nil {
						return err
					}
					c.reportExtraction(done, args[1])
					if errors.Is(errors.Join(done.Failures...), index.ErrDamaged) {
						return fmt.Errorf("%s is %w", args[0], index.ErrDamaged)
					}
					if len(done.Failures) > 0 {
						return errReported
					}
					return err
				})
			})
		},
	}
	cmd.Flags().BoolVar(&options.Force, "force", false, "replace files in DIR that differ from their documents")
	return cmd
}

func (c *console) reportExtraction(done *index.Extraction, dir string) {
	for _, id := range slices.Sorted(maps.Keys(done.Renamed)) {
		c.say("%q is written as %q", id, done.Renamed[id])
	}
	for _, failure := range done.Failures {
		c.say("not extracted: %v", failure)
	}
	c.say("%s written to %s", counted(done.Written, "document"), dir)
	if done.TextOnly > 0 {
		c.say("for %s that is the extracted text, not the original file, so the name ends in .txt", counted(done.TextOnly, "document"))
	}
	if errors.Is(errors.Join(done.Failures...), fs.ErrExist) {
		c.say("--force replaces the files that differ")
	}
}
