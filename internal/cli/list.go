package cli

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/base/option"
	"github.com/ctsearch/ctsearch/internal/output/report"
	"github.com/ctsearch/ctsearch/internal/output/table"
)

// screenRows is how much of a long list a person is shown, unless -n says otherwise.
const screenRows = 50

// screenPartners is the same for each relation of a sketch.
const screenPartners = 5

// listing is one run of a list's command.
type listing struct {
	*console
	report.List
	options any
	text    string
	limit   int
}

func listCommands(c *console) (commands []*cobra.Command) {
	for _, list := range report.Lists {
		commands = append(commands, listCommand(c, list))
	}
	return commands
}

func listCommand(c *console, list report.List) *cobra.Command {
	l := &listing{console: c, List: list, options: reflect.New(list.Options).Interface()}
	var format tableFormat
	cmd := &cobra.Command{
		Use: list.Usage, Short: list.Summary, Long: list.About, Example: list.Example, Args: arguments(1, 1), ValidArgsFunction: folders(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			l.text = strings.Join(args[1:], " ")
			return l.run(cmd, args[0], format)
		},
	}
	if list.NeedsQuery() {
		cmd.Args, cmd.Long = arguments(2, unlimited), list.About+"\n\n"+queryHelp
	} else if list.NeedsLemma() {
		cmd.Args = arguments(2, 2)
	} else if list.TakesWord() {
		cmd.Args = arguments(1, unlimited)
	}
	c.declaredFlags(cmd, l.options)
	format.register(cmd)
	usage := "list only this many; 0 for all"
	if list.Long {
		usage += " (default: 50 on a terminal, otherwise all)"
	}
	naturalFlag(cmd, &l.limit, "limit", "n", list.Limit, usage)
	if cmd.Flags().Lookup("where") == nil {
		c.withWhere(cmd)
	}
	return cmd
}

func (l *listing) run(cmd *cobra.Command, path string, flags tableFormat) error {
	if o, is := l.options.(*report.FrequencyOptions); is && strings.Join(o.By, "") == "" {
		return errors.New("give --by FIELD; ctsearch fields " + shellWord(path) + " lists the fields")
	}
	format, err := l.listFormat(flags)
	if err != nil {
		return err
	}
	cutUnasked := l.Long && format == table.Aligned && !cmd.Flags().Changed("limit")
	if cutUnasked {
		l.limit = screenRows
	}
	if o, is := l.options.(*index.SketchOptions); is && format == table.Aligned && !cmd.Flags().Changed("per-relation") {
		o.PerRelation = screenPartners
	}
	if l.Long {
		setGCPercent(40) // these make large tables, and drop them
	}
	ctx, reading := cmd.Context(), queryOptionsIn(l.options)
	work := func(ix *index.Index) error { return l.print(ctx, ix, format, cutUnasked) }
	if l.NeedsQuery() {
		return l.querying(ctx, path, l.text, reading, work)
	}
	if l.NeedsLemma() {
		return l.reading(path, work)
	}
	return l.reading(path, l.hinting(ctx, l.text, reading, work))
}

func (l *listing) print(ctx context.Context, ix *index.Index, format table.Format, cutUnasked bool) error {
	rows, total, err := l.Find(ctx, ix, l.text, l.options, report.Page{Limit: l.limit})
	if _, limited := option.Find(l.options, "limit"); limited && l.limit == 0 && errors.Is(err, index.ErrQueryMemory) {
		return fmt.Errorf("%w with -n or a higher --min-freq", err)
	}
	if err != nil {
		return err
	}
	if o, is := l.options.(*index.KeywordOptions); is {
		sides, err := ix.KeywordSides(ctx, *o)
		if err != nil {
			return err
		}
		l.say("the subcorpus has %s", describeSide(sides.Subcorpus))
		l.say("the reference, %s, has %s", sides.Reference.Filter, describeSide(sides.Reference))
	}
	if err = report.Table(l.screen(), format, l.options, rows); err != nil {
		return err
	}
	frequencies, hasZeros := rows.([]index.Frequency)
	if total == 0 || hasZeros && !slices.ContainsFunc(frequencies, func(f index.Frequency) bool { return f.Matches > 0 }) {
		return l.explainNothing(ctx, ix, total)
	}
	if cutUnasked && total > l.limit {
		err = l.out.Flush()
		l.say("these are the first %d of %s; -n lists more", l.limit, counted(total, "row"))
	}
	return err
}

// describeSide names the largest languages, since words differ most by those.
func describeSide(side index.Side) string {
	const mostNamed = 6
	var shares []string
	for _, language := range side.Languages[:min(len(side.Languages), mostNamed)] {
		shares = append(shares, fmt.Sprintf("%s %.0f%%", language.Value, percent(int64(language.Words), int64(side.Words))))
	}
	if len(side.Languages) > mostNamed {
		shares = append(shares, "…")
	}
	return fmt.Sprintf("%s in %s (%s)", counted(side.Words, "word"), counted(side.Documents, "document"), strings.Join(shares, ", "))
}

// explainNothing says why no row that was printed counts anything.
func (l *listing) explainNothing(ctx context.Context, ix *index.Index, total int) error {
	if reading := queryOptionsIn(l.options); l.text != "" && !l.NeedsLemma() {
		if matches, err := ix.CountMatches(ctx, l.text, reading); err != nil || matches > 0 && total > 0 {
			return err // the matches are in the other rows
		} else if matches == 0 {
			return l.noMatches(ctx, ix, l.text, reading)
		}
	}
	if fewest, has := option.Find(l.options, "min_freq"); has && fewest.Int() > 1 {
		cure := "a lower --min-freq"
		if _, has := option.Find(l.options, "window"); has {
			cure += " or a wider --window"
		}
		l.say("no %s occurs %s or more; try %s", l.Noun, counted(int(fewest.Int()), "time"), cure)
	} else if stopwords, has := option.Find(l.options, "stopwords"); has && stopwords.String() != "" {
		l.say("no %s is left without the stop words", l.Noun)
	} else {
		l.say("there is no %s", l.Noun)
	}
	return errNothingFound
}
