package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/index"
)

func verifyCommand(c *console) *cobra.Command {
	return &cobra.Command{
		Use:   "verify STORE",
		Short: "Check every byte of a store",
		Long: `Check every byte of a store and decode every document. If there is damage, name the
files and the documents affected, and exit with status 2.`,
		Example: `  ctsearch verify library.cts`,
		Args:    arguments(1, 1), ValidArgsFunction: folders(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return reading(args[0], func(ix *index.Index) error {
				c.stage("verifying")
				report, err := ix.Verify(cmd.Context())
				if c.endProgress(); err != nil {
					return err
				}
				if len(report.Problems) == 0 {
					fmt.Fprintf(c.out, "%s is sound: %s\n", c.name(args[0]), counted(report.Documents, "document"))
					return nil
				}
				for _, problem := range report.Problems {
					c.say("%v", problem)
				}
				for _, id := range report.Lost {
					fmt.Fprintf(c.out, "damaged: %s\n", c.name(id))
				}
				if err := c.out.Flush(); err != nil {
					return err
				}
				return fmt.Errorf("%s is damaged; extract can save %s", args[0], counted(report.Documents, "whole document"))
			})
		},
	}
}
