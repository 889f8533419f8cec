package vocab

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/ctsearch/ctsearch/internal/guard"
)

// A slot holds up to 15 bytes of text, so that decoding is one fixed copy. Its
// last byte holds these flags and the text's length.
const (
	slotSize   = 16
	inlineFlag = 1 << 63
	longFlag   = 1 << 62 // the text is in Table.long
	wordShift  = 60
	sizeShift  = 56
)

// The halves are atomic because any reader may fill a slot. The flags go last.
type slot struct{ low, high atomic.Uint64 }

// Table turns symbols into text. It fills a page of the vocabulary at a time as
// symbols are met, so a short excerpt costs little. It is safe for concurrent use.
type Table struct {
	vocabulary *Vocabulary
	slots      []slot
	long       sync.Map // from symbol to []byte
	cursors    sync.Pool
}

func newTable(v *Vocabulary) *Table {
	t := &Table{vocabulary: v, slots: make([]slot, v.symbols)}
	t.cursors.New = func() any { return new(Cursor) }
	return t
}

// Append appends the text of symbols, with the space that is implied between two
// words. afterWord says that a word came just before, and is returned for the
// next call.
func (t *Table) Append(dst []byte, symbols []uint32, afterWord bool) (_ []byte, endsInWord bool) {
	previous := 0
	if afterWord {
		previous = 1
	}
	for len(symbols) > 0 {
		dst = slices.Grow(dst, slotSize*(len(symbols)+1))
		var used, size int
		used, size, previous = expand(dst[len(dst):cap(dst)], t.slots, symbols, previous)
		dst, symbols = dst[:len(dst)+size], symbols[used:]
		if len(symbols) == 0 {
			break
		}
		if high := t.load(symbols[0]); high&longFlag != 0 {
			word := int(high >> wordShift & 1)
			dst = append(append(dst, " "[:word&previous]...), t.longText(symbols[0])...)
			previous, symbols = word, symbols[1:]
		}
	}
	return dst, previous != 0
}

// expand copies slots to out until it meets one that is not inline. It has no
// branch that depends on a word's length or kind.
func expand(out []byte, slots []slot, symbols []uint32, previous int) (used, size, last int) {
	for i, symbol := range symbols {
		s := &slots[symbol]
		high := s.high.Load()
		if high&inlineFlag == 0 {
			return i, size, previous
		}
		word := int(high >> wordShift & 1)
		room := (*[slotSize + 1]byte)(out[size : size+slotSize+1])
		room[0] = ' '
		gap := word & previous & 1
		binary.LittleEndian.PutUint64(room[gap:], s.low.Load())
		binary.LittleEndian.PutUint64(room[gap+8:], high)
		size += gap + int(high>>sizeShift&(slotSize-1))
		previous = word
	}
	return len(symbols), size, previous
}

// AppendSymbol appends the text of one symbol.
func (t *Table) AppendSymbol(dst []byte, symbol uint32) []byte {
	dst, _ = t.Append(dst, []uint32{symbol}, false)
	return dst
}

// Count returns how often b, which is not zero, occurs in a symbol's text.
func (t *Table) Count(symbol uint32, b byte) int {
	high := t.load(symbol)
	if high&longFlag != 0 {
		return bytes.Count(t.longText(symbol), []byte{b})
	}
	const ones, lows = 0x0101010101010101, 0x7f7f7f7f7f7f7f7f
	equal := func(half uint64) int {
		half ^= uint64(b) * ones
		return bits.OnesCount64(^(half&lows + lows | half | lows))
	}
	return equal(t.slots[symbol].low.Load()) + equal(high<<8)
}

func (t *Table) longText(symbol uint32) []byte {
	text, _ := t.long.Load(symbol)
	return text.([]byte)
}

// load returns the high half of a symbol's slot, filling it if need be.
func (t *Table) load(symbol uint32) uint64 {
	high := t.slots[symbol].high.Load()
	if high == 0 {
		t.fill(t.vocabulary.pageOf(symbol))
		high = t.slots[symbol].high.Load()
		guard.Expect(high != 0, "a symbol is missing from its page")
	}
	return high
}

func (t *Table) fill(page int) {
	c := t.cursors.Get().(*Cursor)
	c.Reset(t.vocabulary)
	c.entry, c.limit = page*PageSize-1, min((page+1)*PageSize, t.vocabulary.entries)
	for c.Next() {
		flags := uint64(0)
		if kindOf(c.Key()) == Word {
			flags = 1 << wordShift
		}
		for _, spelling := range c.Spellings() {
			var room [slotSize]byte
			s, text := &t.slots[spelling.Symbol], c.AppendSpelling(room[:0], spelling)
			if len(text) >= slotSize {
				t.long.Store(spelling.Symbol, bytes.Clone(text))
				s.high.Store(flags | longFlag)
				continue
			}
			s.low.Store(binary.LittleEndian.Uint64(room[:]))
			s.high.Store(binary.LittleEndian.Uint64(room[8:]) | uint64(len(text))<<sizeShift | flags | inlineFlag)
		}
	}
	t.cursors.Put(c)
}
