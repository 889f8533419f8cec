package cli

import (
	"context"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/index"
)

func rmCommand(c *console, from stores) *cobra.Command {
	var recursive bool
	cmd := &cobra.Command{
		Use:   "rm STORE ID...",
		Short: "Remove documents from a store",
		Long: `Remove documents from a store: all of them, or none if an ID is unknown. Their bytes
stay in the store's files until a merge, or compact, rewrites their segment.

With -r an ID may also be a folder, an archive or a file of records, and every
document below it or in it is removed.`,
		Example: `  ctsearch rm library.cts books/draft.txt
  ctsearch rm -r library.cts books/drafts`,
		Args: arguments(2, unlimited), ValidArgsFunction: completeIDs,
		RunE: func(cmd *cobra.Command, args []string) error {
			ids := slices.Compact(slices.Sorted(slices.Values(args[1:])))
			removed := len(ids)
			err := from.updating(cmd.Context(), args[0], index.Options{}, func(ctx context.Context, w *index.Writer) (err error) {
				if recursive {
					removed, err = w.RemoveBelow(ids...)
				} else {
					for i := 0; i < len(ids) && err == nil; i++ {
						err = w.Remove(ids[i])
					}
				}
				if err != nil {
					return fmt.Errorf("%w; nothing was removed", err)
				}
				return w.Commit(ctx)
			})
			if err == nil {
				c.say("%s removed", counted(removed, "document"))
			}
			return err
		},
	}
	cmd.Flags().BoolVarP(&recursive, "recursive", "r", false, "remove the documents below each folder")
	return cmd
}
