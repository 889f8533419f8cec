package fields

import (
	"maps"
	"slices"
	"strconv"

	"github.com/ctsearch/ctsearch/internal/guarded/packed"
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
		summary, own := column.arrange(documents).encode(strconv.Itoa(number))
		sections[0].Data = append(packed.AppendString(sections[0].Data, name), summary...)
		sections = append(sections, own...)
	}
	return sections
}

// run is the neighbouring documents, up to end, that have one list of values.
type run struct{ end, list uint32 }

// columnBuilder numbers values and lists of them as they come.
type columnBuilder struct {
	texts   []string
	lists   [][]uint32
	runs    []run
	numbers map[string]uint32 // of the texts
	known   map[Set]uint32    // the lists, by their packed values
}

// list returns the number of a list of values. A value that repeats counts once.
func (b *columnBuilder) list(values []string) uint32 {
	if b.lists == nil {
		b.lists, b.numbers, b.known = [][]uint32{nil}, make(map[string]uint32), make(map[Set]uint32)
	}
	if len(values) == 0 {
		return 0
	}
	var room [128]byte
	key := appendField(room[:0], "", values)
	number, found := b.known[Set(key)]
	if found {
		return number
	}
	var list []uint32
	for _, text := range values {
		value, found := b.numbers[text]
		if !found {
			value, b.numbers[text], b.texts = uint32(len(b.texts)), uint32(len(b.texts)), append(b.texts, text)
		}
		if !slices.Contains(list, value) {
			list = append(list, value)
		}
	}
	b.known[Set(key)], b.lists = uint32(len(b.lists)), append(b.lists, list)
	return uint32(len(b.lists) - 1)
}

// extend gives a list to the documents from the last run's end up to that one.
func (b *columnBuilder) extend(end, list uint32) {
	switch last := len(b.runs) - 1; {
	case end == 0 || last >= 0 && b.runs[last].end == end:
	case last >= 0 && b.runs[last].list == list:
		b.runs[last].end = end
	default:
		b.runs = append(b.runs, run{end, list})
	}
}

// arrangement is a column as it is stored. A list is 0 if empty, its one value's place
// plus one, or a number beyond those, whose places are in members.
type arrangement struct {
	texts                                    []string // in the order of their bytes
	runEnds, runLists, members, memberStarts []uint32
}

// arrange sorts the values, so that they share their starts and can be looked up.
func (b *columnBuilder) arrange(documents int) arrangement {
	sorted := slices.Sorted(slices.Values(b.texts))
	places := make([]uint32, len(sorted))
	for place, text := range sorted {
		places[b.numbers[text]] = uint32(place)
	}
	stored, members, starts := make([]uint32, len(b.lists)), []uint32{}, []uint32{0}
	for i, list := range b.lists {
		if len(list) == 1 {
			stored[i] = places[list[0]] + 1
		} else if len(list) > 1 {
			for _, value := range list {
				members = append(members, places[value])
			}
			stored[i], starts = uint32(len(sorted)+len(starts)), append(starts, uint32(len(members)))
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
	return arrangement{sorted, ends, lists, members, starts}
}

func (a arrangement) encode(suffix string) (summary []byte, sections []store.Content) {
	values, valueStarts := packed.EncodeStrings(len(a.texts), func(i int) string { return a.texts[i] })
	return packed.AppendInts(nil, len(a.texts), len(a.runLists), len(a.memberStarts)-1, len(a.members)), []store.Content{
		{Name: sectionValueStarts + suffix, Data: valueStarts},
		{Name: sectionValues + suffix, Data: values},
		{Name: sectionRunEnds + suffix, Data: packed.AppendColumn(nil, a.runEnds)},
		{Name: sectionRunLists + suffix, Data: packed.AppendColumn(nil, a.runLists)},
		{Name: sectionMembers + suffix, Data: packed.AppendColumn(nil, a.members)},
		{Name: sectionMemberStarts + suffix, Data: packed.AppendColumn(nil, a.memberStarts)},
	}
}
