package eval

import (
	"slices"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/base/guard"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
)

// Grouping divides documents by the values of a field. Unless Step is 0, it puts
// numbers, and the years of dates, together in steps of that size.
type Grouping struct {
	Field string
	Step  int
}

func (g Grouping) column(s *Searcher) *fields.Column {
	column := s.segment.Fields().Column(g.Field)
	if g.Step > 0 {
		return column.Grouped(g.Step)
	}
	return column
}

// Share is what the documents with one value have of some counts.
type Share struct {
	Value                     string
	Documents, Words, Matches int
}

func (s *Share) add(part Share) {
	s.Documents, s.Words, s.Matches = s.Documents+part.Documents, s.Words+part.Words, s.Matches+part.Matches
}

// Breakdown has the share of the documents without a value, and then that of each
// value, in any order. A document with several values counts for each.
type Breakdown struct {
	Missing Share
	Values  []Share
}

// Facet counts the documents that match. Asked before Top, it leaves the query
// evaluated for that. Like the others, its answer is valid until the next breakdown.
func (s *Search) Facet(by Grouping) Breakdown {
	s.sums.reset(s)
	pollAll(s, facetQuestion{by}, func(_ int, part Breakdown) { s.sums.merge(s, part) })
	return s.sums.Breakdown
}

// Sizes counts the documents of the subcorpus, and their words.
func (s *Search) Sizes(by Grouping) Breakdown { return s.breakDown(sizesQuestion{by}) }

// Spread counts the matches, the documents that have some, and the words of all
// documents of the subcorpus.
func (s *Search) Spread(by Grouping) Breakdown { return s.breakDown(spreadQuestion{by}) }

func (s *Search) breakDown(question Question[Breakdown]) Breakdown {
	s.sums.reset(s)
	Gather(s, question, func(part Breakdown) { s.sums.merge(s, part) })
	return s.sums.Breakdown
}

// shareSums merges breakdowns.
type shareSums struct {
	Breakdown
	places  map[string]int // in Values
	charged int
}

func (m *shareSums) reset(s *Search) {
	if m.places == nil {
		m.places = make(map[string]int)
	}
	clear(m.places)
	s.Charge(-m.charged)
	m.Breakdown, m.charged = Breakdown{Values: m.Values[:0]}, 0
}

func (m *shareSums) merge(s *Search, part Breakdown) {
	m.Missing.add(part.Missing)
	before := len(m.Values)
	for _, share := range part.Values {
		if at, found := m.places[share.Value]; found {
			m.Values[at].add(share)
		} else {
			m.places[share.Value], m.Values = len(m.Values), append(m.Values, share)
		}
	}
	added := EntryBytes * (len(m.Values) - before)
	m.charged += added
	s.Charge(added)
}

// shareCounter makes a segment's breakdown, in time by the values that it meets.
type shareCounter struct {
	Breakdown
	searcher *Searcher
	column   *fields.Column
	met      []uint32 // beside Values, their places in the column
	places   []int32  // by place in the column: 0, or one more than that in Values
}

func (s *Searcher) startShares(by Grouping) *shareCounter {
	c := &s.shares
	for _, value := range c.met {
		c.places[value] = 0
	}
	c.Breakdown, c.searcher, c.column, c.met = Breakdown{Values: c.Values[:0]}, s, by.column(s), c.met[:0]
	if more := len(c.column.Values) - len(c.places); more > 0 {
		c.places = slices.Concat(c.places, make([]int32, more))
	}
	return c
}

// add counts some documents that all have those values.
func (c *shareCounter) add(values []uint32, part Share) {
	if len(values) == 0 {
		c.Missing.add(part)
	}
	for _, value := range values {
		if c.places[value] == 0 {
			c.met, c.Values = append(c.met, value), append(c.Values, Share{Value: c.column.Values[value].Text})
			c.places[value] = int32(len(c.Values))
		}
		c.Values[c.places[value]-1].add(part)
	}
}

func (c *shareCounter) finish() Breakdown {
	const shareBytes = 64
	c.searcher.Charge(shareBytes * len(c.Values))
	return c.Breakdown
}

// addSizes counts the words of the subcorpus, and if asked to its documents.
func (c *shareCounter) addSizes(documents bool) {
	live, words := c.searcher.Segment().Set, c.searcher.segment.Documents.Words.Array()
	for run := range c.column.Runs(live) {
		var part Share
		for document := run.First; document < run.End; document++ {
			if live.Has(document) {
				part.Words += words.Get(document)
			}
		}
		if documents {
			part.Documents = live.CountRange(run.First, run.End)
		}
		c.add(run.Values, part)
	}
	guard.Alive(c.searcher.ctx)
}

type facetQuestion struct{ By Grouping }

func (q facetQuestion) Answer(s *Searcher) Breakdown {
	s.tally()
	c := s.startShares(q.By)
	for _, v := range s.views {
		matched := v.matched()
		for run := range c.column.Runs(matched) {
			c.add(run.Values, Share{Documents: matched.CountRange(run.First, run.End)})
		}
	}
	return c.finish()
}

// matched returns the documents that match in a view that is tallied, or nil if none does.
func (v *view) matched() bitset.Set {
	switch {
	case v.total == 0:
		return nil
	case v.result == nil:
		return v.documentsOf(v.root.words[0])
	}
	return v.result
}

type sizesQuestion struct{ By Grouping }

func (q sizesQuestion) Answer(s *Searcher) Breakdown {
	c := s.startShares(q.By)
	c.addSizes(true)
	return c.finish()
}

type spreadQuestion struct{ By Grouping }

func (q spreadQuestion) Answer(s *Searcher) Breakdown {
	c := s.startShares(q.By)
	c.addSizes(false)
	for d := range s.Candidates() {
		if matches := d.countMatches(); matches > 0 {
			c.add(c.column.Of(d.Number), Share{Documents: 1, Matches: matches})
		}
	}
	return c.finish()
}
