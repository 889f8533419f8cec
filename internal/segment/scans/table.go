package scans

import (
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/guarded/packed"
	"github.com/ctsearch/ctsearch/store"
)

const (
	sectionStarts = "starts"
	sectionLists  = "lists"
)

// Sections returns the group for a segment's documents, or nil if none has a scan.
func Sections(documents int, listOf func(document int) List) []store.Content {
	var data []byte
	starts := make([]int, documents+1)
	for document := range documents {
		data = append(data, listOf(document)...)
		starts[document+1] = len(data)
	}
	if len(data) == 0 {
		return nil
	}
	return []store.Content{{Name: sectionStarts, Data: packed.AppendColumn(nil, starts)}, {Name: sectionLists, Data: data}}
}

// Table reads a segment's scans in place. It is safe for concurrent use.
type Table struct {
	starts packed.Column
	lists  packed.Bytes
}

// Open finds the sections of a group.
func Open(group *store.Group, documents int) *Table {
	return &Table{packed.OpenColumn(group, sectionStarts, documents+1), packed.OpenBytes(group, sectionLists)}
}

// Of returns a document's scan.
func (t *Table) Of(document int) Scan {
	start, end := t.starts.Get(document), t.starts.Get(document+1)
	guard.Expect(start <= end && end <= t.lists.Len(), "a scan lies outside its section")
	return Scan{end - start, func(from, to int) []byte {
		return t.lists.Check(start+from, start+to)[start+from : start+to : start+to]
	}}
}
