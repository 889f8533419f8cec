package main

import (
	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/index"
)

func lsCommand(c *console) *cobra.Command {
	var format tableFormat
	cmd := &cobra.Command{
		Use:   "ls STORE",
		Short: "List the documents",
		Long: `List the documents in the order in which they were added: id, bytes of text, words,
language, format, encoding, and what is kept. That is "original" if extract gives
the file back byte for byte, and "extracted-text" if only its text is kept.`,
		Example: `  ctsearch ls library.cts
  ctsearch ls library.cts | cut -f1`,
		Args: arguments(1, 1), ValidArgsFunction: folders(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return c.reading(args[0], func(ix *index.Index) error {
				return c.table(format, []string{"id", "bytes", "words", "language", "format", "encoding", "kept"}, func(row rowWriter) error {
					return ix.Documents(cmd.Context(), func(d index.Document) error {
						kept := "original"
						if d.Extracted {
							kept = "extracted-text"
						}
						return row(d.ID, d.Bytes, d.Words, d.Language, d.Format, d.Encoding, kept)
					})
				})
			})
		},
	}
	format.register(cmd)
	return cmd
}
