package cli

import (
	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/output/report"
)

func lsCommand(c *console) *cobra.Command {
	var flags tableFormat
	var show []string
	cmd := &cobra.Command{
		Use:   "ls STORE",
		Short: "List the documents",
		Long: `List the documents in the order in which they were added: id, bytes of text, words,
language, format, encoding, and what is kept. That is "original" if extract gives
the file back byte for byte, and "extracted-text" if only its text is kept.`,
		Example: `  ctsearch ls library.cts
  ctsearch ls library.cts | cut -f1
  ctsearch ls library.cts --show title,author --csv`,
		Args: arguments(1, 1), ValidArgsFunction: folders(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			format, err := c.listFormat(flags)
			if err != nil {
				return err
			}
			return c.reading(args[0], func(ix *index.Index) error {
				shown, err := report.Show(ix, show...)
				if err != nil {
					return err
				}
				return report.Documents(c.screen(), format, shown, func(visit func(index.Document) error) error {
					return ix.Documents(cmd.Context(), visit)
				})
			})
		},
	}
	flags.register(cmd)
	showFlag(cmd, &show, "add a column for each of these `FIELDS`")
	return cmd
}
