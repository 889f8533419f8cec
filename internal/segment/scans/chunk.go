package scans

import (
	"math/bits"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/guarded/packed"
)

// The numbers that a word is coded as, each in a code of its own.
const (
	asStep = iota
	asLength
	asWidth
	asLeft
	asBottom
	asHeight
	asLineLeft
	asLineBottom
	numberKinds
)

// A step says how a word follows the last. Any greater one holds twice the bytes between them,
// and one more if it starts a line.
const (
	nextOnLine = iota // after one byte
	nextLine          // likewise
	sameBytes         // the rest of a cut word, on another line
	otherStep
)

// coder writes or reads the words of a chunk, so that one function says how they are coded.
type coder struct {
	data    []byte
	at      int // in bits
	reading bool
	// sizes has, for each kind, 16 times the mean bits of its latest numbers.
	sizes [numberKinds]int

	last, lineStart Word
	bytes, pixels   int // of the latest words, to foresee a width
}

func newCoder(data []byte, reading bool, start, image int) *coder {
	return &coder{
		data: data, reading: reading, sizes: [...]int{0, 40, 80, 80, 48, 64, 96, 112},
		last: Word{Start: start - 1, End: start - 1, Box: Box{Image: image}},
	}
}

func appendChunk(dst []byte, words []Word) []byte {
	first := words[0]
	c := newCoder(nil, false, first.Start, first.Image)
	for _, word := range words {
		c.word(word)
	}
	return append(packed.AppendInts(dst, len(words), first.Start, first.Image), c.data...)
}

func decodeChunk(words []Word, data packed.Fields) []Word {
	count, start, image := data.Int(), data.Int(), data.Int()
	guard.Expect(count > 0 && count <= chunkWords, "an impossible number of boxes")
	c := newCoder(data, true, start, image)
	for range count {
		words = append(words, c.word(Word{}))
	}
	return words
}

// word writes w, or else reads a word. Either way it returns it.
func (c *coder) word(w Word) Word {
	last, step := c.last, nextOnLine
	if w.X < last.X+last.W/2 || last.W == 0 {
		step = nextLine
	}
	if w.Start == last.Start {
		step = sameBytes
	} else if gap := w.Start - last.End; gap != 1 {
		step += otherStep + 2*gap
	}
	if step = c.number(asStep, step); step == sameBytes {
		w.Start, w.End, step = last.Start, last.End, nextLine
	} else {
		if w.Start = last.End + 1; step >= otherStep {
			w.Start, step = last.End+(step-otherStep)/2, (step-otherStep)%2
		}
		w.End = w.Start + 1 + c.number(asLength, w.End-w.Start-1)
	}
	if step == nextLine {
		w.X = c.near(asLineLeft, w.X, c.lineStart.X)
	} else {
		w.X = c.near(asLeft, w.X, last.X+last.W+c.pixels/max(c.bytes, 1))
	}
	w.W = c.near(asWidth, w.W, (w.End-w.Start)*c.pixels/max(c.bytes, 1))
	bottom := c.near([...]int{asBottom, asLineBottom}[step], w.Y+w.H, last.Y+last.H+step*last.H)
	w.H = c.near(asHeight, w.H, max(bottom-last.Y, 0)*(1-step)+last.H*step)
	if w.Y, w.Image = bottom-w.H, last.Image; step == nextLine {
		c.lineStart = w
	}
	c.last, c.bytes, c.pixels = w, c.bytes-c.bytes/8+4*(w.End-w.Start), c.pixels-c.pixels/8+4*w.W
	return w
}

// near codes a value as its difference from the one expected.
func (c *coder) near(kind, value, expected int) int {
	expected = min(expected, maxPixel)
	difference := value - expected
	folded := c.number(kind, difference<<1^difference>>(bits.UintSize-1))
	return expected + (folded>>1 ^ -(folded & 1))
}

// number uses the exponential Golomb code whose order suits the latest numbers of the kind.
func (c *coder) number(kind, value int) int {
	order := max(c.sizes[kind]-4, 0) >> 4
	shifted, size := uint(value)+1<<order, order
	for c.bits(1, uint(min(bits.Len(shifted)-1-size, 1))) == 1 {
		size++
		guard.Expect(size <= 40, "a box is invalid")
	}
	value = int(1<<size | c.bits(size, shifted) - 1<<order)
	c.sizes[kind] += 2*bits.Len(uint(value)) - (c.sizes[kind]+4)>>3
	return value
}

// bits codes the lowest bits of a value.
func (c *coder) bits(count int, value uint) (coded uint) {
	for done := 0; done < count; {
		shift := c.at & 7
		width := min(8-shift, count-done)
		mask := uint(1)<<width - 1
		if !c.reading {
			if shift == 0 {
				c.data = append(c.data, 0)
			}
			c.data[c.at>>3] |= byte(value >> done & mask << shift)
		}
		coded |= uint(c.data[c.at>>3]) >> shift & mask << done
		c.at, done = c.at+width, done+width
	}
	return coded
}
