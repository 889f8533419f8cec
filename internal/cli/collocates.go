package cli

import (
	"cmp"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/output/report"
)

type collocatesFlags struct {
	queryFlags
	counting                             countingFlags
	format                               tableFormat
	window, left, right, minCount, limit int
	measure                              string
}

func collocatesCommand(c *console) *cobra.Command {
	f := collocatesFlags{measure: "logdice"}
	cmd := &cobra.Command{
		Use:   "collocates STORE QUERY",
		Short: "List the words that keep company with the matches",
		Long: `List the words near the matches, the strongest association first: the word, its
score, its count in the windows, the count that chance predicts, and its frequency
in the whole store. STORE may also be a folder of documents.

The measures are logdice, mi (mutual information, which favours rare words) and
ll (log-likelihood, which favours frequent ones).

` + queryHelp,
		Example: `  ctsearch collocates library.cts ojos
  ctsearch collocates library.cts 'stem:mirar' --left 0 --right 2 --measure ll
  ctsearch collocates library.cts noche --measure mi --min-freq 10 --csv`,
		Args: arguments(2, unlimited), ValidArgsFunction: folders(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return f.run(c, cmd, args[0], strings.Join(args[1:], " "))
		},
	}
	f.register(cmd)
	f.counting.register(cmd)
	f.format.register(cmd)
	naturalFlag(cmd, &f.window, "window", "w", index.DefaultWindow, "look this many words to each side")
	naturalFlag(cmd, &f.left, "left", "", 0, "look this many words to the left (default: the window)")
	naturalFlag(cmd, &f.right, "right", "", 0, "look this many words to the right (default: the window)")
	naturalFlag(cmd, &f.minCount, "min-freq", "", index.DefaultMinCount, "list words that are in the windows this often")
	naturalFlag(cmd, &f.limit, "limit", "n", 50, "list only this many; 0 for all")
	choiceFlag(cmd, &f.measure, "measure", "how to score", "logdice", "mi", "ll")
	return cmd
}

func (f *collocatesFlags) run(c *console, cmd *cobra.Command, path, query string) error {
	format, err := c.listFormat(f.format)
	if err != nil {
		return err
	}
	side := func(flag string, words int) int {
		if !cmd.Flags().Changed(flag) {
			words = f.window
		}
		return cmp.Or(words, -1)
	}
	ctx := cmd.Context()
	options := index.CollocateOptions{Left: side("left", f.left), Right: side("right", f.right), MinCount: max(f.minCount, 1), Measure: f.measure}
	if options.QueryOptions, err = f.options(); err != nil {
		return err
	}
	if options.Counting, err = f.counting.read(ctx, c); err != nil {
		return err
	}
	return c.querying(ctx, path, query, options.QueryOptions, func(ix *index.Index) error {
		collocates, err := ix.Collocates(ctx, query, options)
		if err != nil {
			return err
		}
		if err := report.Collocates(c.screen(), format, firstOf(collocates, f.limit)); err != nil || len(collocates) > 0 {
			return err
		}
		matches, err := ix.CountMatches(ctx, query, options.QueryOptions)
		if err != nil {
			return err
		}
		if matches == 0 {
			return c.noMatches(ctx, ix, query, options.QueryOptions)
		}
		c.say("no word is near the matches %s or more; try a lower --min-freq or a wider --window", counted(options.MinCount, "time"))
		return errNothingFound
	})
}
