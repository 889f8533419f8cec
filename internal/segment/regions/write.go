package regions

import (
	"encoding/binary"
	"maps"
	"slices"
	"strconv"

	"github.com/ctsearch/ctsearch/internal/guarded/packed"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
	"github.com/ctsearch/ctsearch/store"
)

// The sections. All but the first come after the kind's number and a "/", as do those of its attributes.
const (
	sectionKinds   = "kinds"
	sectionEdges   = "edges"
	sectionBlocks  = "blocks"
	sectionFirsts  = "firsts"
	sectionReaches = "reaches"
)

// blockSize is how many regions are coded from one known start.
const blockSize = 64

// Writer encodes a segment's regions.
type Writer struct{ kinds map[string]*kindWriter }

type kindWriter struct {
	edges                   []byte
	blocks, firsts, reaches []int
	end, reach              int
	backs                   [2]int
	attributes              []fields.Set
}

// Add takes the next region, in the order of the documents and of each one's [List].
func (w *Writer) Add(document int, given Given, start, end Edge) {
	k := w.kinds[given.Kind]
	if k == nil {
		if k = new(kindWriter); w.kinds == nil {
			w.kinds = make(map[string]*kindWriter)
		}
		w.kinds[given.Kind] = k
	}
	from, to := key(document, start.Pos), key(document, end.Pos)
	if len(k.attributes)%blockSize == 0 {
		k.blocks, k.firsts, k.end, k.backs = append(k.blocks, len(k.edges)), append(k.firsts, from), from, [2]int{}
		k.reaches = append(k.reaches, 0)
	}
	backs, differ := [2]int{start.Back, end.Back}, 0
	for i := range backs {
		if backs[i] != k.backs[i] {
			differ |= 1 << i
		}
	}
	k.edges = packed.AppendInts(binary.AppendVarint(k.edges, int64(from-k.end)<<2|int64(differ)), to-from)
	for i := range backs {
		if differ>>i&1 != 0 {
			k.edges = packed.AppendInts(k.edges, backs[i])
		}
	}
	k.end, k.reach, k.backs, k.attributes = to, max(k.reach, to), backs, append(k.attributes, given.Attributes)
	k.reaches[len(k.reaches)-1] = k.reach
}

// key keeps the end of one document apart from the start of the next.
func key(document, pos int) int { return pos + document }

// Sections returns those of the group, or nil if there is no region.
func (w *Writer) Sections() []store.Content {
	if len(w.kinds) == 0 {
		return nil
	}
	sections := []store.Content{{Name: sectionKinds}}
	for number, name := range slices.Sorted(maps.Keys(w.kinds)) {
		k := w.kinds[name]
		sections[0].Data = packed.AppendInts(packed.AppendString(sections[0].Data, name), len(k.attributes))
		for _, own := range append([]store.Content{
			{Name: sectionEdges, Data: k.edges},
			{Name: sectionBlocks, Data: packed.AppendColumn(nil, append(k.blocks, len(k.edges)))},
			{Name: sectionFirsts, Data: packed.AppendColumn(nil, k.firsts)},
			{Name: sectionReaches, Data: packed.AppendColumn(nil, k.reaches)},
		}, fields.Sections(len(k.attributes), func(i int) fields.Layers { return fields.Layers{Own: k.attributes[i]} })...) {
			sections = append(sections, store.Content{Name: prefix(number) + own.Name, Data: own.Data})
		}
	}
	return sections
}

func prefix(kind int) string { return strconv.Itoa(kind) + "/" }
