package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/output/display"
	"github.com/ctsearch/ctsearch/internal/output/report"
)

type searchFlags struct {
	options                                                           index.SearchOptions
	facets                                                            index.FacetOptions
	show                                                              []string
	json, noSnippets, count, countMatches, stdin, explain, exactTotal bool
}

func searchCommand(c *console) *cobra.Command {
	var f searchFlags
	cmd := &cobra.Command{
		Use:   "search STORE QUERY",
		Short: "Show the best documents for a query, with snippets",
		Long: `Show the best documents for a query, with snippets. They are ranked by BM25
unless --rank says otherwise. STORE may also be a folder of documents, which
is indexed for this one search.

` + queryHelp,
		Example: `  ctsearch search library.cts 'molino viento'
  ctsearch search library.cts '"a la mar" -barco' -n 3 --json
  ctsearch search library.cts 'luna llena' --rank best
  ctsearch search library.cts --any --stem '¿Quién mató al comendador?'
  ctsearch search library.cts ferrocarril --facet author --facet year/10 --sort=-year
  ctsearch search library.cts --stdin --count < queries.txt`,
		Args: arguments(1, unlimited), ValidArgsFunction: folders(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if f.stdin == (len(args) > 1) {
				return errors.New("give a STORE, and either a QUERY or --stdin; see ctsearch search --help")
			}
			options, err := f.searchOptions()
			if err != nil {
				return err
			}
			ctx, query := cmd.Context(), strings.Join(args[1:], " ")
			if f.stdin {
				return c.searching(ctx, args[0], func() error { return nil }, func(ix *index.Index) error {
					s, err := c.newSearch(ix, &f, options)
					if err != nil {
						return err
					}
					return s.answerLines(ctx)
				})
			}
			return c.querying(ctx, args[0], query, options.QueryOptions, func(ix *index.Index) error {
				s, err := c.newSearch(ix, &f, options)
				if err != nil {
					return err
				}
				return s.answer(ctx, query)
			})
		},
	}
	c.declaredFlags(cmd, &f.options, &f.facets)
	showFlag(cmd, &f.show, "show these `FIELDS` of each hit in place of the usual ones")
	flags := cmd.Flags()
	flags.BoolVar(&f.noSnippets, "no-snippets", false, "show no snippets")
	flags.BoolVar(&f.exactTotal, "exact-total", true, "count every document for the total in JSON; =false allows a lower bound, which is faster")
	flags.BoolVar(&f.json, "json", false, "print one JSON object")
	flags.BoolVar(&f.count, "count", false, "print only the number of documents")
	flags.BoolVar(&f.countMatches, "count-matches", false, "print only the number of matches")
	flags.BoolVar(&f.stdin, "stdin", false, "answer each line of input on one line, with JSON or a count")
	flags.BoolVar(&f.explain, "explain", false, "show the words that each term stands for, and the plan")
	return cmd
}

func (f *searchFlags) searchOptions() (options index.SearchOptions, err error) {
	switch {
	case f.count && f.countMatches:
		return options, errors.New("give either --count or --count-matches")
	case f.explain && f.stdin:
		return options, errors.New("--explain takes one query, not --stdin")
	case f.counts() && len(f.facets.Fields) > 0:
		return options, errors.New("a count has no facets; use -n 0 for the facets alone")
	}
	options = f.options
	options.InexactTotal, options.Facets = !f.exactTotal, new(f.facets)
	if options.Snippets = max(options.Snippets, 0); f.noSnippets { // --snippets 0 is the default
		options.Snippets = -1
	}
	if !f.json && !f.stdin {
		options.Facets.Limit = cmp.Or(f.facets.Limit, facetValuesShown)
	}
	return options, nil
}

func (f *searchFlags) counts() bool { return f.count || f.countMatches }

// search is one run of the command.
type search struct {
	*console
	ix      *index.Index
	flags   *searchFlags
	options index.SearchOptions
	shown   report.Shown // under each hit
}

func (c *console) newSearch(ix *index.Index, f *searchFlags, options index.SearchOptions) (*search, error) {
	shown, err := f.shownFields(ix)
	return &search{c, ix, f, options, shown}, err
}

