package vocab

import (
	"bytes"
	"encoding/binary"

	"github.com/ctsearch/ctsearch/internal/base/failpoint"
	"github.com/ctsearch/ctsearch/internal/base/packed"
	"github.com/ctsearch/ctsearch/internal/segment/postings"
	"github.com/ctsearch/ctsearch/internal/segment/rejoin"
	"github.com/ctsearch/ctsearch/wordcodec"
)

// copyWidth is the size of the fixed copy that moves a key's added bytes.
const copyWidth = packed.Padding

// Cursor walks the terms of a vocabulary in order. Keys, shapes and spellings
// are separate streams, and the last two are read only where they are asked for.
type Cursor struct {
	vocabulary *Vocabulary
	limit      int // the entry at which the walk ends
	entry      int // -1 before the first move

	keys   []byte
	keyAt  int    // of the next entry
	buffer []byte // holds the key, with room to spare
	length int

	shapeEntry int // the entry whose shape comes next; -1 if none
	shapes     packed.Fields
	list       postings.List // of the entry before that
	listEnd    int

	spellingEntry int // the entry whose spellings come next; -1 if none
	recipes       []byte
	nextSymbol    [wordcodec.MaxLen]uint32
	spellings     []Spelling
}

// Spelling is one way in which the current term is written.
type Spelling struct {
	Symbol uint32
	recipe []byte
}

// Reset puts the cursor before the first term of v.
func (c *Cursor) Reset(v *Vocabulary) {
	c.vocabulary, c.limit = v, v.terms
	c.entry, c.shapeEntry, c.spellingEntry = -1, -1, -1
	if c.buffer == nil {
		c.buffer = make([]byte, 4*copyWidth)
	}
}

// Key returns the current term's folded form, valid until the cursor moves.
func (c *Cursor) Key() []byte { return c.buffer[:c.length] }

// Ordinal returns the current term's place among the terms.
func (c *Cursor) Ordinal() int { return c.entry }

// Next moves to the next term, and reports whether there is one.
func (c *Cursor) Next() bool {
	if c.entry+1 >= c.limit {
		c.entry = c.limit
		return false
	}
	c.entry++
	if c.entry%PageSize == 0 {
		c.enterPage()
	}
	c.readKey()
	return true
}

func (c *Cursor) enterPage() {
	failpoint.Work(PageSize)
	v, page := c.vocabulary, c.entry/PageSize
	c.keyAt = v.keyStarts.Get(page)
	c.keys = v.keys.Check(c.keyAt, v.keyStarts.Get(page+1))
}

// readKey decodes the next key, and returns how much it shares with the last.
func (c *Cursor) readKey() (shared int) {
	header := c.keys[c.keyAt]
	shared, added := int(header>>4), int(header&nibbleMax)
	if added == nibbleMax {
		c.readLongKey(shared)
		return shared
	}
	*(*[copyWidth]byte)(c.buffer[shared:]) = [copyWidth]byte(c.keys[c.keyAt+1:])
	c.keyAt += 1 + added
	c.length = shared + added
	return shared
}

func (c *Cursor) readLongKey(shared int) {
	fields := packed.Fields(c.keys[c.keyAt+1:])
	added := nibbleMax + fields.Int()
	c.buffer = append(c.buffer[:shared], fields[:added]...)
	c.length = len(c.buffer)
	c.buffer = c.buffer[:cap(c.buffer)]
	c.keyAt = len(c.keys) - len(fields) + added
}

// MoveTo moves to the term with that ordinal.
func (c *Cursor) MoveTo(ordinal int) {
	if ordinal < c.entry || ordinal/PageSize != c.entry/PageSize || c.entry == c.limit {
		c.entry = ordinal/PageSize*PageSize - 1
	}
	for c.entry < ordinal && c.Next() {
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
		c.entry = page*PageSize - 1
		c.Next()
	}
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
		for {
			if (c.entry+1)%PageSize == 0 || c.entry+1 == c.limit {
				return c.Next()
			}
			c.entry++
			if shared := c.readKey(); shared <= common {
				common = shared
				break
			}
		}
	}
}

