package builder

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/ctsearch/ctsearch/internal/base/bigslice"
	"github.com/ctsearch/ctsearch/internal/guarded/packed"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/doctable"
	"github.com/ctsearch/ctsearch/internal/segment/vocab"
	"github.com/ctsearch/ctsearch/store"
	"github.com/ctsearch/ctsearch/wordcodec"
)

// coded is all that the encoder needs to know of a token, in 16 bytes.
type coded struct {
	bytes  uint32 // of its code, the first lowest
	size   uint32 // of its text
	column uint16 // see shortener
	row    uint8
	length uint8       // of its code
	sides  vocab.Sides // none for a separator
	// lineEnds counts line feeds, and carriage returns.
	lineEnds [2]uint8
}

// encoder writes the coded text a part at a time, and notes the marks and the
// windows in which each term occurs.
type encoder struct {
	header  *segment.Header
	file    *store.SegmentWriter
	records []*doctable.Record
	windows *windowLists
	short   *shortener
	row     uint8 // of the shortener, for the next token
	regions edgeFinder

	codes, roots       []byte // of the current part
	codeBase, rootBase int    // the size of the parts before
	part               int

	started      int // how many documents have begun
	offset, line int // in the current one
	step         int // the bytes since its latest word started, or far below 0 before the first
	after        vocab.Gap
	gapSizes     [vocab.Space + 1]int

	slack, offsets, lines, rootStarts []int // by block
}

// blockRoom is the most that the codes of a block may touch.
const blockRoom = 1<<segment.BlockShift + 2*wordcodec.MaxLen

func newEncoder(header *segment.Header, file *store.SegmentWriter, records []*doctable.Record, gaps []string, windows *windowLists, short *shortener) *encoder {
	room := min(header.CodeSize, 1<<(header.PartShift+segment.BlockShift)) + blockRoom
	marks := func() []int { return make([]int, 0, header.Blocks()) }
	e := &encoder{
		header: header, file: file, records: records, windows: windows, short: short, codes: bigslice.Make[byte](room)[:0],
		slack: marks(), offsets: marks(), lines: marks(), rootStarts: marks(),
	}
	e.gapSizes[vocab.Space] = 1
	for i, text := range gaps {
		e.gapSizes[1+i] = len(text)
	}
	return e
}

func (e *encoder) position() int { return e.codeBase + len(e.codes) }

// startDocuments notes the start of every document up to that one.
func (e *encoder) startDocuments(document int) {
	for ; e.started <= document; e.started++ {
		if e.regions.end(e.position()); e.started < len(e.records) {
			e.records[e.started].Start = e.position()
			e.regions.start(e.started, e.records[e.started])
		}
		e.offset, e.line, e.after, e.step = 0, 0, vocab.NoGap, math.MinInt
	}
}

func (e *encoder) encode(document int, p *piece, tokens []uint32) error {
	e.startDocuments(document)
	s := p.batch.shard
	// No code is longer than MaxLen, so most documents are known to be short.
	mayBeLong := wordcodec.MaxLen*(p.record.Bytes+p.record.Words) >= e.header.LongDocument
	for len(tokens) > 0 {
		if e.position() >= len(e.slack)<<segment.BlockShift {
			if err := e.startBlock(e.gapSizes[e.after&s.coded[tokens[0]].sides.Before()]); err != nil {
				return err
			}
		}
		if e.regions.record != nil {
			e.regions.follow(e, s.coded, tokens)
		}
		block := tokens[:e.fillBlock(s.coded, tokens, p.record.Returns)]
		if e.header.Segmented() {
			for _, token := range block {
				root := s.roots[token]
				e.roots = binary.LittleEndian.AppendUint32(e.roots, root.bytes)[:len(e.roots)+int(root.length)]
			}
		}
		if mayBeLong {
			e.windows.note(s.terms, block, uint32(len(e.slack)-1))
		}
		tokens = tokens[len(block):]
	}
	return nil
}

// fillBlock encodes tokens until the block is full, and returns how many.
func (e *encoder) fillBlock(table []coded, tokens []uint32, returns bool) (used int) {
	lineEnd := 0
	if returns {
		lineEnd = 1
	}
	codes, size, end := e.codes[:cap(e.codes)], len(e.codes), len(e.slack)<<segment.BlockShift-e.codeBase
	offset, line, after, row, short := e.offset, e.line, e.after, e.row, e.short
	step, widest := e.step, e.header.WordStep
	for ; used < len(tokens) && size < end; used++ {
		c := &table[tokens[used]]
		code := short.codeAfter(row, c)
		binary.LittleEndian.PutUint32(codes[size:size+4], code.bytes)
		size, row = size+int(code.length), c.row
		offset += int(c.size) + e.gapSizes[after&c.sides.Before()]
		line += int(c.lineEnds[lineEnd&1])
		isWord := -int(c.sides) >> 8 // all ones or none
		widest, step = max(widest, step&isWord), step&^isWord+int(code.length)
		after = c.sides.After()
	}
	e.codes, e.offset, e.line, e.after, e.row = codes[:size], offset, line, after, row
	e.step, e.header.WordStep = step, widest
	return used
}

// startBlock adds a mark. gap is the size of the text that is implied before the next token.
func (e *encoder) startBlock(gap int) error {
	block := len(e.slack)
	if block>>e.header.PartShift > e.part {
		if err := e.writePart(); err != nil {
			return err
		}
	}
	e.codes = slices.Grow(e.codes, blockRoom) // the lenders' codes may outweigh the shortcuts
	e.slack = append(e.slack, e.position()-block<<segment.BlockShift)
	e.offsets, e.lines = append(e.offsets, e.offset+gap), append(e.lines, e.line)
	e.rootStarts = append(e.rootStarts, e.rootBase+len(e.roots))
	return nil
}

func (e *encoder) writePart() error {
	err := e.file.Put(segment.TextGroup(e.part),
		store.Content{Name: segment.SectionRoots, Data: e.roots}, store.Content{Name: segment.SectionCodes, Data: e.codes})
	e.codeBase, e.rootBase, e.part = e.position(), e.rootBase+len(e.roots), e.part+1
	e.codes, e.roots, e.row = e.codes[:0], e.roots[:0], 0 // a part is read alone
	return err
}

// finish ends the last document and block. The last part is still to be written.
func (e *encoder) finish() error {
	e.startDocuments(len(e.records))
	if e.header.CodeSize = e.position(); len(e.slack) < e.header.Blocks() { // the last code reaches into a block of its own
		return e.startBlock(0)
	}
	return nil
}

func (e *encoder) marks() []store.Content {
	return []store.Content{
		{Name: segment.SectionMarkSlack, Data: packed.AppendColumn(nil, e.slack)},
		{Name: segment.SectionMarkOffsets, Data: packed.AppendColumn(nil, e.offsets)},
		{Name: segment.SectionMarkLines, Data: packed.AppendColumn(nil, e.lines)},
		{Name: segment.SectionMarkRoots, Data: packed.AppendColumn(nil, e.rootStarts)},
	}
}
