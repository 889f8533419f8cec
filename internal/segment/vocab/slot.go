package vocab

import (
	"encoding/binary"

	"github.com/ctsearch/ctsearch/internal/base/bigslice"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/guarded/packed"
)

// A slot holds a symbol's text, so that decoding is one fixed copy. Its Sides follow, and
// then a byte with these flags and the text's length.
type slot [slotSize]byte

const (
	slotSize = 16
	// slotText is the longest text that a slot holds itself.
	slotText         = slotSize - 2
	sidesAt, flagsAt = slotText, slotText + 1

	inlineFlag = 0x80
	longFlag   = 0x40 // the slot has the text's place in slots.long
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
func (s *slot) seal(size int, sides Sides) {
	s[sidesAt], s[flagsAt] = byte(sides), inlineFlag|byte(size)
}

// SlotsFor returns room for the stored slots of a text of that size, which has
// that many symbols with short codes. They may take about a four-hundredth of the text.
func SlotsFor(textSize, shortCodes int) []byte {
	const storedSize = 5
	return make([]byte, slotSize*min(shortCodes, textSize/400/storedSize))
}

// notStored is the size of a stored slot that holds no text.
const notStored = sizeMask

// encodeSlots stores the number of slots, and for each its sides, a byte for how much of
// its text is as in the slot before and for its size, and the rest of the text.
func encodeSlots(slots []byte) []byte {
	data := packed.AppendInts(nil, len(slots)/slotSize)
	for previous := []byte(nil); len(slots) > 0; slots = slots[slotSize:] {
		if slots[flagsAt] == 0 {
			data = append(data, 0, notStored)
			continue
		}
		text := slots[:slots[flagsAt]&sizeMask]
		shared := packed.SharedPrefix(text, previous)
		data, previous = append(append(data, slots[sidesAt], byte(shared<<4|len(text))), text[shared:]...), text
	}
	return packed.Pad(data)
}

// storedSlots returns the slots that the segment has for its first symbols.
func (v *Vocabulary) storedSlots() []byte {
	data := packed.Fields(v.slots.All())
	if v.universe.Format1 {
		return format1Slots(data)
	}
	count := data.Int()
	guard.Expect(uint(count) <= uint(v.symbols), "more slots than symbols")
	slots := bigslice.Make[byte](count * slotSize)
	var low, high uint64 // the text, kept in registers
	for rest := slots; len(rest) > 0; rest = rest[slotSize:] {
		sides, shared, size := uint64(data[0]), int(data[1]>>4), int(data[1]&sizeMask)
		if data = data[2:]; size == notStored {
			continue
		}
		kept, whole := &sizeMasks[shared], &sizeMasks[size]
		addedLow, addedHigh := binary.LittleEndian.Uint64(data), binary.LittleEndian.Uint64(data[8:])
		// Shifts by 64 or more give 0, so one of the last two terms is.
		shift := uint(8 * shared)
		high = (high&kept[1] | addedHigh<<shift | addedLow>>(64-shift) | addedLow<<(shift-64)) & whole[1]
		low = (low&kept[0] | addedLow<<shift) & whole[0]
		binary.LittleEndian.PutUint64(rest, low)
		binary.LittleEndian.PutUint64(rest[8:], high|sides<<48|uint64(inlineFlag|size)<<56)
		data = data[size-shared:]
	}
	return slots
}

// format1Slots converts slots that have one more byte of text, and a flag for a word.
func format1Slots(stored []byte) []byte {
	const wordFlag = 0x10
	slots := bigslice.Make[byte](len(stored) &^ (slotSize - 1))
	for at := 0; at < len(slots); at += slotSize {
		old, s := (*slot)(stored[at:]), (*slot)(slots[at:])
		if size := int(old[flagsAt] & sizeMask); old[flagsAt]&inlineFlag != 0 && size <= slotText {
			s.set(old, size)
			s.seal(size, PlainSides*Sides(old[flagsAt]/wordFlag&1))
		}
	}
	return slots
}
