package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/index"
)

func statsCommand(c *console) *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "stats STORE",
		Short: "Show a store's size, and where its bytes go",
		Example: `  ctsearch stats library.cts
  ctsearch stats library.cts --json`,
		Args: arguments(1, 1), ValidArgsFunction: folders(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return reading(args[0], func(ix *index.Index) error {
				stats, err := ix.Stats(cmd.Context())
				if err != nil {
					return err
				}
				if asJSON {
					return c.writeJSON(stats)
				}
				c.printStats(stats)
				return nil
			})
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print one JSON object")
	return cmd
}

func (c *console) printStats(s *index.Stats) {
	fmt.Fprintf(c.out, "%s, %s\n", counted(s.Documents, "document"), counted(s.Words, "word"))
	fmt.Fprintf(c.out, "codec %s, model %s, %s", s.Codec, s.Model, counted(s.Segments, "segment"))
	if s.Deleted > 0 {
		fmt.Fprintf(c.out, ", %s that compact would clear", counted(s.Deleted, "deleted document"))
	}
	fmt.Fprint(c.out, "\n\n")
	size := func(label string, bytes int64, note string) {
		fmt.Fprintf(c.out, "%-14s%15s bytes", label, grouped(bytes))
		if s.TextBytes > 0 {
			fmt.Fprintf(c.out, " %7.1f%%", percent(bytes, s.TextBytes))
		}
		fmt.Fprintln(c.out, note)
	}
	size("text", s.TextBytes, "")
	for _, l := range s.Languages {
		size("  "+l.Language, l.TextBytes, "  "+counted(l.Documents, "document"))
	}
	size("store", s.StoreBytes, "")
	size("  coded text", s.CodeBytes, "")
	size("  vocabulary", s.VocabularyBytes, "")
	size("  postings", s.PostingsBytes, "")
	size("  the rest", s.OtherBytes, "")
}
