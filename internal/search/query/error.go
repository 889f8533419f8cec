package query

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/internal/search/pattern"
)

// Limits of a query. One that goes past any of them is refused.
const (
	MaxLength       = 64 << 10              // bytes
	maxDepth        = 100                   // groups, NOTs and NEARs inside one another
	maxWords        = 4096                  // words, patterns, paths and tests of fields
	maxNearDistance = 1_000_000             // words
	maxRegexps      = 64                    // regular expressions
	maxRegexpSize   = pattern.MaxRegexpSize // of each of them
	maxGlobs        = 256                   // alternatives that the braces of one path spell out
)

// Error is a query that cannot be run.
type Error struct {
	Query  string
	Offset int    // in bytes
	Cause  string // what is wrong
	Cure   string // what to type instead
	// InFilter says that Query is a filter, which was given apart from the query.
	InFilter bool
	// Code names the cause and its cure in every release and language, and Args has their details.
	Code string
	Args map[string]string
}

// Fault returns the error of a query at an offset.
func Fault(query string, offset int, m message.Message) *Error {
	return &Error{Query: query, Offset: offset, Cause: m.Cause(), Cure: m.Cure(), Code: string(m.Code), Args: m.Args}
}

// Error returns one printable line. Its column counts characters from 1.
func (e *Error) Error() string {
	column := 1 + utf8.RuneCountInString(e.Query[:min(max(e.Offset, 0), len(e.Query))])
	what := "query"
	if e.InFilter {
		what = "filter"
	}
	return printable(fmt.Sprintf("bad %s at column %d: %s; %s", what, column, e.Cause, e.Cure))
}

func (p *Parser) fail(offset int, code message.Code, values ...any) {
	p.failWith(offset, code.With(values...))
}

// failWith records the first error, and ends the input so that parsing unwinds.
func (p *Parser) failWith(offset int, m message.Message) {
	if p.err == nil {
		p.err = Fault(p.text, offset, m)
		p.err.InFilter = p.onlyFilters
	}
	p.pos = len(p.text)
	p.token = token{kind: tokenEnd, start: p.pos, end: p.pos}
}

// excerpt makes a piece of the query fit for a message.
func excerpt(text string) string {
	const maxCharacters = 40
	if utf8.RuneCountInString(text) > maxCharacters {
		text = fmt.Sprintf("%.*s…", maxCharacters, text)
	}
	return printable(text)
}

func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsPrint(r) {
			return r
		}
		return utf8.RuneError
	}, text)
}
