package cql

import (
	"iter"
	"slices"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/regions"
)

// Vocabulary tells what the tokens of a text are. All but Having may be called on several goroutines.
type Vocabulary interface {
	segment.Host
	// Kinds returns that of each id.
	Kinds() []segment.Kind
	// OfHead reports whether an attribute is that of a token's head. The other two then answer for the head.
	OfHead(attribute string) bool
	// Having returns the ids of the tokens that have a value which passes a test.
	Having(*Value) []uint32
	Values(attribute string, id uint32) []string
}

// Alphabet sorts tokens into the classes that a query can tell apart. It is safe for
// concurrent use.
type Alphabet struct {
	*Query
	vocabulary Vocabulary
	// classOf goes by a token's id. headClassOf does so by its head's, and is nil unless a string tests that.
	classOf, headClassOf []uint32
	classes              []class
	ofHead               []bool // beside the Values
	// Heads says that the query asks for them.
	Heads bool
	// sentence is the bit of the structure that the kinds may tell of.
	sentence uint8
	// wholes says that some contraction passes a test as it is written.
	wholes bool
}

// class is the tokens of an earlier one that have one more value. The first classes are the kinds.
type class struct {
	kind          segment.Kind
	parent, value uint32
}

// noToken is the class of white space, and of what continues a token. endOfText is a kind that nothing has.
const noToken, endOfText = 0, segment.KindInSentence

// Alphabet looks up each of the query's values. That takes time by the tokens that have them.
func (q *Query) Alphabet(v Vocabulary) *Alphabet {
	v.Hold(4 * len(v.Kinds()))
	a := &Alphabet{Query: q, vocabulary: v, classOf: slices.Clone(v.Kinds())}
	for kind := range segment.Kinds {
		a.classes = append(a.classes, class{kind: kind})
	}
	for i, value := range q.Values {
		ids, classOf := v.Having(value), a.classOf
		if a.ofHead = append(a.ofHead, v.OfHead(value.Name)); a.ofHead[i] {
			if a.headClassOf == nil {
				v.Hold(4 * len(classOf))
				a.headClassOf = make([]uint32, len(classOf))
			}
			classOf = a.headClassOf
		}
		a.refine(classOf, ids, uint32(i))
		a.wholes = a.wholes || value.Whole && len(ids) > 0
	}
	a.Heads = slices.ContainsFunc(q.Attributes, func(attribute Attribute) bool { return v.OfHead(attribute.Name) })
	if at := slices.IndexFunc(q.Structures, func(s *Structure) bool { return s.Name == regions.Sentence && s.Tests == nil }); at >= 0 {
		a.sentence = 1 << at
	}
	return a
}

// refine moves some tokens to classes that have a value.
func (a *Alphabet) refine(classOf, ids []uint32, value uint32) {
	const classBytes = 24
	old := uint32(len(a.classes))
	moved := make([]uint32, old)
	for _, id := range ids {
		from := classOf[id]
		if from >= old {
			continue
		}
		if moved[from] == 0 {
			moved[from], a.classes = uint32(len(a.classes)), append(a.classes, class{a.classes[from].kind, from, value})
		}
		classOf[id] = moved[from]
	}
	a.vocabulary.Alive()
	a.vocabulary.Hold(classBytes * (len(a.classes) - int(old)))
}

// addValues adds those of a class to a set.
func (a *Alphabet) addValues(values bitset.Set, number uint32) {
	for ; number >= segment.Kinds; number = a.classes[number].parent {
		values.Add(int(a.classes[number].value))
	}
}

// mayPass reports whether the tokens with some values can be one of some in the query,
// whatever their heads and the other tokens are.
func (a *Alphabet) mayPass(choices []*expression, values bitset.Set) bool {
	leaf := func(t *test, hope bool) bool {
		if t.op != hasValue || t.of.label != thisToken || a.ofHead[t.value] {
			return hope
		}
		return values.Has(t.value)
	}
	return slices.ContainsFunc(choices, func(e *expression) bool {
		return e.test.holds(true, leaf) || e.whole != nil && e.whole.holds(true, leaf)
	})
}

// passing tells of each class whether its tokens may be one of some in the query.
func (a *Alphabet) passing(choices []*expression) []bool {
	const classesPerLook = 256
	passes, values := make([]bool, len(a.classes)), bitset.New(len(a.Values))
	for number, c := range a.classes {
		if number%classesPerLook == 0 {
			a.vocabulary.Alive()
		}
		clear(values)
		a.addValues(values, uint32(number))
		passes[number] = c.kind&segment.KindToken != 0 && a.mayPass(choices, values)
	}
	return passes
}

// Cheapest returns the pivot around which least would be read of a sample of the text's symbols, or nil if
// that is no quicker than reading it all. It takes none that a sign of plain text passes, since no scan finds those.
func (a *Alphabet) Cheapest(sample []uint32, symbols int) (cheapest *Pivot) {
	// A hit, and each token that is read around one, cost as much as that many symbols read straight through.
	const hitCost, tokenCost, sentence = 96, 16, 16
	counts := make([]int, len(a.classes))
	for _, symbol := range sample {
		counts[a.classOf[symbol]]++
	}
	share := func(passes []bool) (sum int) {
		for number, count := range counts {
			if passes[number] {
				sum += count
			}
		}
		return sum
	}
	// Without a limit, a match reaches back to a token that it cannot have.
	reach := len(sample) / (len(sample) - counts[noToken] - share(a.passing(a.tokens)) + 1)
	if a.within != 0 {
		reach = min(reach, sentence)
	}
	least := len(sample) + 1
	for _, pivot := range a.pivots {
		passes, before := a.passing(pivot.choices), reach
		if pivot.Before != Unbounded {
			before = min(pivot.Before, reach)
		}
		// A pivot that the sample lacks may still be in the text.
		cost := (2*share(passes) + 1) * (hitCost + tokenCost*before) / 2
		if cost < least+2*hitCost && (cheapest == nil || cost < least) && !slices.ContainsFunc(a.classOf[symbols:], func(class uint32) bool { return passes[class] }) {
			cheapest, least = pivot, cost
		}
	}
	return cheapest
}

// Symbols yields, in order, those that a pivot may be.
func (a *Alphabet) Symbols(pivot *Pivot) iter.Seq[uint32] {
	passes := a.passing(pivot.choices)
	return func(yield func(uint32) bool) {
		for symbol, class := range a.classOf {
			if passes[class] && !yield(uint32(symbol)) {
				return
			}
		}
	}
}

// Alone reports whether each of the pivot's symbols is one match, whatever is around it.
func (a *Alphabet) Alone() bool {
	return len(a.positions) == 2 && a.least == 1 && a.most == 1 && !a.conditional && !a.Heads && !a.wholes && a.within == 0 && !a.Sifted()
}
