package vocab

import (
	"bytes"
	"encoding/binary"

	"github.com/ctsearch/ctsearch/internal/base/failpoint"
	"github.com/ctsearch/ctsearch/internal/segment/postings"
	"github.com/ctsearch/ctsearch/internal/segment/rejoin"
	"github.com/ctsearch/ctsearch/wordcodec"
)

// Cursor walks the terms of a vocabulary in order. Keys, shapes and spellings
// are separate streams, and the last two are read only where they are asked for.
type Cursor struct {
	vocabulary *Vocabulary
	limit      int // the entry at which the walk ends
	entry      int // -1 before the first move

	keys   keyReader
	sought []byte

	shapeEntry int // the entry whose shape comes next; -1 if none
	shapes     shapeReader

	spellingEntry int // the entry whose spellings come next; -1 if none
	recipes       recipeReader
	nextSymbol    [wordcodec.MaxLen]uint32
	spellings     []Spelling
}

// Spelling is one way in which the current term is written.
type Spelling struct {
	Symbol uint32
	recipe recipe
}

// Reset puts the cursor before the first term of v.
func (c *Cursor) Reset(v *Vocabulary) {
	if c.vocabulary != v {
		c.vocabulary, c.limit, c.keys.edits = v, v.terms, v.editTable()
	}
	c.entry, c.shapeEntry, c.spellingEntry = -1, -1, -1
}

// Key returns the current term's folded form, valid until the cursor moves.
func (c *Cursor) Key() []byte { return c.keys.key() }

// Ordinal returns the current term's place among the terms.
func (c *Cursor) Ordinal() int { return c.entry }

// Next moves to the next term, and reports whether there is one.
func (c *Cursor) Next() bool {
	if c.entry++; c.entry&(PageSize-1) == 0 || c.entry >= c.limit {
		return c.turnPage()
	}
	r := &c.keys // what follows is r.next, without the call
	e := r.nextEdit()
	if r.count++; !e.inBook {
		r.readInFull()
		return true
	}
	r.at, r.length = r.at+int(e.taken), r.apply(e, r.length, r.at)+int(e.added)
	return true
}

// turnPage reads the first key of the entry's page, unless the terms have ended.
func (c *Cursor) turnPage() bool {
	if c.entry >= c.limit {
		c.entry = c.limit
		return false
	}
	failpoint.Work(PageSize)
	c.keys.start(c.vocabulary, c.entry/PageSize)
	c.keys.next()
	return true
}

// page returns the first term of the current page, and how many it has.
func (c *Cursor) page() (first, size int) {
	first = c.entry &^ (PageSize - 1)
	return first, min(PageSize, c.limit-first)
}

// MoveTo moves to the term with that ordinal.
func (c *Cursor) MoveTo(ordinal int) {
	if ordinal >= c.limit {
		c.entry = c.limit
		return
	}
	if ordinal < c.entry || ordinal&^(PageSize-1) != c.entry&^(PageSize-1) {
		c.entry = ordinal &^ (PageSize - 1)
		c.turnPage()
	}
	if c.entry < ordinal {
		c.entry = ordinal
		c.keys.skipTo(ordinal%PageSize + 1)
	}
}

// Find moves to the term with that key, and reports whether there is one.
func (c *Cursor) Find(key []byte) bool {
	return c.Seek(key) && bytes.Equal(c.Key(), key)
}

// Seek moves to the first term whose key is not below target, and reports
// whether there is one.
func (c *Cursor) Seek(target []byte) bool {
	if c.limit == 0 {
		return false
	}
	forward := c.entry >= 0 && c.entry < c.limit && bytes.Compare(c.Key(), target) <= 0
	from := 0
	if forward {
		from = c.entry / PageSize
	}
	if page := c.findPage(from, forward, target); !forward || page != from {
		c.entry = page * PageSize
		c.turnPage()
	}
	first, size := c.page()
	// While a key shares more with the one before than that one did with the
	// target, it is still below the target and needs no comparing.
	for common := 0; ; {
		key := c.Key()
		for common < len(key) && common < len(target) && key[common] == target[common] {
			common++
		}
		if common == len(target) || common < len(key) && key[common] > target[common] {
			return true
		}
		if c.keys.count == size {
			return c.Next()
		}
		c.keys.readTo(size, common)
		if c.entry = first + c.keys.count - 1; c.keys.shared > common {
			return c.Next()
		}
		common = c.keys.shared
	}
}

