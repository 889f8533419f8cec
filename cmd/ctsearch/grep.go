package main

import (
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/display"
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
		Args: arguments(2, unlimited), ValidArgsFunction: storeOnly,
		RunE: func(cmd *cobra.Command, args []string) error {
			options, printer, err := f.prepare(c, cmd)
			if err != nil {
				return err
			}
			return c.searching(cmd.Context(), args[0], func(ix *index.Index) error {
				if f.maxLines == 0 && cmd.Flags().Changed("max-count") {
					return errNothingFound
				}
				query, found := strings.Join(args[1:], " "), false
				err := ix.Grep(cmd.Context(), query, options, func(line *index.Line) error {
					found = true
					return printer.print(line)
				})
				if err == nil {
					err = printer.finish()
				}
				if err != nil || found {
					return err
				}
				return c.nothingFound(cmd.Context(), ix, query, options.QueryOptions)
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

func (f *grepFlags) prepare(c *console, cmd *cobra.Command) (options index.GrepOptions, printer linePrinter, err error) {
	options = index.GrepOptions{Before: f.context, After: f.context, MaxLines: f.maxLines, Marks: c.colour || f.onlyMatching}
	if cmd.Flags().Changed("before-context") {
		options.Before = f.before
	}
	if cmd.Flags().Changed("after-context") {
		options.After = f.after
	}
	switch {
	case f.list:
		options = index.GrepOptions{MaxLines: 1, NoText: true}
		printer = &countPrinter{console: c, idsOnly: true}
	case f.count:
		options = index.GrepOptions{MaxLines: f.maxLines, Marks: f.onlyMatching, NoText: !f.onlyMatching}
		printer = &countPrinter{console: c}
	case f.json:
		options.Marks = true
		printer = newJSONPrinter(c)
	default:
		printer = &textPrinter{console: c, onlyMatching: f.onlyMatching, separates: options.Before > 0 || options.After > 0}
	}
	options.QueryOptions, err = f.options()
	return options, printer, err
}

// textPrinter prints id:line:text, and id-line-text for context.
type textPrinter struct {
	*console
	onlyMatching bool
	separates    bool // groups of lines with "--"

	id     string
	prefix []byte // the id as printed
	number int
	buffer []byte
}

func (p *textPrinter) print(line *index.Line) error {
	out := p.buffer[:0]
	if p.separates && p.id != "" && (line.ID != p.id || line.Number != p.number+1) {
		out = append(out, "--\n"...)
	}
	if p.number = line.Number; line.ID != p.id {
		p.id, p.prefix = line.ID, p.appendStyled(p.prefix[:0], styleID, p.name(line.ID))
	}
	text := line.Text
	switch {
	case p.onlyMatching && !line.Context:
		for _, mark := range line.Marks {
			out = p.appendText(p.appendPlace(out, line), text[mark[0]:mark[1]], [][2]int{{0, mark[1] - mark[0]}})
		}
	case p.terminal:
		out = p.appendText(p.appendPlace(out, line), text, line.Marks)
	default:
		// The text goes straight to the output, without a copy in between. The
		// writer keeps its first error, and returns it again below.
		p.buffer = p.appendPlace(out, line)
		_, _ = p.out.Write(p.buffer)
		_, _ = p.out.Write(text)
		return p.out.WriteByte('\n')
	}
	p.buffer = out
	_, err := p.out.Write(out)
	return err
}

func (p *textPrinter) appendPlace(dst []byte, line *index.Line) []byte {
	separator := byte(':')
	if line.Context {
		separator = '-'
	}
	dst = append(append(dst, p.prefix...), separator)
	if p.colour {
		return append(p.appendStyled(dst, styleLine, strconv.Itoa(line.Number)), separator)
	}
	return append(strconv.AppendInt(dst, int64(line.Number), 10), separator)
}

// appendText ends a line with text, which only a terminal gets escaped.
func (p *textPrinter) appendText(dst, text []byte, marks [][2]int) []byte {
	if p.terminal {
		return append(p.appendMarked(dst, text, marks, display.AppendLine), '\n')
	}
	return append(append(dst, text...), '\n')
}

func (p *textPrinter) finish() error { return nil }

// countPrinter prints id:count, or the id alone, for each document with a match.
type countPrinter struct {
	*console
	idsOnly bool
	id      string
	count   int
}

func (p *countPrinter) print(line *index.Line) (err error) {
	if line.ID != p.id {
		err = p.finish()
		p.id, p.count = line.ID, 0
	}
	p.count += max(len(line.Marks), 1) // with -o it counts matches, as ripgrep does
	return err
}

func (p *countPrinter) finish() error {
	if p.count == 0 {
		return nil
	}
	line := p.appendStyled(p.out.AvailableBuffer(), styleID, p.name(p.id))
	if !p.idsOnly {
		line = strconv.AppendInt(append(line, ':'), int64(p.count), 10)
	}
	return p.writeLine(line)
}
