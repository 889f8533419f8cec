package notes

import (
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/internal/guarded/packed"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
	"github.com/ctsearch/ctsearch/store"
)

const (
	sectionRoles      = "roles"
	sectionLemmatized = "lemmatized"
)

// columnMark starts the name of an attribute's column, since package fields gives
// some names a meaning.
const columnMark = "."

// Sections encodes the note of each symbol. Lemmatized has 1 for each document with a lemma.
func Sections(notes []Note, lemmatized []uint32) []store.Content {
	roles, values := make([]uint32, len(notes)), make(map[string][]string)
	sets := make([]fields.Set, len(notes))
	for symbol, note := range notes {
		clear(values)
		for name, value := range note.Attributes() {
			values[columnMark+name] = append(values[columnMark+name], value)
		}
		roles[symbol], sets[symbol] = uint32(note.Role()), fields.NewSet(values)
	}
	sections := fields.Sections(len(notes), func(symbol int) fields.Layers { return fields.Layers{Own: sets[symbol]} })
	return append(sections, store.Content{Name: sectionRoles, Data: packed.AppendColumn(nil, roles)},
		store.Content{Name: sectionLemmatized, Data: packed.AppendColumn(nil, lemmatized)})
}

// Table reads the notes of a segment's symbols. It is safe for concurrent use.
type Table struct {
	// Names are those of the attributes, in order, without Word and LentLemma.
	Names             []string
	roles, lemmatized packed.Column
	heads             *headTable // nil if no token has one
	columns           *fields.Table
	group             *store.Group
}

// Open reads the summary of a group, which is nil for a segment without notes.
func Open(group *store.Group, symbols, documents int) *Table {
	t := &Table{group: group}
	if group != nil {
		t.roles, t.lemmatized = packed.OpenColumn(group, sectionRoles, symbols), packed.OpenColumn(group, sectionLemmatized, documents)
		t.heads = openHeads(group, documents)
	}
	t.columns = fields.Open(group, symbols, nil)
	for _, column := range t.columns.Names() {
		if name, found := strings.CutPrefix(column, columnMark); found && name != Word && name != LentLemma {
			t.Names = append(t.Names, name)
		}
	}
	return t
}

// Check reads all the values, and ends the work if they make no sense.
func (t *Table) Check() {
	if t.columns.Check(); t.heads != nil {
		t.heads.check()
	}
}

// Roles returns those that the notes give, in a table that has some.
func (t *Table) Roles() packed.Array { return t.roles.Array() }

// Lemmatized reports whether a token of a document has a lemma, in a table that has notes.
func (t *Table) Lemmatized(document int) bool { return t.lemmatized.Get(document) != 0 }

// Values reads those of one symbol in place.
func (t *Table) Values(attribute string, symbol uint32) []string {
	return t.columns.Values(columnMark+attribute, int(symbol))
}

// Column returns an attribute of all symbols, or nil if none has it.
func (t *Table) Column(attribute string) *fields.Column {
	if !slices.Contains(t.columns.Names(), columnMark+attribute) {
		return nil
	}
	return t.columns.Column(columnMark + attribute)
}
