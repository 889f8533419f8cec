package regions

import (
	"iter"
	"slices"
	"strings"
	"sync"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/guarded/packed"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
	"github.com/ctsearch/ctsearch/stem"
	"github.com/ctsearch/ctsearch/store"
)

// Edge is where a region starts or ends: Back bytes of text before the first word at or after the
// position Pos, or before the document's end if there is none. Pos is where that word's code starts,
// but for a document's first word it is where the document does. So it means the same under any
// model, and regions with no word between them meet.
type Edge struct{ Pos, Back int }

// Region is one of a Kind. It holds the words whose codes start from Start.Pos up to End.Pos.
type Region struct {
	// Number counts those of its kind in the segment, and is its row in their attributes.
	Number     int
	Start, End Edge
}

// Table reads a segment's regions in place. It is safe for concurrent use.
type Table struct {
	// Kinds are in the order of their names.
	Kinds []*Kind
}

// Kind is the regions of one name.
type Kind struct {
	Name  string
	Count int
	// Attributes has a row for each region. Each name there starts with a full stop.
	Attributes func() *fields.Table

	edges                   packed.Bytes
	blocks, firsts, reaches packed.Column
}

// Open reads the summary of a group, which is nil for a segment without regions.
func Open(group *store.Group) *Table {
	t := new(Table)
	if group == nil {
		return t
	}
	for summary := packed.Fields(packed.OpenBytes(group, sectionKinds).All()); len(summary) > 0; {
		k, own := &Kind{Name: string(summary.Bytes()), Count: summary.Int()}, prefix(len(t.Kinds))
		k.edges = packed.OpenBytes(group, own+sectionEdges)
		guard.Expect(k.Count > 0 && k.Count <= k.edges.Len(), "an impossible number of regions")
		blocks := (k.Count + blockSize - 1) / blockSize
		k.blocks = packed.OpenColumn(group, own+sectionBlocks, blocks+1)
		k.firsts, k.reaches = packed.OpenColumn(group, own+sectionFirsts, blocks), packed.OpenColumn(group, own+sectionReaches, blocks)
		k.Attributes = sync.OnceValue(func() *fields.Table {
			return fields.OpenUnder(group, own, k.Count, func(int) stem.Language { return stem.Unknown })
		})
		t.Kinds = append(t.Kinds, k)
	}
	return t
}

// Kind returns the regions of a name, or nil if the segment has none.
func (t *Table) Kind(name string) *Kind {
	if at, found := slices.BinarySearchFunc(t.Kinds, name, func(k *Kind, name string) int { return strings.Compare(k.Name, name) }); found {
		return t.Kinds[at]
	}
	return nil
}

// Names returns each kind's name, and those that filters give its attributes.
func (t *Table) Names() (names []string) {
	for _, k := range t.Kinds {
		names = append(names, k.Name)
		for _, name := range k.AttributeNames() {
			names = append(names, k.Name+name)
		}
	}
	return names
}

// AttributeNames returns those that some region of the kind has.
func (k *Kind) AttributeNames() []string {
	return slices.DeleteFunc(slices.Clone(k.Attributes().Names()), func(name string) bool { return name == fields.Language })
}

// Touching yields, by their starts and the outer first, the regions of a document that start
// at or before the position to, and end at or after from. A nil Kind has none.
func (k *Kind) Touching(document, from, to int) iter.Seq[Region] {
	return func(yield func(Region) bool) {
		if k == nil {
			return
		}
		from, to, blocks := key(document, from), key(document, to), (k.Count+blockSize-1)/blockSize
		for block := k.reaches.Search(0, blocks, from-1); block < blocks; block++ {
			first, last := k.blocks.Get(block), k.blocks.Get(block+1)
			data, end := packed.Fields(k.edges.Check(first, last)[first:last]), k.firsts.Get(block)
			var r Region
			for r.Number = block * blockSize; len(data) > 0; r.Number++ {
				guard.Expect(r.Number < k.Count, "a region is invalid")
				length, step := data.Int(), 0
				if length&1 != 0 {
					step = data.Int()
					step = step>>1 ^ -(step & 1)
				}
				start, backs := end+step>>2, usualBacks(step>>2, r.End.Back)
				if end, r.Start.Back, r.End.Back = start+length>>1, backs[0], backs[1]; step&1 != 0 {
					r.Start.Back = data.Int()
				}
				if step&2 != 0 {
					r.End.Back = data.Int()
				}
				if start > to {
					return
				}
				if r.Start.Pos, r.End.Pos = start-document, end-document; end >= from && !yield(r) {
					return
				}
			}
		}
	}
}

// Has reports whether a document, with those positions, has a region of the kind.
func (k *Kind) Has(document, start, end int) bool {
	for range k.Touching(document, start, end) {
		return true
	}
	return false
}

// Has is the same for any kind.
func (t *Table) Has(document, start, end int) bool {
	return slices.ContainsFunc(t.Kinds, func(k *Kind) bool { return k.Has(document, start, end) })
}
