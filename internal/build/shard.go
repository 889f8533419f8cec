package build

import (
	"encoding/binary"
	"math/bits"
	"math/rand/v2"

	"github.com/ctsearch/ctsearch/tokenize"
)

const (
	// inlineSize is the longest token that an entry holds itself. Comparing it is
	// then two machine words, and nearly every word is that short.
	inlineSize = 15
	// tokenSlack is how far past a token's start interning may read.
	tokenSlack = inlineSize + 1
	// maxSeparator is the length at which a separator is cut into several, so
	// that a wordless stretch stays cheap to decode in part.
	maxSeparator = 255

	// The last byte of entry.high holds the length, or longTag, and wordTag.
	tagShift = 56
	wordTag  = 0x10
	longTag  = 0x20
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

// shard numbers the tokens that one worker meets in one group, in order of
// first appearance, which keeps the frequent ones close together in memory.
type shard struct {
	entries []entry  // entry 0 is unused, so that 0 marks a free slot
	slots   []uint32 // open addressing, at most half full
	shift   uint
	seeds   [2]uint64
	long    []string
	longIDs map[string]uint32

	// These are filled when the segment is written.
	keys    []byte
	keyEnds []int
	symbols []uint32 // by entry, its index in the merged dictionary
	coded   []coded
	roots   []packedCode // in the segmented model
	terms   []uint32
}

// textMasks[n] keeps the first n of 16 bytes.
var textMasks = func() (masks [tokenSlack][2]uint64) {
	for n := range masks {
		masks[n] = [2]uint64{1<<(8*min(n, 8)) - 1, 1<<(8*max(n-8, 0)) - 1}
	}
	return masks
}()

func newShard() *shard {
	const initialBits = 10
	return &shard{
		entries: make([]entry, 1), slots: make([]uint32, 1<<initialBits), shift: 64 - initialBits,
		seeds: [2]uint64{rand.Uint64(), rand.Uint64()}, longIDs: make(map[string]uint32),
	}
}

// appendTokens appends the numbers of the tokens of text, whose words are given.
// text must have tokenSlack bytes of spare capacity.
func (s *shard) appendTokens(tokens []uint32, text []byte, words []tokenize.Span, document uint32) []uint32 {
	end := 0
	for i, word := range words {
		// One space between two words is implied. Words that touch therefore
		// need an empty separator.
		if implied := i > 0 && word.Start == end+1 && text[end] == ' '; !implied && word.Start > 0 {
			tokens = s.appendSeparator(tokens, text[end:word.Start], document)
		}
		tokens = append(tokens, s.intern(text[word.Start:word.End], wordTag, document))
		end = word.End
	}
	if end < len(text) {
		tokens = s.appendSeparator(tokens, text[end:], document)
	}
	return tokens
}

func (s *shard) appendSeparator(tokens []uint32, text []byte, document uint32) []uint32 {
	for ; len(text) > maxSeparator; text = text[maxSeparator:] {
		tokens = append(tokens, s.intern(text[:maxSeparator], 0, document))
	}
	return append(tokens, s.intern(text, 0, document))
}

func (s *shard) home(low, high uint64) int {
	upper, lower := bits.Mul64(low^s.seeds[0], high^s.seeds[1])
	return int((upper ^ lower) * 0x9e3779b97f4a7c15 >> (s.shift & 63))
}

// intern counts one occurrence of a token, and returns its number.
func (s *shard) intern(token []byte, tags uint64, document uint32) (id uint32) {
	if len(token) > inlineSize {
		id = s.internLong(token, tags)
	} else {
		padded, mask := (*[tokenSlack]byte)(token[:tokenSlack]), &textMasks[len(token)]
		low := binary.LittleEndian.Uint64(padded[:]) & mask[0]
		high := binary.LittleEndian.Uint64(padded[8:])&mask[1] | (tags|uint64(len(token)))<<tagShift
		for slot := s.home(low, high); ; slot = (slot + 1) & (len(s.slots) - 1) {
			id = s.slots[slot]
			if e := &s.entries[id]; id != 0 && (e.low^low)|(e.high^high) == 0 {
				break
			}
			if id == 0 {
				id = s.insert(slot, low, high)
				break
			}
		}
	}
	e := &s.entries[id]
	var fresh uint32
	if e.lastDocument != document {
		fresh = 1
	}
	e.count, e.documents, e.lastDocument = e.count+1, e.documents+fresh, document
	return id
}

func (s *shard) insert(slot int, low, high uint64) uint32 {
	id := uint32(len(s.entries))
	s.entries, s.slots[slot] = append(s.entries, entry{low: low, high: high}), id
	if 2*len(s.entries) > len(s.slots) {
		s.grow()
	}
	return id
}

func (s *shard) grow() {
	s.slots, s.shift = make([]uint32, 4*len(s.slots)), s.shift-2
	for id := 1; id < len(s.entries); id++ {
		if e := &s.entries[id]; e.high>>tagShift&longTag == 0 {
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
		id = uint32(len(s.entries))
		s.entries = append(s.entries, entry{low: uint64(len(s.long)), high: (tags | longTag) << tagShift})
		s.long, s.longIDs[text] = append(s.long, text), id
	}
	return id
}

// appendText appends the text of an entry.
func (s *shard) appendText(dst []byte, id uint32) []byte {
	e := &s.entries[id]
	if e.high>>tagShift&longTag != 0 {
		return append(dst, s.long[e.low]...)
	}
	end := len(dst) + int(e.high>>tagShift&inlineSize)
	return binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(dst, e.low), e.high)[:end]
}
