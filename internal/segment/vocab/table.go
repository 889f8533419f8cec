package vocab

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/ctsearch/ctsearch/internal/base/bigslice"
	"github.com/ctsearch/ctsearch/internal/base/failpoint"
	"github.com/ctsearch/ctsearch/internal/base/guard"
)

// slots has a slot for each of the first symbols.
type slots struct{ data, long []byte }

// Table turns symbols into text. It is safe for concurrent use.
//
// It starts with the slots that the segment stores for the frequent symbols, and
// spells the others out one at a time, so a short output costs no preparation.
// Once that has cost as much as slots for all symbols would, it makes those.
type Table struct {
	speller
	slots   atomic.Pointer[slots]
	missed  atomic.Int64
	claimed atomic.Bool // some goroutine has set about making all the slots
}

func newTable(v *Vocabulary) *Table {
	t := &Table{speller: newSpeller(v)}
	t.slots.Store(&slots{data: v.storedSlots()})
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
	const symbolsPerMiss = 3 // filled in the time that it takes to spell one out
	return misses*symbolsPerMiss > t.symbols && !t.claimed.Load()
}

// run is how many symbols are decoded together: few enough that little room is
// asked for beyond the text, and that what is fetched for them stays in the cache.
const run = 256

// Append appends the text of symbols, with the space that is implied between two
// words. afterWord says that a word came just before, and is returned for the
// next call.
func (t *Table) Append(dst []byte, symbols []uint32, afterWord bool) (_ []byte, endsInWord bool) {
	var previous byte
	if afterWord {
		previous = wordFlag
	}
	for len(symbols) > 0 {
		count := min(len(symbols), run)
		dst, previous = t.appendRun(dst, symbols[:count], previous)
		symbols = symbols[count:]
	}
	return dst, previous != 0
}

// appendRun fetches all that it will need first. A rare word is seldom in the
// cache, and waiting for each in turn takes longer than all the rest.
func (t *Table) appendRun(dst []byte, symbols []uint32, previous byte) (_ []byte, last byte) {
	slots := t.slots.Load()
	prefetch(slots.data, symbols)
	var room [run]uint32
	var pages []uint32 // of the symbols beyond the slots
	if stored := uint32(len(slots.data) / slotSize); int(stored) < t.symbols {
		pages = t.findPages(&room, symbols, stored)
		if len(pages) > 0 && !t.claimed.Load() && t.worthFilling(int(t.missed.Add(int64(len(pages))))) {
			t.fill()
		}
	}
	for {
		dst = slices.Grow(dst, slotSize*(len(symbols)+1))
		var used, size int
		used, size, previous = expand(dst[len(dst):cap(dst)], slots.data, symbols, previous)
		if dst = dst[:len(dst)+size]; used == len(symbols) {
			return dst, previous
		}
		symbol := symbols[used]
		if symbols = symbols[used+1:]; !t.IsWord(symbol) {
			previous = 0
		} else if previous != 0 {
			dst = append(dst, ' ')
		} else {
			previous = wordFlag
		}
		if len(pages) > 0 && slots.of(symbol) == nil {
			dst, pages = t.appendFrom(dst, symbol, int(pages[0])), pages[1:]
		} else {
			dst = t.appendOne(dst, slots, symbol)
		}
	}
}

// expandPortable copies slots to out, which has room for them all and one more,
// until it meets a symbol without an inline one. previous and last are wordFlag
// or 0. It has no branch that depends on a word's length or kind.
func expandPortable(out, slots []byte, symbols []uint32, previous byte) (used, size int, last byte) {
	for i, symbol := range symbols {
		at := int(symbol) * slotSize
		if at+slotSize > len(slots) || slots[at+slotSize-1]&inlineFlag == 0 {
			return i, size, previous
		}
		s, room := (*slot)(slots[at:at+slotSize]), (*[slotSize + 1]byte)(out[size:size+slotSize+1])
		gap := int(s[slotSize-1]&previous) / wordFlag & 1
		room[0] = ' '
		*(*slot)(room[gap:]) = *s
		size, previous = size+gap+int(s[slotSize-1]&sizeMask), s[slotSize-1]&wordFlag
	}
	return len(symbols), size, previous
}

func (s *slots) of(symbol uint32) *slot {
	if at := int(symbol) * slotSize; at+slotSize <= len(s.data) {
		return (*slot)(s.data[at:])
	}
	return nil
}

// appendOne appends the text of a symbol that has no inline slot.
func (t *Table) appendOne(dst []byte, slots *slots, symbol uint32) []byte {
	if s := slots.of(symbol); s != nil && s[slotSize-1] == longFlag {
		return append(dst, slots.long[binary.LittleEndian.Uint64(s[:]):][:binary.LittleEndian.Uint32(s[8:])]...)
	}
	return t.appendFrom(dst, symbol, t.pageOf(symbol))
}

// Count returns how often b, which is not zero, occurs in a symbol's text.
func (t *Table) Count(symbol uint32, b byte) int {
	slots := t.slots.Load()
	s := slots.of(symbol)
	if s == nil || s[slotSize-1]&inlineFlag == 0 {
		var room [4 * slotSize]byte
		return bytes.Count(t.appendOne(room[:0], slots, symbol), []byte{b})
	}
	const ones, lows = 0x0101010101010101, 0x7f7f7f7f7f7f7f7f
	equal := func(half uint64) int {
		half ^= uint64(b) * ones
		return bits.OnesCount64(^(half&lows + lows | half | lows))
	}
	return equal(binary.LittleEndian.Uint64(s[:])) + equal(binary.LittleEndian.Uint64(s[8:])<<8)
}

// fill makes slots for all symbols, while other goroutines go on without them.
func (t *Table) fill() {
	if t.claimed.Swap(true) {
		return
	}
	// After damage the table stays as it is, and fails only for the symbols affected.
	_ = guard.Run("", func() { t.slots.Store(t.allSlots()) })
}

func (t *Table) allSlots() *slots {
	all := &slots{data: bigslice.Make[byte](t.symbols * slotSize)}
	next, keys, recipes := t.first, keyReader{edits: t.edits}, recipeReader{recipeBook: t.book}
	for entry := range t.entries {
		if page := entry / PageSize; entry%PageSize == 0 {
			failpoint.Work(PageSize)
			keys.start(t.Vocabulary, page)
			recipes.place = t.recipes.page(page)
		}
		keys.next()
		key := keys.key()
		for more := true; more; {
			recipe := recipes.next()
			header := recipe.data[0]
			symbol := &next[lengthOf(header)]
			s := (*slot)(all.data[int(*symbol)*slotSize:])
			*symbol, more = *symbol+1, header&moreBit != 0
			if header&(caseMask|patchMask) == lowerCase && len(key) < slotSize && kindOf(key) == Word {
				s.set((*slot)(keys.short[:]), len(key)) // as most are
				s.seal(len(key), Word)
			} else if text := recipe.apply(s[:0:slotSize-1], key); len(text) < slotSize {
				s.seal(len(text), kindOf(key))
			} else {
				binary.LittleEndian.PutUint64(s[:], uint64(len(all.long)))
				binary.LittleEndian.PutUint32(s[8:], uint32(len(text)))
				s[slotSize-1], all.long = longFlag, append(all.long, text...)
			}
		}
	}
	return all
}
