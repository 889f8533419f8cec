package cli

import (
	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/output/report"
)

func fieldsCommand(c *console) *cobra.Command {
	var flags tableFormat
	var limit int
	cmd := &cobra.Command{
		Use:   "fields STORE [FIELD]",
		Short: "List the documents' fields, or the values of one",
		Long: `List the fields, each with the number of its values, and the documents that have it
and their words. Given a FIELD, list its values, those with the most documents first.
FIELD/10 groups numbers, and the years of dates, by tens.`,
		Example: `  ctsearch fields library.cts
  ctsearch fields library.cts author -n 10
  ctsearch fields library.cts year/10 --where gender=F`,
		Args: arguments(1, 2), ValidArgsFunction: folders(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			format, err := c.listFormat(flags)
			if err != nil {
				return err
			}
			return c.reading(args[0], func(ix *index.Index) error {
				if len(args) == 1 {
					fields, err := ix.Fields(cmd.Context())
					if err != nil {
						return err
					}
					return report.Rows(c.screen(), format, report.Cut(fields, report.Page{Limit: limit}))
				}
				values, _, err := ix.FirstFieldValues(cmd.Context(), args[1], limit)
				if err != nil {
					return err
				}
				return report.Rows(c.screen(), format, values)
			})
		},
	}
	naturalFlag(cmd, &limit, "limit", "n", 0, "list only this many (default: all)")
	flags.register(cmd)
	return cmd
}
