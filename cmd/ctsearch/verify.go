package main

import (
	"context"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/index"
)

func verifyCommand(c *console) *cobra.Command {
	return &cobra.Command{
		Use:   "verify STORE",
		Short: "Check every byte of a store or an archive",
		Long: `Check every byte of a store and decode every document. If there is damage, name the
files and the documents affected, and exit with status 2.
Given an archive in place of STORE, decode and check all of it.`,
		Example: `  ctsearch verify library.cts
  ctsearch verify library.cta`,
		Args: arguments(1, 1), ValidArgsFunction: oneFileOrFolder,
		RunE: func(cmd *cobra.Command, args []string) error {
			if info, err := os.Stat(args[0]); args[0] == standardStream || err == nil && !info.IsDir() {
				return c.verifyArchive(cmd.Context(), args[0])
			}
			return reading(args[0], func(ix *index.Index) error {
				c.stage("verifying")
				report, err := ix.Verify(cmd.Context())
				if c.endProgress(); err != nil {
					return err
				}
				if len(report.Problems) == 0 {
					c.saySound(args[0], report.Documents)
					c.adviseCompact(ix, args[0])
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

func (c *console) verifyArchive(ctx context.Context, path string) error {
	tuneForWriting()
	return c.readingArchive(path, func(in io.Reader) error {
		info, err := index.VerifyArchive(ctx, in, c.archiveProgress("verifying"))
		if c.endProgress(); err == nil {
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
