package builder

import (
	"encoding/binary"
	"hash/maphash"
	"slices"

	"github.com/ctsearch/ctsearch/internal/base/bigslice"
	"github.com/ctsearch/ctsearch/internal/segment/notes"
	"github.com/ctsearch/ctsearch/store"
	"github.com/ctsearch/ctsearch/tokenize"
)

// notedTable finds the entries of a shard that have a note. Each is a long one, whatever its size.
// It has no pointers for the collector to follow, so their texts are in shard.long only after settleNoted.
type notedTable struct {
	slots []notedSlot // open addressing, at most half full
	keys  []byte
	count int
	seed  maphash.Seed

	// Symbols wait to be looked up together, as in appendNumbers.
	waiting     []notedSymbol
	waitingKeys []byte
	fetched     uint32 // keeps the compiler from dropping the loads that fill the cache
}

// A key is the size of a symbol's text and that of its note in four bytes each, its tags, and those two.
const keyHeader = 9

type notedSlot struct {
	key      int // where it starts
	hash, id uint32
}

type notedSymbol struct{ place, keyEnd int }

// appendNoted is appendNumbers for a piece of annotated text.
func (s *shard) appendNoted(numbers []uint32, piece notes.Piece, document uint32) []uint32 {
	n := &s.noted
	if n.slots == nil {
		n.slots, n.seed = make([]notedSlot, 1<<10), maphash.MakeSeed()
	}
	piece.Lay(maxSeparator, func(symbol tokenize.Span, isWord bool, note []byte) {
		t := token{uint32(symbol.Start), uint32(symbol.End - symbol.Start), 0}
		if isWord {
			t.tags = wordTag
		}
		if len(note) == 0 {
			numbers = s.appendNumbers(numbers, piece.Text, []token{t}, document)
			return
		}
		keys := append(binary.LittleEndian.AppendUint64(n.waitingKeys, uint64(t.size)|uint64(len(note))<<32), byte(t.tags))
		keys = append(append(keys, piece.Text[symbol.Start:symbol.End]...), note...)
		n.waiting = append(n.waiting, notedSymbol{len(numbers), len(keys)})
		if n.waitingKeys, numbers = keys, append(numbers, 0); len(n.waiting) == lookupRun {
			s.numberNoted(numbers, document)
		}
	})
	s.numberNoted(numbers, document)
	return numbers
}

// numberNoted counts the symbols that wait, and fills their places.
func (s *shard) numberNoted(numbers []uint32, document uint32) {
	n, start := &s.noted, 0
	var fetched uint32
	var hashes [lookupRun]uint32
	var homes [lookupRun]notedSlot
	for i, w := range n.waiting {
		hashes[i], start = uint32(maphash.Bytes(n.seed, n.waitingKeys[start:w.keyEnd])), w.keyEnd
	}
	for i, hash := range hashes[:len(n.waiting)] {
		homes[i] = *n.slot(hash)
	}
	for _, home := range homes[:min(len(n.waiting), len(n.keys))] {
		fetched += uint32(n.keys[home.key]) + s.entries[home.id].count
	}
	start = 0
	for i, w := range n.waiting {
		id := s.internNoted(n.waitingKeys[start:w.keyEnd], hashes[i])
		s.entries[id].use(document)
		numbers[w.place], start = id, w.keyEnd
	}
	n.waiting, n.waitingKeys, n.fetched = n.waiting[:0], n.waitingKeys[:0], fetched
}

func (n *notedTable) slot(at uint32) *notedSlot { return &n.slots[int(at)&(len(n.slots)-1)] }

func (s *shard) internNoted(key []byte, hash uint32) uint32 {
	n := &s.noted
	for at := hash; n.slot(at).id != 0; at++ {
		if slot := n.slot(at); slot.hash == hash && string(n.keys[slot.key:min(slot.key+len(key), len(n.keys))]) == string(key) {
			return slot.id
		}
	}
	if n.count++; 2*n.count > len(n.slots) {
		old := n.slots
		n.slots = bigslice.Make[notedSlot](2 * len(old))
		for _, slot := range old {
			if slot.id != 0 {
				n.place(slot)
			}
		}
	}
	id := s.add(entry{high: uint64(key[keyHeader-1]|longTag) << tagShift})
	n.place(notedSlot{len(n.keys), hash, id})
	n.keys = append(n.keys, key...)
	return id
}

func (n *notedTable) place(slot notedSlot) {
	at := slot.hash
	for n.slot(at).id != 0 {
		at++
	}
	*n.slot(at) = slot
}

// settleNoted gives the entries their texts and notes once no more will come, and reports whether there are any.
func (s *shard) settleNoted() bool {
	n, all := s.noted, string(s.noted.keys)
	s.noted, s.long = notedTable{}, slices.Grow(s.long, n.count)
	for _, slot := range n.slots {
		if slot.id != 0 {
			sizes, rest := binary.LittleEndian.Uint64(n.keys[slot.key:]), all[slot.key+keyHeader:]
			s.entries[slot.id].low = uint64(len(s.long))
			s.long = append(s.long, longToken{rest[:uint32(sizes)], notes.Note(rest[uint32(sizes):][:sizes>>32])})
		}
	}
	return n.count > 0
}

func (d *dictionary) note(it item) notes.Note {
	if e := d.entry(it); e.isLong() {
		return d.shards[it.shard].long[e.low].note
	}
	return ""
}

// noteSections encodes the notes of the symbols, or returns nil if none has one.
func (j *job) noteSections() []store.Content {
	if !j.annotated {
		return nil
	}
	all, counts := make([]notes.Note, len(j.dictionary.items)), make([]uint32, len(j.dictionary.items))
	for i, it := range j.dictionary.items {
		all[j.symbols.ranks[i]], counts[j.symbols.ranks[i]] = j.dictionary.note(it), uint32(j.dictionary.counts[i])
	}
	lemmatized, heads := make([]uint32, len(j.records)), make([]*notes.HeadList, len(j.records))
	for i, record := range j.records {
		if heads[i] = record.Heads; record.Lemmatized {
			lemmatized[i] = 1
		}
	}
	return append(append(notes.Sections(all, lemmatized), notes.CountSection(counts)), notes.HeadSections(heads)...)
}
