package cql

import (
	"slices"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/regions"
)

// Vocabulary tells what the tokens of a text are. All but Having may be called on several goroutines.
type Vocabulary interface {
	segment.Host
	Census() *segment.Census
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
	census     *segment.Census
	// byID goes by a token's id. byHead does so by its head's, and is nil unless a string tests that.
	byID, byHead *ClassTable
	classes      []class
	ofHead       []bool // beside the Values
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
	count         int // in the census, without those of later classes
}

// noToken is the class of white space, and of what continues a token. endOfText is a kind that nothing has.
const noToken, endOfText = 0, segment.KindInSentence

// Alphabet looks up each of the query's values. That takes time by the tokens that have them.
// It is valid until the table is used again.
func (q *Query) Alphabet(v Vocabulary, table *ClassTable) *Alphabet {
	a := &Alphabet{Query: q, vocabulary: v, census: v.Census(), byID: table}
	v.Hold(len(a.census.Kinds))
	table.reset(a.census.Kinds)
	for kind, count := range a.census.ByKind {
		a.classes = append(a.classes, class{kind: segment.Kind(kind), count: count})
	}
	for i, value := range q.Values {
		ids := v.Having(value)
		a.ofHead = append(a.ofHead, v.OfHead(value.Name))
		a.refine(ids, uint32(i))
		a.wholes = a.wholes || value.Whole && len(ids) > 0
	}
	a.Heads = slices.ContainsFunc(q.Attributes, func(attribute Attribute) bool { return v.OfHead(attribute.Name) })
	if at := slices.IndexFunc(q.Structures, func(s *Structure) bool { return s.Name == regions.Sentence && s.Tests == nil }); at >= 0 {
		a.sentence = 1 << at
	}
	return a
}

// refine moves some tokens to classes that have a value.
func (a *Alphabet) refine(ids []uint32, value uint32) {
	const classBytes = 32
	table := a.byID
	if a.ofHead[value] {
		if a.byHead == nil {
			a.vocabulary.Hold(len(table.narrow))
			a.byHead = &ClassTable{narrow: make([]uint8, len(table.narrow))}
		}
		table = a.byHead
	}
	old, moved := uint32(len(a.classes)), len(table.moved)
	children := make([]uint32, old)
	for _, id := range ids {
		from := table.of(id)
		if from >= old {
			continue
		}
		if children[from] == 0 {
			children[from], a.classes = uint32(len(a.classes)), append(a.classes, class{kind: a.classes[from].kind, parent: from, value: value})
			table.makeRoom(children[from], a.vocabulary)
		}
		if table.move(id, from, children[from]); table == a.byID {
			a.classes[from].count -= int(a.census.Counts[id])
			a.classes[children[from]].count += int(a.census.Counts[id])
		}
	}
	a.vocabulary.Alive()
	a.vocabulary.Hold(classBytes*(len(a.classes)-int(old)) + 8*(len(table.moved)-moved))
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
