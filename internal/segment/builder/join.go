package builder

import (
	"bytes"
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/ctsearch/ctsearch/internal/segment/vocab"
	"github.com/ctsearch/ctsearch/wordcodec"
)

// The joined model makes one symbol of a word and the separator between it and another
// word, where that saves room. One pass over the tokens counts such pairs. Both of a
// separator's neighbours may want it, so a second pass counts which of them gets it.

const (
	// spellingCost is the bytes that a pair must save in the text, to pay for its spelling. Each
	// also takes time whenever all are spelled out, so in a large text it must save one more for
	// each textPerCost bytes.
	spellingCost, textPerCost = 4, 40 << 20
	// mostJoinedWords bounds the memory for counting.
	mostJoinedWords = 1 << 17
)

// joinRole is a word's row of pairs from firstRow on, or a separator's gap, or else none.
type joinRole uint32

const (
	otherWord = joinRole(vocab.Space)
	firstRow  = otherWord + 1
)

// The sides of a word that a gap can be on.
const (
	gapAfter = iota
	gapBefore
)

// pairRow has a number for a word with each gap on each side.
type pairRow [2][vocab.Space + 1]uint32

// The number of a chosen pair has what it saves for each use above this bit, so that the
// greater wins, and below it the pair's place among those chosen.
const savingShift = 24

// pair is a word with a gap.
type pair struct {
	word, separator int // in the dictionary
	sides           vocab.Sides
	uses            uint64
}

type joiner struct {
	dictionary  *dictionary
	leastSaving int
	roles       []joinRole // by item
	separators  []int      // the item of each gap
	rows        []pairRow  // by role; the one of otherWord stays empty once pairs are chosen
	pairs       []pair

	met    []joinRole
	sites  []uint32
	offers [][2]uint32 // beside sites
	joined []uint32
}

// chooseJoins adds the joined words to a dictionary. It returns nil if there are none.
func chooseJoins(ctx context.Context, text *contents, d *dictionary, kind wordcodec.Kind) (*joiner, error) {
	j := &joiner{dictionary: d, leastSaving: spellingCost + text.size/textPerCost, roles: make([]joinRole, len(d.items))}
	j.assignRoles()
	plain, err := rank(kind, d.counts)
	if err != nil {
		return nil, err
	}
	pass := func(visit func(*shard, []uint32)) error {
		return text.eachPiece(func(_ int, p *piece, tokens []uint32) error {
			visit(p.batch.shard, tokens)
			return ctx.Err()
		})
	}
	if err := pass(j.countPairs); err != nil {
		return nil, err
	}
	if j.choosePairs(plain); len(j.pairs) == 0 {
		return nil, nil
	}
	err = pass(func(s *shard, tokens []uint32) {
		j.eachJoin(s, tokens, func(_, _, pair int) { j.pairs[pair].uses++ })
	})
	j.addToDictionary()
	return j, err
}

// assignRoles makes gaps of the commonest separators that can be, and gives rows to words.
func (j *joiner) assignRoles() {
	d := j.dictionary
	var room [vocab.MaxGapSize + 2*tokenSlack]byte
	for i := d.words; i < len(d.items); i++ {
		if text := d.appendText(room[:0], d.items[i]); len(text) <= vocab.MaxGapSize && !bytes.ContainsAny(text, "\n\r") {
			j.separators = append(j.separators, i)
		}
	}
	slices.SortStableFunc(j.separators, func(a, b int) int { return cmp.Compare(d.counts[b], d.counts[a]) })
	j.separators = j.separators[:min(len(j.separators), vocab.MaxGaps)]
	for gap, i := range j.separators {
		j.roles[i] = joinRole(gap + 1)
	}
	least := uint64(j.leastSaving)
	if d.words > mostJoinedWords {
		least = max(least, slices.Sorted(slices.Values(d.counts[:d.words]))[d.words-mostJoinedWords]+1)
	}
	next := firstRow
	for i, count := range d.counts[:d.words] {
		if j.roles[i] = otherWord; count >= least {
			j.roles[i], next = next, next+1
		}
	}
	j.rows = make([]pairRow, next)
	for _, s := range d.shards {
		s.joins = byEntry(s, j.roles)
	}
}

// findSites returns the roles of some tokens, and the places of the gaps between two words.
// Both are valid until the next call. Where the commas fall cannot be predicted, so it writes
// a place for every token, and keeps those that are real.
func (j *joiner) findSites(s *shard, tokens []uint32) (roles []joinRole, sites []uint32) {
	roles, sites = slices.Grow(j.met[:0], len(tokens))[:len(tokens)], slices.Grow(j.sites[:0], len(tokens))[:len(tokens)]
	byToken := s.joins
	for i, token := range tokens { // apart, so that the processor waits for many at once
		roles[i] = byToken[token]
	}
	var left, gap joinRole
	count := 0
	for i, right := range roles {
		sites[count] = uint32(i - 1)
		// Each difference has its top bit set exactly when that test passes.
		count += int((uint64(gap-1) - uint64(vocab.MaxGaps)) & (uint64(otherWord-1) - uint64(min(left, right))) >> 63)
		left, gap = gap, right
	}
	j.met, j.sites = roles, sites
	return roles, sites[:count]
}

