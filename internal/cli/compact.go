package cli

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/index"
)

func compactCommand(c *console) *cobra.Command {
	var options index.Options
	cmd := &cobra.Command{
		Use:   "compact STORE",
		Short: "Rewrite a store to the size of a fresh build",
		Long: `Rewrite a store as a fresh build of its documents would be, without what was removed
or replaced. It needs room for the new copy beside the old. Searches go on meanwhile.`,
		Example: `  ctsearch compact library.cts
  ctsearch compact library.cts --model segmented`,
		Args: arguments(1, 1), ValidArgsFunction: folders(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			err := c.updating(cmd.Context(), args[0], options, func(ctx context.Context, w *index.Writer) error {
				return w.Compact(index.WithProgress(ctx, c.byteProgress("rewriting the store")))
			})
			if err != nil {
				return err
			}
			return c.reportSize(cmd.Context(), args[0])
		},
	}
	storageFlags(cmd, &options)
	return cmd
}

// adviseCompact says so if the store in dir needs compacting to find all its words.
func (c *console) adviseCompact(ix *index.Index, dir string) {
	if reason, err := ix.NeedsCompact(); err == nil && reason != "" {
		c.say("%s: %s; run: ctsearch compact %s", dir, reason, shellWord(dir))
	}
}
