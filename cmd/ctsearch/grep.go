package main

import (
	"cmp"
	"context"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/index"
)

type grepFlags struct {
	queryFlags
	before, after, context, maxLines int
	count, list, onlyMatching, json  bool
}

// linePrinter prints the lines of a grep, which come a document at a time.
type linePrinter interface {
	print(line *index.Line) error
	finish() error
}

func grepCommand(c *console) *cobra.Command {
	var f grepFlags
	cmd := &cobra.Command{
		Use:   "grep STORE QUERY",
		Short: "Print every line with a match",
		Long: `Print every line with a match as id:line:text, with documents in the order in
which they were added. STORE may also be a folder of documents, which is indexed
for this one search.

` + queryHelp,
		Example: `  ctsearch grep library.cts 'murmu*'
  ctsearch grep library.cts '"de la casa"' -C 1
  ctsearch grep library.cts -o 'stem:cantar path:books/es/*'`,
		Args: arguments(2, unlimited), ValidArgsFunction: folders(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			options, err := f.grepOptions(c, cmd)
			if err != nil {
				return err
			}
			query := strings.Join(args[1:], " ")
			check := func() error { return checkQuery(query, options.QueryOptions) }
			return c.searching(cmd.Context(), args[0], check, func(ix *index.Index) error {
				if f.maxLines == 0 && cmd.Flags().Changed("max-count") {
					return cmp.Or(check(), errNothingFound)
				}
				return c.grep(cmd.Context(), ix, query, options, f.printer(c, ix, options))
			})
		},
	}
	f.register(cmd)
	naturalFlag(cmd, &f.after, "after-context", "A", 0, "show this many lines after each match")
	naturalFlag(cmd, &f.before, "before-context", "B", 0, "show this many lines before each match")
	naturalFlag(cmd, &f.context, "context", "C", 0, "show this many lines around each match")
	naturalFlag(cmd, &f.maxLines, "max-count", "m", 0, "stop after this many matching lines of each document")
	flags := cmd.Flags()
	flags.BoolVarP(&f.count, "count", "c", false, "print each document's number of matching lines")
	flags.BoolVarP(&f.list, "files-with-matches", "l", false, "print only the ids of documents with a match")
	flags.BoolVarP(&f.onlyMatching, "only-matching", "o", false, "print only the matches, each on a line")
	flags.BoolVar(&f.json, "json", false, "print JSON Lines in ripgrep's format")
	// Fingers used to grep type these, and ctsearch does all three anyway.
	for shorthand, name := range map[string]string{"n": "line-number", "i": "ignore-case", "w": "word-regexp"} {
		flags.BoolP(name, shorthand, false, "")
		flags.Lookup(name).Hidden = true
	}
	return cmd
}

func (f *grepFlags) grepOptions(c *console, cmd *cobra.Command) (options index.GrepOptions, err error) {
	switch {
	case f.list:
		options = index.GrepOptions{MaxLines: 1, NoText: true}
	case f.count:
		options = index.GrepOptions{MaxLines: f.maxLines, Marks: f.onlyMatching, NoText: !f.onlyMatching}
	default:
		options = index.GrepOptions{Before: f.context, After: f.context, MaxLines: f.maxLines, Marks: c.colour || f.onlyMatching || f.json}
		if cmd.Flags().Changed("before-context") {
			options.Before = f.before
		}
		if cmd.Flags().Changed("after-context") {
			options.After = f.after
		}
	}
	options.QueryOptions, err = f.options()
	return options, err
}

func (f *grepFlags) printer(c *console, ix *index.Index, options index.GrepOptions) linePrinter {
	switch {
	case f.list || f.count:
		return &countPrinter{console: c, idsOnly: f.list}
	case f.json:
		return newJSONPrinter(c, ix)
	}
	return &textPrinter{console: c, onlyMatching: f.onlyMatching, separates: options.Before > 0 || options.After > 0}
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
