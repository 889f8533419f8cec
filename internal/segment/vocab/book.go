package vocab

import (
	"encoding/binary"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/guarded/packed"
	"github.com/ctsearch/ctsearch/store"
)

// Keys, recipes and shapes are each a stream of items in pages. A stream has a book
// of the records that are frequent in it, and each item has a code, which names a record
// or else the empty one: an escape to the item in full. A page starts with the bytes that
// no record says, and ends with the codes. Keys are read most, so their codes are bytes.
// The others are Huffman codes, which run backwards from the page's end.
//
// Format 1 has no books. It reads as if each had only the escape, with a code of no bits.
const (
	codeBits  = 10 // the longest code
	loadWidth = 8  // the bytes that are read to get at a code
)

// table has the meaning of each run of codeBits bits.
type table[T any] [1 << codeBits]T

// streamNames are the sections of one stream.
type streamNames struct{ items, starts, book string }

// stream is the pages of a stream.
type stream struct {
	bytes  packed.Bytes
	starts packed.Column
	book   func() []byte
}

func openStream(group *store.Group, names streamNames, pages int, format1 bool) stream {
	s := stream{packed.OpenBytes(group, names.items), packed.OpenColumn(group, names.starts, pages+1), func() []byte { return []byte{0, 0} }}
	if !format1 {
		s.book = packed.OpenBytes(group, names.book).All
	}
	return s
}

// readBook gives meaning each record, its offset in the book, and the bits of its code.
func readBook[T any](book packed.Fields, meaning func(record []byte, at int, bits uint8) T) *table[T] {
	t, size := new(table[T]), len(book)
	for free := t[:]; len(free) > 0; {
		bits, record := book.Int(), book.Bytes()
		guard.Expect(bits > 0 || len(record) == 0, "a record has no code") // so every item takes room
		codes := free[:len(t)>>bits]
		codes[0] = meaning(record, size-len(book)-len(record), uint8(bits))
		for filled := 1; filled < len(codes); filled *= 2 {
			copy(codes[filled:], codes[:filled])
		}
		free = free[len(codes):]
	}
	return t
}

// place is how far a page has been read.
type place struct {
	data []byte
	at   int // of the next byte
	code code
}

// page returns the start of a page.
func (s *stream) page(page int) place { return s.between(s.starts.Get(page), s.starts.Get(page+1)) }

func (s *stream) between(from, to int) place {
	data := s.bytes.Check(from, to)
	if len(data) < loadWidth { // only in format 1
		data = packed.Pad(data[:len(data):len(data)])
	}
	return place{data, from, code{end: 8 * max(to, loadWidth)}.after(data, 0)}
}

// code is a place among the codes of a page. It is passed by value to stay in registers.
type code struct {
	end    int    // the bit below which the unread ones lie
	window uint64 // those bits, from the top
}

// index returns the next code's place in a table.
func (c code) index() uint64 { return c.window >> (64 - codeBits) }

// after passes a code. The load does not wait for that code's length.
func (c code) after(data []byte, bits uint8) code {
	end := (c.end + 7) >> 3
	return code{c.end - int(bits), binary.LittleEndian.Uint64(data[end-loadWidth:end]) << ((-c.end&7 + int(bits)) & 63)}
}
