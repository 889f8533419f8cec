package builder

import (
	"slices"

	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/doctable"
	"github.com/ctsearch/ctsearch/internal/segment/regions"
)

// regionLoad is about the memory that each byte of a list of regions takes while its segment is written.
const regionLoad = 8

// edgeFinder follows the encoder through a document, and turns the offsets of its regions into edges.
type edgeFinder struct {
	regions.Writer
	document int
	record   *doctable.Record // nil unless it has regions
	offsets  []int            // ascending, each once
	edges    []regions.Edge   // of the first of those
	hadWord  bool
}

func (f *edgeFinder) start(document int, record *doctable.Record) {
	if record.Regions == "" {
		return
	}
	f.document, f.record, f.offsets, f.edges, f.hadWord = document, record, f.offsets[:0], f.edges[:0], false
	for r := range record.Regions.All() {
		f.offsets = append(f.offsets, r.Start, r.End)
	}
	slices.Sort(f.offsets)
	f.offsets = slices.Compact(f.offsets)
}

// follow goes through those of some tokens that the encoder is about to put in its block.
func (f *edgeFinder) follow(e *encoder, table []coded, tokens []uint32) {
	pos, offset, after, row := e.position(), e.offset, e.after, e.row
	for i := 0; i < len(tokens) && pos < len(e.slack)<<segment.BlockShift; i++ {
		c := &table[tokens[i]]
		if offset += e.gapSizes[after&c.sides.Before()]; c.sides != 0 {
			f.reach(pos, offset)
		}
		pos, offset, after, row = pos+int(e.short.codeAfter(row, c).length), offset+int(c.size), c.sides.After(), c.row
	}
}

// reach comes to a word, or to the document's end.
func (f *edgeFinder) reach(pos, offset int) {
	if !f.hadWord {
		pos, f.hadWord = f.record.Start, true
	}
	for len(f.edges) < len(f.offsets) && f.offsets[len(f.edges)] <= offset {
		f.edges = append(f.edges, regions.Edge{Pos: pos, Back: offset - f.offsets[len(f.edges)]})
	}
}

// end is told where the document's codes do.
func (f *edgeFinder) end(pos int) {
	if f.record == nil {
		return
	}
	f.reach(pos, f.record.Bytes)
	for r := range f.record.Regions.All() {
		first, _ := slices.BinarySearch(f.offsets, r.Start)
		// A text that broke off lacks some.
		if last, _ := slices.BinarySearch(f.offsets, r.End); last < len(f.edges) {
			f.Add(f.document, r, f.edges[first], f.edges[last])
		}
	}
	f.record = nil
}
