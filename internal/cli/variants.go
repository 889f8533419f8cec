package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/index"
)

// variantsFlag lets a command take the user's own spellings. It wraps the PreRunE that cmd has.
func (c *console) variantsFlag(cmd *cobra.Command) {
	var path string
	cmd.Flags().StringVar(&path, "variants", "", "add the pairs of words in `FILE` to the older spellings")
	_ = cmd.MarkFlagFilename("variants") // this fails only for a flag that is missing
	check := cmd.PreRunE
	cmd.PreRunE = func(cmd *cobra.Command, args []string) (err error) {
		if err = check(cmd, args); err != nil || !cmd.Flags().Changed("variants") {
			return err
		}
		if c.variants, err = c.readVariants(cmd.Context(), path); err != nil {
			return fmt.Errorf("--variants %s: %w", path, err)
		}
		return nil
	}
}

func (c *console) readVariants(ctx context.Context, path string) (*index.Variants, error) {
	text, err := c.readShortText(ctx, path)
	if err != nil {
		return nil, err
	}
	return index.ParseVariants(text)
}
