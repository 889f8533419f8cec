package vocab

import (
	"bytes"
	"math"
	"slices"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/internal/guarded/packed"
	"github.com/ctsearch/ctsearch/tokenize"
	"github.com/ctsearch/ctsearch/wordcodec"
)

// A spelling is stored as a recipe that makes it from its key. Its first byte:
const (
	moreBit     = 0x80 // another spelling of the term follows
	lengthShift = 5    // two bits: the code's length less one
	caseMask    = 0x18
	patchMask   = 0x07 // how many patches follow

	lowerCase = 0x00
	titleCase = 0x08
	upperCase = 0x10
	literal   = 0x18 // the spelling follows in full, unless the last three bits name a cut

	joined = literal | patchMask // the word's Sides follow, and then its recipe
)

// lengthOf returns the length, less one, of the code that a recipe is for.
func lengthOf(header byte) int { return int(header >> lengthShift % wordcodec.MaxLen) }

// recipe is the bytes from a recipe's start on.
type recipe struct {
	data     []byte
	byLetter bool // how its patches give their places
}

// cuts are the usual ways to end a line inside a word. The recipe of a word with
// one of them goes on with the cut's place, and then the recipe of the whole word.
var cuts = [patchMask]string{1: "-\n", "-\r\n", "- \n", "¬\n", "¬\r\n", "\u00ad\n"}

// A patch is two bytes that replace one byte of the key with an accented
// letter: 7 bits for the place, and 9 for the letter's distance from U+0080.
const (
	maxPatchPlace = 1<<7 - 1
	maxPatchRune  = utf8.RuneSelf + 1<<9 - 1
)

// In the book a place is given by letter, as in "the last a but one", which far more
// words have in common: 5 bits for the letter, and 2 for how many more of it follow.
const laterBits = 2

// placeByLetter rewrites the places of a recipe's patches, and reports whether it could.
func placeByLetter(data, key []byte) bool {
	if header := data[0]; header&caseMask == literal {
		return header&patchMask == 0 || placeByLetter(data[2:], key)
	}
	for at := 1; at < len(data); at += 2 {
		rest := key[data[at]>>1:]
		letter, later := rest[0]-'a', bytes.Count(rest[1:], rest[:1])
		if letter >= 26 || later >= 1<<laterBits {
			return false
		}
		data[at] = (letter<<laterBits|byte(later))<<1 | data[at]&1
	}
	return true
}

// findLetter returns the place in key that a place by letter stands for.
func findLetter(key []byte, byLetter int) (place int) {
	letter, later := 'a'+byte(byLetter>>laterBits), byLetter%(1<<laterBits)
	for place = len(key); later >= 0; {
		place--
		later += (int(key[place]^letter) - 1) >> 63
	}
	return place
}

// appendRecipe appends the recipe for spelling, with header's other bits set.
func appendRecipe(dst []byte, header byte, key, spelling []byte) []byte {
	if kindOf(key) != Word || bytes.Equal(key, spelling) {
		return append(dst, header)
	}
	if bytes.IndexByte(spelling, '\n') >= 0 {
		for kind, cut := range cuts {
			if head, tail, found := bytes.Cut(spelling, []byte(cut)); found && kind > 0 && len(head) <= math.MaxUint8 {
				return appendRecipe(append(dst, header|literal|byte(kind), byte(len(head))), 0, key, slices.Concat(head, tail))
			}
		}
	}
	var room [2*patchMask + 1]byte
	var trial [64]byte
	if patched, ok := findPatches(room[:1], key, spelling); ok {
		for _, letterCase := range [...]byte{lowerCase, titleCase, upperCase} {
			patched[0] = header | letterCase | byte(len(patched)/2)
			if bytes.Equal(recipe{data: patched}.apply(trial[:0], key), spelling) {
				return append(dst, patched...)
			}
		}
	}
	return packed.AppendString(append(dst, header|literal), spelling)
}

// findPatches appends a patch for each letter of spelling that folds to one
// ASCII byte. The caller checks the outcome.
func findPatches(dst, key, spelling []byte) (_ []byte, ok bool) {
	var folded [8]byte
	for place := 0; len(spelling) > 0; {
		r, size := utf8.DecodeRune(spelling)
		letter := spelling[:size]
		spelling = spelling[size:]
		switch {
		case size == 1 || bytes.HasPrefix(key[min(place, len(key)):], letter):
			place += size
		case r > maxPatchRune || place > maxPatchPlace || place >= len(key) || len(dst) == cap(dst) ||
			len(tokenize.AppendFold(folded[:0], letter)) != 1:
			return nil, false
		default:
			r -= utf8.RuneSelf
			dst = append(dst, byte(place<<1)|byte(r>>8), byte(r))
			place++
		}
	}
	return dst, true
}

func (r recipe) isJoined() bool { return r.data[0]&(caseMask|patchMask) == joined }

// unjoined returns the recipe of the word alone.
func (r recipe) unjoined() recipe {
	if r.isJoined() {
		r.data = r.data[2:]
	}
	return r
}

// sides returns those of the symbol, which is of that kind.
func (r recipe) sides(kind Kind) Sides {
	switch {
	case kind != Word:
		return bareSides
	case r.isJoined():
		return Sides(r.data[1])
	}
	return PlainSides
}

// apply appends the spelling that the recipe makes of key.
func (r recipe) apply(dst, key []byte) []byte {
	recipes := r.unjoined().data
	header := recipes[0]
	if header&caseMask == literal {
		if cut := cuts[header&patchMask]; cut != "" {
			return slices.Insert(recipe{recipes[2:], r.byLetter}.apply(dst, key), len(dst)+int(recipes[1]), []byte(cut)...)
		}
		fields := packed.Fields(recipes[1:])
		return append(dst, fields.Bytes()...)
	}
	if kindOf(key) != Word {
		return append(dst, key[1:]...)
	}
	start, copied := len(dst), 0
	for at := 1; at < 2*int(header&patchMask); at += 2 {
		place, letter := int(recipes[at]>>1), int(recipes[at]&1)<<8+int(recipes[at+1])+utf8.RuneSelf
		if r.byLetter {
			place = findLetter(key, place)
		}
		dst = append(append(dst, key[copied:place]...), 0xc0|byte(letter>>6), 0x80|byte(letter&0x3f))
		copied = place + 1
	}
	dst = append(dst, key[copied:]...)
	switch header & caseMask {
	case titleCase:
		raise(dst[start:min(start+1, len(dst))])
	case upperCase:
		raise(dst[start:])
	}
	return dst
}

func recipeSize(recipes []byte) int {
	if recipes[0]&caseMask != literal {
		return 1 + 2*int(recipes[0]&patchMask)
	}
	if recipes[0]&patchMask != 0 {
		return 2 + recipeSize(recipes[2:])
	}
	fields := packed.Fields(recipes[1:])
	fields.Bytes()
	return len(recipes) - len(fields)
}

func raise(text []byte) {
	for i, b := range text {
		if b-'a' < 26 {
			text[i] = b - 'a' + 'A'
		}
	}
}
