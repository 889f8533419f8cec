package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/index"
)

type grepFlags struct {
	index.QueryOptions
	grepLayout
	before, after, context, maxLines int
	count, list, onlyMatching, json  bool
	quiet, vimgrep                   bool
	colour                           string
	queries                          []string
}

// linePrinter prints the lines of a grep, which come a document at a time.
type linePrinter interface {
	print(line *index.Line) error
	finish() error
}

func grepCommand(c *console) *cobra.Command {
	f := grepFlags{colour: "auto"}
	cmd := &cobra.Command{
		Use:   "grep STORE QUERY",
		Short: "Print every line with a match",
		Long: `Print every line with a match as id:line:text, with documents in the order in
which they were added. STORE may also be a folder of documents, which is indexed
for this one search.

` + queryHelp,
		Example: `  ctsearch grep library.cts 'murmu*'
  ctsearch grep library.cts '"de la casa"' -C 1
  ctsearch grep library.cts -o 'stem:cantar path:books/es/*'
  ctsearch grep library.cts --vimgrep -e molino -e '"molinos de viento"'`,
		Args: arguments(1, unlimited), ValidArgsFunction: folders(1),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(c, cmd, args[0], args[1:]) },
	}
	c.declaredFlags(cmd, &f.QueryOptions)
	naturalFlag(cmd, &f.after, "after-context", "A", 0, "show this many lines after each match")
	naturalFlag(cmd, &f.before, "before-context", "B", 0, "show this many lines before each match")
	naturalFlag(cmd, &f.context, "context", "C", 0, "show this many lines around each match")
	naturalFlag(cmd, &f.maxLines, "max-count", "m", 0, "stop after this many matching lines of each document")
	flags := cmd.Flags()
	flags.BoolVarP(&f.count, "count", "c", false, "print each document's number of matching lines")
	flags.BoolVarP(&f.list, "files-with-matches", "l", false, "print only the ids of documents with a match")
	flags.BoolVarP(&f.onlyMatching, "only-matching", "o", false, "print only the matches, each on a line")
	flags.BoolVar(&f.json, "json", false, "print JSON Lines in ripgrep's format")
	flags.StringArrayVarP(&f.queries, "regexp", "e", nil, "search for this `QUERY`, or for any of them if repeated")
	flags.BoolVarP(&f.quiet, "quiet", "q", false, "print nothing, and stop at the first match")
	flags.BoolVarP(&f.null, "null", "0", false, "print NUL after each id")
	flags.BoolVar(&f.column, "column", false, "print the column of the first match, in bytes from 1")
	flags.BoolVar(&f.vimgrep, "vimgrep", false, "print id:line:column:text for each match")
	switchFlag(cmd, &f.noID, false, "with-filename", "H", "print ids (the default)")
	switchFlag(cmd, &f.noID, true, "no-filename", "I", "print no ids")
	switchFlag(cmd, &f.noNumber, false, "line-number", "n", "print line numbers (the default)")
	switchFlag(cmd, &f.noNumber, true, "no-line-number", "N", "print no line numbers")
	choiceFlag(cmd, &f.colour, "color", "when to use colour", "auto", "never", "always", "ansi")
	// Fingers used to grep type these, and ctsearch does both anyway.
	for shorthand, name := range map[string]string{"i": "ignore-case", "w": "word-regexp"} {
		flags.BoolP(name, shorthand, false, "")
		flags.Lookup(name).Hidden = true
	}
	return cmd
}

func (f *grepFlags) run(c *console, cmd *cobra.Command, path string, words []string) error {
	// As in ripgrep, an editor gets no colour unless it asks.
	if f.colour != "auto" || f.vimgrep && !cmd.Flags().Changed("color") {
		c.colour = f.colour == "always" || f.colour == "ansi"
	}
	f.column = f.column || f.vimgrep
	query, err := f.query(cmd, words)
	if err != nil {
		return err
	}
	options := f.grepOptions(c, cmd)
	ctx, check := cmd.Context(), func() error { return checkQuery(query, options.QueryOptions) }
	switch {
	case f.maxLines == 0 && cmd.Flags().Changed("max-count"):
		return c.searching(ctx, path, check, func(*index.Index) error { return cmp.Or(check(), errNothingFound) })
	case f.quiet:
		return c.searching(ctx, path, check, func(ix *index.Index) error { return anyLine(ctx, ix, query, options) })
	}
	return c.querying(ctx, path, query, options.QueryOptions, func(ix *index.Index) error {
		return c.grep(ctx, ix, query, options, f.printer(c, ix, options))
	})
}

