package eval

import (
	"maps"
	"slices"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/regions"
)

// divide visits the text that each value of a region's attribute has in a document of the
// subcorpus, and last, with no place, the text that has none. So a value counts just
// what a filter on it would choose.
func (c *shareCounter) divide(by Grouping, document int, visit func(places []uint32, text segment.Stretches)) {
	s := c.searcher
	guard.Alive(s.ctx)
	all := segment.Stretches{}.With(s.segment.Whole(document))
	if s.stretches != nil {
		all = s.stretches.Touching(s.segment.Text(document).Span)
	}
	name, _ := regions.Split(by.Field)
	byPlace, groups, held := make(map[uint32]segment.Stretches), make(map[float64]uint32), 0
	var valued segment.Stretches
	for r := range s.segment.RegionsOf(s.segment.Regions().Kind(name), document) {
		own := segment.Stretch{Document: document, Start: r.Start, End: r.End}
		c.places = c.column.AppendPlaces(c.places[:0], r.Number)
		for _, place := range c.places {
			if c.step > 0 { // one value stands for its whole group
				if group, grouped := c.column.Group(place, c.step); grouped {
					if _, met := groups[group]; !met {
						groups[group] = place
					}
					place = groups[group]
				}
			}
			s.Charge(4 * segment.StretchBytes)
			byPlace[place], valued, held = byPlace[place].With(own), valued.With(own), held+4*segment.StretchBytes
		}
	}
	for _, place := range slices.Sorted(maps.Keys(byPlace)) {
		own := byPlace[place]
		if guard.Alive(s.ctx); len(own) > 0 {
			if own = own.And(all.Touching(segment.Span{Start: own[0].Start.Pos, End: own[len(own)-1].End.Pos})); len(own) > 0 {
				visit([]uint32{place}, own)
			}
		}
	}
	visit(nil, all.AndNot(valued))
	s.Charge(-held)
}

// addSizesByRegion is addSizes for such a grouping. A document is missing only if none of its text has a value.
func (c *shareCounter) addSizesByRegion(by Grouping, documents bool) {
	live := c.searcher.whole[0].live
	for document := live.Next(0); document >= 0; document = live.Next(document + 1) {
		valued := false
		c.divide(by, document, func(places []uint32, text segment.Stretches) {
			var part Counts
			if places == nil || len(c.Pages) > 0 {
				part.Words = c.searcher.wordsIn(text)
			}
			if valued = valued || places != nil; documents && (places != nil || !valued) {
				part.Documents = 1
			}
			c.add(places, part)
		})
	}
}

// addMatchesByRegion counts the documents that match within each value's text, and if asked to their matches.
func (c *shareCounter) addMatchesByRegion(by Grouping, matches bool) {
	s := c.searcher
	for _, v := range s.views {
		candidates := v.candidatesForParts()
		count := v.partCounter(matches)
		for document := candidates.Next(0); document >= 0; document = candidates.Next(document + 1) {
			c.divide(by, document, func(places []uint32, text segment.Stretches) {
				if len(text) == 0 {
					return
				}
				if found, matched := count(document, text); matched && (found > 0 || !matches) {
					c.add(places, Counts{Documents: 1, Matches: found})
				}
			})
		}
	}
	s.stage = unplanned
}

// candidatesForParts returns the documents of which some part may match. Under NOT that is any.
func (v *view) candidatesForParts() bitset.Set {
	candidates := slices.Clone(v.live)
	if v.plan(listDocuments); v.root.isLeaf() {
		v.narrow(v.root, candidates, v.liveCount)
	}
	return candidates
}

// partCounter returns the function that tries the query on some stretches of one document.
func (v *view) partCounter(matches bool) func(document int, text segment.Stretches) (count int, matched bool) {
	if v.root.isLeaf() { // its plan serves for any
		stream := v.matcher.Within(v.matcher.anywhere(v.root), nil)
		return func(document int, text segment.Stretches) (int, bool) {
			stream.Confine(text)
			count := stream.CountIn(v.segment.Text(document).Span, matches)
			return count, count > 0
		}
	}
	return func(document int, text segment.Stretches) (count int, matched bool) {
		live, liveCount := v.live, v.liveCount
		v.reset(listDocuments)
		v.live, v.liveCount = v.emptySet(), 1
		v.live.Add(document)
		v.root = v.planNode(v.searcher.root, text, nil, true, false)
		if matched = v.evaluate() > 0; matched && matches {
			count = v.matcher.open(document).Count(true)
		}
		v.live, v.liveCount = live, liveCount
		return count, matched
	}
}
