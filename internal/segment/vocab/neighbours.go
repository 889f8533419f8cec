package vocab

import (
	"slices"
	"unicode/utf8"
)

// The words that are one edit from another are few enough to ask the directory for each.

// mostLetters bounds those that follow one byte. Beyond it, none of them are tried.
const mostLetters = 256

// letter is a character, with its hash and what it multiplies that of the following text by.
type letter struct {
	r           rune
	hash, shift uint64
}

// alphabet remembers which letters have been met after each byte.
type alphabet struct {
	ascii [256][utf8.RuneSelf]bool
	wide  map[[2]rune]bool
}

func (a *alphabet) add(d *directory, key []byte) {
	for at, before := 0, byte(0); at < len(key); before = key[at-1] {
		if b := key[at]; b < utf8.RuneSelf && a.ascii[before][b] {
			at++
			continue
		}
		r, size := utf8.DecodeRune(key[at:])
		if pair := [2]rune{rune(before), r}; len(d.follows[before]) <= mostLetters && !a.wide[pair] {
			if a.wide[pair] = true; r < utf8.RuneSelf {
				a.ascii[before][r] = true
			}
			d.follows[before] = append(d.follows[before], letter{r, hashOf(key[at : at+size]), shiftBy(size)})
		}
		at += size
	}
}

func shiftBy(bytes int) uint64 {
	shift := uint64(1)
	for range bytes {
		shift *= hashBase
	}
	return shift
}

// AppendNeighbours appends, in order, every term that is at most one edit from a word, and a
// few such words that are not terms. If it cannot tell them, the caller must walk the terms.
func (v *Vocabulary) AppendNeighbours(dst []string, word string) (_ []string, known bool) {
	const longestWord, seeksPerWalk = 64, 256
	d, first := v.directoryFor(seeksPerWalk), len(dst)
	if d == nil || word == "" || len(word) > longestWord {
		return dst, false
	}
	var tails [longestWord + 1]uint64 // the hash of the word from each byte on
	for i := len(word) - 1; i >= 0; i-- {
		tails[i] = (tails[i+1] + uint64(word[i])) * hashBase
	}
	// The word itself comes as a letter that is replaced by the same.
	for at, before, shift := 0, byte(0), uint64(1); ; before = word[at-1] {
		_, size := utf8.DecodeRuneInString(word[at:])
		head, letters := tails[0]-shift*tails[at], d.follows[before]
		if len(letters) > mostLetters {
			return dst[:first], false
		}
		if dst = d.appendBetween(dst, word[:at], letters, word[at:], head, shift, tails[at]); size == 0 {
			break
		}
		dst = d.appendBetween(dst, word[:at], letters, word[at+size:], head, shift, tails[at+size])
		if d.mayHave(head + shift*tails[at+size]) {
			dst = append(dst, word[:at]+word[at+size:])
		}
		at, shift = at+size, shift*shiftBy(size)
	}
	slices.Sort(dst[first:])
	return dst[:first+len(slices.Compact(dst[first:]))], true
}

// appendBetween appends the words that may be terms, of those with one of some letters between
// two texts. It is given the hash of each text, and the shift by the first.
func (f filter) appendBetween(dst []string, before string, letters []letter, after string, head, shift, tail uint64) []string {
	for i := range letters {
		if l := &letters[i]; f.mayHave(head + shift*(l.hash+l.shift*tail)) {
			dst = append(dst, before+string(l.r)+after)
		}
	}
	return dst
}
