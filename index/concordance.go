package index

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/internal/base/option"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/search/query"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
	"github.com/ctsearch/ctsearch/internal/study/concord"
	"github.com/ctsearch/ctsearch/stem"
)

// DefaultContext is the words on each side of a concordance's matches, unless told otherwise.
const DefaultContext = 8

// mostRegionContext bounds those of a region, which may be a whole book.
const mostRegionContext = 200

// pageEnd returns the end of a page whose limit may be 0, for none.
func pageEnd(offset, limit int) int {
	return offset + min(cmp.Or(limit, math.MaxInt), math.MaxInt-offset)
}

// ConcordanceOptions choose and arrange the lines of a concordance.
type ConcordanceOptions struct {
	QueryOptions
	Selection
	// With and Without, unless "", are queries that are read as the main one is. A match is kept if it
	// has the first, and lacks the second, within Left words before it or Right words after it. Those
	// are DefaultWindow if 0, and none if negative.
	With    string `option:"with" served:"..4096" help:"keep the matches that have this QUERY nearby, and mark it"`
	Without string `option:"without" served:"..4096" help:"keep the matches that lack this QUERY nearby"`
	Left    int    `option:"left,none" default:"5" range:"0..1000" served:"0..50" help:"take this many words to the left as nearby"`
	Right   int    `option:"right,none" default:"5" range:"0..1000" served:"0..50" help:"take this many words to the right as nearby"`
	// Show is a list with commas of what to add to each line's Fields: attributes of the regions that
	// hold its start, such as "sp.name", and of its tokens, such as "match.lemma" or with a label "a.lemma".
	Show string
	// Context is the words on each side: DefaultContext if 0, and none if negative.
	Context int `option:"context,none" short:"C" default:"8" range:"0..1000" served:"0..50" or:"ContextRegion" help:"show this many words on each side, or the whole region of this name, such as s for the sentence"`
	// ContextRegion, unless "", shows in place of that the whole region of this name, such as "s"
	// for the sentence, up to 200 words on each side.
	ContextRegion string
	// Sort is "" for the order of the text, or a list with commas of "left",
	// "right", "match", and single words from "L1" to "L5" and "R1" to "R5". It also takes fields,
	// and what Show does, with - in front for backwards.
	Sort string `option:"sort" help:"sort by these KEYS with commas: left, right, match, L1 to L5, R1 to R5, FIELD or -FIELD (default: the order of the text)"`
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
	// Part names the volume or part, where the document's labels start again: by its title, or else its number.
	Part string `json:"part,omitempty"`
	// Boxes has one for each word of Match, if the document is OCR. A cut word has two.
	Boxes []Box `json:"boxes,omitempty"`
	// Fields are those of the document, and what was asked for with Show.
	Fields Fields `json:"fields"`
	// Marks is nil unless the line shows a match of With or, around a collocate, of the query.
	Marks *Marks `json:"marks,omitempty"`
}

// Marks are ranges of bytes in the two sides of a line, in order.
type Marks struct {
	Left  [][2]int `json:"left"`
	Right [][2]int `json:"right"`
}

// Concordance passes each match of a query to visit, in its context. It returns
// the number of all that are kept, whatever the Sample and the
// Limit. It stops at the first error, visit's included.
func (ix *Index) Concordance(ctx context.Context, query string, options ConcordanceOptions, visit func(ConcordanceLine) error) (matches int, err error) {
	if err := option.Check(&options); err != nil {
		return 0, err
	}
	err = ix.ask(ctx, query, options.QueryOptions, func(s *eval.Search) {
		matches = concord.Lines(s, options.resolve(s), func(line concord.Line) {
			guard.Alive(ctx)
			shown := ConcordanceLine{
				ID: line.ID, Line: line.Line, Offset: line.Offset, Left: line.Left, Match: line.Match, Right: line.Right,
				Page: line.Page, Part: line.Part, Boxes: boxesOf(line.Boxes), Fields: Fields{line.Fields},
			}
			if left, right := line.Marks[0], line.Marks[1]; len(left)+len(right) > 0 {
				shown.Marks = &Marks{append([][2]int{}, left...), append([][2]int{}, right...)}
			}
			guard.Call(visit, shown)
		})
	})
	return matches, err
}

// resolve works under a guard.
func (o ConcordanceOptions) resolve(s *eval.Search) concord.Options {
	resolved := concord.Options{Sample: o.Sample, Seed: o.Seed, First: o.Offset, End: pageEnd(o.Offset, o.Limit)}
	resolved.Context, resolved.Selection = max(cmp.Or(o.Context, DefaultContext), 0), o.selection(s)
	if o.ContextRegion != "" {
		kinds := query.Kinds(s.RegionNames())
		if !slices.Contains(kinds, o.ContextRegion) {
			guard.Must(option.Refuse(message.NoContext, message.Brief(o.ContextRegion), strings.Join(kinds, ", ")))
		}
		resolved.Context, resolved.Region = mostRegionContext, o.ContextRegion
	}
	for typed := range strings.SplitSeq(o.Show, ",") {
		if typed = strings.TrimSpace(typed); typed == "" {
			continue
		}
		column, found := findColumn(s, typed)
		if !found {
			mustResolve(s.FieldNames(), typed)
		}
		resolved.Columns = append(resolved.Columns, column)
	}
	language, err := stem.ParseLanguage(cmp.Or(o.Language, stem.Unknown.String()))
	if err != nil {
		var codes []string
		for _, known := range stem.Languages() {
			codes = append(codes, known.String())
		}
		guard.Must(option.Refuse(message.NoLanguage, message.Brief(o.Language), strings.Join(codes, ", ")))
	}
	resolved.Order, err = concord.ParseOrder(o.Sort, language, func(typed string) (concord.Column, bool) { return findColumn(s, typed) })
	guard.Must(err)
	return resolved
}

// selection returns nil if every match has its line.
func (o ConcordanceOptions) selection(s *eval.Search) *concord.Selection {
	if o.Selection == (Selection{}) && o.With+o.Without == "" {
		return nil
	}
	chosen := o.Selection.resolve(s)
	chosen.Left, chosen.Right = max(cmp.Or(o.Left, DefaultWindow), 0), max(cmp.Or(o.Right, DefaultWindow), 0)
	if chosen.Left+chosen.Right == 0 {
		guard.Must(option.Refuse(message.NoWindow))
	}
	if o.With != "" {
		chosen.With = s.Accompany(o.With)
	}
	if o.Without != "" {
		chosen.Without = s.Accompany(o.Without)
	}
	return chosen
}

func findColumn(s *eval.Search, typed string) (_ concord.Column, found bool) {
	if field, found := findTokenField(s, typed); found {
		return concord.Column{Name: typed, Token: field}, true
	}
	name, found := fields.Resolve(s.FieldNames(), typed)
	return concord.Column{Name: name, OfRegions: s.IsOfRegions(name)}, found
}
