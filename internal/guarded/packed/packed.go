// Package packed reads sections in place, and stores integers in as few bits
// as the largest needs. Damage ends the work through package guard.
package packed

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/store"
)

// Padding is how many spare bytes end a section that is read a machine word,
// or two, at a time.
const Padding = 16

// Pad appends the spare bytes.
func Pad(data []byte) []byte { return append(data, make([]byte, Padding)...) }

// Bytes is a section whose contents are checked as they are asked for.
type Bytes struct{ section *store.Section }

// OpenBytes finds a section of the group.
func OpenBytes(group *store.Group, name string) Bytes {
	section, err := group.Section(name)
	guard.Must(err)
	return Bytes{section}
}

// Has reports whether the group has a section that an earlier format lacks.
func Has(group *store.Group, name string) bool {
	_, err := group.Section(name)
	return err == nil
}

// Len returns the section's size.
func (b Bytes) Len() int { return len(b.section.Unchecked()) }

// Check checks the bytes in [from, to) and returns the whole section.
func (b Bytes) Check(from, to int) []byte {
	if uint(to-from-1) >= store.ChunkSize || !b.section.Checked(from) || !b.section.Checked(to-1) {
		guard.Must(b.section.Check(from, to))
	}
	return b.section.Unchecked()
}

// Checked reports whether the byte at an offset has been checked.
func (b Bytes) Checked(offset int) bool { return b.section.Checked(offset) }

// CheckedAround is [store.Section.CheckedAround].
func (b Bytes) CheckedAround(offset int) (from, to int) { return b.section.CheckedAround(offset) }

// Copy is [store.Section.Copy].
func (b Bytes) Copy(buffer []byte, from, to int) []byte {
	data, err := b.section.Copy(buffer, from, to)
	guard.Must(err)
	return data
}

// Unchecked returns the section for a use that does not depend on its contents.
func (b Bytes) Unchecked() []byte { return b.section.Unchecked() }

// All checks and returns the whole section.
func (b Bytes) All() []byte { return b.Check(0, b.Len()) }

// AppendColumn appends values as a column. A column of zeros takes no room.
func AppendColumn[T ~uint8 | ~uint32 | ~uint64 | ~int](dst []byte, values []T) []byte {
	if len(values) == 0 || slices.Max(values) == 0 {
		return dst
	}
	width := bits.Len64(uint64(slices.Max(values)))
	start := len(dst)
	dst = append(dst, make([]byte, (len(values)+7)/8*width+Padding)...)
	for i, value := range values {
		Or(dst[start:], i*width, uint64(value))
	}
	return dst
}

// Or sets the bits of value, at most 57, from that bit of data on.
func Or(data []byte, bit int, value uint64) {
	at := data[bit>>3:]
	binary.LittleEndian.PutUint64(at, binary.LittleEndian.Uint64(at)|value<<(bit&7))
}

// Load returns at least 57 bits from that bit of data on.
func Load(data []byte, bit int) uint64 {
	at := bit >> 3
	return binary.LittleEndian.Uint64(data[at:at+8]) >> (bit & 7)
}

// Column is an array of integers of one width.
type Column struct {
	bytes Bytes
	width int
}

// OpenColumn finds a column of count values. Its width follows from its size,
// so opening it touches none of its pages.
func OpenColumn(group *store.Group, name string, count int) Column {
	column := Column{bytes: OpenBytes(group, name)}
	if size := column.bytes.Len(); size > 0 {
		column.width = (size - Padding) / ((count + 7) / 8)
	}
	return column
}

// Get returns value i.
func (c *Column) Get(i int) int {
	if c.width == 0 {
		return 0
	}
	bit := i * c.width
	section := c.bytes.section
	if at := bit >> 3; !section.Checked(at) || !section.Checked(at+7) {
		guard.Must(section.Check(at, at+8))
	}
	return int(Load(section.Unchecked(), bit) & (1<<(c.width&63) - 1))
}

// Search returns the first index in [from, to) whose value is above limit, or
// to. The values there must not descend.
func (c *Column) Search(from, to, limit int) int {
	for from < to {
		if middle := int(uint(from+to) >> 1); c.Get(middle) > limit {
			to = middle
		} else {
			from = middle + 1
		}
	}
	return from
}

// Array is a column that has been checked whole, for the tightest loops.
type Array struct {
	data  []byte
	width int
	mask  uint64
}

// Array checks the whole column.
func (c *Column) Array() Array {
	if c.width == 0 {
		return Array{data: make([]byte, Padding)}
	}
	return Array{c.bytes.All(), c.width, 1<<c.width - 1}
}

// NewArray packs some values in memory.
func NewArray(values []uint32) Array {
	data := AppendColumn(nil, values)
	if data == nil {
		return Array{data: make([]byte, Padding)}
	}
	width := bits.Len32(slices.Max(values))
	return Array{data, width, 1<<width - 1}
}

// Get returns value i.
func (a *Array) Get(i int) int { return int(Load(a.data, i*a.width) & a.mask) }

// Pair returns values i and i+1.
func (a *Array) Pair(i int) (first, second int) {
	bit := i * a.width
	return int(Load(a.data, bit) & a.mask), int(Load(a.data, bit+a.width) & a.mask)
}

// Fields reads a run of variable-length integers and strings.
type Fields []byte

// Int reads an integer written by AppendInts.
func (f *Fields) Int() int {
	value, rest := 0, *f
	for shift := 0; ; shift += 7 {
		b := rest[0]
		value, rest = value|int(b&0x7f)<<(shift&63), rest[1:]
		if b < 0x80 {
			*f = rest
			return value
		}
	}
}

// Bytes reads a string written by AppendString.
func (f *Fields) Bytes() []byte {
	size := f.Int()
	value := (*f)[:size:len(*f)]
	*f = (*f)[size:]
	return value
}

// AppendInts appends integers of variable length.
func AppendInts(dst []byte, values ...int) []byte {
	for _, value := range values {
		dst = binary.AppendUvarint(dst, uint64(value))
	}
	return dst
}

// AppendString appends a string after its length.
func AppendString[Text string | []byte](dst []byte, text Text) []byte {
	return append(AppendInts(dst, len(text)), text...)
}

// SharedPrefix returns how many bytes two keys start with alike, for front coding.
func SharedPrefix[Text string | []byte](a, b Text) (shared int) {
	for shared < min(len(a), len(b)) && a[shared] == b[shared] {
		shared++
	}
	return shared
}
