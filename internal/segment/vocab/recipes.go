package vocab

import (
	"github.com/ctsearch/ctsearch/store"
	"github.com/ctsearch/ctsearch/wordcodec"
)

// bookRecipe is a recipe from the book.
type bookRecipe struct {
	bits, header uint8
	at           uint16 // in the book; 0 for the escape
}

// recipeBook is the book of the recipes, whose records are recipes with patches by letter.
type recipeBook struct {
	records []byte
	table   *table[bookRecipe]
}

func newRecipeBook(records []byte) recipeBook {
	return recipeBook{records, readBook(records, func(record []byte, at int, bits uint8) bookRecipe {
		if len(record) == 0 {
			return bookRecipe{bits: bits}
		}
		return bookRecipe{bits, record[0], uint16(at)}
	})}
}

// recipeReader decodes the recipes of a page.
type recipeReader struct {
	place
	recipeBook
}

func (r *recipeReader) next() recipe {
	known := r.table[r.code.index()]
	if r.code = r.code.after(r.data, known.bits); known.at != 0 {
		return recipe{r.records[known.at:], true}
	}
	data := r.data[r.at:]
	r.at += recipeSize(data)
	return recipe{data, false}
}

// skipEntries passes the recipes of that many entries, and counts them by code length.
func (r *recipeReader) skipEntries(entries int, symbols *[wordcodec.MaxLen]uint32) {
	for entries > 0 {
		code := r.code
		for known := r.table[code.index()]; known.at != 0 && entries > 0; known = r.table[code.index()] {
			symbols[lengthOf(known.header)]++
			code, entries = code.after(r.data, known.bits), entries-int(^known.header>>7)
		}
		if r.code = code; entries > 0 {
			header := r.next().data[0]
			symbols[lengthOf(header)]++
			entries -= int(^header >> 7)
		}
	}
}

// find returns the recipe that comes after ahead others with that code length, and
// how many entries end before it.
func (r *recipeReader) find(length, ahead int) (_ recipe, entry int) {
	for {
		code := r.code
		for known := r.table[code.index()]; known.at != 0; known = r.table[code.index()] {
			if ahead += (lengthOf(known.header) ^ length - 1) >> 63; ahead < 0 {
				return recipe{r.records[known.at:], true}, entry
			}
			code, entry = code.after(r.data, known.bits), entry+int(^known.header>>7)
		}
		r.code = code
		inFull := r.next()
		if ahead += (lengthOf(inFull.data[0]) ^ length - 1) >> 63; ahead < 0 {
			return inFull, entry
		}
		entry += int(^inFull.data[0] >> 7)
	}
}

// recipeWriter encodes recipes.
type recipeWriter struct {
	streamWriter
	byLetter []byte // data as the book would have it
	fits     []bool // whether each recipe can be said in that way
}

func (w *recipeWriter) add(header byte, key, spelling []byte, sides Sides) {
	w.startItem()
	start := len(w.data)
	if sides != PlainSides && sides != bareSides {
		w.data, header = append(w.data, header|joined, byte(sides)), 0
	}
	w.data = appendRecipe(w.data, header, key, spelling)
	w.byLetter = append(w.byLetter, w.data[start:]...)
	w.fits = append(w.fits, placeByLetter(w.byLetter[start:], key))
}

func (w *recipeWriter) sections() (items, starts, book store.Content) {
	const saving = 24
	return w.huffmanSections(recipeSections, saving, func(i int) []byte {
		if !w.fits[i] {
			return nil
		}
		return w.byLetter[w.starts[i]:w.starts[i+1]]
	})
}
