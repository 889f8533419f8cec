package eval

import (
	"slices"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
)

// This file has a segment's part of a [Breakdown]. It counts by places in the column, and
// reads no value, since whoever merges the parts has the columns too.

// placeCounts has the counts of the values that some documents have.
type placeCounts struct {
	Missing Counts
	Met     bitset.Set // by place
	// Pages has nil where no place is met, so that memory goes by what is. It is empty
	// if only Met was asked for.
	Pages []*countsPage
}

const pagePlaces, pageBytes = 32, 32 * 24

type countsPage [pagePlaces]Counts

func (p *placeCounts) at(place int) Counts {
	if len(p.Pages) == 0 {
		return Counts{}
	}
	return p.Pages[place/pagePlaces][place%pagePlaces]
}

func (p *placeCounts) size() int {
	size := 8 * (len(p.Met) + len(p.Pages))
	for _, page := range p.Pages {
		if page != nil {
			size += pageBytes
		}
	}
	return size
}

// shareCounter makes them, and keeps its memory for the next.
type shareCounter struct {
	placeCounts
	searcher *Searcher
	column   *fields.Column
	step     int
	spare    []*countsPage
	places   []uint32
	groups   []float64
}

func (s *Searcher) startShares(by Grouping, counted bool) *shareCounter {
	c := &s.shares
	c.searcher, c.column, c.step = s, by.column(s.segment), by.Step
	for _, page := range c.Pages {
		if page != nil {
			c.spare = append(c.spare, page)
		}
	}
	pages := 0
	if counted {
		pages = c.column.Len()/pagePlaces + 1
	}
	s.Charge(c.column.Len()/8 + 8*pages)
	c.placeCounts = placeCounts{Met: c.Met.Reset(c.column.Len()), Pages: slices.Grow(c.Pages[:0], pages)[:pages]}
	clear(c.Pages)
	return c
}

// add counts some documents that all have the values at those places.
func (c *shareCounter) add(places []uint32, part Counts) {
	if len(places) == 0 {
		c.Missing.add(part)
	} else if len(places) > 1 && c.step > 0 {
		places = c.oneOfEachGroup(places)
	}
	for _, place := range places {
		if c.Met.Add(int(place)); len(c.Pages) == 0 {
			continue
		}
		if c.Pages[place/pagePlaces] == nil {
			c.Pages[place/pagePlaces] = c.newPage()
		}
		c.Pages[place/pagePlaces][place%pagePlaces].add(part)
	}
}

// oneOfEachGroup drops places, in place, so that no document counts twice for a group.
func (c *shareCounter) oneOfEachGroup(places []uint32) []uint32 {
	c.groups = c.groups[:0]
	return slices.DeleteFunc(places, func(place uint32) bool {
		group, grouped := c.column.Group(place, c.step)
		repeats := grouped && slices.Contains(c.groups, group)
		if grouped && !repeats {
			c.groups = append(c.groups, group)
		}
		return repeats
	})
}

func (c *shareCounter) newPage() *countsPage {
	c.searcher.Charge(pageBytes)
	last := len(c.spare) - 1
	if last < 0 {
		return new(countsPage)
	}
	page := c.spare[last]
	*page, c.spare = countsPage{}, c.spare[:last]
	return page
}

// addSizes counts the words of the subcorpus, and if asked to its documents.
func (c *shareCounter) addSizes(documents bool) {
	stretches := c.searcher.stretches
	live, words := c.searcher.whole[0].live, c.searcher.segment.Documents.Words.Array()
	for run := range c.column.Runs(c.searcher.ctx, live) {
		var part Counts
		for document := run.First; document < run.End; document++ {
			if live.Has(document) && stretches == nil {
				part.Words += words.Get(document)
			} else if live.Has(document) {
				part.Words += c.searcher.WordsOf(document)
			}
		}
		if documents {
			part.Documents = run.Count(live)
		}
		c.add(run.Places, part)
	}
}

type facetQuestion struct{ By Grouping }

func (q facetQuestion) Answer(s *Searcher) placeCounts {
	c := s.startShares(q.By, true)
	if q.By.OfRegions {
		c.addMatchesByRegion(q.By, false)
		return c.placeCounts
	}
	s.tally()
	for _, v := range s.views {
		for places, documents := range c.column.Census(s.ctx, v.matched()) {
			c.add(places, Counts{Documents: documents})
		}
	}
	return c.placeCounts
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

type sizesQuestion struct {
	By Grouping
	// EachValue is false if only the number of values is wanted, and the size of Missing.
	EachValue bool
}

func (q sizesQuestion) Answer(s *Searcher) placeCounts {
	c := s.startShares(q.By, q.EachValue)
	if q.By.OfRegions {
		c.addSizesByRegion(q.By, true)
	} else {
		c.addSizes(true)
	}
	return c.placeCounts
}

type spreadQuestion struct{ By Grouping }

func (q spreadQuestion) Answer(s *Searcher) placeCounts {
	c := s.startShares(q.By, true)
	if q.By.OfRegions {
		c.addSizesByRegion(q.By, false)
		c.addMatchesByRegion(q.By, true)
		return c.placeCounts
	}
	c.addSizes(false)
	for d := range s.Candidates() {
		if matches := d.countMatches(); matches > 0 {
			c.places = c.column.AppendPlaces(c.places[:0], d.Number)
			c.add(c.places, Counts{Documents: 1, Matches: matches})
		}
	}
	return c.placeCounts
}
