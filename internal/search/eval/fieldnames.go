package eval

import (
	"context"
	"maps"
	"slices"

	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
)

// FieldNames returns those of the fields that the collection has or has had, in order. It
// returns nil while there are none, and no documents: [fields.Resolve] then takes any name.
func (c *Collection) FieldNames() []string { return c.fieldNames() }

// FieldNames returns those of the whole collection, whatever the subcorpus.
func (s *Search) FieldNames() []string { return s.collection.FieldNames() }

// findFieldNames adds to some names those of the segments' columns that count.
func (c *Collection) findFieldNames(names []string, counts func(in *segment.Live, name string) bool) []string {
	found := map[string]bool{fields.Language: true}
	for _, name := range names {
		found[name] = true
	}
	for _, in := range c.Segments {
		for _, name := range in.Fields().Names() {
			if !found[name] && counts(in, name) {
				found[name] = true
			}
		}
	}
	if c.Documents == 0 && len(found) == 1 {
		return nil
	}
	return slices.Sorted(maps.Keys(found))
}

func everHad(*segment.Live, string) bool { return true }

// hasField reports whether a live document has it.
func hasField(in *segment.Live, name string) bool {
	for run := range in.Fields().Column(name).Runs(context.Background(), in.Set) {
		if len(run.Places) > 0 {
			return true
		}
	}
	return false
}