// query joins the words after STORE, or else the queries of -e.
func (f *grepFlags) query(cmd *cobra.Command, words []string) (string, error) {
	switch {
	case len(f.queries) == 0 && len(words) == 0:
		return "", usageError(cmd)
	case len(f.queries) == 0:
		return strings.Join(words, " "), nil
	case len(words) > 0:
		return "", errors.New("with -e, only STORE is an argument; give each query an -e, and choose documents with path: inside it")
	case f.Any || len(f.queries) == 1:
		return strings.Join(f.queries, " "), nil
	}
	for _, query := range f.queries { // so that none closes a quote or a parenthesis of another
		if err := checkQuery(query, f.QueryOptions); err != nil {
			return "", fmt.Errorf("-e %s: %w", shellWord(query), err)
		}
	}
	if f.CQL {
		return "(" + strings.Join(f.queries, ") | (") + ")", nil
	}
	return strings.Join(f.queries, " OR "), nil // which binds loosest
}

// anyLine returns errNothingFound unless a line matches.
func anyLine(ctx context.Context, ix *index.Index, query string, options index.GrepOptions) error {
	found := errors.New("found")
	err := ix.Grep(ctx, query, options, func(*index.Line) error { return found })
	if errors.Is(err, found) {
		return nil
	}
	return cmp.Or(err, errNothingFound)
}

func (f *grepFlags) grepOptions(c *console, cmd *cobra.Command) (options index.GrepOptions) {
	switch {
	case f.list, f.quiet:
		options = index.GrepOptions{MaxLines: 1, NoText: true}
	case f.count:
		options = index.GrepOptions{MaxLines: f.maxLines, Marks: f.onlyMatching, NoText: !f.onlyMatching}
	default:
		options = index.GrepOptions{Before: f.context, After: f.context, MaxLines: f.maxLines, Marks: c.colour || f.onlyMatching || f.json || f.column}
		if cmd.Flags().Changed("before-context") {
			options.Before = f.before
		}
		if cmd.Flags().Changed("after-context") {
			options.After = f.after
		}
	}
	options.QueryOptions = f.QueryOptions
	return options
}

func (f *grepFlags) printer(c *console, ix *index.Index, options index.GrepOptions) linePrinter {
	switch {
	case f.list || f.count:
		return &countPrinter{console: c, grepLayout: f.grepLayout, idsOnly: f.list}
	case f.json:
		return newJSONPrinter(c, ix, f.noNumber)
	}
	return &textPrinter{
		console: c, grepLayout: f.grepLayout, onlyMatching: f.onlyMatching, eachMatch: f.onlyMatching || f.vimgrep,
		separates: options.Before > 0 || options.After > 0,
	}
}

func (c *console) grep(ctx context.Context, ix *index.Index, query string, options index.GrepOptions, printer linePrinter) error {
	found := false
	err := ix.Grep(ctx, query, options, func(line *index.Line) error {
		found = true
		return printer.print(line)
	})
	if err == nil {
		err = printer.finish()
	}
	if err != nil || found {
		return err
	}
	return c.noMatches(ctx, ix, query, options.QueryOptions)
}

// noMatches says why a command that shows matches has none to show.
func (c *console) noMatches(ctx context.Context, ix *index.Index, query string, options index.QueryOptions) error {
	documents, err := ix.Count(ctx, query, options)
	if err != nil {
		return err
	}
	if documents == 0 {
		return c.nothingFound(ctx, ix, query, options)
	}
	// They match through NOT or path: alone.
	c.say("the query selects %s but no words in them; search lists the documents", counted(documents, "document"))
	return errNothingFound
}
