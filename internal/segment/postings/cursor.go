package postings

import (
	"encoding/binary"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/base/failpoint"
	"github.com/ctsearch/ctsearch/internal/guarded/packed"
)

// List is a term's shape and the bit at which its list starts.
type List struct {
	Shape
	At int
}

// Section is the postings of one segment.
type Section struct {
	Universe
	Bytes packed.Bytes
	Grid  Grid
	Texts Texts
}

// Cursor reads one list. Between two Opens it is used in one of three ways:
// through Block, through Frequency, or by the methods that work on whole sets.
type Cursor struct {
	section *Section
	shape   Shape
	layout
	total   uint32 // the last value read from repeats
	extents []extent

	values, frequencies [runSize + spareValues]uint32
}

// runSize is how many postings are decoded at a time where no block is skipped.
const runSize = 4 * blockSize

// Open checks a list and puts the cursor at its start.
func (c *Cursor) Open(section *Section, list List) {
	failpoint.Work(1 + list.Documents/blockSize)
	c.section = section
	section.place(&c.layout, list.At, list.Shape)
	data := section.Bytes.Check(list.At/8, (c.end+7)/8)
	c.shape, c.total = list.Shape, 0
	c.documents.start(data)
	c.repeats.start(data)
}

// Blocks returns the number of blocks in the list.
func (c *Cursor) Blocks() int { return blockCount(c.shape.Documents) }

// Bounds returns the bound of each block, or nil if the list is short.
func (c *Cursor) Bounds() []Bound {
	if c.shape.Documents <= LongList {
		return nil
	}
	return c.documents.data[c.boundsAt:][:c.Blocks()]
}

// Block decodes a block that lies after any decoded before. The results are
// valid until the next call.
func (c *Cursor) Block(block int) (documents, frequencies []uint32) {
	first := block * blockSize
	count := min(blockSize, c.shape.Documents-first)
	c.documents.skipTo(first)
	c.documents.read(c.values[:count])
	c.readFrequencies(first, c.frequencies[:count])
	return c.values[:count], c.frequencies[:count]
}

// AddFrequencies adds the list's frequencies to the counts of its documents, and those to set
// unless it is nil.
func (c *Cursor) AddFrequencies(counts []uint32, set bitset.Set) {
	for first := 0; first < c.shape.Documents; first += runSize {
		documents := c.values[:min(runSize, c.shape.Documents-first)]
		frequencies := c.frequencies[:len(documents)]
		c.documents.read(documents)
		c.readFrequencies(first, frequencies)
		for i, document := range documents {
			counts[document] += frequencies[i]
		}
		if set != nil {
			set.AddAll(documents)
		}
	}
}

// Frequency returns how often the term occurs in a document, which must lie
// after any asked about before.
func (c *Cursor) Frequency(document int) uint32 {
	if !c.documents.seek(document) {
		return 0
	}
	c.readFrequencies(c.documents.index, c.frequencies[:1])
	return c.frequencies[0]
}

func (c *Cursor) readFrequencies(first int, frequencies []uint32) {
	if c.sparse {
		c.repeats.tally(first, frequencies)
		return
	}
	if c.repeats.count == 0 {
		each := uint32(c.shape.Count-c.shape.Documents) + 1
		for i := range frequencies {
			frequencies[i] = each
		}
		return
	}
	if first > c.repeats.index {
		c.repeats.skipTo(first - 1)
		c.repeats.read(frequencies[:1])
		c.total = frequencies[0]
	}
	c.repeats.read(frequencies)
	previous := c.total
	for i, total := range frequencies {
		frequencies[i], previous = total-previous+1, total
	}
	c.total = previous
}

// AddDocuments adds the list's documents to set.
func (c *Cursor) AddDocuments(set bitset.Set) {
	r := &c.documents
	if !r.bitmap {
		c.addAll(r, set)
		return
	}
	whole := (r.end - r.highAt) / 64
	done := 0
	for data := r.alignedBitmap(whole); len(data) >= 8; data, done = data[8:], done+1 {
		set[done] |= binary.LittleEndian.Uint64(data)
	}
	for i := done; i < whole; i++ {
		set[i] |= r.word(i)
	}
	if rest := (r.end - r.highAt) % 64; rest > 0 {
		set[whole] |= r.word(whole) & (1<<rest - 1)
	}
}

// alignedBitmap returns that many words of a bitmap if it starts on a byte, as a long list's does, and else none.
func (r *reader) alignedBitmap(words int) []byte {
	if r.highAt%8 != 0 {
		return nil
	}
	return r.data[r.highAt/8:][:8*words]
}

// word returns 64 bits of a bitmap. Other data follows its last bit.
func (r *reader) word(i int) uint64 {
	nine, shift := (*[9]byte)(r.data[r.highAt>>3+8*i:]), r.highAt&7
	return binary.LittleEndian.Uint64(nine[:])>>shift | uint64(nine[8])<<1<<(63-shift)
}

func (c *Cursor) addAll(r *reader, set bitset.Set) {
	for r.index < r.count {
		values := c.values[:min(runSize, r.count-r.index)]
		r.read(values)
		set.AddAll(values)
	}
}

// Filter removes from set, which has at most size members, the documents that
// the list lacks. It may overwrite spare, a set as large.
func (c *Cursor) Filter(set bitset.Set, size int, spare bitset.Set) {
	const postingsPerSeek = 12 // decoded in the time of one seek
	if c.documents.bitmap {
		done := 0
		for data := c.documents.alignedBitmap(len(set)); len(data) >= 8; data, done = data[8:], done+1 {
			set[done] &= binary.LittleEndian.Uint64(data)
		}
		for i := done; i < len(set); i++ {
			set[i] &= c.documents.word(i)
		}
		return
	}
	if size*postingsPerSeek >= c.shape.Documents {
		clear(spare)
		c.addAll(&c.documents, spare)
		set.And(spare)
		return
	}
	for document := set.Next(0); document >= 0; document = set.Next(document + 1) {
		if !c.documents.seek(document) {
			set.Remove(document)
		}
	}
}
