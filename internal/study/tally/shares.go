package tally

import (
	"math/bits"
	"slices"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/search/eval"
)

// A bucket lists occurrences of runs, in the order of the text. Each is the numbers of
// its spellings, and then how many times it came, with newDocument added if it is the
// bucket's first in its document.
type bucket []uint32

const newDocument = 1 << 31

// shareQuestion asks for the runs of one share, dealt into buckets. The words of a run
// decide both, so it has the same bucket in every segment.
type shareQuestion struct {
	Unit      Unit
	Numbering numbering
	Size      int
	// Wanted, unless it is nil, has the words of which a run needs one.
	Wanted                 bitset.Set
	Share, Shares, Buckets int
	// PerWord is the runs to expect in a bucket for each word of the text. The search
	// has been charged for those.
	PerWord float64
}

type share struct {
	Buckets []bucket
	// Extra is the bytes that they take beyond those expected.
	Extra int
}

func (q shareQuestion) Answer(s *eval.Searcher) *share {
	width := q.Size + 1
	found, room := &share{Buckets: make([]bucket, q.Buckets)}, width*int(q.PerWord*float64(s.Segment().Words))
	memory, lastDocuments := make([]uint32, room*q.Buckets), make([]int, q.Buckets)
	for i := range found.Buckets {
		found.Buckets[i], lastDocuments[i] = memory[i*room:i*room:(i+1)*room], -1
	}
	var places []place
	q.Numbering.eachStretch(s, q.Unit.In(s), q.Size, func(document int, words, spellings []uint32) {
		places = q.choose(places, words)
		for _, p := range places {
			if !q.admits(words[p.start:][:q.Size]) {
				continue
			}
			b, written, times := found.Buckets[p.bucket], spellings[p.start:][:q.Size], uint32(1)
			end := len(b)
			if lastDocuments[p.bucket] != document {
				lastDocuments[p.bucket], times = document, newDocument+1
			} else if slices.Equal(b[end-width:end-1], written) {
				b[end-1]++ // so that a text which repeats itself does not flood a bucket
				continue
			}
			if before := cap(b); end+width > before {
				b = slices.Grow(b, width)
				extra := 4 * (cap(b) - before)
				if before == room {
					extra = 4 * cap(b) // its first room stays a part of memory
				}
				s.Charge(extra)
				found.Extra += extra
			}
			b = b[:end+width]
			for i, spelling := range written {
				b[end+i] = spelling
			}
			b[end+q.Size], found.Buckets[p.bucket] = times, b
		}
	})
	return found
}

type place struct{ start, bucket uint32 }

// choose returns the runs of some words that are in the share. It has no branch on
// that, which could not be predicted.
func (q *shareQuestion) choose(room []place, words []uint32) []place {
	places, found := slices.Grow(room[:0], len(words))[:len(words)], 0
	all, first, buckets := uint64(q.Shares*q.Buckets), uint64(q.Share*q.Buckets), uint64(q.Buckets)
	lasts := words[q.Size-1:]
	firsts, middles := words[:len(lasts)], words[q.Size/2:][:len(lasts)]
	for i, last := range lasts {
		hash := uint64(firsts[i])*0x9e3779b97f4a7c15 + uint64(middles[i])*0xc2b2ae3d27d4eb4f + uint64(last)*0x165667b19e3779f9
		cell, _ := bits.Mul64(hash, all)
		_, inShare := bits.Sub64(cell-first, buckets, 0)
		places[found] = place{uint32(i), uint32(cell - first)}
		found += int(inShare)
	}
	return places[:found]
}

func (q *shareQuestion) admits(words []uint32) bool {
	wanted := q.Wanted == nil
	for _, word := range words {
		if word == stopword {
			return false
		}
		wanted = wanted || q.Wanted.Has(int(word))
	}
	return wanted
}

// eachStretch visits the words of the live documents, and beside them their spellings.
// Stretches overlap, so that each run of that size is whole in exactly one. Like a
// phrase, a run crosses any separator, and never the end of a document or of a stretch.
func (n numbering) eachStretch(s *eval.Searcher, forms *Forms, size int, visit func(document int, words, spellings []uint32)) {
	var words, spellings []uint32
	held := 0
	allText(s, forms, func(document int, piece []uint32) {
		if len(piece) == 0 {
			held = 0
		}
		if room := held + len(piece); room > len(words) {
			words, spellings = append(words, make([]uint32, room)...), append(spellings, make([]uint32, room)...)
		}
		if held = n.keepWords(words, spellings, held, piece); held >= size {
			visit(document, words[:held], spellings[:held])
			copy(spellings, spellings[held-size+1:held])
			held = copy(words, words[held-size+1:held])
		}
	})
}

// keepWords writes a piece's words from that place on, and returns where they end.
// It looks them all up first, so that those missing from the cache come together.
func (n numbering) keepWords(words, spellings []uint32, at int, piece []uint32) int {
	allWords, allSpellings := words[at:][:len(piece)], spellings[at:][:len(piece)]
	for i, symbol := range piece {
		numbers := n.Symbols[symbol]
		allWords[i], allSpellings[i] = numbers.Word, numbers.Spelling
	}
	for i, word := range allWords {
		words[at], spellings[at] = word, allSpellings[i]
		at += int((separator - uint64(word)) >> 63)
	}
	return at
}

func init() { eval.Register(shareQuestion{}) }
