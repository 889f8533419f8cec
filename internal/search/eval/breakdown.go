package eval

import (
	"bytes"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/ctsearch/ctsearch/internal/base/reuse"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
	"github.com/ctsearch/ctsearch/internal/segment/regions"
)

// Grouping divides documents by the values of a field. Unless Step is 0, it puts
// numbers, and the years of dates, together in steps of that size.
type Grouping struct {
	Field string
	Step  int
	// OfRegions is set if the field is an attribute of regions. It then divides the text of each document.
	OfRegions bool
}

func (g Grouping) column(in *segment.Live) *fields.Column {
	if !g.OfRegions {
		return in.Fields().Column(g.Field)
	}
	name, attribute := regions.Split(g.Field)
	if kind := in.Regions().Kind(name); kind != nil {
		return kind.Attributes().Column(attribute)
	}
	return in.Fields().Column("") // which has no values
}

// Counts are what some documents add up to.
type Counts struct{ Documents, Words, Matches int }

func (c *Counts) add(part Counts) {
	c.Documents, c.Words, c.Matches = c.Documents+part.Documents, c.Words+part.Words, c.Matches+part.Matches
}

// Share is the counts of the documents with one value.
type Share struct {
	Value string
	Counts
}

// Breakdown has the counts of the documents without a value, and those of each value. A
// document with several values counts for each. It is valid until the search's next one.
//
// Every column has its values in the order of their bytes, so the segments' counts are
// merged as they are read, and only the values that are returned are copied.
type Breakdown struct {
	Missing Counts

	search  *Search
	by      Grouping
	parts   reuse.Pool[breakdownPart] // beside the segments
	heads   []*breakdownPart
	groups  map[float64]Counts
	text    []byte
	largest shortlist[Share]
	charged int
}

// breakdownPart reads a segment's counts.
type breakdownPart struct {
	placeCounts
	column *fields.Column
	texts  fields.Cursor
	place  int
	text   []byte // at place
}

// Facet counts the documents that match. Asked before Top, it leaves the query
// evaluated for that.
func (s *Search) Facet(by Grouping) *Breakdown {
	b := s.startBreakdown(by)
	pollAll(s, facetQuestion{by}, func(_ int, part placeCounts) { b.merge(by, part) })
	return b
}

// Sizes counts the documents of the subcorpus, and their words.
func (s *Search) Sizes(by Grouping) *Breakdown { return s.breakDown(by, sizesQuestion{by, true}) }

// Spread counts the matches, the documents that have some, and the words of all
// documents of the subcorpus.
func (s *Search) Spread(by Grouping) *Breakdown { return s.breakDown(by, spreadQuestion{by}) }

// Distinct counts the values that a field has in the subcorpus, and measures the documents
// without one. It takes a bit of memory for each value.
func (s *Search) Distinct(field string) (values int, missing Counts) {
	by := Grouping{Field: field, OfRegions: s.IsOfRegions(field)}
	b := s.breakDown(by, sizesQuestion{By: by})
	for range b.all() {
		values++
	}
	return values, b.Missing
}

func (s *Search) breakDown(by Grouping, question Question[placeCounts]) *Breakdown {
	b := s.startBreakdown(by)
	Gather(s, question, func(part placeCounts) { b.merge(by, part) })
	return b
}

func (s *Search) startBreakdown(by Grouping) *Breakdown {
	b := &s.breakdown
	s.Charge(-b.charged)
	b.Missing, b.search, b.by, b.charged = Counts{}, s, by, 0
	b.parts.Keep(0)
	return b
}

func (b *Breakdown) charge(bytes int) {
	b.charged += bytes
	b.search.Charge(bytes)
}

// merge is given the segments' parts in order.
func (b *Breakdown) merge(by Grouping, counts placeCounts) {
	b.charge(counts.size())
	b.Missing.add(counts.Missing)
	column := by.column(b.search.collection.Segments[len(b.parts.InUse())])
	part := b.parts.Next()
	part.placeCounts, part.column = counts, column
	part.texts.Reset(column)
}

// valuesPerLook is how many values are merged between two looks at the context.
const valuesPerLook = 1024

