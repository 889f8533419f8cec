package fields

import (
	"math"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"

	"github.com/ctsearch/ctsearch/internal/base/guard"
	"github.com/ctsearch/ctsearch/internal/base/packed"
	"github.com/ctsearch/ctsearch/stem"
	"github.com/ctsearch/ctsearch/store"
)

// Table reads a segment's fields. It is safe for concurrent use.
//
// One document's are read in place, so that a hit costs little in a segment of any
// size. A whole column is decoded when a filter or a facet first needs it.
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
}

type storedColumn struct {
	name                  string
	values, runs, lists   int
	texts                 packed.Strings
	runEnds, runLists     packed.Column
	members, memberStarts packed.Column
	eachDocument          bool
}

// Open reads the summary of a group, which is nil for a segment without fields.
func Open(group *store.Group, documents int, languageOf func(int) stem.Language) *Table {
	t := &Table{documents: documents, languageOf: languageOf, columns: make(map[string]func() *Column)}
	var summary packed.Fields
	if group != nil && packed.Has(group, sectionSummary) {
		summary = packed.OpenBytes(group, sectionSummary).All()
		if _, err := group.Section(sectionLoad); err == nil {
			load := packed.Fields(packed.OpenBytes(group, sectionLoad).All())
			t.Load = load.Int()
		}
	}
	var language *storedColumn
	for number := 0; len(summary) > 0; number++ {
		switch c := openColumn(group, &summary, strconv.Itoa(number), documents); c.name {
		case overriddenName:
			t.overridden = c
		case Language:
			language = c
			fallthrough
		default:
			t.stored, t.columns[c.name] = append(t.stored, c), sync.OnceValue(c.decode)
		}
	}
	t.columns[Language] = sync.OnceValue(func() *Column { return t.languages(language) })
	for name := range t.columns {
		t.names = append(t.names, name)
	}
	slices.Sort(t.names)
	t.stretches = sync.OnceValue(t.findStretches)
	return t
}

func openColumn(group *store.Group, summary *packed.Fields, suffix string, documents int) *storedColumn {
	c := &storedColumn{name: string(summary.Bytes()), values: summary.Int(), runs: summary.Int(), lists: summary.Int()}
	members := summary.Int()
	c.texts = packed.OpenStrings(group, sectionValues+suffix, sectionValueStarts+suffix, c.values)
	c.runEnds, c.runLists = packed.OpenColumn(group, sectionRunEnds+suffix, c.runs), packed.OpenColumn(group, sectionRunLists+suffix, c.runs)
	c.members = packed.OpenColumn(group, sectionMembers+suffix, members)
	c.memberStarts = packed.OpenColumn(group, sectionMemberStarts+suffix, c.lists+1)
	c.eachDocument = c.runs == documents
	guard.Expect(c.runs > 0 && c.runs <= documents && uint(c.lists) <= uint(documents) && uint(c.values) <= uint(c.texts.Size()) &&
		c.end(c.runs-1) == documents, "a field does not cover its documents")
	return c
}

func (c *storedColumn) end(run int) int {
	if c.eachDocument {
		return run + 1
	}
	return c.runEnds.Get(run)
}

// appendList appends the places of the values in a stored list.
func (c *storedColumn) appendList(places []uint32, list int) []uint32 {
	if list <= c.values {
		if list > 0 {
			places = append(places, uint32(list-1))
		}
		return places
	}
	from, to := c.memberStarts.Get(list-c.values-1), c.memberStarts.Get(list-c.values)
	guard.Expect(to-from <= c.values, "a field has too many values")
	for ; from < to; from++ {
		places = append(places, uint32(c.members.Get(from)))
	}
	return places
}

func (c *storedColumn) valuesOf(document int) (values []string) {
	run := document
	if !c.eachDocument {
		run = c.runEnds.Search(0, c.runs, document)
	}
	var room [8]uint32
	for _, place := range c.appendList(room[:0], c.runLists.Get(run)) {
		values = append(values, c.texts.Get(int(place)))
	}
	return values
}

func (c *storedColumn) decode() *Column {
	var b columnBuilder
	b.texts = slices.AppendSeq(b.texts, c.texts.All())
	places := make([]uint32, 0, c.values)
	for list := range 1 + c.values + c.lists {
		start := len(places)
		places = c.appendList(places, list)
		b.lists = append(b.lists, slices.Clip(places[start:]))
	}
	for run := range c.runs {
		b.extend(uint32(c.end(run)), uint32(c.runLists.Get(run)))
	}
	return b.column()
}

// languages fills the gaps of the given languages, which may be nil.
func (t *Table) languages(given *storedColumn) *Column {
	known := t.missing()
	if given != nil {
		known = given.decode()
	}
	var b columnBuilder
	var detected [math.MaxUint8 + 1]uint32
	document := 0
	for _, r := range known.runs {
		var values []string
		for _, place := range known.lists[r.list] {
			values = append(values, known.Values[place].Text)
		}
		for list := b.list(values); document < int(r.end); document++ {
			own := list
			if language := t.languageOf(document); list == 0 {
				if detected[language] == 0 {
					detected[language] = b.list([]string{language.String()})
				}
				own = detected[language]
			}
			b.extend(uint32(document+1), own)
		}
	}
	return b.column()
}

func (t *Table) missing() *Column {
	return &Column{runs: []run{{uint32(t.documents), 0}}, lists: [][]uint32{nil}}
}

// Names returns those of the fields, in order. Some may belong only to deleted documents.
func (t *Table) Names() []string { return t.names }

// HasCatalogue reports whether a catalogue gave fields to some document.
func (t *Table) HasCatalogue() bool { return t.overridden != nil }

// Column returns a field. If the segment lacks it, no document has a value.
func (t *Table) Column(name string) *Column {
	if column := t.columns[name]; column != nil {
		return column()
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
}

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
	if r == nil || r.language != language {
		r = t.readRow(document, language)
		s.rows[at].Store(r)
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