// appendAnswer appends the answer as a number or as JSON.
func (s *search) appendAnswer(ctx context.Context, dst []byte, query string) (_ []byte, found int, err error) {
	switch {
	case s.flags.count:
		found, err = s.ix.Count(ctx, query, s.options.QueryOptions)
	case s.flags.countMatches:
		found, err = s.ix.CountMatches(ctx, query, s.options.QueryOptions)
	default:
		result, err := s.ix.Search(ctx, query, s.options)
		if err != nil {
			return dst, 0, err
		}
		return result.AppendJSON(dst), result.Total, nil
	}
	return strconv.AppendInt(dst, int64(found), 10), found, err
}

func (s *search) answer(ctx context.Context, query string) (err error) {
	var explanation *index.Explanation
	if s.flags.explain {
		if explanation, err = s.ix.Explain(ctx, query, s.options.QueryOptions); err != nil {
			return err
		}
	}
	asJSON := s.flags.json && !s.flags.counts()
	if explanation != nil && !asJSON {
		s.printExplanation(explanation)
	}
	var found int
	if s.flags.json || s.flags.counts() {
		var line []byte
		if line, found, err = s.appendAnswer(ctx, nil, query); err == nil && explanation != nil && asJSON {
			line, err = withExplanation(line, explanation)
		}
		if err == nil {
			err = s.writeLine(line)
		}
	} else {
		found, err = s.printHits(ctx, query)
	}
	if err != nil || found > 0 {
		return err
	}
	return s.nothingFound(ctx, s.ix, query, s.options.QueryOptions)
}

func (s *search) printHits(ctx context.Context, query string) (total int, err error) {
	s.options.InexactTotal = !s.terminal // only a terminal is told the total
	result, err := s.ix.Search(ctx, query, s.options)
	if err != nil {
		return 0, err
	}
	for _, hit := range result.Hits {
		if err := s.printHit(hit); err != nil {
			return 0, err
		}
	}
	if result.Total > 0 {
		err = s.printFacets(result)
	}
	if err := cmp.Or(err, s.out.Flush()); err != nil {
		return 0, err
	}
	if shown := len(result.Hits); s.terminal && shown < result.Total {
		s.say("%d of %s shown; -n and --offset show others", shown, counted(result.Total, "document"))
	}
	return result.Total, nil
}

func (s *search) printHit(hit index.Hit) error {
	const idIndent, numberWidth = 2, 7
	line := append(s.appendStyled(nil, styleID, s.name(hit.ID)), "  "...)
	figures := strconv.FormatFloat(hit.Score, 'f', 2, 64)
	if s.options.Matches {
		figures += "  " + counted(hit.Matches, "match")
	}
	err := cmp.Or(s.writeWrapped(s.appendStyled(line, styleFaint, figures), idIndent), s.printFields(hit))
	for _, snippet := range hit.Snippets {
		line = append(s.appendStyled(line[:0], styleLine, fmt.Sprintf("%*d", numberWidth, snippet.Line)), ": "...)
		if snippet.Page != "" {
			line = append(s.appendStyled(line, styleFaint, string(display.AppendFlowing(nil, []byte("["+report.Citation(snippet.Page, snippet.Part)+"]")))), ' ')
		}
		line = s.appendMarked(line, []byte(snippet.Text), snippet.Marks, display.AppendFlowing)
		err = cmp.Or(err, s.writeWrapped(line, numberWidth+len(": ")))
	}
	return err
}

// nothingFound offers words that the store does hold, unless a hint says more.
func (c *console) nothingFound(ctx context.Context, ix *index.Index, query string, options index.QueryOptions) error {
	if err := c.out.Flush(); err != nil {
		return err
	}
	var suggestions []index.Suggestion
	var err error
	if !c.hinted {
		suggestions, _, err = ix.Suggest(ctx, query, options)
	}
	for _, s := range suggestions {
		c.say("%s: did you mean %s?", s.Typed, strings.Join(s.Words, " or "))
	}
	if len(suggestions) == 0 && c.terminal && err == nil {
		c.say("nothing found")
	}
	return cmp.Or(err, errNothingFound)
}
