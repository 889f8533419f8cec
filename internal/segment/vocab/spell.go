package vocab

import (
	"github.com/ctsearch/ctsearch/internal/base/cpu"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/guarded/packed"
	"github.com/ctsearch/ctsearch/wordcodec"
)

// speller decodes single symbols straight from their pages, and needs no memory.
type speller struct {
	*Vocabulary
	pages                   int
	before                  [wordcodec.MaxLen]packed.Array
	pagesPerSymbol          [wordcodec.MaxLen]float64
	keyStarts, recipeStarts packed.Array
	edits                   *edits
	book                    recipeBook
	gaps                    gapTexts
}

func newSpeller(v *Vocabulary) speller {
	s := speller{Vocabulary: v, pages: pageCount(v.entries), keyStarts: v.keys.starts.Array(), recipeStarts: v.recipes.starts.Array()}
	s.edits, s.book, s.gaps = v.editTable(), v.recipeBook(), readGaps(v.ownGaps())
	for length, kinds := range v.census {
		s.before[length] = v.before[length].Array()
		s.pagesPerSymbol[length] = float64(s.pages) / float64(kinds[Word]+kinds[Separator]+kinds[LineBreak])
	}
	return s
}

// placeOf returns the length, less one, of a symbol's code, and its place among
// those with codes of that length.
func (s *speller) placeOf(symbol uint32) (length, rank int) {
	for length = wordcodec.MaxLen - 1; symbol < s.first[length]; length-- {
	}
	return length, int(symbol - s.first[length])
}

// findPages returns the page of each of the symbols that is not below first, and
// has the processor fetch those pages.
func (s *speller) findPages(room *[run]uint32, symbols []uint32, first uint32) (pages []uint32) {
	count := 0
	for _, symbol := range symbols {
		room[count%run] = symbol
		count += int((int64(first) - 1 - int64(symbol)) >> 63 & 1)
	}
	pages = room[:count]
	for i, symbol := range pages {
		page := s.pageOf(symbol)
		cpu.Prefetch(s.heads.Unchecked()[8*page:][:8])
		cpu.Prefetch(s.keys.bytes.Unchecked()[s.keyStarts.Get(page):s.keyStarts.Get(page+1)])
		cpu.Prefetch(s.recipes.bytes.Unchecked()[s.recipeStarts.Get(page):s.recipeStarts.Get(page+1)])
		pages[i] = uint32(page)
	}
	return pages
}

func (s *speller) pageOf(symbol uint32) int {
	guard.Expect(int(symbol) < s.symbols, "a code has no symbol")
	length, rank := s.placeOf(symbol)
	before, perSymbol := &s.before[length], s.pagesPerSymbol[length]
	// Such symbols are spread so evenly that two guesses nearly always hit.
	page := min(int(float64(rank)*perSymbol), s.pages-1)
	page = min(max(page+int(float64(rank-before.Get(page))*perSymbol), 0), s.pages-1)
	for range 4 {
		if before.Get(page) > rank {
			page--
		} else if page+1 < s.pages && before.Get(page+1) <= rank {
			page++
		} else {
			return page
		}
	}
	return s.Vocabulary.before[length].Search(0, s.pages, rank) - 1
}

// recipeIn returns the recipe of a symbol in that page, and its entry's place there.
func (s *speller) recipeIn(page int, symbol uint32) (_ recipe, entry int) {
	length, rank := s.placeOf(symbol)
	recipes := recipeReader{s.recipes.between(s.recipeStarts.Get(page), s.recipeStarts.Get(page+1)), s.book}
	return recipes.find(length, rank-s.before[length].Get(page))
}

// appendFrom is Table.Append for a symbol in that page.
func (s *speller) appendFrom(dst []byte, symbol uint32, page int, after Gap) ([]byte, Gap) {
	recipe, entry := s.recipeIn(page, symbol)
	keys := keyReader{edits: s.edits}
	keys.startBetween(s.Vocabulary, page, s.keyStarts.Get(page), s.keyStarts.Get(page+1))
	keys.skipTo(entry + 1)
	sides := recipe.sides(kindOf(keys.key()))
	return recipe.apply(append(dst, s.gaps.of(after&sides.Before())...), keys.key()), sides.After()
}
