package vocab

import (
	"bytes"
	"slices"

	"github.com/ctsearch/ctsearch/internal/guarded/packed"
	"github.com/ctsearch/ctsearch/internal/segment/postings"
	"github.com/ctsearch/ctsearch/internal/segment/rejoin"
	"github.com/ctsearch/ctsearch/store"
	"github.com/ctsearch/ctsearch/wordcodec"
)

// Writer encodes a vocabulary. Entries come in the order of their keys.
type Writer struct {
	// Slots has room for the slots of the first symbols, which are the frequent ones.
	Slots []byte
	// Gaps has the texts of the segment's own gaps.
	Gaps []string

	entries, terms int
	census         census
	listEnd        int      // in bits
	cutWords       []uint32 // the symbols of the words that hold a line end

	keys       keyWriter
	recipes    recipeWriter
	shapes     shapeWriter
	listStarts []int
	before     [wordcodec.MaxLen][]int
}

// Entry starts an entry. The key must stay unchanged until the next one.
func (w *Writer) Entry(key []byte) {
	if w.entries%PageSize == 0 {
		w.recipes.startPage()
		for length, kinds := range w.census {
			w.before[length] = append(w.before[length], kinds[Word]+kinds[Separator]+kinds[LineBreak])
		}
	}
	w.keys.add(key)
	w.entries++
}

// Spelling adds a spelling, with its symbol and code length, to the current entry. The
// sides count only for a word.
func (w *Writer) Spelling(text []byte, sides Sides, symbol uint32, codeLength int, last bool) {
	if kindOf(w.keys.previous) != Word {
		sides = bareSides
	}
	if at := int(symbol) * slotSize; at < len(w.Slots) && len(text) <= slotText {
		s := (*slot)(w.Slots[at:])
		s.seal(copy(s[:], text), sides)
	}
	if kindOf(w.keys.previous) == Word && rejoin.HasCut(text) && bytes.ContainsAny(text, "\n\r") {
		w.cutWords = append(w.cutWords, symbol)
	}
	header := byte(codeLength-1) << lengthShift
	if !last {
		header |= moreBit
	}
	w.recipes.add(header, w.keys.previous, text, sides)
	w.census[codeLength-1][kindOf(w.keys.previous)]++
}

// Shape records the shape of the next term, and returns the bit at which its
// list belongs. Each page's lists start on a byte.
func (w *Writer) Shape(universe postings.Universe, shape postings.Shape) (at int) {
	if w.terms%PageSize == 0 {
		w.listEnd = 8 * w.PostingsSize()
		w.shapes.startPage()
		w.listStarts = append(w.listStarts, w.listEnd/8)
	}
	w.terms++
	w.shapes.add(shape)
	at, w.listEnd = w.listEnd, universe.End(w.listEnd, shape)
	return at
}

// PostingsSize returns the bytes that the lists of the shapes so far take.
func (w *Writer) PostingsSize() int { return (w.listEnd + 7) / 8 }

// Sections returns the finished vocabulary.
func (w *Writer) Sections() []store.Content {
	summary := packed.AppendInts(nil, w.entries, w.terms, 0)
	for _, kinds := range w.census {
		summary = packed.AppendInts(summary, kinds[:]...)
	}
	keys, keyStarts, keyBook := w.keys.sections()
	shapes, shapeStarts, shapeBook := w.shapes.sections()
	recipes, recipeStarts, recipeBook := w.recipes.sections()
	sections := []store.Content{
		{Name: sectionSummary, Data: summary}, keyBook, shapeBook, recipeBook,
		{Name: sectionHeads, Data: w.keys.heads}, keyStarts, shapeStarts,
		{Name: sectionListStarts, Data: packed.AppendColumn(nil, w.listStarts)}, recipeStarts,
	}
	for length, name := range sectionsBefore {
		sections = append(sections, store.Content{Name: name, Data: packed.AppendColumn(nil, w.before[length])})
	}
	var gaps, cutWords []byte
	for _, text := range w.Gaps {
		gaps = packed.AppendString(gaps, text)
	}
	previous := uint32(0)
	for _, symbol := range slices.Sorted(slices.Values(w.cutWords)) {
		cutWords, previous = packed.AppendInts(cutWords, int(symbol-previous)), symbol
	}
	return append(sections,
		store.Content{Name: sectionGaps, Data: gaps}, store.Content{Name: sectionCutWords, Data: cutWords},
		store.Content{Name: sectionSlots, Data: encodeSlots(w.Slots)}, keys, shapes, recipes)
}
