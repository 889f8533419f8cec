package flow

import (
	"bytes"
	"unicode/utf8"
)

// maxPieces bounds the memory for where one document's words are printed.
const maxPieces = 1 << 22

// A Spot is a rectangle on a scanned page, in its file's unit. It is empty if only the page is known.
type Spot struct {
	Page                     int // counts from 0
	Left, Top, Right, Bottom float32
	// Letter is set for one that makes a word together with those that it touches.
	Letter bool
	// Rest is where a cut word goes on, if it has been written whole.
	Rest *Spot
}

// IsEmpty reports whether it has no area, or is nil.
func (s *Spot) IsEmpty() bool { return s == nil || !(s.Left < s.Right && s.Top < s.Bottom) }

// Include widens it to hold another.
func (s *Spot) Include(other *Spot) {
	switch {
	case other.IsEmpty():
	case s.IsEmpty():
		s.Left, s.Top, s.Right, s.Bottom = other.Left, other.Top, other.Right, other.Bottom
	default:
		s.Left, s.Top, s.Right, s.Bottom = min(s.Left, other.Left), min(s.Top, other.Top), max(s.Right, other.Right), max(s.Bottom, other.Bottom)
	}
}

// A Piece is a run of the output without white space, and where it is printed. Neighbours
// share a Spot if the file gives only that of their line.
type Piece struct {
	Start, End int
	*Spot
	// Element is the number that came with the Spot.
	Element    int
	Characters int32
	StartsLine bool
	HasWord    bool
}

// placing is what a Writer knows about spots.
type placing struct {
	spot    *Spot
	element int
	pieces  []Piece
}

// At says where the next text is printed, and which element of its file holds it.
func (w *Writer) At(spot *Spot, element int) { w.spot, w.element = spot, element }

// place is called before some text.
func (w *Writer) place(word []byte) {
	start := int(w.length())
	if last := len(w.pieces) - 1; last < 0 || w.pieces[last].End != start || w.pieces[last].Spot != w.spot && (!w.spot.Letter || !w.pieces[last].Letter) {
		if w.TooManyPieces() {
			return
		}
		w.pieces = append(w.pieces, Piece{Start: start, Spot: w.spot, Element: w.element, StartsLine: bytes.HasSuffix(w.buffer, []byte("\n"))})
	}
	p := &w.pieces[len(w.pieces)-1]
	p.Include(w.spot)
	p.End, p.Characters, p.HasWord = start+len(word), p.Characters+int32(utf8.RuneCount(word)), p.HasWord || bytes.ContainsFunc(word, InWord)
}

// TooManyPieces reports whether some text may have been left without its place.
func (w *Writer) TooManyPieces() bool { return len(w.pieces) >= maxPieces }

// forgetPieces drops those in text that was taken back.
func (w *Writer) forgetPieces() {
	end := int(w.length())
	for len(w.pieces) > 0 && w.pieces[len(w.pieces)-1].Start >= end {
		w.pieces = w.pieces[:len(w.pieces)-1]
	}
	if last := len(w.pieces) - 1; last >= 0 {
		w.pieces[last].End = min(w.pieces[last].End, end)
	}
}

// movePieces takes those of the text that w has just been given, which another Writer had output from an offset on.
func (w *Writer) movePieces(from *Writer, offset int, text []byte) {
	end := offset + len(bytes.TrimRight(text, " \t\n"))
	for shift := int(w.length()) - end; len(from.pieces) > 0 && from.pieces[0].Start < end; from.pieces = from.pieces[1:] {
		if p := from.pieces[0]; !w.TooManyPieces() {
			p.Start, p.End = max(p.Start+shift, 0), min(p.End, end)+shift
			w.pieces = append(w.pieces, p)
		}
	}
}

// Pieces returns those that were given a Spot, in order.
func (w *Writer) Pieces() []Piece { return w.pieces }