// all yields each value once, in no order to rely on. Its text is valid until the next.
func (b *Breakdown) all() iter.Seq2[[]byte, Counts] {
	return func(yield func([]byte, Counts) bool) {
		b.heads = b.heads[:0]
		clear(b.groups)
		for _, part := range b.parts.InUse() {
			b.advance(part, 0)
		}
		for read := 1; len(b.heads) > 0; read++ {
			if read%valuesPerLook == 0 {
				guard.Alive(b.search.ctx)
			}
			if !yield(b.takeLeast()) {
				return
			}
		}
		for first, counts := range b.groups {
			guard.Alive(b.search.ctx)
			if b.text = strconv.AppendFloat(b.text[:0], first, 'f', -1, 64); !yield(b.text, counts) {
				return
			}
		}
	}
}

// takeLeast adds up the counts of the first value that some part has yet to give.
func (b *Breakdown) takeLeast() (text []byte, sum Counts) {
	last := len(b.heads) - 1
	b.text = append(b.text[:0], b.heads[last].text...)
	for same := true; same; same = last >= 0 && bytes.Equal(b.heads[last].text, b.text) {
		part := b.heads[last]
		b.heads = b.heads[:last]
		sum.add(part.at(part.place))
		b.advance(part, part.place+1)
		last = len(b.heads) - 1
	}
	return b.text, sum
}

// advance puts a part among the heads, which have the least value last, at its next
// value from a place on. Those that belong to a group go there on the way.
func (b *Breakdown) advance(part *breakdownPart, from int) {
	if part.place = part.Met.Next(from); b.by.Step > 0 {
		b.takeGrouped(part)
	}
	if part.place >= 0 {
		part.text = part.texts.At(part.place)
		at, _ := slices.BinarySearchFunc(b.heads, part, func(head, own *breakdownPart) int { return bytes.Compare(own.text, head.text) })
		b.heads = slices.Insert(b.heads, at, part)
	}
}

// takeGrouped moves a part on to its next value that is in no group.
func (b *Breakdown) takeGrouped(part *breakdownPart) {
	var group float64
	var sum Counts // of neighbours, which mostly share their group
	taken := 0
	for ; part.place >= 0; part.place = part.Met.Next(part.place + 1) {
		own, grouped := part.column.Group(uint32(part.place), b.by.Step)
		if !grouped {
			break
		}
		if taken > 0 && own != group {
			b.addToGroup(group, sum)
			sum = Counts{}
		}
		sum.add(part.at(part.place))
		if group, taken = own, taken+1; taken%valuesPerLook == 0 {
			guard.Alive(b.search.ctx)
		}
	}
	if taken > 0 {
		b.addToGroup(group, sum)
	}
}

func (b *Breakdown) addToGroup(first float64, counts Counts) {
	const groupBytes = 80
	sum, known := b.groups[first]
	if !known {
		if b.charge(groupBytes); b.groups == nil {
			b.groups = make(map[float64]Counts)
		}
	}
	sum.add(counts)
	b.groups[first] = sum
}

// shareBytes is what a Share takes in a growing list, with the row that is made of it.
const shareBytes = 128

// Largest returns the values with the most documents, and equal ones in the order of their
// bytes: all of them, or at most limit if that is not 0. It counts them all in total.
func (b *Breakdown) Largest(limit int) (shares []Share, total int) {
	list := &b.largest
	list.reset(b.search, limit, func(a, b Share) int {
		if a.Documents != b.Documents {
			return b.Documents - a.Documents
		}
		return strings.Compare(a.Value, b.Value)
	}, func(share Share) int { return shareBytes + len(share.Value) })
	for text, counts := range b.all() {
		total++
		if last := list.last(); last == nil || counts.Documents > last.Documents || counts.Documents == last.Documents && string(text) < last.Value {
			list.add(Share{string(text), counts})
		}
	}
	return list.sorted(), total
}

// First is Largest in the order of the values.
func (b *Breakdown) First(limit int) (shares []Share, total int) {
	type keyed struct {
		key *fields.Value
		Counts
	}
	var list shortlist[keyed]
	list.reset(b.search, limit, func(a, b keyed) int { return fields.Compare(*a.key, *b.key) },
		func(k keyed) int { return shareBytes + k.key.Size() })
	for text, counts := range b.all() {
		total++
		if key, last := fields.ParseValue(b.by.Field, string(text)), list.last(); last == nil || fields.Compare(key, *last.key) < 0 {
			list.add(keyed{new(key), counts})
		}
	}
	first := list.sorted()
	shares = make([]Share, len(first))
	for i, k := range first {
		shares[i] = Share{k.key.Text, k.Counts}
	}
	return shares, total
}
