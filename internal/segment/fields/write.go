package fields

import (
	"maps"
	"slices"
	"strconv"

	"github.com/ctsearch/ctsearch/internal/base/packed"
	"github.com/ctsearch/ctsearch/store"
)

// The sections. All but the first two are followed by the column's number.
const (
	sectionSummary      = "fields"
	sectionLoad         = "load"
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
// It builds one column at a time, since a column of distinct values takes much memory.
func Sections(documents int, layersOf func(document int) Layers) []store.Content {
	type stretch struct {
		end  uint32
		rest Set // the fields that are in no column yet
	}
	var stretches []stretch
	names, load := make(map[string]bool), 0
	for first, end := 0, 0; first < documents; first = end {
		layers := layersOf(first)
		for end = first + 1; end < documents && layersOf(end) == layers; {
			end++
		}
		load += layers.Load()
		all := layers.Merged()
		if layers.Catalogue != "" {
			all = Set(appendField(nil, overriddenName, []string{string(layers.overridden())})) + all
		}
		stretches = append(stretches, stretch{uint32(end), all})
		for all != "" {
			name, _ := all.field()
			names[name] = true
		}
	}
	if len(names) == 0 {
		return nil
	}
	sections := []store.Content{{Name: sectionSummary}, {Name: sectionLoad, Data: packed.AppendInts(nil, load)}}
	var values []string
	for number, name := range slices.Sorted(maps.Keys(names)) {
		var column columnBuilder
		for i := range stretches {
			values = values[:0]
			if rest := stretches[i].rest; rest != "" && rest.text() == name {
				for range rest.number() {
					values = append(values, rest.text())
				}
				stretches[i].rest = rest
			}
			column.extend(stretches[i].end, column.list(values))
		}
		summary, own := column.encode(strconv.Itoa(number), documents)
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
