package vocab

import (
	"math"

	"github.com/ctsearch/ctsearch/internal/guarded/packed"
	"github.com/ctsearch/ctsearch/internal/segment/postings"
	"github.com/ctsearch/ctsearch/store"
)

// A shape is one number, documents<<2 with these flags, then what they announce.
// Its record is the same.
const (
	repeatsFlag = 1 // the count beyond the number of documents follows
	windowsFlag = 2 // Windows, less one, follows; in format 1 not if the count is 1
)

// maxBookCount keeps out of the book the lists whose size depends on where they start.
const maxBookCount = postings.LongList

// bookShape is a shape from the book, and the bits that its list takes.
type bookShape struct {
	bits, documents, count uint8 // documents is 0 for the escape
	windows                int16
	size                   uint16
}

func appendShape(dst []byte, shape postings.Shape) []byte {
	head := shape.Documents << 2
	if shape.Count > shape.Documents {
		head |= repeatsFlag
	}
	if shape.Windows > 0 {
		head |= windowsFlag
	}
	dst = packed.AppendInts(dst, head)
	if head&repeatsFlag != 0 {
		dst = packed.AppendInts(dst, shape.Count-shape.Documents)
	}
	if head&windowsFlag != 0 {
		dst = packed.AppendInts(dst, shape.Windows-1)
	}
	return dst
}

func (v *Vocabulary) readShape(fields *packed.Fields) postings.Shape {
	head := fields.Int()
	shape := postings.Shape{Documents: head >> 2, Count: head >> 2}
	if head&repeatsFlag != 0 {
		shape.Count += fields.Int()
	}
	if head&windowsFlag != 0 {
		if shape.Windows = 1; shape.Count > 1 || !v.universe.Format1 {
			shape.Windows += fields.Int()
		}
	}
	return shape
}

func (v *Vocabulary) parseShape(record []byte, _ int, bits uint8) bookShape {
	if len(record) == 0 {
		return bookShape{bits: bits}
	}
	shape := v.readShape((*packed.Fields)(&record))
	return bookShape{bits, uint8(shape.Documents), uint8(shape.Count), int16(shape.Windows), uint16(v.universe.End(0, shape))}
}

// shapeReader decodes the shapes of a page.
type shapeReader struct {
	place
	table *table[bookShape]
	list  postings.List // the last one read
	end   int           // of that list
}

// read decodes count shapes.
func (r *shapeReader) read(v *Vocabulary, count int) {
	shapes, code, end := r.table, r.code, r.end
	for ; count > 0; count-- {
		known := &shapes[code.index()]
		code = code.after(r.data, known.bits)
		if known.documents == 0 {
			fields := packed.Fields(r.data[r.at:])
			r.list = postings.List{Shape: v.readShape(&fields), At: end}
			r.at, end = len(r.data)-len(fields), v.universe.End(end, r.list.Shape)
			continue
		}
		if count == 1 {
			r.list = postings.List{Shape: postings.Shape{Documents: int(known.documents), Count: int(known.count), Windows: int(known.windows)}, At: end}
		}
		end += int(known.size)
	}
	r.code, r.end = code, end
}

// shapeWriter encodes shapes.
type shapeWriter struct {
	streamWriter
	fits []bool // whether a bookShape can hold each
}

func (w *shapeWriter) add(shape postings.Shape) {
	w.startItem()
	w.data = appendShape(w.data, shape)
	w.fits = append(w.fits, shape.Count <= maxBookCount && shape.Windows <= math.MaxInt16)
}

func (w *shapeWriter) sections() (items, starts, book store.Content) {
	const saving = 12
	return w.huffmanSections(shapeSections, saving, func(i int) []byte {
		if !w.fits[i] {
			return nil
		}
		return w.item(i)
	})
}
