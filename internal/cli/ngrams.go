package cli

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/output/report"
)

type ngramsFlags struct {
	listFlags
	size int
}

func ngramsCommand(c *console) *cobra.Command {
	var f ngramsFlags
	cmd := &cobra.Command{
		Use:   "ngrams STORE [WORD]",
		Short: "List runs of words with their frequencies",
		Long: `List runs of 2 to 5 words, the most frequent first, with their occurrences and
their documents. A run counts as the same phrase matches: across punctuation and
line ends, and inside one document.

With WORD, list only the runs that have it. It is any single-word form of the query
language. With --stopwords, leave out the runs that have one of those.`,
		Example: `  ctsearch ngrams library.cts --size 3 -n 20
  ctsearch ngrams library.cts --size 4 ojos
  ctsearch ngrams library.cts --size 2 --min-freq 5 --stopwords stop.txt --csv`,
		Args: arguments(1, unlimited), ValidArgsFunction: folders(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return f.run(c, cmd, args[0], strings.Join(args[1:], " "))
		},
	}
	naturalFlag(cmd, &f.size, "size", "", index.MinNgramSize, "count runs of this many words, from 2 to 5")
	f.register(cmd, "list only those that occur this often")
	return cmd
}

func (f *ngramsFlags) run(c *console, cmd *cobra.Command, path, word string) error {
	if f.size < index.MinNgramSize || f.size > index.MaxNgramSize {
		return fmt.Errorf("--size is from %d to %d; for single words, run: ctsearch words", index.MinNgramSize, index.MaxNgramSize)
	}
	format, counting, err := f.prepare(c, cmd)
	if err != nil {
		return err
	}
	ctx, options := cmd.Context(), index.NgramOptions{Counting: counting, Size: f.size, MinCount: f.minCount, Limit: f.limit}
	return c.reading(path, c.hinting(ctx, word, index.QueryOptions{}, func(ix *index.Index) error {
		ngrams, total, err := ix.Ngrams(ctx, word, options)
		if errors.Is(err, index.ErrQueryMemory) && f.limit == 0 {
			return fmt.Errorf("%w with -n or a higher --min-freq", err)
		}
		if err != nil {
			return err
		}
		if err := report.Ngrams(c.screen(), format, ngrams); err != nil || total > 0 {
			return cmp.Or(err, f.tellOfMore(c, cmd, total))
		}
		if word != "" {
			if documents, err := ix.Count(ctx, word, index.QueryOptions{}); err != nil {
				return err
			} else if documents == 0 {
				return c.nothingFound(ctx, ix, word, index.QueryOptions{})
			}
		}
		return f.noneLeft(c, fmt.Sprintf("such run of %d words", f.size))
	}))
}
