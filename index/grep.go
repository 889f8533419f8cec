package index

import (
	"context"
	"math"

	"github.com/ctsearch/ctsearch/internal/base/option"
	"github.com/ctsearch/ctsearch/internal/search/eval"
)

// GrepOptions choose the lines of a Grep, and how much to decode of them.
type GrepOptions struct {
	QueryOptions
	// Before and After are the lines of context around each matching line.
	Before int `option:"before" only:"go"`
	After  int `option:"after" only:"go"`
	// MaxLines, unless 0, is the most matching lines of each document.
	MaxLines int `option:"max_lines" only:"go"`
	// Marks fills each line's Marks and Offset. NoText leaves out even its Text,
	// for a caller that only counts.
	Marks  bool
	NoText bool
}

// Line is a line of a document. It is valid only during the call that receives it.
type Line struct {
	ID string
	// Number counts from 1. Offset is in bytes of the document's UTF-8 text.
	Number, Offset int
	// Text lacks the line end.
	Text []byte
	// Marks are the byte ranges in Text of the matches, or of their parts on this line.
	Marks [][2]int
	// Context is true for a line that has no match.
	Context bool
}

// Grep passes to visit every line that holds a word of a match. Documents come in
// the order of adding. It stops at the first error, visit's included.
func (ix *Index) Grep(ctx context.Context, query string, options GrepOptions, visit func(*Line) error) error {
	if err := option.Check(&options); err != nil {
		return err
	}
	o := eval.GrepOptions{
		Before: options.Before, After: min(options.After, math.MaxInt/2), MaxLines: options.MaxLines, Detail: eval.LineText,
	}
	if options.NoText {
		o.Detail = eval.LineNumbers
	} else if options.Marks {
		o.Detail = eval.LineMarks
	}
	return ix.ask(ctx, query, options.QueryOptions, func(s *eval.Search) {
		s.Grep(o, func(line *eval.Line) error { return visit((*Line)(line)) })
	})
}
