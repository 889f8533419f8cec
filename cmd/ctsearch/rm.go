package main

import (
	"context"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/index"
)

func rmCommand(c *console) *cobra.Command {
	return &cobra.Command{
		Use:   "rm STORE ID...",
		Short: "Remove documents from a store",
		Long: `Remove documents from a store: all of them, or none if an ID is unknown. Their bytes
stay in the store's files until a merge, or compact, rewrites their segment.`,
		Example: `  ctsearch rm library.cts books/draft.txt`,
		Args:    arguments(2, unlimited), ValidArgsFunction: completeIDs,
		RunE: func(cmd *cobra.Command, args []string) error {
			ids := slices.Compact(slices.Sorted(slices.Values(args[1:])))
			err := c.updating(cmd.Context(), args[0], index.Options{}, func(ctx context.Context, w *index.Writer) error {
				for _, id := range ids {
					if err := w.Remove(id); err != nil {
						return fmt.Errorf("%w; nothing was removed", err)
					}
				}
				return w.Commit(ctx)
			})
			if err == nil {
				c.say("%s removed", counted(len(ids), "document"))
			}
			return err
		},
	}
}