func (j *joiner) countPairs(s *shard, tokens []uint32) {
	roles, sites := j.findSites(s, tokens)
	for _, at := range sites {
		j.rows[roles[at-1]][gapAfter][roles[at]]++
		j.rows[roles[at+1]][gapBefore][roles[at]]++
	}
}

// choosePairs turns the counts in the rows into the numbers of the pairs that save room.
func (j *joiner) choosePairs(plain *ranking) {
	j.rows[otherWord] = pairRow{}
	for word, role := range j.roles[:j.dictionary.words] {
		for gap, separator := range j.separators {
			for side, sides := range [...]vocab.Sides{
				gapAfter: vocab.SidesOf(vocab.Space, vocab.Gap(gap+1)), gapBefore: vocab.SidesOf(vocab.Gap(gap+1), vocab.Space),
			} {
				cell := &j.rows[role][side][gap+1]
				count := int(*cell)
				if *cell = 0; count < j.leastSaving/2 {
					continue
				}
				if saving := count*int(plain.lengths[word]+plain.lengths[separator]) - plain.cost(count); saving >= j.leastSaving {
					*cell = uint32(min(1+32*saving/count, math.MaxUint8)<<savingShift | len(j.pairs))
					j.pairs = append(j.pairs, pair{word: word, separator: separator, sides: sides})
				}
			}
		}
	}
}

// cost returns the bytes that one more symbol with that count adds to the text. A short
// code is taken from the rarest symbol that has one, and so on down.
func (r *ranking) cost(count int) int {
	least, displaced := math.MaxInt, 0
	for length := len(r.least); length > 0; length-- {
		if least = min(least, length*count+displaced); length > 1 {
			displaced += int(r.least[length-2])
		}
	}
	return least
}

// eachJoin passes to visit the places of a word and of the separator that it takes.
func (j *joiner) eachJoin(s *shard, tokens []uint32, visit func(word, separator, pair int)) {
	roles, sites := j.findSites(s, tokens)
	j.offers = slices.Grow(j.offers[:0], len(sites))[:len(sites)]
	for i, at := range sites { // apart, so that the processor waits for many rows at once
		j.offers[i] = [2]uint32{j.rows[roles[at-1]][gapAfter][roles[at]], j.rows[roles[at+1]][gapBefore][roles[at]]}
	}
	taken := -1 // the word that has the separator before it
	for i, offer := range j.offers {
		at, after, before := int(sites[i]), offer[gapAfter], offer[gapBefore]
		if after != 0 && taken != at-1 && after>>savingShift >= before>>savingShift {
			visit(at-1, at, int(after%(1<<savingShift)))
		} else if before != 0 {
			taken = at + 1
			visit(at+1, at, int(before%(1<<savingShift)))
		}
	}
}

// addToDictionary puts each pair that is used after the plain spelling of its word.
func (j *joiner) addToDictionary() {
	d, size := j.dictionary, len(j.dictionary.items)+len(j.pairs)
	for _, p := range j.pairs {
		d.counts[p.word], d.counts[p.separator] = d.counts[p.word]-p.uses, d.counts[p.separator]-p.uses
	}
	for _, i := range j.separators {
		d.gaps = append(d.gaps, string(d.appendText(nil, d.items[i])))
	}
	items, counts, sides := make([]item, 0, size), make([]uint64, 0, size), make([]vocab.Sides, 0, size)
	moved, symbols, next := make([]uint32, len(d.items)), make([]uint32, len(j.pairs)), 0
	for i, it := range d.items {
		moved[i] = uint32(len(items))
		items, counts, sides = append(items, it), append(counts, d.counts[i]), append(sides, vocab.PlainSides)
		for ; next < len(j.pairs) && j.pairs[next].word == i; next++ {
			if p := j.pairs[next]; p.uses > 0 {
				symbols[next] = uint32(len(items))
				items, counts, sides = append(items, it), append(counts, p.uses), append(sides, p.sides)
			}
		}
	}
	terms := make([]uint32, len(j.pairs))
	for i, p := range j.pairs {
		it := d.items[p.word]
		own := d.shards[it.shard]
		terms[i] = own.terms[own.numbers[it.id]]
	}
	for _, s := range d.shards {
		s.symbols, s.terms = slices.Concat(byEntry(s, moved), symbols), slices.Concat(s.terms, terms)
	}
	d.words += len(items) - len(d.items)
	d.items, d.counts, d.sides, j.roles, j.pairs = items, counts, sides, nil, nil
}

// join returns a shard's tokens with their pairs joined. It is valid until the next call.
func (j *joiner) join(s *shard, tokens []uint32) []uint32 {
	joined, kept := append(j.joined[:0], tokens...), 0
	j.eachJoin(s, tokens, func(word, separator, pair int) {
		joined[word], joined[separator] = uint32(len(s.joins)+pair), 0
	})
	for _, token := range joined {
		joined[kept] = token
		kept += int((uint64(token) + math.MaxUint32) >> 32) // no token is 0
	}
	j.joined = joined
	return joined[:kept]
}
