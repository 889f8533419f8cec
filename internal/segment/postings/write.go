package postings

import "math"

// Posting is a document and the frequency of a term in it.
type Posting struct{ Document, Frequency uint32 }

// Writer encodes lists into memory that is zero.
type Writer struct {
	Universe Universe
	Grid     Grid
	Texts    Texts
	// Penalties holds each document's penalty under the segment's own norm.
	Penalties []float64
	values    []uint32
}

// Write encodes a list at the given bit of data. It may rewrite, unchanged, the
// 8 bytes after the list's end.
func (w *Writer) Write(data []byte, at int, shape Shape, list []Posting, windows []uint16) {
	var l layout
	w.Universe.place(&l, at, shape)
	if len(list) > LongList {
		for block := range blockCount(len(list)) {
			least := math.MaxFloat64
			for _, p := range list[block*blockSize : min((block+1)*blockSize, len(list))] {
				if each := w.Penalties[p.Document] / float64(p.Frequency); each < least {
					least = each
				}
			}
			data[l.boundsAt+block] = boundOf(least)
		}
	}
	values := w.values[:0]
	for _, p := range list {
		values = append(values, p.Document)
	}
	l.documents.write(data, values)
	if l.sparse {
		values = values[:0]
		for i, p := range list {
			for range p.Frequency - 1 {
				values = append(values, uint32(i))
			}
		}
		l.repeats.write(data, values)
	} else if l.repeats.count > 0 {
		total := uint32(0)
		for i, p := range list {
			total += p.Frequency - 1
			values[i] = total
		}
		l.repeats.write(data, values)
	}
	if w.values = values; shape.Windows > 0 {
		places, universe := w.number(shape.Count, list, windows)
		set := windowSet(l.repeats.end, len(places), universe)
		set.write(data, places)
	}
}
