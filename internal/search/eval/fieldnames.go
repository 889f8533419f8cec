package eval

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
	"github.com/ctsearch/ctsearch/internal/segment/regions"
)

// Names are those that a collection's filters may use, in order.
type Names struct {
	// Fields has those of regions' attributes too. It is nil while there are none, and no
	// documents: [fields.Resolve] then takes any name.
	Fields []string
	// Regions has their kinds, and their attributes but for any whose name a document's field has.
	Regions []string
}

// Equal reports whether two collections have the same.
func (n Names) Equal(other Names) bool {
	return slices.Equal(n.Fields, other.Fields) && slices.Equal(n.Regions, other.Regions)
}

// Names returns those that the collection has or has had.
func (c *Collection) Names() Names { return c.names() }

// FieldNames returns their Fields.
func (c *Collection) FieldNames() []string { return c.names().Fields }

// RegionNames returns their Regions.
func (c *Collection) RegionNames() []string { return c.names().Regions }

// FieldNames returns those of the whole collection, whatever the subcorpus.
func (s *Search) FieldNames() []string { return s.collection.FieldNames() }

// RegionNames does likewise.
func (s *Search) RegionNames() []string { return s.collection.RegionNames() }

// IsOfRegions reports whether one of the FieldNames is that of a region's attribute.
func (s *Search) IsOfRegions(name string) bool {
	_, found := slices.BinarySearch(s.RegionNames(), name)
	return found && strings.Contains(name, ".")
}

// findNames takes those of the segments' columns: in an isolated collection, only where a live document has one.
func (c *Collection) findNames() Names {
	own, ofRegions := map[string]bool{fields.Language: true}, make(map[string]bool)
	for _, name := range c.PastFields {
		own[name] = true
	}
	for _, name := range c.PastRegions {
		ofRegions[name] = true
	}
	for _, in := range c.Segments {
		for _, name := range in.Fields().Names() {
			if !own[name] && (!c.isolated || hasValue(in.Fields().Column(name), in.Set)) {
				own[name] = true
			}
		}
		// The manifest has them all, and a part of a collection is told them.
		for i := 0; c.isolated && i < len(in.Regions().Kinds); i++ {
			addLiveNames(ofRegions, in, in.Regions().Kinds[i])
		}
	}
	if c.Documents == 0 && len(own) == 1 && len(ofRegions) == 0 {
		return Names{}
	}
	for name := range ofRegions {
		if _, attribute := regions.Split(name); attribute != "" {
			if own[name] {
				delete(ofRegions, name)
			}
			own[name] = true
		}
	}
	return Names{slices.Sorted(maps.Keys(own)), slices.Sorted(maps.Keys(ofRegions))}
}

func addLiveNames(names map[string]bool, in *segment.Live, kind *regions.Kind) {
	live := bitset.New(kind.Count)
	for document := in.Set.Next(0); document >= 0; document = in.Set.Next(document + 1) {
		for r := range in.RegionsOf(kind, document) {
			live.Add(r.Number)
			names[kind.Name] = true
		}
	}
	for _, name := range kind.AttributeNames() {
		if hasValue(kind.Attributes().Column(name), live) {
			names[kind.Name+name] = true
		}
	}
}

// hasValue reports whether some of the rows of a column have one.
func hasValue(column *fields.Column, rows bitset.Set) bool {
	for run := range column.Runs(context.Background(), rows) {
		if len(run.Places) > 0 {
			return true
		}
	}
	return false
}
