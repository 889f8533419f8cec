package vocab

import (
	"encoding/binary"

	"github.com/ctsearch/ctsearch/internal/base/bigslice"
	"github.com/ctsearch/ctsearch/internal/base/guard"
	"github.com/ctsearch/ctsearch/internal/base/packed"
)

// A slot holds up to 15 bytes of a symbol's text, so that decoding is one fixed
// copy. Its last byte has these flags and the text's length.
type slot [slotSize]byte

const (
	slotSize   = 16
	inlineFlag = 0x80
	longFlag   = 0x40 // the slot has the text's place in slots.long
	wordFlag   = 0x10
	sizeMask   = 0x0f
)

// set fills a slot with the first size bytes of text, and zeros.
func (s *slot) set(text *slot, size int) {
	mask := &sizeMasks[size&sizeMask]
	binary.LittleEndian.PutUint64(s[:], binary.LittleEndian.Uint64(text[:])&mask[0])
	binary.LittleEndian.PutUint64(s[8:], binary.LittleEndian.Uint64(text[8:])&mask[1])
}

var sizeMasks = func() (masks [slotSize][2]uint64) {
	for size := range masks {
		masks[size] = [2]uint64{1<<(8*size) - 1, 1<<(8*max(size-8, 0)) - 1}
	}
	return masks
}()

// seal completes a slot whose text is in place.
func (s *slot) seal(size int, kind Kind) {
	if s[slotSize-1] = inlineFlag | byte(size); kind == Word {
		s[slotSize-1] |= wordFlag
	}
}

// SlotsFor returns room for the stored slots of a text of that size, which has
// that many symbols with short codes. They may take about a four-hundredth of the text.
func SlotsFor(textSize, shortCodes int) []byte {
	const storedSize = 5
	return make([]byte, slotSize*min(shortCodes, textSize/400/storedSize))
}

// encodeSlots stores the number of slots, and for each its last byte, how much of its
// text is as in the slot before, and the rest.
func encodeSlots(slots []byte) []byte {
	data := packed.AppendInts(nil, len(slots)/slotSize)
	for previous := []byte(nil); len(slots) > 0; slots = slots[slotSize:] {
		text := slots[:slots[slotSize-1]&sizeMask]
		shared := packed.SharedPrefix(text, previous)
		data, previous = append(append(data, slots[slotSize-1], byte(shared)), text[shared:]...), text
	}
	return packed.Pad(data)
}

// storedSlots returns the slots that the segment has for its first symbols.
func (v *Vocabulary) storedSlots() []byte {
	data := packed.Fields(v.slots.All())
	if v.universe.Format1 {
		return data
	}
	count := data.Int()
	guard.Expect(uint(count) <= uint(v.symbols), "more slots than symbols")
	slots := bigslice.Make[byte](count * slotSize)
	var low, high uint64 // the text, kept in registers
	for rest := slots; len(rest) > 0; rest = rest[slotSize:] {
		last, shared := data[0], int(data[1]&sizeMask)
		size := int(last & sizeMask)
		kept, whole := &sizeMasks[shared], &sizeMasks[size]
		addedLow, addedHigh := binary.LittleEndian.Uint64(data[2:]), binary.LittleEndian.Uint64(data[10:])
		// Shifts by 64 or more give 0, so one of the last two terms is.
		shift := uint(8 * shared)
		high = (high&kept[1] | addedHigh<<shift | addedLow>>(64-shift) | addedLow<<(shift-64)) & whole[1]
		low = (low&kept[0] | addedLow<<shift) & whole[0]
		binary.LittleEndian.PutUint64(rest, low)
		binary.LittleEndian.PutUint64(rest[8:], high|uint64(last)<<56)
		data = data[2+size-shared:]
	}
	return slots
}
