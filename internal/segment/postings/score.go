package postings

import (
	"math"
	"math/bits"

	"github.com/ctsearch/ctsearch/internal/guarded/packed"
)

// The parameters of BM25. The bounds on disk depend on them.
const (
	k1 = 1.2
	b  = 0.75
)

// Weight returns the score that a term approaches as it gets ever more frequent
// in a document, given how many of all the documents hold it.
func Weight(holding, all int) float64 {
	return (k1 + 1) * math.Log(1+(float64(all-holding)+0.5)/(float64(holding)+0.5))
}

// Norm turns a document's length into BM25's length penalty.
type Norm struct{ perWord float64 }

// NewNorm returns the norm for a collection of that many words and documents.
func NewNorm(words, documents int) Norm {
	return Norm{k1 * b * float64(max(documents, 1)) / float64(max(words, 1))}
}

// Penalty returns the penalty of a document of that many words.
func (n Norm) Penalty(words int) float64 {
	// The conversion forbids a fused multiply-add, so all machines agree.
	return k1*(1-b) + float64(n.perWord*float64(words))
}

// Score returns what a term adds to a document's score.
func Score(weight, penalty float64, frequency uint32) float64 {
	return weight * float64(frequency) / (float64(frequency) + penalty)
}

// A Bound is the least penalty per occurrence among a block's postings, on a
// logarithmic scale of 16 steps to a doubling. A lower one allows a higher score.
type Bound = uint8

const (
	boundShift  = 52 - 4           // keeps four bits of a float64's fraction
	boundOffset = (1023 - 11) << 4 // puts 2^-11 at step 0
)

func boundOf(penaltyPerOccurrence float64) Bound {
	return Bound(min(max(int(math.Float64bits(penaltyPerOccurrence)>>boundShift)-boundOffset, 0), math.MaxUint8))
}

// Bound sets the bound of each of some postings.
func (n Norm) Bound(bounds []Bound, documents, frequencies []uint32, lengths *packed.Array) {
	length, bounds, frequencies := *lengths, bounds[:len(documents)], frequencies[:len(documents)]
	for i, document := range documents {
		bounds[i] = boundOf(n.Penalty(length.Get(int(document))) / float64(frequencies[i]))
	}
}

// roundingSlack keeps rounding from hiding a score that ties.
const roundingSlack = 1 + 1e-9

// WorstBound returns the highest bound at which a block may hold a posting that
// scores at least share of the term's weight, or -1 if no block can. The bounds
// were taken under the segment's norm, and scores are under the collection's.
func WorstBound(share float64, segment, collection Norm) int {
	switch {
	case share <= 0:
		return math.MaxUint8
	case share >= 1:
		return -1
	}
	return int(boundOf((1/share - 1) * max(segment.perWord/collection.perWord, 1) * roundingSlack))
}

// Sieve returns a bit for each of up to 64 postings that may score at least share of their term's weight.
func (n Norm) Sieve(documents, frequencies []uint32, lengths *packed.Array, share float64) (passed uint64) {
	all := ^uint64(0) >> (64 - len(documents))
	if share <= 0 {
		return all
	}
	// A score reaches that share where the length is at most this line in the frequency.
	slope, offset := (roundingSlack/share-1)/n.perWord, -k1*(1-b)/n.perWord/roundingSlack
	if slope <= 0 {
		return 0
	}
	// Most have too low a frequency for any length. No branch could predict either test.
	if tooLow := int64(min(-offset/slope, math.MaxUint32)); tooLow > 0 {
		for _, frequency := range frequencies[:len(documents)] {
			passed = passed>>1 | uint64(tooLow-int64(frequency))&(1<<63)
		}
		all = passed >> (64 - len(documents))
	}
	length, passed := *lengths, all
	for ; all != 0; all &= all - 1 {
		i := bits.TrailingZeros64(all)
		passed ^= math.Float64bits(slope*float64(frequencies[i])+offset-float64(length.Get(int(documents[i])))) >> 63 << (i & 63)
	}
	return passed
}
