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
	end, endBack, reach     int
	count                   int
	attributes              []fields.Set // up to the last region that has any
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
	if k.count%blockSize == 0 {
		k.blocks, k.firsts, k.end, k.endBack = append(k.blocks, len(k.edges)), append(k.firsts, from), from, 0
		k.reaches = append(k.reaches, 0)
	}
	step, backs, differ := from-k.end, [2]int{start.Back, end.Back}, 0
	for i, usual := range usualBacks(step, k.endBack) {
		if backs[i] != usual {
			differ |= 1 << i
		}
	}
	if step == 0 && differ == 0 {
		k.edges = packed.AppendInts(k.edges, (to-from)<<1)
	} else {
		k.edges = binary.AppendVarint(packed.AppendInts(k.edges, (to-from)<<1|1), int64(step)<<2|int64(differ))
	}
	for i := range backs {
		if differ>>i&1 != 0 {
			k.edges = packed.AppendInts(k.edges, backs[i])
		}
	}
	k.end, k.reach, k.endBack, k.count = to, max(k.reach, to), end.Back, k.count+1
	if given.Attributes != "" {
		k.attributes = append(append(k.attributes, make([]fields.Set, k.count-1-len(k.attributes))...), given.Attributes)
	}
	k.reaches[len(k.reaches)-1] = k.reach
}

// usualBacks are those of a start and an end where one space or line end follows each region. So
// most sentences take a byte, for their length.
func usualBacks(step, lastEndBack int) [2]int {
	if step == 0 {
		return [2]int{max(lastEndBack-1, 0), 1}
	}
	return [2]int{0, 1}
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
		sections[0].Data = packed.AppendInts(packed.AppendString(sections[0].Data, name), k.count)
		for _, own := range append([]store.Content{
			{Name: sectionEdges, Data: k.edges},
			{Name: sectionBlocks, Data: packed.AppendColumn(nil, append(k.blocks, len(k.edges)))},
			{Name: sectionFirsts, Data: packed.AppendColumn(nil, k.firsts)},
			{Name: sectionReaches, Data: packed.AppendColumn(nil, k.reaches)},
		}, fields.Sections(k.count, k.layers)...) {
			sections = append(sections, store.Content{Name: prefix(number) + own.Name, Data: own.Data})
		}
	}
	return sections
}

func (k *kindWriter) layers(region int) (layers fields.Layers) {
	if region < len(k.attributes) {
		layers.Own = k.attributes[region]
	}
	return layers
}

func prefix(kind int) string { return strconv.Itoa(kind) + "/" }
