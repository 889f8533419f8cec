package cli

import (
	"context"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/output/report"
	"github.com/ctsearch/ctsearch/internal/output/table"
)

type wordsFlags struct {
	format          tableFormat
	by              string
	limit, minCount int
	options         index.WordOptions
}

func wordsCommand(c *console) *cobra.Command {
	f := wordsFlags{by: "word"}
	cmd := &cobra.Command{
		Use:   "words STORE [PATTERN]",
		Short: "List words with their frequencies",
		Long: `List words, the most frequent first, with their occurrences, their documents and
their dispersion: dp is 0 for a word spread evenly, and near 1 for one in few documents.
Spellings that fold alike count as one word, shown in its most frequent spelling.
PATTERN is any single-word form of the query language, or with --cql one token.

Grouped by stem or by suffix, each line also has the language, the number of forms
and the most frequent of them.`,
		Example: `  ctsearch words library.cts -n 20
  ctsearch words library.cts 'stem:cantar'
  ctsearch words treebank.cts --attribute lemma
  ctsearch words treebank.cts --cql '[pos="NOUN"]'
  ctsearch words library.cts 'cant*' --by stem
  ctsearch words library.cts --by suffix --csv > suffixes.csv`,
		Args: arguments(1, unlimited), ValidArgsFunction: folders(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			format, err := c.listFormat(f.format)
			if err != nil {
				return err
			}
			ctx, pattern := cmd.Context(), strings.Join(args[1:], " ")
			return c.reading(args[0], c.hinting(ctx, pattern, f.options.QueryOptions, func(ix *index.Index) error {
				return f.list(ctx, c, ix, pattern, format)
			}))
		},
	}
	naturalFlag(cmd, &f.limit, "limit", "n", 0, "list only this many (default: all)")
	naturalFlag(cmd, &f.minCount, "min-freq", "", 0, "list only those that occur this often")
	choiceFlag(cmd, &f.by, "by", "what to count", "word", "stem", "suffix")
	c.declaredFlags(cmd, &f.options)
	f.format.register(cmd)
	return cmd
}

func (f *wordsFlags) list(ctx context.Context, c *console, ix *index.Index, pattern string, format table.Format) (err error) {
	options, page := f.options, report.Page{Limit: f.limit}
	var words []index.Word
	var groups []index.WordGroup
	if f.by == "word" {
		words, err = ix.Words(ctx, pattern, options)
	} else {
		groups, err = ix.WordGroups(ctx, pattern, f.by, options)
	}
	if err != nil {
		return err
	}
	found := len(words) + len(groups)
	words = slices.DeleteFunc(words, func(w index.Word) bool { return w.Count < f.minCount })
	groups = slices.DeleteFunc(groups, func(g index.WordGroup) bool { return g.Count < f.minCount })
	if f.by == "word" {
		err = report.Rows(c.screen(), format, report.Cut(words, page))
	} else {
		err = report.WordGroups(c.screen(), format, f.by, report.Cut(groups, page))
	}
	switch {
	case err != nil || len(words)+len(groups) > 0 || pattern == "":
		return err
	case found == 0 && options.Stopwords != "":
		c.say("no word but the stop words matches")
		return errNothingFound
	case found == 0 && options.Attribute != "" && !options.CQL:
		c.say("no value of that attribute matches")
		return errNothingFound
	case found == 0:
		return c.nothingFound(ctx, ix, pattern, f.options.QueryOptions)
	}
	c.say("no %s occurs %s or more; try a lower --min-freq", f.by, counted(f.minCount, "time"))
	return errNothingFound
}
