package vocab

import (
	"bytes"
	"encoding/binary"
	"slices"

	"github.com/ctsearch/ctsearch/internal/base/packed"
	"github.com/ctsearch/ctsearch/internal/segment/postings"
	"github.com/ctsearch/ctsearch/internal/segment/rejoin"
	"github.com/ctsearch/ctsearch/store"
	"github.com/ctsearch/ctsearch/wordcodec"
)

// A key is stored as one byte with two counts, what it shares with the key
// before and what it adds, then the added bytes. 15 added means 15 plus a number.
const nibbleMax = 15

// A shape is one number, documents<<2 with these flags, then what they announce.
const (
	repeatsFlag = 1 // the count beyond the number of documents follows
	windowsFlag = 2 // the number of windows, less one, follows unless the count is 1
)

// Writer encodes a vocabulary. Entries come in the order of their keys.
type Writer struct {
	// Slots has room for the slots of the first symbols, which are the frequent ones.
	Slots []byte

	entries, terms int
	census         census
	previous       []byte
	listEnd        int      // in bits
	cutWords       []uint32 // the symbols of the words that hold a line end

	heads, keys, spellings, shapes                     []byte
	keyStarts, spellingStarts, shapeStarts, listStarts []int
	before                                             [wordcodec.MaxLen][]int
}

// Entry starts an entry. The key must stay unchanged until the next one.
func (w *Writer) Entry(key []byte) {
	shared := 0
	if w.entries%PageSize == 0 {
		w.heads = binary.BigEndian.AppendUint64(w.heads, Head(key))
		w.keyStarts = append(w.keyStarts, len(w.keys))
		w.spellingStarts = append(w.spellingStarts, len(w.spellings))
		for length, kinds := range w.census {
			w.before[length] = append(w.before[length], kinds[Word]+kinds[Separator]+kinds[LineBreak])
		}
	} else {
		shared = min(packed.SharedPrefix(key, w.previous), nibbleMax)
	}
	added := len(key) - shared
	w.keys = append(w.keys, byte(shared<<4|min(added, nibbleMax)))
	if added >= nibbleMax {
		w.keys = packed.AppendInts(w.keys, added-nibbleMax)
	}
	w.keys = append(w.keys, key[shared:]...)
	w.previous = key
	w.entries++
}

// SlotsFor returns room for the stored slots of a text of that size, which has
// that many symbols with short codes. They may take a two-hundredth of the text.
func SlotsFor(textSize, shortCodes int) []byte {
	return make([]byte, slotSize*min(shortCodes, textSize/200/slotSize))
}

// Spelling adds a spelling, with its symbol and code length, to the current entry.
func (w *Writer) Spelling(text []byte, symbol uint32, codeLength int, last bool) {
	if at := int(symbol) * slotSize; at < len(w.Slots) && len(text) < slotSize {
		s := (*slot)(w.Slots[at:])
		s.seal(copy(s[:], text), kindOf(w.previous))
	}
	if kindOf(w.previous) == Word && rejoin.HasCut(text) && bytes.ContainsAny(text, "\n\r") {
		w.cutWords = append(w.cutWords, symbol)
	}
	header := byte(codeLength-1) << lengthShift
	if !last {
		header |= moreBit
	}
	w.spellings = appendRecipe(w.spellings, header, w.previous, text)
	w.census[codeLength-1][kindOf(w.previous)]++
}

// Shape records the shape of the next term, and returns the bit at which its
// list belongs. Each page's lists start on a byte.
func (w *Writer) Shape(universe postings.Universe, shape postings.Shape) (at int) {
	if w.terms%PageSize == 0 {
		w.listEnd = 8 * w.PostingsSize()
		w.shapeStarts = append(w.shapeStarts, len(w.shapes))
		w.listStarts = append(w.listStarts, w.listEnd/8)
	}
	w.terms++
	head := shape.Documents << 2
	if shape.Count > shape.Documents {
		head |= repeatsFlag
	}
	if shape.Windows > 0 {
		head |= windowsFlag
	}
	w.shapes = packed.AppendInts(w.shapes, head)
	if head&repeatsFlag != 0 {
		w.shapes = packed.AppendInts(w.shapes, shape.Count-shape.Documents)
	}
	if head&windowsFlag != 0 && shape.Count > 1 {
		w.shapes = packed.AppendInts(w.shapes, shape.Windows-1)
	}
	at, w.listEnd = w.listEnd, universe.End(w.listEnd, shape)
	return at
}

// PostingsSize returns the bytes that the lists of the shapes so far take.
func (w *Writer) PostingsSize() int { return (w.listEnd + 7) / 8 }

// Sections returns the finished vocabulary. Terms that occur at least
// unlistedFrom times have no list of windows.
func (w *Writer) Sections(unlistedFrom int) []store.Content {
	summary := packed.AppendInts(nil, w.entries, w.terms, unlistedFrom)
	for _, kinds := range w.census {
		summary = packed.AppendInts(summary, kinds[:]...)
	}
	sections := []store.Content{
		{Name: sectionSummary, Data: summary},
		{Name: sectionHeads, Data: w.heads},
		{Name: sectionKeyStarts, Data: packed.AppendColumn(nil, append(w.keyStarts, len(w.keys)))},
		{Name: sectionShapeStarts, Data: packed.AppendColumn(nil, append(w.shapeStarts, len(w.shapes)))},
		{Name: sectionListStarts, Data: packed.AppendColumn(nil, w.listStarts)},
		{Name: sectionSpellingStarts, Data: packed.AppendColumn(nil, append(w.spellingStarts, len(w.spellings)))},
	}
	for length, name := range sectionsBefore {
		sections = append(sections, store.Content{Name: name, Data: packed.AppendColumn(nil, w.before[length])})
	}
	var cutWords []byte
	previous := uint32(0)
	for _, symbol := range slices.Sorted(slices.Values(w.cutWords)) {
		cutWords, previous = packed.AppendInts(cutWords, int(symbol-previous)), symbol
	}
	return append(sections,
		store.Content{Name: sectionCutWords, Data: cutWords},
		store.Content{Name: sectionSlots, Data: w.Slots},
		store.Content{Name: sectionKeys, Data: packed.Pad(w.keys)},
		store.Content{Name: sectionShapes, Data: w.shapes},
		store.Content{Name: sectionSpellings, Data: w.spellings})
}
