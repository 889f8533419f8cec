package main

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/index"
)

func wordsCommand(c *console) *cobra.Command {
	var format tableFormat
	var limit int
	cmd := &cobra.Command{
		Use:   "words STORE [PATTERN]",
		Short: "List words with their frequencies",
		Long: `List words, the most frequent first, with their occurrences and their documents.
Spellings that fold alike count as one word, shown in its most frequent spelling.
PATTERN is any single-word form of the query language.`,
		Example: `  ctsearch words library.cts -n 20
  ctsearch words library.cts 'stem:cantar'
  ctsearch words library.cts '*ción'`,
		Args: arguments(1, unlimited), ValidArgsFunction: folders(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return reading(args[0], func(ix *index.Index) error {
				pattern := strings.Join(args[1:], " ")
				words, err := ix.Words(cmd.Context(), pattern, index.QueryOptions{})
				if err != nil {
					return err
				}
				if len(words) == 0 && pattern != "" {
					return c.nothingFound(cmd.Context(), ix, pattern, index.QueryOptions{})
				}
				if limit > 0 {
					words = words[:min(limit, len(words))]
				}
				return c.table(format, []string{"word", "count", "documents"}, func(row rowWriter) error {
					for _, word := range words {
						if err := row(word.Word, word.Count, word.Documents); err != nil {
							return err
						}
					}
					return nil
				})
			})
		},
	}
	naturalFlag(cmd, &limit, "limit", "n", 0, "list only this many (default: all)")
	format.register(cmd)
	return cmd
}
