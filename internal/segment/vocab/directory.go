package vocab

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/segment/postings"
)

// directory spares a search most of the pages that it would decode. Every segment is asked
// for every word, and lacks most of them. It is made from all the terms, whatever has been
// asked, once looking them up has cost as much as that. It takes about 8 bytes a term.
type directory struct {
	filter
	// likely has the terms that are frequent, or so short that other languages have them too.
	likely []likelyTerm
	slots  []uint32 // one more than a place in likely, near the place that its hash names
	// follows has the letters that some term has after each byte, or at 0 starts with.
	follows [256][]letter
}

type likelyTerm struct {
	key                       shortText
	at                        int
	ordinal, documents, count uint32
	windows                   int32
}

// shortText is a key of up to 15 bytes, and its length.
type shortText [2]uint64

func shorten[Text string | []byte](key Text) shortText {
	var padded [16]byte
	padded[15] = byte(copy(padded[:15], key))
	return shortText{binary.LittleEndian.Uint64(padded[:]), binary.LittleEndian.Uint64(padded[8:])}
}

const (
	longestLikely = 15
	// A term is likely if it has at most likelyLength bytes, or at least likelyCount occurrences.
	likelyLength, likelyCount = 4, 64
	termsPerFilterWord        = 4
	// termsPerLookUp are read in the time of looking one up.
	termsPerLookUp = 8
)

// A key's hash is a polynomial of its bytes, so that it follows from those of its parts. All
// but its lowest bits are as good as random.
const hashBase = 0x9e3779b97f4a7c15

func hashOf[Text string | []byte](text Text) (hash uint64) {
	for i := len(text) - 1; i >= 0; i-- {
		hash = (hash + uint64(text[i])) * hashBase
	}
	return hash
}

// placeOf picks one of count places by a hash.
func placeOf(hash uint64, count int) int { return int(hash >> 32 * uint64(count) >> 32) }

// filter has three bits set in one of its words for each term.
type filter []uint64

func filterBits(hash uint64) uint64 { return 1<<(hash>>14&63) | 1<<(hash>>20&63) | 1<<(hash>>26&63) }

// mayHave is true for the hash of every term, and for about one in 150 others.
func (f filter) mayHave(hash uint64) bool { return filterBits(hash)&^f[placeOf(hash, len(f))] == 0 }

// slotOf returns the slot that has a key, or else the free one that would.
func (d *directory) slotOf(key shortText, hash uint64) *uint32 {
	for at := placeOf(hash, len(d.slots)); ; at = (at + 1) & (len(d.slots) - 1) {
		if slot := &d.slots[at]; *slot == 0 || d.likely[*slot-1].key == key {
			return slot
		}
	}
}

// directoryFor returns the directory, or nil while it is not worth making. The caller is
// about to look up that many terms.
func (v *Vocabulary) directoryFor(lookUps int) *directory {
	if d := v.directory.Load(); d != nil || v.directoryClaimed.Load() {
		return d
	}
	const leastLookUps = 1000 // a command that asks one query never makes it
	if int(v.lookUps.Add(int64(lookUps))) > leastLookUps+v.terms/termsPerLookUp && !v.directoryClaimed.Swap(true) {
		// After damage there is none, and only the terms affected fail.
		_ = guard.Run("", func() { v.directory.Store(newDirectory(v)) })
	}
	return v.directory.Load()
}

func newDirectory(v *Vocabulary) *directory {
	d := &directory{filter: make(filter, v.terms/termsPerFilterWord+1)}
	var c Cursor
	var hashes []uint64 // beside likely
	alphabet := alphabet{wide: make(map[[2]rune]bool)}
	for c.Reset(v); c.Next(); {
		key := c.Key()
		hash := hashOf(key)
		d.filter[placeOf(hash, len(d.filter))] |= filterBits(hash)
		alphabet.add(d, key)
		if list := c.List(); (len(key) <= likelyLength || list.Count >= likelyCount) && len(key) <= longestLikely && max(list.Count, list.Windows) <= math.MaxInt32 {
			d.likely = append(d.likely, likelyTerm{shorten(key), list.At, uint32(c.entry), uint32(list.Documents), uint32(list.Count), int32(list.Windows)})
			hashes = append(hashes, hash)
		}
	}
	d.likely, d.slots = slices.Clone(d.likely), make([]uint32, 2<<bits.Len(uint(len(d.likely))))
	for i, hash := range hashes {
		*d.slotOf(d.likely[i].key, hash) = uint32(i + 1)
	}
	return d
}

// LookUp returns the term with that key, if there is one. It may move the cursor anywhere.
func (c *Cursor) LookUp(key string) (ordinal int, list postings.List, found bool) {
	if d := c.vocabulary.directoryFor(1); d != nil {
		hash := hashOf(key)
		if !d.mayHave(hash) {
			return 0, list, false
		}
		if slot := *d.slotOf(shorten(key), hash); slot != 0 && len(key) <= longestLikely {
			t := &d.likely[slot-1]
			return int(t.ordinal), postings.List{Shape: postings.Shape{Documents: int(t.documents), Count: int(t.count), Windows: int(t.windows)}, At: t.at}, true
		}
	}
	if c.sought = append(c.sought[:0], key...); !c.Find(c.sought) {
		return 0, list, false
	}
	return c.entry, c.List(), true
}
