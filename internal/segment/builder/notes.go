package builder

import (
	"github.com/ctsearch/ctsearch/internal/guarded/packed"
	"github.com/ctsearch/ctsearch/internal/segment/notes"
	"github.com/ctsearch/ctsearch/store"
	"github.com/ctsearch/ctsearch/tokenize"
)

// appendNoted is appendNumbers for a piece of annotated text. A symbol with a note is a
// long entry, whatever its size.
func (s *shard) appendNoted(numbers []uint32, piece notes.Piece, document uint32) []uint32 {
	var key []byte
	piece.Lay(maxSeparator, func(symbol tokenize.Span, isWord bool, note []byte) {
		t, text := token{uint32(symbol.Start), uint32(symbol.End - symbol.Start), 0}, piece.Text[symbol.Start:symbol.End]
		if isWord {
			t.tags = wordTag
		}
		if len(note) == 0 {
			numbers = s.appendNumbers(numbers, piece.Text, []token{t}, document)
			return
		}
		key = append(append(packed.AppendInts(key[:0], int(t.tags), len(text)), text...), note...)
		id, known := s.notedIDs[string(key)]
		if !known {
			own := string(key)
			noteAt := len(own) - len(note)
			id = s.add(entry{low: uint64(len(s.long)), high: uint64(t.tags|longTag) << tagShift})
			s.long, s.notedIDs[own] = append(s.long, longToken{own[noteAt-len(text) : noteAt], notes.Note(own[noteAt:])}), id
		}
		s.entries[id].use(document)
		numbers = append(numbers, id)
	})
	return numbers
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
