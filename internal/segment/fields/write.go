package fields

import (
	"maps"
	"slices"
	"strconv"

	"github.com/ctsearch/ctsearch/internal/base/packed"
	"github.com/ctsearch/ctsearch/store"
)

// The sections. All but the first are followed by the column's number.
const (
	sectionSummary      = "fields"
	sectionValues       = "values-"
	sectionValueStarts  = "value-starts-"
	sectionRunEnds      = "run-ends-"
	sectionRunLists     = "run-lists-"
	sectionMembers      = "members-"
	sectionMemberStarts = "member-starts-"
)

// overriddenName is that of the column which holds Layers.overridden. No field has it.
const overriddenName = ""

// Sections encodes the fields of a segment's documents, or returns nil if they have none.
func Sections(documents int, layersOf func(document int) Layers) []store.Content {
	columns := make(map[string]*columnBuilder)
	for first, end := 0, 0; first < documents; first = end {
		layers := layersOf(first)
		for end = first + 1; end < documents && layersOf(end) == layers; {
			end++
		}
		add := func(name string, values []string) {
			if columns[name] == nil {
				columns[name] = new(columnBuilder)
			}
			columns[name].extend(uint32(first), 0)
			columns[name].extend(uint32(end), columns[name].list(values))
		}
		for name, values := range layers.Merged().All() {
			add(name, values)
		}
		if layers.Catalogue != "" {
			add(overriddenName, []string{string(layers.overridden())})
		}
	}
	if len(columns) == 0 {
		return nil
	}
	sections := []store.Content{{Name: sectionSummary}}
	for number, name := range slices.Sorted(maps.Keys(columns)) {
		columns[name].extend(uint32(documents), 0)
		summary, own := columns[name].encode(strconv.Itoa(number), documents)
		sections[0].Data = append(packed.AppendString(sections[0].Data, name), summary...)
		sections = append(sections, own...)
	}
	return sections
}

// encode sorts the values, so that they share their starts. A list is stored as 0
// if empty, as its one value's place plus one, or as a number beyond those.
func (b *columnBuilder) encode(suffix string, documents int) (summary []byte, sections []store.Content) {
	sorted := slices.Sorted(slices.Values(b.texts))
	places := make([]uint32, len(sorted))
	for place, text := range sorted {
		places[b.numbers[text]] = uint32(place)
	}
	stored, members, starts := make([]uint32, len(b.lists)), []uint32{}, []int{0}
	for i, list := range b.lists {
		if len(list) == 1 {
			stored[i] = places[list[0]] + 1
		} else if len(list) > 1 {
			for _, value := range list {
				members = append(members, places[value])
			}
			stored[i], starts = uint32(len(sorted)+len(starts)), append(starts, len(members))
		}
	}
	// Where runs are short, one for each document is smaller, since it needs no ends.
	var ends, lists []uint32
	eachDocument := 4*len(b.runs) > documents
	for _, r := range b.runs {
		if lists = append(lists, stored[r.list]); eachDocument {
			lists = append(lists, slices.Repeat([]uint32{stored[r.list]}, int(r.end)-len(lists))...)
		} else {
			ends = append(ends, r.end)
		}
	}
	values, valueStarts := packed.EncodeStrings(len(sorted), func(i int) string { return sorted[i] })
	return packed.AppendInts(nil, len(sorted), len(lists), len(starts)-1, len(members)), []store.Content{
		{Name: sectionValueStarts + suffix, Data: valueStarts},
		{Name: sectionValues + suffix, Data: values},
		{Name: sectionRunEnds + suffix, Data: packed.AppendColumn(nil, ends)},
		{Name: sectionRunLists + suffix, Data: packed.AppendColumn(nil, lists)},
		{Name: sectionMembers + suffix, Data: packed.AppendColumn(nil, members)},
		{Name: sectionMemberStarts + suffix, Data: packed.AppendColumn(nil, starts)},
	}
}