// findPage returns the last page, from that one on, whose first key is not above
// target. It gallops when the target is likely to be near.
func (c *Cursor) findPage(from int, near bool, target []byte) int {
	v, head, end := c.vocabulary, Head(target), pageCount(c.limit)
	heads, step := v.heads.Unchecked(), end
	if near {
		step = 1
	}
	for end-from > 1 {
		middle := from + min(step, (end-from)/2)
		if !v.heads.Checked(8 * middle) {
			v.head(middle)
		}
		if first := binary.BigEndian.Uint64(heads[8*middle:]); first > head || first == head && c.startsAbove(middle, target) {
			end = middle
		} else {
			from, step = middle, min(4*step, end)
		}
	}
	return from
}

func (c *Cursor) startsAbove(page int, target []byte) bool {
	first := keyReader{edits: c.keys.edits}
	first.start(c.vocabulary, page)
	first.next()
	return bytes.Compare(first.key(), target) > 0
}

// NextHolding moves to the next term whose key holds needle, which is not
// empty, at its end or else anywhere. It reports whether there is one.
func (c *Cursor) NextHolding(needle []byte, atEnd bool) bool {
	if atEnd {
		return c.nextEnding(needle)
	}
	for c.Next() {
		if key := c.Key(); len(key) >= len(needle) && bytes.Contains(key, needle) {
			return true
		}
	}
	return false
}

func (c *Cursor) nextEnding(needle []byte) bool {
	ending, mask := uint16(needle[len(needle)-1])<<8, uint16(0xff00)
	if len(needle) > 1 {
		ending, mask = ending|uint16(needle[len(needle)-2]), 0xffff
	}
	for c.Next() {
		for first, size := c.page(); ; c.entry = first + c.keys.count - 1 {
			if bytes.HasSuffix(c.Key(), needle) {
				return true
			}
			if c.keys.count == size {
				break
			}
			c.keys.readToEnding(size, ending, mask)
		}
	}
	return false
}

// List returns the current term's shape and the place of its postings.
func (c *Cursor) List() postings.List {
	v, r := c.vocabulary, &c.shapes
	if page := c.entry / PageSize; c.shapeEntry <= page*PageSize || c.shapeEntry > c.entry+1 {
		c.shapeEntry, r.place, r.table, r.end = page*PageSize, v.shapes.page(page), v.shapeTable(), 8*v.listStarts.Get(page)
	}
	r.read(v, c.entry+1-c.shapeEntry)
	c.shapeEntry = c.entry + 1
	return r.list
}

// Spellings returns the current term's spellings, valid until the cursor moves.
func (c *Cursor) Spellings() []Spelling {
	v := c.vocabulary
	if page := c.entry / PageSize; c.spellingEntry <= page*PageSize || c.spellingEntry > c.entry+1 {
		c.spellingEntry, c.recipes = page*PageSize, recipeReader{v.recipes.page(page), v.recipeBook()}
		for length := range c.nextSymbol {
			c.nextSymbol[length] = v.first[length] + uint32(v.before[length].Get(page))
		}
	}
	if c.spellingEntry > c.entry {
		return c.spellings
	}
	c.recipes.skipEntries(c.entry-c.spellingEntry, &c.nextSymbol)
	c.spellings, c.spellingEntry = c.spellings[:0], c.entry+1
	for more := true; more; {
		r := c.recipes.next()
		next := &c.nextSymbol[lengthOf(r.data[0])]
		c.spellings = append(c.spellings, Spelling{*next, r})
		*next, more = *next+1, r.data[0]&moreBit != 0
	}
	return c.spellings
}

// AppendSpelling appends one of the current term's spellings, without any cut.
func (c *Cursor) AppendSpelling(dst []byte, spelling Spelling) []byte {
	return rejoin.Mend(spelling.recipe.apply(dst, c.Key()), len(dst))
}
