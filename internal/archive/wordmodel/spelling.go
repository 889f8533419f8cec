package wordmodel

import (
	"context"
	"slices"

	"github.com/ctsearch/ctsearch/internal/guarded/packed"
)

// The symbols that spell the vocabulary. Bytes stand for themselves. An entry is
// how much of the key before it is dropped, the bytes added, and one symbol that
// ends it with its kind and band.
const (
	firstEnding  = 256
	firstDrop    = firstEnding + kinds*bands
	dropAll      = firstDrop + 63
	endOfEntries = dropAll + 1
)

func evenWeights(symbols int) []uint32 { return slices.Repeat([]uint32{1}, symbols) }

// speller codes the entries of a vocabulary in the order of their keys.
type speller struct {
	*model
	previous entry
	key      []byte
}

// asNumber returns up to four bytes as one number.
func asNumber(text []byte) (number int32) {
	for _, b := range text {
		number = number<<8 | int32(b)
	}
	return number
}

// tail returns the last bytes of the key so far.
func (s *speller) tail(count int) int32 { return asNumber(s.key[max(len(s.key)-count, 0):]) }

// codeDrop codes the start of an entry, and cuts the key down to what stays.
func (s *speller) codeDrop(symbol int32) int32 {
	size, ending := int32(len(s.key)), int32(s.previous.kind)*bands+int32(s.previous.band)
	symbol = s.code(symbol, &[contexts]uint32{
		hash(0, size, ending), hash(0, s.tail(2)), hash(0, s.tail(4), ending),
	}, guess{})
	kept := 0
	if symbol >= firstDrop && symbol < dropAll {
		kept = max(len(s.key)-int(symbol-firstDrop), 0)
	}
	s.key = s.key[:kept]
	return symbol
}

// codeNext codes a byte of the key, which it adds, or the ending.
func (s *speller) codeNext(symbol int32, added int) int32 {
	// What was dropped says much: after -ado comes -ados, and after -aba, -aban.
	dropped := s.previous.key[len(s.key)-added:]
	replaced, place := asNumber(dropped[:min(len(dropped), 4)]), int32(min(added, 3))
	symbol = s.code(symbol, &[contexts]uint32{
		hash(1, replaced, place, s.tail(max(int(place), 1))), hash(1, s.tail(2), min(place, 1)), hash(1, s.tail(4), min(place, 1)),
	}, guess{})
	if symbol < firstEnding {
		s.key = append(s.key, byte(symbol))
	}
	return symbol
}

func (s *speller) encode(ctx context.Context, entries []entry) error {
	for _, e := range entries {
		shared := packed.SharedPrefix(e.key, s.key)
		s.codeDrop(int32(min(firstDrop+len(s.key)-shared, dropAll)))
		added := e.key[len(s.key):]
		for i, b := range added {
			s.codeNext(int32(b), i)
			if err := s.check(ctx); err != nil {
				return err
			}
		}
		s.codeNext(firstEnding+int32(e.kind)*bands+int32(e.band), len(added))
		s.previous = e
	}
	s.codeDrop(endOfEntries)
	return nil
}

// decode reads the vocabulary of a text of that size, which has each entry in it.
func (s *speller) decode(ctx context.Context, size int) (entries []entry, _ error) {
	for s.codeDrop(0) != endOfEntries {
		var symbol int32
		for added := 0; symbol < firstEnding && len(s.key) <= size; added++ {
			symbol = s.codeNext(0, added)
			if err := s.check(ctx); err != nil {
				return nil, err
			}
		}
		e := entry{slices.Clone(s.key), uint8((symbol - firstEnding) / bands), uint8((symbol - firstEnding) % bands)}
		if size -= len(e.key); size < 0 || symbol >= firstDrop || !e.sound() || len(entries) > 0 && byKey(&s.previous, &e) >= 0 {
			return nil, ErrInvalid
		}
		entries, s.previous = append(entries, e), e
	}
	if len(entries) < 2 {
		return nil, ErrInvalid
	}
	return entries, nil
}
