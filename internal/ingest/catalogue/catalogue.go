// Package catalogue pairs the rows of a table with a store's documents.
package catalogue

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
)

// ErrNoPartner means that no row of a catalogue is for any document of the store.
var ErrNoPartner = errors.New("no row matches a document")

// Catalogue has fields for documents, by key. It never changes.
type Catalogue struct {
	name string
	rows []catalogueRow
	keys keyIndex
}

type catalogueRow struct {
	key    string
	fields fields.Set
}

// Read reads a table as [corpus.ReadCatalogue] does.
// Rows with one key are joined. A field beyond the limits is left out, with a warning.
func Read(ctx context.Context, in io.Reader, name string, options corpus.CatalogueOptions) (*Catalogue, error) {
	c := &Catalogue{name: name, keys: newKeyIndex()}
	warned := make(map[string]bool)
	warn := func(kind, format string, args ...any) {
		if !warned[kind] && options.Warned != nil {
			warned[kind] = true
			options.Warned(corpus.Warning{Path: name, Reason: fmt.Sprintf(format, args...)})
		}
	}
	others := make(map[string]int) // the row of each further key, or -1 if several have it
	err := corpus.ReadCatalogue(ctx, in, name, options, func(row corpus.CatalogueRow) {
		number := c.keys.add(row.Key, len(c.rows))
		if number == len(c.rows) {
			c.rows = append(c.rows, catalogueRow{key: row.Key})
		}
		for _, key := range row.OtherKeys {
			if earlier, taken := others[key]; taken && earlier != number {
				others[key] = -1
			} else {
				others[key] = number
			}
		}
		earlier := c.rows[number].fields
		for field, values := range earlier.All() {
			row.Fields[field] = slices.Concat(values, row.Fields[field])
		}
		c.rows[number].fields = fields.Clean(row.Fields).Limit(nil, func(field string, cause error) {
			warn("limit of "+field, "%v, so %.40q is left out, first on line %d", cause, field, row.Line)
		})
		if earlier != "" && earlier != c.rows[number].fields {
			warn("repeat", "rows with one key are joined, and give it all their values: the first repeat is %.80q on line %d", row.Key, row.Line)
		}
	})
	if err != nil {
		return nil, err
	}
	for _, key := range slices.Sorted(maps.Keys(others)) {
		if others[key] >= 0 {
			c.keys.add(key, others[key])
		}
	}
	return c, nil
}
