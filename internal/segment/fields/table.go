package fields

import (
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/guarded/packed"
	"github.com/ctsearch/ctsearch/stem"
	"github.com/ctsearch/ctsearch/store"
)

// Table reads a segment's fields. It is safe for concurrent use.
//
// One document's are read without touching the rest, so that a hit costs little in a
// segment of any size. A filter or a facet reads a [Column].
type Table struct {
	// Load adds up [Layers.Load] as a builder does.
	Load int

	documents  int
	languageOf func(document int) stem.Language
	stored     []*storedColumn // by name
	overridden *storedColumn   // nil without a catalogue
	columns    map[string]func() *Column
	names      []string
	stretches  func() *stretches
	missing    func() *Column
	joined     joinedColumns
	room       atomic.Int64 // see keptMemory
}

type storedColumn struct {
	shape
	name                  string
	texts                 packed.Strings
	runEnds, runLists     packed.Column
	members, memberStarts packed.Column
}

// Open reads the summary of a group, which is nil for a segment without fields.
func Open(group *store.Group, documents int, languageOf func(int) stem.Language) *Table {
	return OpenUnder(group, "", documents, languageOf)
}

// OpenUnder is Open for one of several tables in a group, whose sections' names have a prefix.
func OpenUnder(group *store.Group, prefix string, documents int, languageOf func(int) stem.Language) *Table {
	t := &Table{documents: documents, languageOf: languageOf, columns: make(map[string]func() *Column)}
	var summary packed.Fields
	if group != nil && packed.Has(group, prefix+sectionSummary) {
		summary = packed.OpenBytes(group, prefix+sectionSummary).All()
		if _, err := group.Section(prefix + sectionLoad); err == nil {
			load := packed.Fields(packed.OpenBytes(group, prefix+sectionLoad).All())
			t.Load = load.Int()
		}
	}
	t.missing = sync.OnceValue(t.empty)
	written := t.missing
	for number := 0; len(summary) > 0; number++ {
		c := openColumn(group, &summary, prefix, strconv.Itoa(number), documents)
		if c.name == overriddenName {
			t.overridden = c
			continue
		}
		open := sync.OnceValue(func() *Column { return c.open(&t.room) })
		if t.stored, t.columns[c.name] = append(t.stored, c), open; c.name == Language {
			written = open
		} else if NamesLanguages(c.name) {
			t.columns[c.name] = sync.OnceValue(func() *Column { return t.languages(open(), nil) })
		}
	}
	t.columns[Language] = sync.OnceValue(func() *Column {
		return t.languages(written(), func(document int) string { return languageOf(document).String() })
	})
	for name := range t.columns {
		t.names = append(t.names, name)
	}
	slices.Sort(t.names)
	t.stretches = sync.OnceValue(t.findStretches)
	t.room.Store(keptMemory)
	return t
}

func openColumn(group *store.Group, summary *packed.Fields, prefix, suffix string, documents int) *storedColumn {
	c := &storedColumn{name: string(summary.Bytes()), shape: shape{documents, summary.Int(), summary.Int(), summary.Int()}}
	members := summary.Int()
	c.texts = packed.OpenStrings(group, prefix+sectionValues+suffix, prefix+sectionValueStarts+suffix, c.values)
	c.runEnds, c.runLists = packed.OpenColumn(group, prefix+sectionRunEnds+suffix, c.runs), packed.OpenColumn(group, prefix+sectionRunLists+suffix, c.runs)
	c.members = packed.OpenColumn(group, prefix+sectionMembers+suffix, members)
	c.memberStarts = packed.OpenColumn(group, prefix+sectionMemberStarts+suffix, c.lists+1)
	guard.Expect(c.runs > 0 && c.runs <= documents && uint(c.lists) <= uint(documents) && uint(c.values) <= uint(c.texts.Size()) &&
		c.end(c.runs-1) == documents, "a field does not cover its documents")
	return c
}

func (c *storedColumn) end(run int) int {
	if c.eachDocument() {
		return run + 1
	}
	return c.runEnds.Get(run)
}

