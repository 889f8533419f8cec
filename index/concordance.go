package index

import (
	"cmp"
	"context"
	"math"
	"strings"

	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/internal/base/option"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/study/concord"
	"github.com/ctsearch/ctsearch/stem"
)

// DefaultContext is the words on each side of a concordance's matches, unless told otherwise.
const DefaultContext = 8

// pageEnd returns the end of a page whose limit may be 0, for none.
func pageEnd(offset, limit int) int {
	return offset + min(cmp.Or(limit, math.MaxInt), math.MaxInt-offset)
}

// ConcordanceOptions choose and arrange the lines of a concordance.
type ConcordanceOptions struct {
	QueryOptions
	// Context is the words on each side: DefaultContext if 0, and none if negative.
	Context int `option:"context,none" short:"C" default:"8" range:"0..1000" served:"0..50" help:"show this many words on each side"`
	// Sort is "" for the order of the text, or a list with commas of "left",
	// "right", "match", and single words from "L1" to "L5" and "R1" to "R5".
	Sort string `option:"sort" help:"sort by these WORDS with commas: left, right, match, L1 to L5, R1 to R5 (default: the order of the text)"`
	// Language gives the alphabet to sort by, such as "es". By default it is the
	// language of most of the documents' text.
	Language string `option:"lang" help:"sort by the alphabet of this LANGUAGE, such as es (default: that of most of the text)"`
	// Sample, unless 0, draws that many matches at random. A Seed repeats its draw.
	Sample int    `option:"sample" served:"0..100000" help:"draw this many matches at random, before sorting"`
	Seed   uint64 `option:"seed" default:"1" served:"0..2147483647" help:"draw the sample with this number"`
	// Offset is the lines to pass over, and Limit, unless 0, the most to give.
	Offset int `option:"offset" only:"cli" help:"pass over this many lines"`
	Limit  int `option:"limit" only:"cli" short:"n" help:"print only this many lines (default: all)"`
}

// ConcordanceLine is a match in its context. Left, Match and Right join to a
// piece of the document, line ends included.
type ConcordanceLine struct {
	ID string `json:"id"`
	// Line, from 1, and Offset, in bytes of the UTF-8 text, are where Match starts.
	Line   int    `json:"line"`
	Offset int    `json:"offset"`
	Left   string `json:"left"`
	Match  string `json:"match"`
	Right  string `json:"right"`
	// Page labels the printed page on which Match starts, if the document has one there.
	Page string `json:"page,omitempty"`
	// Fields are those of the document.
	Fields Fields `json:"fields"`
}

// Concordance passes each match of a query to visit, in its context. It returns
// the number of all matches, as CountMatches does, whatever the Sample and the
// Limit. It stops at the first error, visit's included.
func (ix *Index) Concordance(ctx context.Context, query string, options ConcordanceOptions, visit func(ConcordanceLine) error) (matches int, err error) {
	o, err := options.resolve()
	if err != nil {
		return 0, err
	}
	err = ix.ask(ctx, query, options.QueryOptions, func(s *eval.Search) {
		matches = concord.Lines(s, o, func(line concord.Line) {
			guard.Alive(ctx)
			guard.Call(visit, ConcordanceLine{
				ID: line.ID, Line: line.Line, Offset: line.Offset, Left: line.Left, Match: line.Match, Right: line.Right,
				Page: line.Page, Fields: Fields{line.Fields},
			})
		})
	})
	return matches, err
}

func (o ConcordanceOptions) resolve() (resolved concord.Options, err error) {
	if err := option.Check(&o); err != nil {
		return resolved, err
	}
	resolved = concord.Options{
		Context: max(cmp.Or(o.Context, DefaultContext), 0), Sample: o.Sample, Seed: o.Seed, First: o.Offset, End: pageEnd(o.Offset, o.Limit),
	}
	language, err := stem.ParseLanguage(cmp.Or(o.Language, stem.Unknown.String()))
	if err != nil {
		var codes []string
		for _, known := range stem.Languages() {
			codes = append(codes, known.String())
		}
		return resolved, option.Refuse(message.NoLanguage, message.Brief(o.Language), strings.Join(codes, ", "))
	}
	resolved.Order, err = concord.ParseOrder(o.Sort, language)
	return resolved, err
}
