package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/index"
)

func statsCommand(c *console) *cobra.Command {
	var asJSON, sizesOnly bool
	cmd := &cobra.Command{
		Use:   "stats STORE",
		Short: "Show where a store's bytes go, and how its text uses words",
		Long: `Show a store's size and where its bytes go, how near its code comes to the entropy,
and how its words and roots follow the laws of Zipf and Heaps. All but the sizes
take a reading of the whole text.`,
		Example: `  ctsearch stats library.cts
  ctsearch stats library.cts --sizes --json`,
		Args: arguments(1, 1), ValidArgsFunction: folders(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return c.reading(args[0], func(ix *index.Index) (err error) {
				var all struct {
					*index.Stats
					*index.TextStats
				}
				if all.Stats, err = ix.Stats(cmd.Context()); err == nil && !sizesOnly {
					all.TextStats, err = ix.TextStats(cmd.Context())
				}
				if err != nil {
					return err
				}
				if c.adviseCompact(ix, args[0]); asJSON {
					return c.writeJSON(all)
				}
				if c.printStats(all.Stats); !sizesOnly && all.Words > 0 {
					c.printTextStats(all.TextStats)
				}
				return nil
			})
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print one JSON object")
	cmd.Flags().BoolVar(&sizesOnly, "sizes", false, "show only the sizes, at once")
	return cmd
}

func (c *console) printTextStats(s *index.TextStats) {
	fmt.Fprintf(c.out, "\n%s (words and separators)\n", counted(s.Symbols, "symbol"))
	fmt.Fprintf(c.out, "  entropy          %7.3f bits a symbol\n", s.Entropy)
	fmt.Fprintf(c.out, "  mean code length %7.3f bits\n", s.MeanCodeLength)
	fmt.Fprintf(c.out, "  redundancy       %7.3f bits, %.1f%% of the code\n", s.Redundancy, 100*s.Redundancy/s.MeanCodeLength)
	fmt.Fprintf(c.out, "\n%18s%9s%9s\n", "distinct", "Zipf θ", "Heaps β")
	laws := func(label string, l index.Laws) {
		fmt.Fprintf(c.out, "%-6s%12s%9.3f%9.3f\n", label, grouped(int64(l.Distinct)), l.ZipfTheta, l.HeapsBeta)
	}
	laws("words", s.WordLaws)
	laws("roots", s.RootLaws)
}

func (c *console) printStats(s *index.Stats) {
	fmt.Fprintf(c.out, "%s, %s\n", counted(s.Documents, "document"), counted(s.Words, "word"))
	fmt.Fprintf(c.out, "codec %s, model %s, %s", s.Codec, s.Model, counted(s.Segments, "segment"))
	if s.Deleted > 0 {
		fmt.Fprintf(c.out, ", %s that compact would clear", counted(s.Deleted, "deleted document"))
	}
	fmt.Fprint(c.out, "\n\n")
	text := s.TextBytes
	size := func(label string, bytes int64, note string) {
		fmt.Fprintf(c.out, "%-14s%15s bytes", label, grouped(bytes))
		if text > 0 {
			fmt.Fprintf(c.out, " %7.1f%%", percent(bytes, text))
		}
		fmt.Fprintln(c.out, note)
	}
	size("text", s.TextBytes, "")
	for _, l := range s.Languages {
		size("  "+l.Language, l.TextBytes, "  "+counted(l.Documents, "document"))
	}
	if s.StoreTextBytes > 0 {
		text = s.StoreTextBytes
		fmt.Fprint(c.out, "\nin the whole store:\n")
		size("text", text, "")
	}
	size("store", s.StoreBytes, "")
	size("  coded text", s.CodeBytes, "")
	size("  vocabulary", s.VocabularyBytes, "")
	size("  postings", s.PostingsBytes, "")
	size("  the rest", s.OtherBytes, "")
}
