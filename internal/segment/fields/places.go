package fields

import (
	"sort"
	"sync/atomic"

	"github.com/ctsearch/ctsearch/internal/guarded/packed"
)

// This file gives the value at a place of a column.

// Parsing a value costs more than a query spends on it otherwise. So a column of up to
// mostKept values keeps those that have been needed, within keptMemory for a whole table.
const (
	mostKept   = 1 << 15
	keptMemory = 8 << 20
	valueBytes = 64 // those of a Value, without its strings
)

func (c *Column) keepingValues(room *atomic.Int64) *Column {
	if c.room = room; c.values <= mostKept && c.takeRoom(8*c.values) {
		c.parsed = make([]atomic.Pointer[Value], c.values)
	}
	return c
}

func (c *Column) takeRoom(bytes int) bool { return c.room.Add(-int64(bytes)) >= 0 }

// Len returns the number of places.
func (c *Column) Len() int { return c.values }

// Text returns a value as it was given.
func (c *Column) Text(place uint32) string {
	if c.stored == nil {
		return c.texts()[place]
	}
	return c.stored.Get(int(place))
}

// Texts returns them all, and keeps them beyond any budget. It is for a column whose
// size a vocabulary bounds. They must not be changed.
func (c *Column) Texts() []string { return c.texts() }

// Value returns one that is ready for comparing, and must not be changed.
func (c *Column) Value(place uint32) *Value {
	if c.parsed != nil {
		if value := c.parsed[place].Load(); value != nil {
			return value
		}
	}
	value := parse(c.Text(place), c.dated)
	if c.parsed != nil && c.takeRoom(value.Size()) {
		c.parsed[place].Store(&value)
	}
	return &value
}

// Group returns the first number of the step that a number, or a date's year, is in.
// Text is in no group.
func (c *Column) Group(place uint32, step int) (first float64, grouped bool) {
	if c.parsed != nil {
		return c.Value(place).group(step)
	}
	value := parseScale(c.Text(place), c.dated)
	return value.group(step)
}

// find returns the place of a text.
func (c *Column) find(text string) (place uint32, found bool) {
	var texts Cursor
	texts.Reset(c)
	at := sort.Search(c.values, func(i int) bool { return string(texts.At(i)) >= text })
	return uint32(at), at < c.values && string(texts.At(at)) == text
}

// Cursor reads a column's texts without allocating, and fastest in ascending order.
type Cursor struct {
	column *Column
	stored packed.StringCursor
	text   []byte
}

// Reset turns the cursor to a column.
func (r *Cursor) Reset(c *Column) {
	r.column = c
	r.stored.Reset(c.stored)
}

// At returns the text at a place, which is valid until the next call.
func (r *Cursor) At(place int) []byte {
	if r.column.stored != nil {
		return r.stored.At(place)
	}
	r.text = append(r.text[:0], r.column.texts()[place]...)
	return r.text
}