func (c *storedColumn) valuesOf(document int) (values []string) {
	run := document
	if !c.eachDocument() {
		run = c.runEnds.Search(0, c.runs, document)
	}
	switch list := c.runLists.Get(run); {
	case list > c.values:
		from, to := c.memberStarts.Get(list-c.values-1), c.memberStarts.Get(list-c.values)
		guard.Expect(to-from <= c.values, "a field has too many values")
		for ; from < to; from++ {
			values = append(values, c.texts.Get(c.members.Get(from)))
		}
	case list > 0:
		values = append(values, c.texts.Get(list-1))
	}
	return values
}

func (t *Table) empty() *Column {
	var b columnBuilder
	b.extend(uint32(t.documents), 0)
	return b.open(t.documents, &t.room)
}

// Names returns those of the fields, in order. Some may belong only to deleted documents.
func (t *Table) Names() []string { return t.names }

// HasCatalogue reports whether a catalogue gave fields to some document.
func (t *Table) HasCatalogue() bool { return t.overridden != nil }

// Column returns a field, or alternatives as one. If the segment lacks it, no document has a value.
func (t *Table) Column(name string) *Column {
	if column := t.columns[name]; column != nil {
		return column()
	} else if strings.Contains(name, alternativeSign) {
		return t.alternatives(name)
	}
	return t.missing()
}

// Values reads in place those that a document was given for one field.
func (t *Table) Values(name string, document int) []string {
	for _, c := range t.stored {
		if c.name == name {
			return c.valuesOf(document)
		}
	}
	return nil
}

// Of returns a document's fields, with its language.
func (t *Table) Of(document int) Set { return t.row(document).all }

// Layers returns a document's fields as they were given.
func (t *Table) Layers(document int) Layers {
	if len(t.stored) == 0 {
		return Layers{}
	}
	return t.row(document).layers()
}

// row is the fields of one or more documents.
type row struct {
	language stem.Language
	all      Set
	layers   func() Layers
}

// stretches keeps the rows that many documents share, as the passages of a book do.
type stretches struct {
	ends []int
	rows []atomic.Pointer[row]
	size atomic.Int64 // of the rows that it has been offered
}

// rowMemory is the most bytes of rows that a table keeps.
const rowMemory = 2 << 20

// findStretches returns nil if there may be too many to find quickly.
func (t *Table) findStretches() *stretches {
	const mostRuns = 1 << 15
	s := &stretches{ends: []int{t.documents}}
	for _, c := range append(slices.Clip(t.stored), t.overridden) {
		if c == nil {
			continue
		}
		if len(s.ends)+c.runs > mostRuns {
			return nil
		}
		for run := range c.runs {
			s.ends = append(s.ends, c.end(run))
		}
	}
	slices.Sort(s.ends)
	s.ends = slices.Compact(s.ends)
	s.rows = make([]atomic.Pointer[row], len(s.ends))
	return s
}

func (t *Table) row(document int) *row {
	s, language := t.stretches(), t.languageOf(document)
	if s == nil {
		return t.readRow(document, language)
	}
	at, _ := slices.BinarySearch(s.ends, document+1)
	r := s.rows[at].Load()
	if kept := r != nil; !kept || r.language != language {
		if r = t.readRow(document, language); kept || s.size.Add(int64(len(r.all))) <= rowMemory {
			s.rows[at].Store(r)
		}
	}
	return r
}

func (t *Table) readRow(document int, language stem.Language) *row {
	var data []byte
	for _, c := range t.stored {
		if values := c.valuesOf(document); len(values) > 0 {
			data = appendField(data, c.name, values)
		}
	}
	merged, code := Set(data), Set(appendField(nil, Language, []string{language.String()}))
	return &row{language, Layers{Own: code, Catalogue: merged}.Merged(), sync.OnceValue(func() Layers {
		var overridden Set
		if t.overridden != nil {
			for _, value := range t.overridden.valuesOf(document) {
				overridden = Set(value)
			}
		}
		return splitLayers(merged, overridden)
	})}
}