// findPage returns the last page, from that one on, whose first key is not above
// target. It gallops when the target is likely to be near.
func (c *Cursor) findPage(from int, near bool, target []byte) int {
	head, end := Head(target), pageCount(c.limit)
	if near {
		for step := 1; from+step < end; step *= 4 {
			if c.startsAbove(from+step, head, target) {
				end = from + step
				break
			}
			from += step
		}
	}
	for end-from > 1 {
		if middle := (from + end) / 2; c.startsAbove(middle, head, target) {
			end = middle
		} else {
			from = middle
		}
	}
	return from
}

func (c *Cursor) startsAbove(page int, head uint64, target []byte) bool {
	v := c.vocabulary
	if first := binary.BigEndian.Uint64(v.heads.Check(8*page, 8*page+8)[8*page:]); first != head {
		return first > head
	}
	at := v.keyStarts.Get(page)
	fields := packed.Fields(v.keys.Check(at, v.keyStarts.Get(page+1))[at:])
	length := int(fields[0])
	if fields = fields[1:]; length == nibbleMax {
		length += fields.Int()
	}
	return bytes.Compare(fields[:length], target) > 0
}

// NextHolding moves to the next term whose key holds needle, which is not
// empty, at its end or else anywhere. It reports whether there is one.
func (c *Cursor) NextHolding(needle []byte, atEnd bool) bool {
	last := needle[len(needle)-1]
	for c.Next() {
		key := c.Key()
		if len(key) < len(needle) {
			continue
		}
		if atEnd && key[len(key)-1] == last && bytes.HasSuffix(key, needle) || !atEnd && bytes.Contains(key, needle) {
			return true
		}
	}
	return false
}

// List returns the current term's shape and the place of its postings.
func (c *Cursor) List() postings.List {
	v := c.vocabulary
	if page := c.entry / PageSize; c.shapeEntry <= page*PageSize || c.shapeEntry > c.entry+1 {
		from, to := v.shapeStarts.Get(page), v.shapeStarts.Get(page+1)
		c.shapeEntry, c.shapes, c.listEnd = page*PageSize, v.shapes.Check(from, to)[from:to], 8*v.listStarts.Get(page)
	}
	for ; c.shapeEntry <= c.entry; c.shapeEntry++ {
		head := c.shapes.Int()
		shape := postings.Shape{Documents: head >> 2, Count: head >> 2}
		if head&repeatsFlag != 0 {
			shape.Count += c.shapes.Int()
		}
		if head&windowsFlag != 0 {
			if shape.Windows = 1; shape.Count > 1 {
				shape.Windows += c.shapes.Int()
			}
		} else if shape.Count >= v.unlistedFrom {
			shape.Windows = postings.Unlisted
		}
		c.list = postings.List{Shape: shape, At: c.listEnd}
		c.listEnd = v.universe.End(c.listEnd, shape)
	}
	return c.list
}

// Spellings returns the current term's spellings, valid until the cursor moves.
func (c *Cursor) Spellings() []Spelling {
	v := c.vocabulary
	if page := c.entry / PageSize; c.spellingEntry <= page*PageSize || c.spellingEntry > c.entry+1 {
		from, to := v.spellingStarts.Get(page), v.spellingStarts.Get(page+1)
		c.spellingEntry, c.recipes = page*PageSize, v.spellings.Check(from, to)[from:to]
		for length := range c.nextSymbol {
			c.nextSymbol[length] = v.first[length] + uint32(v.before[length].Get(page))
		}
	}
	if c.spellingEntry > c.entry {
		return c.spellings
	}
	recipes := c.recipes
	for ; c.spellingEntry < c.entry; recipes = recipes[recipeSize(recipes):] {
		c.nextSymbol[recipes[0]>>lengthShift%wordcodec.MaxLen]++
		c.spellingEntry += int(^recipes[0] >> 7)
	}
	c.spellings = c.spellings[:0]
	for ; c.spellingEntry == c.entry; recipes = recipes[recipeSize(recipes):] {
		next := &c.nextSymbol[recipes[0]>>lengthShift%wordcodec.MaxLen]
		c.spellings = append(c.spellings, Spelling{*next, recipes})
		*next++
		c.spellingEntry += int(^recipes[0] >> 7)
	}
	c.recipes = recipes
	return c.spellings
}

// AppendSpelling appends one of the current term's spellings, without any cut.
func (c *Cursor) AppendSpelling(dst []byte, spelling Spelling) []byte {
	return rejoin.Mend(applyRecipe(dst, spelling.recipe, c.Key()), len(dst))
}
