package cli

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/output/report"
)

type freqFlags struct {
	queryFlags
	format tableFormat
	by     string
	limit  int
}

func freqCommand(c *console) *cobra.Command {
	var f freqFlags
	cmd := &cobra.Command{
		Use:   "freq STORE QUERY --by FIELD",
		Short: "Compare how often a query matches, by the values of a field",
		Long: `For each value of a field, in order, list the matches, the documents with a match, the
words of all its documents, and the matches per million words. Documents without the
field come last. FIELD/10 groups numbers, and the years of dates, by tens. STORE may
also be a folder of documents.

--by match.lemma, match.pos or match.word groups the matches by that attribute of their
own tokens, the most frequent first.

` + queryHelp,
		Example: `  ctsearch freq library.cts 'ferrocarril*' --by year/10
  ctsearch freq library.cts '"a pesar de"' --by author --where language=es --csv
  ctsearch freq treebank.cts --cql '[pos="ADJ"] "mar"' --by match.lemma`,
		Args: arguments(2, unlimited), ValidArgsFunction: folders(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return f.run(cmd.Context(), c, args[0], strings.Join(args[1:], " "))
		},
	}
	f.register(cmd)
	f.format.register(cmd)
	cmd.Flags().StringVar(&f.by, "by", "", "make a row for each value of this `FIELD`, or of match.ATTRIBUTE")
	naturalFlag(cmd, &f.limit, "limit", "n", 0, "list only this many (default: all)")
	return cmd
}

func (f *freqFlags) run(ctx context.Context, c *console, path, query string) error {
	if f.by == "" {
		return errors.New("give --by FIELD; ctsearch fields " + shellWord(path) + " lists the fields")
	}
	format, err := c.listFormat(f.format)
	if err != nil {
		return err
	}
	options := index.FrequencyOptions{By: f.by}
	if options.QueryOptions, err = f.options(); err != nil {
		return err
	}
	return c.querying(ctx, path, query, options.QueryOptions, func(ix *index.Index) error {
		rows, total, err := ix.FirstFrequencies(ctx, query, options, f.limit)
		if err != nil {
			return err
		}
		if err := report.Frequencies(c.screen(), format, rows); err != nil {
			return err
		}
		if slices.ContainsFunc(rows, func(row index.Frequency) bool { return row.Matches > 0 }) {
			return nil
		}
		if len(rows) < total { // the matches may be in the other rows
			if matches, err := ix.CountMatches(ctx, query, options.QueryOptions); matches > 0 || err != nil {
				return err
			}
		}
		return c.noMatches(ctx, ix, query, options.QueryOptions)
	})
}
