package vocab

import (
	"encoding/binary"
	"sync"
	"sync/atomic"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/guarded/packed"
	"github.com/ctsearch/ctsearch/internal/segment/postings"
	"github.com/ctsearch/ctsearch/match"
	"github.com/ctsearch/ctsearch/store"
	"github.com/ctsearch/ctsearch/wordcodec"
)

// Vocabulary reads a segment's vocabulary. It is safe for concurrent use.
type Vocabulary struct {
	entries, terms, symbols int
	universe                postings.Universe
	census                  census
	// Symbols with codes of length i+1 start at first[i], with the words.
	first [wordcodec.MaxLen]uint32
	// wordBounds has where each length's words start and end, but for the first 0.
	wordBounds [2*wordcodec.MaxLen - 1]uint32

	heads, slots          packed.Bytes
	keys, recipes, shapes stream
	listStarts            packed.Column
	before                [wordcodec.MaxLen]packed.Column

	// The books are read on first use.
	editTable  func() *edits
	shapeTable func() *table[bookShape]
	recipeBook func() recipeBook
	ownGaps    func() []byte

	// These are made on first use. LineBreaks has the words that hold one too.
	Table                  func() *Table
	Separators, LineBreaks func() *match.Set

	directory        atomic.Pointer[directory]
	directoryClaimed atomic.Bool  // some goroutine has set about making it
	lookUps          atomic.Int64 // until then
}

// Open reads the vocabulary's summary.
func Open(group *store.Group, universe postings.Universe) *Vocabulary {
	summary := packed.Fields(packed.OpenBytes(group, sectionSummary).All())
	v := &Vocabulary{entries: summary.Int(), terms: summary.Int(), universe: universe}
	summary.Int() // only the windows of formats 1 and 2 needed it
	pages, termPages := pageCount(v.entries), pageCount(v.terms)
	for length := range v.census {
		v.first[length] = uint32(v.symbols)
		for kind := range kindCount {
			v.census[length][kind] = summary.Int()
			v.symbols += v.census[length][kind]
		}
		v.wordBounds[max(2*length-1, 0)], v.wordBounds[2*length] = v.first[length], v.first[length]+uint32(v.census[length][Word])
		v.before[length] = packed.OpenColumn(group, sectionsBefore[length], pages)
	}
	v.heads = packed.OpenBytes(group, sectionHeads)
	v.slots = packed.OpenBytes(group, sectionSlots)
	v.keys = openStream(group, keySections, pages, universe.Format1)
	v.recipes = openStream(group, recipeSections, pages, universe.Format1)
	v.shapes = openStream(group, shapeSections, termPages, universe.Format1)
	v.listStarts = packed.OpenColumn(group, sectionListStarts, termPages)
	guard.Expect(uint(v.symbols) <= 8*uint(v.recipes.bytes.Len()) && uint(v.terms) <= uint(v.entries) && uint(v.entries) <= uint(v.symbols),
		"more symbols than spellings")

	v.editTable = sync.OnceValue(func() *edits { return readEdits(v.keys.book()) })
	v.shapeTable = sync.OnceValue(func() *table[bookShape] { return readBook(v.shapes.book(), v.parseShape) })
	v.recipeBook = sync.OnceValue(func() recipeBook { return newRecipeBook(v.recipes.book()) })
	v.ownGaps = func() []byte { return optional(group, sectionGaps) }
	v.Table = sync.OnceValue(func() *Table { return newTable(v) })
	v.Separators = sync.OnceValue(func() *match.Set { return v.symbolsFrom(Separator) })
	v.LineBreaks = sync.OnceValue(func() *match.Set {
		set := v.symbolsFrom(LineBreak)
		for symbol, steps := 0, packed.Fields(optional(group, sectionCutWords)); len(steps) > 0; {
			symbol += steps.Int()
			guard.Expect(uint(symbol) < uint(v.symbols), "a cut word has no symbol")
			set.Add(uint32(symbol))
		}
		set.Seal()
		return set
	})
	return v
}

// optional returns a section that format 1 lacks.
func optional(group *store.Group, name string) []byte {
	if !packed.Has(group, name) {
		return nil
	}
	return packed.OpenBytes(group, name).All()
}

func pageCount(entries int) int { return (entries + PageSize - 1) / PageSize }

// head returns the Head of a page's first key.
func (v *Vocabulary) head(page int) uint64 {
	return binary.BigEndian.Uint64(v.heads.Check(8*page, 8*page+8)[8*page:])
}

// Terms returns the number of distinct folded words.
func (v *Vocabulary) Terms() int { return v.terms }

// Symbols returns the number of distinct spellings and separators.
func (v *Vocabulary) Symbols() int { return v.symbols }

// Spellings returns the number of distinct words as they are spelled.
func (v *Vocabulary) Spellings() (count int) {
	for _, kinds := range v.census {
		count += kinds[Word]
	}
	return count
}

// IsWord tells words from separators.
func (v *Vocabulary) IsWord(symbol uint32) bool {
	// A difference has its top bit set exactly when the symbol is below that bound, and
	// a word is below an odd number of them. This form is small enough to be inlined.
	b := &v.wordBounds
	return int32((symbol-b[0])^(symbol-b[1])^(symbol-b[2])^(symbol-b[3])^(symbol-b[4])^(symbol-b[5])^(symbol-b[6])) < 0
}

// symbolsFrom returns the symbols of that kind and of the later ones.
func (v *Vocabulary) symbolsFrom(firstKind Kind) *match.Set {
	set := new(match.Set)
	symbol := uint32(0)
	for _, kinds := range v.census {
		for kind, count := range kinds {
			if Kind(kind) >= firstKind {
				for i := range uint32(count) {
					set.Add(symbol + i)
				}
			}
			symbol += uint32(count)
		}
	}
	set.Seal()
	return set
}
