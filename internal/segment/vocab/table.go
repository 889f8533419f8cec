package vocab

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"slices"
	"sync"
	"sync/atomic"
)

// slots has a slot for each of the first symbols.
type slots struct {
	data []byte
	long [][]byte // the texts that do not fit, by share of the pages
}

// Table turns symbols into text. It is safe for concurrent use.
//
// It starts with the slots that the segment stores for the frequent symbols, and
// spells the others out one at a time, so a short output costs no preparation.
// Once that has cost as much as slots for all symbols would, it makes those.
type Table struct {
	speller
	slots   atomic.Pointer[slots]
	missed  atomic.Int64
	filling func() *filling
	filled  atomic.Bool // as far as that can be done
}

func newTable(v *Vocabulary) *Table {
	t := &Table{speller: newSpeller(v)}
	t.slots.Store(&slots{data: v.storedSlots()})
	t.filling = sync.OnceValue(t.startFilling)
	return t
}

// Expect announces that about that many coded bytes are going to be decoded.
func (t *Table) Expect(codedBytes int) {
	const bytesPerMiss = 24 // in running text
	if t.worthFilling(codedBytes / bytesPerMiss) {
		t.fill()
	}
}

// ExpectAll announces that every symbol is going to be decoded.
func (t *Table) ExpectAll() { t.fill() }

func (t *Table) worthFilling(misses int) bool {
	const symbolsPerMiss = 8 // filled in the time that it takes to spell one out
	return misses*symbolsPerMiss > t.symbols && !t.filled.Load()
}

// run is how many symbols are decoded together: few enough that little room is
// asked for beyond the text, and that what is fetched for them stays in the cache.
const run = 256

// Append appends the text of symbols, with the gaps between them. after is that of the
// symbol before, or NoGap to start with the first one's own text. The last one's is
// returned for the next call.
func (t *Table) Append(dst []byte, symbols []uint32, after Gap) ([]byte, Gap) {
	for len(symbols) > 0 {
		count := min(len(symbols), run)
		dst, after = t.appendRun(dst, symbols[:count], after)
		symbols = symbols[count:]
	}
	return dst, after
}

// AppendSymbol appends the text of one symbol.
func (t *Table) AppendSymbol(dst []byte, symbol uint32) []byte {
	dst, _ = t.appendRun(dst, []uint32{symbol}, NoGap)
	return dst
}

// GapBefore returns the text between a symbol and one before it that has that gap after.
func (t *Table) GapBefore(symbol uint32, after Gap) []byte {
	if after == NoGap {
		return nil
	}
	return t.gaps.of(after & t.Sides(symbol).Before())
}

// GapText returns what a gap stands for.
func (t *Table) GapText(gap Gap) []byte { return t.gaps.of(gap) }

// Sides returns those of a symbol.
func (t *Table) Sides(symbol uint32) Sides {
	if s := t.slots.Load().of(symbol); s != nil && s[flagsAt] != 0 {
		return Sides(s[sidesAt])
	}
	if !t.IsWord(symbol) {
		return bareSides
	}
	if !t.filled.Load() && t.worthFilling(int(t.missed.Add(1))) {
		t.fill()
	}
	recipe, _ := t.recipeIn(t.pageOf(symbol), symbol)
	return recipe.sides(Word)
}

// appendRun fetches all that it will need first. A rare word is seldom in the
// cache, and waiting for each in turn takes longer than all the rest.
func (t *Table) appendRun(dst []byte, symbols []uint32, after Gap) ([]byte, Gap) {
	slots := t.slots.Load()
	prefetch(slots.data, symbols)
	var room [run]uint32
	var pages []uint32 // of the symbols beyond the slots
	if stored := uint32(len(slots.data) / slotSize); int(stored) < t.symbols {
		pages = t.findPages(&room, symbols, stored)
		if len(pages) > 0 && !t.filled.Load() && t.worthFilling(int(t.missed.Add(int64(len(pages))))) {
			t.fill()
		}
	}
	for {
		dst = slices.Grow(dst, symbolRoom*len(symbols))
		var used, size int
		used, size, after = expand(dst[len(dst):cap(dst)], slots.data, symbols, &t.gaps, after)
		if dst = dst[:len(dst)+size]; used == len(symbols) {
			return dst, after
		}
		symbol := symbols[used]
		if symbols = symbols[used+1:]; len(pages) > 0 && slots.of(symbol) == nil {
			dst, after = t.appendFrom(dst, symbol, int(pages[0]), after)
			pages = pages[1:]
		} else {
			dst, after = t.appendOne(dst, slots, symbol, after)
		}
	}
}

// symbolRoom is what expand may write for one symbol.
const symbolRoom = gapSize + slotSize

// expandPortable copies slots and their gaps to out, until it meets a symbol without an
// inline slot. It has no branch that depends on a word's length or kind.
func expandPortable(out, slots []byte, symbols []uint32, gaps *gapTexts, after Gap) (used, size int, last Gap) {
	for i, symbol := range symbols {
		at := int(symbol) * slotSize
		if at+slotSize > len(slots) || slots[at+flagsAt]&inlineFlag == 0 {
			return i, size, after
		}
		s, room := (*slot)(slots[at:at+slotSize]), (*[symbolRoom]byte)(out[size:size+symbolRoom])
		gap := &gaps[after&Sides(s[sidesAt]).Before()]
		start := int(gap[MaxGapSize] % gapSize)
		*(*[gapSize]byte)(room[:]) = *gap
		*(*slot)(room[start:]) = *s
		size, after = size+start+int(s[flagsAt]&sizeMask), Sides(s[sidesAt]).After()
	}
	return len(symbols), size, after
}

func (s *slots) of(symbol uint32) *slot {
	if at := int(symbol) * slotSize; at+slotSize <= len(s.data) {
		return (*slot)(s.data[at:])
	}
	return nil
}

// appendOne is Append for a symbol that has no inline slot.
func (t *Table) appendOne(dst []byte, slots *slots, symbol uint32, after Gap) ([]byte, Gap) {
	s := slots.of(symbol)
	if s == nil || s[flagsAt] != longFlag {
		return t.appendFrom(dst, symbol, t.pageOf(symbol), after)
	}
	sides, text := Sides(s[sidesAt]), slots.longText(s)
	return append(append(dst, t.gaps.of(after&sides.Before())...), text...), sides.After()
}

// Count returns how often b, which is not zero, occurs in a symbol's text.
func (t *Table) Count(symbol uint32, b byte) int {
	slots := t.slots.Load()
	s := slots.of(symbol)
	if s == nil || s[flagsAt]&inlineFlag == 0 {
		var room [4 * slotSize]byte
		text, _ := t.appendOne(room[:0], slots, symbol, NoGap)
		return bytes.Count(text, []byte{b})
	}
	const ones, lows = 0x0101010101010101, 0x7f7f7f7f7f7f7f7f
	equal := func(half uint64) int {
		half ^= uint64(b) * ones
		return bits.OnesCount64(^(half&lows + lows | half | lows))
	}
	return equal(binary.LittleEndian.Uint64(s[:])) + equal(binary.LittleEndian.Uint64(s[8:])<<16)
}
