package eval

import (
	"slices"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/search/query"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/regions"
)

// planRegions takes the filters on regions out of a clause that has some. Beside words in an AND they say
// where those may match. It returns the children that are left to plan, and the stretches for them.
func (v *view) planRegions(c *clause, within segment.Stretches) ([]*query.Node, segment.Stretches) {
	filters, others := []*query.Node{c.node}, []*query.Node(nil)
	if !c.node.IsFilter() {
		isChoice := func(n *query.Node) bool { return c.node.Op == query.And && n.IsFilter() && n.TestsRegions() }
		filters = slices.DeleteFunc(slices.Clone(c.node.Children), func(n *query.Node) bool { return !isChoice(n) })
		if others = slices.DeleteFunc(slices.Clone(c.node.Children), isChoice); len(filters) == 0 {
			return others, within
		}
	}
	documents := v.copyOf(v.live)
	if c.within = v.keep(filters, documents, within); c.within == nil {
		c.within = v.wholes(documents)
	}
	c.chooses, c.estimate = len(others) == 0, documents.Count()
	return others, c.within
}

// keep removes from a set the documents with no text that passes some filters, and lies within some
// stretches unless those are nil. It returns that text, or nil if it is all of those documents.
func (v *view) keep(filters []*query.Node, documents bitset.Set, within segment.Stretches) segment.Stretches {
	var ofRegions []*query.Node
	for _, filter := range filters {
		switch {
		case filter.Op == query.And && filter.TestsRegions():
			within = v.keep(filter.Children, documents, within)
		case filter.TestsRegions() && v.segment.HasRegions:
			ofRegions = append(ofRegions, filter)
		default:
			v.keepWhole(filter, documents)
		}
	}
	for _, filter := range ofRegions {
		switch {
		case filter.Op == query.Not && within != nil:
			within = within.AndNot(v.stretchesOf(filter.Children[0], documents))
		case within != nil:
			within = within.And(v.stretchesOf(filter, documents))
		default:
			within = v.stretchesOf(filter, documents)
		}
	}
	if within == nil {
		return nil
	}
	v.keepHolding(documents, within)
	return v.charged(slices.DeleteFunc(slices.Clone(within), func(s segment.Stretch) bool { return !documents.Has(s.Document) }))
}

// keepWhole is keep for a filter that takes a document or leaves it.
func (v *view) keepWhole(filter *query.Node, documents bitset.Set) {
	tests := v.searcher.testsRegions
	v.searcher.testsRegions = false
	c := v.planNode(filter, nil, nil, false, false)
	v.searcher.testsRegions = tests
	v.filter(c, documents, v.liveCount)
}

// keepHolding removes from a set the documents that have none of some stretches.
func (v *view) keepHolding(documents bitset.Set, stretches segment.Stretches) {
	holding := v.emptySet()
	for _, s := range stretches {
		holding.Add(s.Document)
	}
	documents.And(holding)
}

// stretchesOf returns the text of some documents that passes a filter.
func (v *view) stretchesOf(filter *query.Node, documents bitset.Set) segment.Stretches {
	if v.alive(); filter.Op == query.And || !filter.TestsRegions() {
		documents = v.copyOf(documents)
		if kept := v.keep([]*query.Node{filter}, documents, nil); kept != nil {
			return kept
		}
		return v.wholes(documents)
	}
	switch filter.Op {
	case query.Field:
		return v.regionsMeeting(filter.Condition, documents)
	case query.Not:
		return v.charged(v.wholes(documents).AndNot(v.stretchesOf(filter.Children[0], documents)))
	}
	// atLeast[i] has the text that passes more than i of the operands so far.
	atLeast := make([]segment.Stretches, max(filter.N, 1))
	for _, child := range filter.Children {
		own := v.stretchesOf(child, documents)
		for i := len(atLeast) - 1; i > 0; i-- {
			atLeast[i] = v.charged(atLeast[i].Or(atLeast[i-1].And(own)))
		}
		atLeast[0] = v.charged(atLeast[0].Or(own))
	}
	return atLeast[len(atLeast)-1]
}

func (v *view) charged(stretches segment.Stretches) segment.Stretches {
	v.hold(segment.StretchBytes * len(stretches))
	return stretches
}

func (v *view) wholes(documents bitset.Set) segment.Stretches {
	count := documents.Count()
	v.hold(segment.StretchBytes * count)
	all := make(segment.Stretches, 0, count)
	for document := documents.Next(0); document >= 0; document = documents.Next(document + 1) {
		all = all.With(v.segment.Whole(document))
	}
	return all
}

// regionsMeeting returns the text of some documents that is in a region which meets a condition.
func (v *view) regionsMeeting(c *query.Condition, documents bitset.Set) segment.Stretches {
	name, attribute := regions.Split(c.Name)
	table, found := v.segment.Regions(), segment.Stretches{}
	kind := table.Kind(name)
	var meeting bitset.Set
	if kind != nil && attribute != "" {
		v.hold(kind.Count / 8)
		meeting = bitset.Full(kind.Count)
		c.Keep(v.searcher.ctx, kind.Attributes().Column(attribute), meeting)
	}
	for document := documents.Next(0); document >= 0; document = documents.Next(document + 1) {
		v.alive()
		before, stored := len(found), false
		for r := range v.segment.RegionsOf(kind, document) {
			if stored = true; meeting == nil || meeting.Has(r.Number) {
				found = found.With(segment.Stretch{Document: document, Start: r.Start, End: r.End})
			}
		}
		if text := v.segment.Text(document); !stored && (c.Name == regions.Sentence || c.Name == regions.Paragraph && !table.Has(document, text.Start, text.End)) {
			found = found.With(v.segment.Whole(document))
		}
		v.hold(2 * segment.StretchBytes * (len(found) - before))
	}
	return found
}

// isEverywhere is what a condition on regions says of a document that has none stored.
func isEverywhere(c *query.Condition) bool {
	return c.Name == regions.Sentence || c.Name == regions.Paragraph
}
