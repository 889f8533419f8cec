package builder

import (
	"encoding/binary"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/ctsearch/ctsearch/internal/base/bigslice"
	"github.com/ctsearch/ctsearch/internal/segment/notes"
)

const (
	// inlineSize is the longest token that an entry holds itself. Comparing it is
	// then two machine words, and nearly every word is that short.
	inlineSize = 15
	// tokenSlack is how far past a token's start interning may read.
	tokenSlack = inlineSize + 1

	// The last byte of entry.high holds the length, or longTag, and wordTag.
	tagShift = 56
	wordTag  = 0x20
	longTag  = 0x40
)

// entry is one distinct token of a shard.
type entry struct {
	low, high uint64 // the text and its tags; for a long one, low indexes shard.long
	count     uint32
	// documents counts the changes of lastDocument, so it is never below the
	// number of documents with the token.
	documents, lastDocument uint32
}

func (e *entry) isWord() bool { return e.high>>tagShift&wordTag != 0 }

func (e *entry) isLong() bool { return e.high>>tagShift&longTag != 0 }

// use counts an occurrence.
func (e *entry) use(document uint32) {
	var fresh uint32
	if e.lastDocument != document {
		fresh = 1
	}
	e.count, e.documents, e.lastDocument = e.count+1, e.documents+fresh, document
}

type longToken struct {
	text string
	note notes.Note
}

// shard numbers the tokens that one worker meets in one group, in order of
// first appearance, which keeps the frequent ones close together in memory.
type shard struct {
	entries []entry  // entry 0 equals no token, so that 0 can mark a free slot
	slots   []uint32 // open addressing, at most half full
	shift   uint
	seeds   [2]uint64
	long    []longToken
	longIDs map[string]uint32
	noted   notedTable
	slab    []uint32 // where tokens that stay in memory go next

	// These are filled when the segment is written. By then entries and keys are
	// in the vocabulary's order, and numbers tells what each entry's number was.
	numbers []uint32
	keys    []byte
	keyEnds []int
	symbols []uint32 // by number, its index in the merged dictionary
	coded   []coded
	roots   []packedCode // in the segmented model
	terms   []uint32
	// In the joined model, joins has what each token is to the joiner. Joined words
	// are numbered after the tokens.
	joins []joinRole
}

// textMasks[n] keeps the first n of 16 bytes.
var textMasks = func() (masks [tokenSlack][2]uint64) {
	for n := range masks {
		masks[n] = [2]uint64{1<<(8*min(n, 8)) - 1, 1<<(8*max(n-8, 0)) - 1}
	}
	return masks
}()

func newShard() *shard {
	const initialBits = 11
	return &shard{
		entries: []entry{{high: longTag << tagShift}}, slots: make([]uint32, 1<<initialBits), shift: 64 - initialBits,
		seeds: [2]uint64{rand.Uint64(), rand.Uint64()}, longIDs: make(map[string]uint32),
	}
}

func (s *shard) home(low, high uint64) int {
	upper, lower := bits.Mul64(low^s.seeds[0], high^s.seeds[1])
	return int((upper ^ lower) * 0x9e3779b97f4a7c15 >> (s.shift & 63))
}

// lookupRun is how many tokens are looked up together.
const lookupRun = 256

// appendNumbers counts the tokens, which lie in text, and appends their numbers.
// text must have tokenSlack bytes of spare capacity.
//
// A lookup is two loads that often miss the cache. Making the first for a whole
// run, without a branch, lets the processor wait for many of them at once.
func (s *shard) appendNumbers(numbers []uint32, text []byte, tokens []token, document uint32) []uint32 {
	var keys [lookupRun][2]uint64
	text = text[:len(text)+tokenSlack]
	for run := range slices.Chunk(tokens, lookupRun) {
		numbers = slices.Grow(numbers, len(run))[:len(numbers)+len(run)]
		ids, slots := numbers[len(numbers)-len(run):], s.slots
		for i, t := range run {
			// A long token gets a length that no entry has.
			size := min(t.size, inlineSize+1)
			padded, mask := (*[tokenSlack]byte)(text[t.start:t.start+tokenSlack]), &textMasks[size%tokenSlack]
			low := binary.LittleEndian.Uint64(padded[:]) & mask[0]
			high := binary.LittleEndian.Uint64(padded[8:])&mask[1] | uint64(t.tags|size)<<tagShift
			keys[i%lookupRun], ids[i] = [2]uint64{low, high}, slots[s.home(low, high)]
		}
		for i, id := range ids {
			key, e := &keys[i%lookupRun], &s.entries[id]
			if (e.low^key[0])|(e.high^key[1]) != 0 {
				if t := run[i]; t.size > inlineSize {
					ids[i] = s.internLong(text[t.start:][:t.size], uint64(t.tags))
				} else {
					ids[i] = s.intern(key[0], key[1])
				}
				e = &s.entries[ids[i]]
			}
			e.use(document)
		}
	}
	return numbers
}

// intern returns the number of a short token, and gives it one if it is new.
func (s *shard) intern(low, high uint64) uint32 {
	for slot := s.home(low, high); ; slot = (slot + 1) & (len(s.slots) - 1) {
		id := s.slots[slot]
		if id == 0 {
			return s.insert(slot, low, high)
		}
		if e := &s.entries[id]; e.low == low && e.high == high {
			return id
		}
	}
}

func (s *shard) add(e entry) uint32 {
	if count := len(s.entries); count == cap(s.entries) {
		s.entries = append(bigslice.Make[entry](2 * count)[:0], s.entries...)
	}
	s.entries = append(s.entries, e)
	return uint32(len(s.entries) - 1)
}

func (s *shard) insert(slot int, low, high uint64) uint32 {
	id := s.add(entry{low: low, high: high})
	s.slots[slot] = id
	if 2*len(s.entries) > len(s.slots) {
		s.grow()
	}
	return id
}

func (s *shard) grow() {
	s.slots, s.shift = bigslice.Make[uint32](4*len(s.slots)), s.shift-2
	for id := 1; id < len(s.entries); id++ {
		if e := &s.entries[id]; !e.isLong() {
			slot := s.home(e.low, e.high)
			for s.slots[slot] != 0 {
				slot = (slot + 1) & (len(s.slots) - 1)
			}
			s.slots[slot] = uint32(id)
		}
	}
}

func (s *shard) internLong(token []byte, tags uint64) uint32 {
	id, known := s.longIDs[string(token)]
	if !known {
		text := string(token)
		id = s.add(entry{low: uint64(len(s.long)), high: (tags | longTag) << tagShift})
		s.long, s.longIDs[text] = append(s.long, longToken{text: text}), id
	}
	return id
}

// keep returns a copy of some tokens' numbers.
func (s *shard) keep(numbers []uint32) []uint32 {
	const slabSize = 1 << 20
	if len(numbers) > cap(s.slab)-len(s.slab) {
		s.slab = bigslice.Make[uint32](max(len(numbers), min(8*cap(s.slab), slabSize)))[:0]
	}
	s.slab = append(s.slab, numbers...)
	return s.slab[len(s.slab)-len(numbers):]
}

// appendText appends the text of an entry.
func (s *shard) appendText(dst []byte, id uint32) []byte {
	e := &s.entries[id]
	if e.isLong() {
		return append(dst, s.long[e.low].text...)
	}
	end := len(dst) + int(e.high>>tagShift&inlineSize)
	return binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(dst, e.low), e.high)[:end]
}
