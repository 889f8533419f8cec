package match

import "math/bits"

// maxPhraseWords is the number of bits in the automaton's state.
const maxPhraseWords = 64

// Phrase is a Shift-Or automaton over words: it is fed ranks and reports where a
// phrase ends. The zero value matches nothing.
type Phrase struct {
	words []*Set
	// Bit i is set while the last i+1 words fed match the phrase's first i+1. That
	// is the complement of the textbook state, so that zero is the starting state.
	alive uint64
}

// Reset starts matching the phrase whose i-th word is any rank in words[i]. It
// keeps the slice. A phrase of no words, or of more than 64, matches nothing.
func (p *Phrase) Reset(words []*Set) {
	if len(words) > maxPhraseWords {
		words = nil
	}
	p.words, p.alive = words, 0
}

// Step feeds one word and reports whether the phrase ends on it. Overlapping
// occurrences are all reported.
func (p *Phrase) Step(rank uint32) bool {
	if len(p.words) == 0 {
		return false
	}
	// Testing only the live prefixes, usually none, saves building a mask for
	// every rank of the vocabulary.
	var alive uint64
	if p.words[0].Has(rank) {
		alive = 1
	}
	for shifted := p.alive << 1; shifted != 0; shifted &= shifted - 1 {
		if i := bits.TrailingZeros64(shifted); p.words[i].Has(rank) {
			alive |= 1 << i
		}
	}
	whole := uint64(1) << (len(p.words) - 1)
	p.alive = alive &^ whole
	return alive&whole != 0
}

// Restart forgets the words fed so far, as at the start of a document.
func (p *Phrase) Restart() { p.alive = 0 }
