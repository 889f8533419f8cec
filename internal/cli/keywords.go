package cli

import (
	"cmp"
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/output/report"
)

type keywordsFlags struct {
	listFlags
	where, against []string
	measure        string
}

func keywordsCommand(c *console) *cobra.Command {
	f := keywordsFlags{measure: "ll"}
	cmd := &cobra.Command{
		Use:   "keywords STORE --where FILTER",
		Short: "List the words that are typical of a subcorpus",
		Long: `Compare the documents that pass a filter with all the others, or with those that
pass --against. List the words, the most typical first: the word, its score, its
count in the subcorpus, and its count in the reference.

The measures are ll (log-likelihood: how sure the difference is), logratio (how
large it is) and simple (the ratio of the frequencies per million, each plus 1).`,
		Example: `  ctsearch keywords library.cts --where author:galdos
  ctsearch keywords library.cts --where 'year<1870' --against 'year>=1900' -n 20
  ctsearch keywords library.cts --where gender=F --measure logratio --min-freq 20 --csv`,
		Args: arguments(1, 1), ValidArgsFunction: folders(1),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(c, cmd, args[0]) },
	}
	cmd.Flags().Var(filterList{&f.where}, "where", "study the documents that pass `FILTER`, such as 'author:galdos year>=1880'")
	cmd.Flags().Var(filterList{&f.against}, "against", "compare with the documents that pass `FILTER` (default: all the others)")
	choiceFlag(cmd, &f.measure, "measure", "how to score", "ll", "logratio", "simple")
	f.register(cmd, "list words that the subcorpus has this often; 0 adds those that it lacks")
	return cmd
}

func (f *keywordsFlags) run(c *console, cmd *cobra.Command, path string) error {
	if !slices.ContainsFunc(f.where, func(filter string) bool { return filter != "" }) {
		return errors.New("keywords needs a subcorpus to compare with the rest; add a filter, such as --where author:galdos")
	}
	format, counting, err := f.prepare(c, cmd)
	if err != nil {
		return err
	}
	options := index.KeywordOptions{Counting: counting, Where: f.where, Against: f.against, Measure: f.measure, MinCount: cmp.Or(f.minCount, -1)}
	return c.reading(path, func(ix *index.Index) error {
		keywords, err := ix.Keywords(cmd.Context(), options)
		if err != nil {
			return err
		}
		if err := report.Keywords(c.screen(), format, firstOf(keywords, f.limit)); err != nil || len(keywords) > 0 {
			return cmp.Or(err, f.tellOfMore(c, cmd, len(keywords)))
		}
		return f.noneLeft(c, "word of the subcorpus")
	})
}
