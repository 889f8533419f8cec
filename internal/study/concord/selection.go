package concord

import (
	"iter"
	"slices"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/study/lexicon"
	"github.com/ctsearch/ctsearch/internal/study/tally"
	"github.com/ctsearch/ctsearch/stem"
)

// Selection says which lines a concordance has, if not one for each match. It works with the code
// that the lists count with, so that it can hold just what a row of theirs counts.
type Selection struct {
	// Key keeps the words or tokens that the Unit counts under it, or with "" under any. With a Size, a line is
	// instead a run of that many which starts where a match does. With Collocates, it is one in the windows.
	Unit       tally.Unit
	Key        string
	Size       int
	Collocates bool
	// Group, unless nil, keeps the words that it has.
	Group *Group
	// Values are those that the match's own tokens must have.
	Values []TokenValue
	// Document, unless "", is the id of the only one.
	Document string
	// With and Without, unless 0, are companions that a line must have, or lack, in its window.
	With, Without int
	// Left and Right are the words of a window.
	Left, Right int
}

// Group names a [lexicon.Group].
type Group struct {
	By       lexicon.Grouping
	Language stem.Language
	Key      string
}

// TokenValue has "" for a match without one.
type TokenValue struct {
	Field eval.TokenField
	Value string
}

// SiftsWords reports whether lines depend on what the Unit counts.
func (q Selection) SiftsWords() bool {
	return q.Key != "" || q.Size > 0 || q.Collocates || q.Group != nil || q.Unit != tally.Unit{}
}

// Answer counts the lines of each document.
func (q Selection) Answer(s *eval.Searcher) eval.Tally {
	selector := q.in(s)
	return s.Tally(func(d eval.Document) int { return len(selector.all(d)) })
}

// selector applies a Selection in one segment.
type selector struct {
	*Selection
	searcher *eval.Searcher
	keys     *tally.Keys
	namers   []*eval.Namer // beside Values
	inGroup  map[uint32]bool
	items    []uint32

	document int
	chosen   []segment.Match
	room     int // the matches that have been charged for
}

// in returns nil for a nil Selection.
func (q *Selection) in(s *eval.Searcher) *selector {
	if q == nil {
		return nil
	}
	c := &selector{Selection: q, searcher: s, inGroup: make(map[uint32]bool), document: -1}
	if q.SiftsWords() {
		c.keys = q.Unit.Keys(s)
	}
	for _, v := range q.Values {
		c.namers = append(c.namers, s.Namer(v.Field))
	}
	return c
}

// between yields a document's lines from first up to end. Without a selector those are its matches.
func (c *selector) between(d eval.Document, first, end int) iter.Seq[segment.Match] {
	if c == nil {
		return d.Range(first, end)
	}
	return slices.Values(c.all(d)[first:end])
}

// all returns a document's lines in order. They are valid until it is asked about another.
func (c *selector) all(d eval.Document) []segment.Match {
	if d.Number == c.document {
		return c.chosen
	}
	c.document, c.chosen = d.Number, c.chosen[:0]
	switch {
	case c.Document != "" && d.ID() != c.Document && string([]rune(d.ID())) != c.Document: // as JSON gives one that is not UTF-8
	case c.Group != nil && d.Language() != c.Group.Language:
	case c.Collocates:
		c.addCollocates(d)
	default:
		c.addMatches(d)
	}
	guard.Sort(c.searcher.Context(), c.chosen, segment.Match.Compare)
	c.keepBy(d, c.With, true)
	c.keepBy(d, c.Without, false)
	return c.chosen
}

func (c *selector) add(match segment.Match) {
	const matchBytes = 32
	if c.chosen = append(c.chosen, match); cap(c.chosen) > c.room {
		c.searcher.Charge(matchBytes * (cap(c.chosen) - c.room))
		c.room = cap(c.chosen)
	}
}

func (c *selector) addCollocates(d eval.Document) {
	windows{c.Unit, c.Left, c.Right}.walk(d, c.keys.Forms, func(symbol uint32, pos int) {
		c.items = c.keys.AppendItems(c.items[:0], symbol)
		for _, item := range c.items {
			if c.isWanted(item) {
				c.add(c.keys.MatchOf(d, pos, pos))
			}
		}
	})
}

func (c *selector) addMatches(d eval.Document) {
	matches, latest := d.Matches(), -1
	for match, more := matches.NextMatch(); more; match, more = matches.NextMatch() {
		switch {
		case !c.hasValues(d, match):
		case c.keys == nil:
			c.add(match)
		case c.Size == 0:
			c.items = c.keys.AppendMatched(c.items[:0], d, match)
			for _, item := range c.items {
				if c.isWanted(item) {
					c.add(match)
				}
			}
		default:
			start := match.Start
			if match.First != 0 {
				start = match.First.Pos()
			}
			if start == latest || match.First != 0 && match.First != segment.PlaceAt(start) { // a sign of plain text is in no list
				continue
			}
			latest = start
			for run := range c.keys.Runs(d, start, c.Size, c.Key) {
				c.add(run)
			}
		}
	}
}

func (c *selector) hasValues(d eval.Document, match segment.Match) bool {
	for i, namer := range c.namers {
		if string(namer.Name(d, match)) != c.Values[i].Value {
			return false
		}
	}
	return true
}

func (c *selector) isWanted(item uint32) bool {
	form := c.keys.Form(item)
	if form.Key == "" || c.Key != "" && form.Key != c.Key {
		return false
	}
	if _, known := c.inGroup[item]; !known {
		c.inGroup[item] = c.Group == nil || c.Group.By.KeyOf(c.Group.Language, form.Spelling) == c.Group.Key
	}
	return c.inGroup[item]
}

// keepBy keeps the lines that have a companion in their windows, or those that do not.
func (c *selector) keepBy(d eval.Document, companion int, wanted bool) {
	if companion == 0 || len(c.chosen) == 0 {
		return
	}
	near := newNeighbours(c.searcher, d, companion)
	c.chosen = slices.DeleteFunc(c.chosen, func(span segment.Match) bool {
		for range near.in(widen(d.Reader(), d.Around(span.Span), span.Span, c.Left, c.Right), span) {
			return !wanted
		}
		return wanted
	})
}

func init() { eval.Register(Selection{}) }
