package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/output/report"
	"github.com/ctsearch/ctsearch/internal/output/table"
)

type kwicFlags struct {
	format      tableFormat
	concordance index.ConcordanceOptions
	width       int
	show        []string
}

func kwicCommand(c *console) *cobra.Command {
	var f kwicFlags
	cmd := &cobra.Command{
		Use:   "kwic STORE QUERY",
		Short: "Print a concordance: every match centred in its context",
		Long: `Print a line for every match, with the matches in one column and the words around
them on each side. STORE may also be a folder of documents.

--sort takes left, right or match, single words from L1 to L5 and R1 to R5, fields,
or several of these with commas. It follows the alphabet of the text's language.

--with and --without keep the matches that have or lack another query within --left
and --right words. --show also takes page, a region's attribute such as sp.name, and
one of the match's tokens such as match.lemma.

` + queryHelp,
		Example: `  ctsearch kwic library.cts 'stem:cantar' --sort right
  ctsearch kwic library.cts '"a pesar de"' --sample 50 --seed 7 -C 12
  ctsearch kwic library.cts ojos --with 'negro* OR azul*' --left 0 --right 3
  ctsearch kwic plays.cts amour --show sp.name --sort sp.name,right
  ctsearch kwic library.cts 'murmu*' --sort match,L1 --csv > murmullos.csv`,
		Args: arguments(2, unlimited), ValidArgsFunction: folders(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return f.run(c, cmd, args[0], strings.Join(args[1:], " "))
		},
	}
	c.declaredFlags(cmd, &f.concordance)
	completeFlag(cmd, "lang", languageCodes())
	f.format.register(cmd)
	showFlag(cmd, &f.show, "add a column for each of these `FIELDS`")
	naturalFlag(cmd, &f.width, "width", "w", 0, "cut each side to this many columns (default: fit the terminal)")
	return cmd
}

func (f *kwicFlags) run(c *console, cmd *cobra.Command, path, query string) error {
	format, err := c.chooseFormat(f.format, table.Aligned)
	if err != nil {
		return err
	}
	ctx, options := cmd.Context(), f.concordance
	setGCPercent(30) // a sort's tables are large and have no pointers, and every line is garbage
	return c.querying(ctx, path, query, options.QueryOptions, func(ix *index.Index) error {
		shown, err := report.ShowOnLines(ix, f.show...)
		if err != nil {
			return err
		}
		matches := 0
		options.Show = shown.OfLines()
		produce := func(options index.ConcordanceOptions, visit func(index.ConcordanceLine) error) (err error) {
			matches, err = ix.Concordance(ctx, query, options, visit)
			return err
		}
		if format == table.Aligned {
			err = c.printConcordance(f.width, shown, options, produce)
		} else {
			err = report.Concordance(c.screen(), format, shown, options.With != "", func(visit func(index.ConcordanceLine) error) error { return produce(options, visit) })
		}
		if err != nil || matches > 0 {
			return err
		}
		if options.With+options.Without != "" {
			if all, err := ix.CountMatches(ctx, query, options.QueryOptions); err == nil && all > 0 {
				c.say("the query has %s, and --with and --without keep none", counted(all, "hit"))
				return errNothingFound
			}
		}
		return c.noMatches(ctx, ix, query, options.QueryOptions)
	})
}
