package vocab

import (
	"github.com/ctsearch/ctsearch/internal/base/cpu"
	"github.com/ctsearch/ctsearch/internal/base/guard"
	"github.com/ctsearch/ctsearch/internal/base/packed"
	"github.com/ctsearch/ctsearch/wordcodec"
)

// speller decodes single symbols straight from their pages, and needs no memory.
type speller struct {
	*Vocabulary
	pages                     int
	before                    [wordcodec.MaxLen]packed.Array
	pagesPerSymbol            [wordcodec.MaxLen]float64
	keyStarts, spellingStarts packed.Array
}

func newSpeller(v *Vocabulary) speller {
	s := speller{Vocabulary: v, pages: pageCount(v.entries), keyStarts: v.keyStarts.Array(), spellingStarts: v.spellingStarts.Array()}
	for length, kinds := range v.census {
		s.before[length] = v.before[length].Array()
		s.pagesPerSymbol[length] = float64(s.pages) / float64(kinds[Word]+kinds[Separator]+kinds[LineBreak])
	}
	return s
}

// placeOf returns the length, less one, of a symbol's code, and its place among
// those with codes of that length.
func (s *speller) placeOf(symbol uint32) (length, place int) {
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
		cpu.Prefetch(s.keys.Unchecked()[s.keyStarts.Get(page):s.keyStarts.Get(page+1)])
		cpu.Prefetch(s.spellings.Unchecked()[s.spellingStarts.Get(page):s.spellingStarts.Get(page+1)])
		pages[i] = uint32(page)
	}
	return pages
}

func (s *speller) pageOf(symbol uint32) int {
	guard.Expect(int(symbol) < s.symbols, "a code has no symbol")
	length, place := s.placeOf(symbol)
	before, perSymbol := &s.before[length], s.pagesPerSymbol[length]
	// Such symbols are spread so evenly that two guesses nearly always hit.
	page := min(int(float64(place)*perSymbol), s.pages-1)
	page = min(max(page+int(float64(place-before.Get(page))*perSymbol), 0), s.pages-1)
	for range 4 {
		if before.Get(page) > place {
			page--
		} else if page+1 < s.pages && before.Get(page+1) <= place {
			page++
		} else {
			return page
		}
	}
	return s.Vocabulary.before[length].Search(0, s.pages, place) - 1
}

// appendFrom appends the text of a symbol in that page.
func (s *speller) appendFrom(dst []byte, symbol uint32, page int) []byte {
	length, place := s.placeOf(symbol)
	from, to := s.spellingStarts.Get(page), s.spellingStarts.Get(page+1)
	recipes, at, entry := s.spellings.Check(from, to)[from:to], 0, 0
	for ahead := place - s.before[length].Get(page); ; {
		header := int(recipes[at])
		if ahead += (header>>lengthShift%wordcodec.MaxLen ^ length - 1) >> 63; ahead < 0 {
			break
		}
		if header&caseMask == literal {
			at += recipeSize(recipes[at:])
		} else {
			at += 1 + 2*(header&patchMask)
		}
		entry += 1 - header>>7
	}
	var room [2 * copyWidth]byte
	return applyRecipe(dst, recipes[at:], s.key(&room, page, entry))
}

// key returns the key of an entry of a page, in room if it fits.
func (s *speller) key(room *[2 * copyWidth]byte, page, entry int) []byte {
	at := s.keyStarts.Get(page)
	keys, length := s.keys.Check(at, s.keyStarts.Get(page+1)), 0
	for range entry + 1 {
		stored := (*[1 + copyWidth]byte)(keys[at : at+1+copyWidth])
		shared, added := int(stored[0]>>4), int(stored[0]&nibbleMax)
		if added == nibbleMax {
			var c Cursor
			c.Reset(s.Vocabulary)
			c.limit = s.entries
			c.MoveTo(page*PageSize + entry)
			return c.Key()
		}
		*(*[copyWidth]byte)(room[shared:]) = [copyWidth]byte(stored[1:])
		at, length = at+1+added, shared+added
	}
	return room[:length]
}
