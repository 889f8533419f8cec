package cql

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
)

// Vocabulary tells what the symbols of a text are. Each set has room for them all.
type Vocabulary struct {
	Symbols int
	// Tokens has the symbols that start a token. Of those, InSentence has the ones inside
	// a sentence, and EndsSentence the ones that end it.
	Tokens, InSentence, EndsSentence bitset.Set
	// Having returns a new set of the tokens that have a value which passes a test.
	Having func(*Value) bitset.Set
	// Hold is told of the bytes that are about to be taken.
	Hold func(bytes int)
}

// Alphabet sorts symbols into the classes that a query can tell apart. It is safe for
// concurrent use.
type Alphabet struct {
	query   *Query
	classOf []uint32 // by symbol
	classes []class
}

type class struct {
	positions bitset.Set // at which its tokens may stand
	// stops says that no match goes on after such a token.
	stops   bool
	symbols int
}

// noToken is the class of white space, and of what continues a token.
const noToken = 0

// Alphabet tests every symbol of a vocabulary.
func (q *Query) Alphabet(v Vocabulary) *Alphabet {
	v.Hold(4 * v.Symbols)
	a := &Alphabet{q, make([]uint32, v.Symbols), []class{{positions: bitset.New(q.size), symbols: v.Symbols}}}
	a.classes[noToken].symbols++ // so that it is never taken over
	a.refine(v, v.Tokens, func(c *class) { c.stops = q.InSentence })
	usable := v.Tokens
	if q.InSentence {
		usable = v.InSentence
		inner := slices.Clone(usable)
		inner.AndNot(v.EndsSentence)
		a.refine(v, inner, func(c *class) { c.stops = false })
	}
	for _, t := range q.tests {
		passing := usable
		if t.test != nil {
			passing = t.symbols(v.Tokens, v.Having)
			passing.And(usable)
		}
		a.refine(v, passing, func(c *class) { c.positions = union(c.positions, t.positions) })
	}
	return a
}

// refine changes the classes of some symbols, and splits those that have others too.
func (a *Alphabet) refine(v Vocabulary, symbols bitset.Set, change func(*class)) {
	const classBytes = 128
	moving, target := make([]int, len(a.classes)), make([]uint32, len(a.classes))
	for symbol := range members(symbols) {
		moving[a.classOf[symbol]]++
	}
	for from, count := range moving {
		if target[from] = uint32(from); count == 0 {
			continue
		}
		if count < a.classes[from].symbols {
			v.Hold(classBytes + a.query.size/8)
			target[from], a.classes = uint32(len(a.classes)), append(a.classes, a.classes[from])
			a.classes[from].symbols -= count
			a.classes[target[from]].symbols = count
		}
		change(&a.classes[target[from]])
	}
	for symbol := range members(symbols) {
		a.classOf[symbol] = target[a.classOf[symbol]]
	}
}

func members(set bitset.Set) iter.Seq[int] {
	return func(yield func(int) bool) {
		for at, word := range set {
			for ; word != 0; word &= word - 1 {
				if !yield(at<<6 + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

func intersect(a, b bitset.Set) bool {
	for i, word := range a {
		if word&b[i] != 0 {
			return true
		}
	}
	return false
}

// Token reports whether a symbol starts a token, and whether every match that has that
// token ends with it.
func (a *Alphabet) Token(symbol uint32) (starts, stops bool) {
	class := a.classOf[symbol]
	return class != noToken, a.classes[class].stops
}

// Rarest returns the pivot that ends least often in a sample of the text, and how
// often that is. Of equals it takes the one with the fewest symbols.
func (a *Alphabet) Rarest(sample []uint32) (rarest *Pivot, hits int) {
	counts, fewest := make([]int, len(a.classes)), 0
	for _, symbol := range sample {
		counts[a.classOf[symbol]]++
	}
	for i := range a.query.Pivots {
		pivot, ownHits, symbols := &a.query.Pivots[i], 0, 0
		for number, c := range a.classes {
			if intersect(c.positions, pivot.last) {
				ownHits, symbols = ownHits+counts[number], symbols+c.symbols
			}
		}
		if rarest == nil || ownHits < hits || ownHits == hits && symbols <= fewest {
			rarest, hits, fewest = pivot, ownHits, symbols
		}
	}
	return rarest, hits
}

// Symbols yields, in order, those with which a pivot may end.
func (a *Alphabet) Symbols(pivot *Pivot) iter.Seq[uint32] {
	wanted := make([]bool, len(a.classes))
	for number, c := range a.classes {
		wanted[number] = intersect(c.positions, pivot.last)
	}
	return func(yield func(uint32) bool) {
		for symbol, class := range a.classOf {
			if wanted[class] && !yield(uint32(symbol)) {
				return
			}
		}
	}
}
