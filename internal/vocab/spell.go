package vocab

import (
	"github.com/ctsearch/ctsearch/internal/guard"
	"github.com/ctsearch/ctsearch/internal/packed"
	"github.com/ctsearch/ctsearch/wordcodec"
)

// speller decodes single symbols straight from their pages, and needs no memory.
type speller struct {
	*Vocabulary
	pages  int
	before [wordcodec.MaxLen]packed.Array
}

func newSpeller(v *Vocabulary) speller {
	s := speller{Vocabulary: v, pages: pageCount(v.entries)}
	for length := range s.before {
		s.before[length] = v.before[length].Array()
	}
	return s
}

// pageOf returns the page of a symbol, given as its place among those with codes
// of one length.
func (s *speller) pageOf(length, place int) int {
	before, kinds := &s.before[length], &s.census[length]
	// Such symbols are spread so evenly that two guesses nearly always hit.
	perSymbol := float64(s.pages) / float64(kinds[Word]+kinds[Separator]+kinds[LineBreak])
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

// appendSymbol appends a symbol's text.
func (s *speller) appendSymbol(dst []byte, symbol uint32) []byte {
	guard.Expect(int(symbol) < s.symbols, "a code has no symbol")
	length := wordcodec.MaxLen - 1
	for symbol < s.first[length] {
		length--
	}
	place := int(symbol - s.first[length])
	page := s.pageOf(length, place)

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
