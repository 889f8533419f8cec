// Package bitio writes and reads bits, the most significant first.
package bitio

import (
	"encoding/binary"
	"math/bits"
)

// MaxWidth is the most bits that one call writes or reads.
const MaxWidth = 32

// Writer gathers bits in memory. Its zero value is ready.
type Writer struct {
	bytes []byte
	held  uint64 // its low count bits are not in bytes yet
	count uint
}

// Write writes a value that fits in width bits.
func (w *Writer) Write(value uint64, width uint) {
	w.held = w.held<<(width&63) | value
	if w.count += width; w.count >= MaxWidth {
		w.count -= MaxWidth
		w.bytes = binary.BigEndian.AppendUint32(w.bytes, uint32(w.held>>(w.count&63)))
	}
}

// WriteNumber writes a number below 1<<31 - 1, as Elias's gamma code of one more.
func (w *Writer) WriteNumber(number int) {
	value := uint64(number) + 1
	width := uint(bits.Len64(value))
	w.Write(0, width-1)
	w.Write(value, width)
}

// Finish fills the last byte with zeros and returns all that was written.
func (w *Writer) Finish() []byte {
	for w.Write(0, -w.count%8); w.count > 0; {
		w.count -= 8
		w.bytes = append(w.bytes, byte(w.held>>w.count))
	}
	return w.bytes
}

// Reader reads bits from memory. Past the end it reads zeros, so that a decoder
// has only to ask Overrun now and then.
type Reader struct {
	bytes    []byte
	position uint
}

// NewReader returns a reader at the start of bytes.
func NewReader(bytes []byte) *Reader { return &Reader{bytes: bytes} }

// Peek returns a word that starts with the next MaxWidth bits or more.
func (r *Reader) Peek() uint64 {
	rest := r.bytes[min(r.position/8, uint(len(r.bytes))):]
	if len(rest) < 8 {
		var padded [8]byte
		copy(padded[:], rest)
		rest = padded[:]
	}
	return binary.BigEndian.Uint64(rest) << (r.position % 8)
}

// Skip passes over bits.
func (r *Reader) Skip(width uint) { r.position += width }

// Read reads a value of width bits.
func (r *Reader) Read(width uint) uint64 {
	value := r.Peek() >> (64 - width)
	r.position += width
	return value
}

// ReadNumber reads what WriteNumber wrote. The result is never negative.
func (r *Reader) ReadNumber() int {
	zeros := uint(min(bits.LeadingZeros64(r.Peek()), MaxWidth-2))
	r.Skip(zeros)
	return int(max(r.Read(zeros+1), 1) - 1)
}

// Left returns the number of unread bits, which is negative past the end.
func (r *Reader) Left() int { return 8*len(r.bytes) - int(r.position) }

// Overrun reports whether bits past the end were read.
func (r *Reader) Overrun() bool { return r.Left() < 0 }
