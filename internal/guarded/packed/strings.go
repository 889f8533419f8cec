package packed

import (
	"iter"

	"github.com/ctsearch/ctsearch/store"
)

// stringPage is how many strings are front-coded together.
const stringPage = 16

// Strings reads a list of strings in place. Each is stored as what it adds to the
// one before, in pages that start afresh.
type Strings struct {
	data   Bytes
	starts Column
	count  int
}

// EncodeStrings returns count strings, and the column of their pages' starts.
func EncodeStrings(count int, at func(int) string) (data, starts []byte) {
	var pages []int
	previous := ""
	for i := range count {
		if i%stringPage == 0 {
			pages, previous = append(pages, len(data)), ""
		}
		text := at(i)
		shared := SharedPrefix(previous, text)
		data, previous = AppendString(AppendInts(data, shared), text[shared:]), text
	}
	return data, AppendColumn(nil, append(pages, len(data)))
}

// OpenStrings finds the two sections that EncodeStrings gave.
func OpenStrings(group *store.Group, data, starts string, count int) Strings {
	return Strings{OpenBytes(group, data), OpenColumn(group, starts, (count+stringPage-1)/stringPage+1), count}
}

// Size returns the bytes that the strings take.
func (s *Strings) Size() int { return s.data.Len() }

// Append appends string i.
func (s *Strings) Append(dst []byte, i int) []byte {
	from, to := s.starts.Get(i/stringPage), s.starts.Get(i/stringPage+1)
	fields, start := Fields(s.data.Check(from, to)[from:to]), len(dst)
	for range i%stringPage + 1 {
		dst = dst[: start+fields.Int() : cap(dst)]
		dst = append(dst, fields.Bytes()...)
	}
	return dst
}

// Get returns string i.
func (s *Strings) Get(i int) string {
	var room [96]byte
	return string(s.Append(room[:0], i))
}

// All yields the strings in order.
func (s *Strings) All() iter.Seq[string] {
	return func(yield func(string) bool) {
		fields, text := Fields(s.data.All()), ""
		for range s.count {
			shared := text[:fields.Int()]
			if text = shared + string(fields.Bytes()); !yield(text) {
				return
			}
		}
	}
}

// StringCursor reads strings without allocating. In ascending order it decodes each once at most.
type StringCursor struct {
	strings *Strings
	rest    Fields // of the current page
	next    int    // the string that rest starts with
	text    []byte
}

// Reset turns the cursor to a list.
func (c *StringCursor) Reset(s *Strings) { c.strings, c.rest, c.next = s, nil, 0 }

// At returns string i, which is valid until the next call.
func (c *StringCursor) At(i int) []byte {
	if page, s := i/stringPage, c.strings; len(c.rest) == 0 || i < c.next || page != c.next/stringPage {
		from, to := s.starts.Get(page), s.starts.Get(page+1)
		c.rest, c.next = s.data.Check(from, to)[from:to], page*stringPage
	}
	text, rest := c.text, c.rest
	for range i + 1 - c.next {
		text = text[:rest.Int()]
		text = append(text, rest.Bytes()...)
	}
	c.text, c.rest, c.next = text, rest, i+1
	return text
}
