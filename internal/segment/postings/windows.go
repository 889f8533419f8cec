package postings

import (
	"math/bits"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/guarded/packed"
)

// Extents returns the first window of a document, and how many it reaches into. One
// that is not long has none.
type Extents func(document int) (first, count int)

// The windows of each posting are counted from its document's first, and take the
// shortest of these forms. The first two have a value for each occurrence.
type windowForm uint8

const (
	asNumbers windowForm = iota
	asSequence
	asBitmap
)

func numberWidth(extent int) int { return bits.Len(uint(extent-1) | 1) }

// formOf returns the form and the bits of a posting's windows, in a document that has extent.
func formOf(frequency uint32, extent int) (form windowForm, size int) {
	count := int(frequency)
	if size = count * numberWidth(extent); extent <= size {
		form, size = asBitmap, extent
	}
	if count > 2 && 2*count < extent { // only then can it be shorter
		if sequence := eliasFano(0, count, extent); sequence.end < size {
			return asSequence, sequence.end
		}
	}
	return form, size
}

// WindowBits returns the Windows of a list's shape.
func (e Extents) WindowBits(list []Posting) (total int) {
	for _, p := range list {
		_, extent := e(int(p.Document))
		_, size := formOf(p.Frequency, extent)
		total += size
	}
	return total
}

func (w *Writer) writeWindows(data []byte, at int, list []Posting, windows []uint32) {
	for _, p := range list {
		first, extent := w.Extents(int(p.Document))
		if extent == 0 {
			continue
		}
		values, base := w.values[:0], uint32(first)+p.Document
		for ; len(windows) > 0 && windows[0] < base+uint32(extent); windows = windows[1:] {
			if windows[0] >= base {
				values = append(values, windows[0]-base)
			}
		}
		form, size := formOf(p.Frequency, extent)
		for form != asBitmap && len(values) < int(p.Frequency) {
			values = append(values, values[len(values)-1])
		}
		switch form {
		case asNumbers:
			for i, value := range values {
				packed.Or(data, at+i*numberWidth(extent), uint64(value))
			}
		case asSequence:
			s := eliasFano(at, len(values), extent)
			s.write(data, values)
		case asBitmap:
			s := bitmap(at, len(values), extent)
			s.write(data, values)
		}
		at, w.values = at+size, values
	}
}

// AddWindows adds the list's windows to set.
func (c *Cursor) AddWindows(set bitset.Set) {
	data, at := c.documents.data, c.layout.repeats.end
	if c.section.Format1 {
		s := c.section.format1Windows(&c.layout, c.shape)
		windows := s.reader(data)
		c.addAll(&windows, set)
		return
	}
	for block := 0; at < c.layout.end && block < c.Blocks(); block++ {
		documents, frequencies := c.Block(block)
		for i, document := range documents {
			first, extent := c.section.Extents(int(document))
			form, size := formOf(frequencies[i], extent)
			guard.Expect(at+size <= c.layout.end, "a list has too many windows")
			switch form {
			case asNumbers:
				for bit, width := at, numberWidth(extent); bit < at+size; bit += width {
					set.Add(first + int(packed.Load(data, bit)&(1<<width-1)))
				}
			case asSequence:
				s := eliasFano(at, int(frequencies[i]), extent)
				for r, value := s.reader(data), [1]uint32{}; r.index < r.count; set.Add(first + int(value[0])) {
					r.read(value[:])
				}
			case asBitmap:
				for done := 0; done < size; done += stride {
					for word := packed.Load(data, at+done) & (1<<min(stride, size-done) - 1); word != 0; word &= word - 1 {
						set.Add(first + done + bits.TrailingZeros64(word))
					}
				}
			}
			at += size
		}
	}
}
