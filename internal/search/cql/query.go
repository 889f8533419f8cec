// Package cql reads the Corpus Query Language, as docs/cql.md describes it, and finds
// its matches among a text's tokens.
//
// A query becomes an automaton with a position for each token and tag that it spells out.
// A Scanner starts a run of it at each token. Runs that come to the same positions go on as
// one, and each step is worked out once, so without conditions on labels the time is linear.
package cql

import (
	"slices"

	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/internal/segment"
)

// Limits of a query. One that goes past any of them is refused.
const (
	maxLength     = 8 << 10 // bytes
	maxDepth      = 100     // brackets and negations inside one another
	maxValues     = 256     // strings
	maxPositions  = 1024    // tokens, once repetitions are written out, and the N of within N
	maxLabels     = 10
	maxStructures = segment.MaxStructures - 1 // one is left for the subcorpus
	maxClauses    = 16
)

// Unbounded stands for a number of tokens that has no limit.
const Unbounded = -1

// The attributes that the language itself knows, and the label of the token after @.
const (
	Word   = segment.WordAttribute
	Lemma  = segment.LemmaAttribute
	Target = "target"
)

// Query is a parsed query. It is safe for concurrent use.
type Query struct {
	Text string
	// Attributes has each mention of one of the tokens', and Values each string that one is tested by.
	Attributes []Attribute
	Values     []*Value
	// Structures are those of its tags and of within, by their bits in a token's marks.
	Structures []*Structure
	Labels     []string

	// A match must then lie in no region of Outside, and pass Containing. Last, it is expanded.
	Outside    []*Structure
	Containing []Containing
	Expansion  Expansion

	strategy  strategy
	within    uint8 // the bits of the structures that a match lies in
	limit     int   // on a match's tokens, or Unbounded
	condition *test // nil for none
	// conditional says that whether it matches depends on its labels.
	conditional bool
	automaton
}

// Attribute is a name as it was typed, and its offset in the query.
type Attribute struct {
	Name   string
	Offset int
	// Lower says that the values are taken in lower case.
	Lower bool
}

// Structure is the regions of one name that pass some tests.
type Structure struct {
	Name   string
	Offset int
	Tests  []RegionTest
	// Opened says that a tag asks where they start.
	Opened bool

	text string // of the tests
}

// RegionTest is one of a region's attribute.
type RegionTest struct {
	*Value
	Negated bool
}

// Containing asks that a match holds one of another query, or holds none.
type Containing struct {
	*Query
	Negated bool
}

// Expansion moves the ends of a match to those of the regions around them. Without a Structure it does nothing.
type Expansion struct {
	*Structure
	Left, Right bool
}

// strategy says which matches count, of those that start or end together. See docs/cql.md.
type strategy uint8

const (
	standard strategy = iota
	traditional
	shortest
	longest
)

// Parts returns the query, and those that it must or must not contain.
func (q *Query) Parts() []*Query {
	parts := []*Query{q}
	for _, c := range q.Containing {
		parts = append(parts, c.Query)
	}
	return parts
}

// AllStructures returns all that the query names, but not those of its other parts.
func (q *Query) AllStructures() []*Structure {
	if q.Expansion.Structure != nil {
		return slices.Concat(q.Structures, q.Outside, []*Structure{q.Expansion.Structure})
	}
	return slices.Concat(q.Structures, q.Outside)
}

// InStructure reports whether the query has a tag, or a within that names a region.
func (q *Query) InStructure() bool { return len(q.AllStructures()) > 0 }

// Sifted reports whether the scanner's matches are not yet the query's.
func (q *Query) Sifted() bool {
	return len(q.Outside)+len(q.Containing) > 0 || q.Expansion.Structure != nil
}

// OneToken reports whether each match ends at the token at which it starts.
func (q *Query) OneToken() bool {
	goesOn := func(p int32) bool { return !q.positions[p].last || q.positions[p].op != oneToken }
	return q.Expansion.Structure == nil &&
		(q.most == 1 || q.strategy != longest && !q.conditional && !slices.ContainsFunc(q.positions[start].follow, goesOn))
}

// Error is a query that cannot be read.
type Error struct {
	Offset  int // in bytes
	Message message.Message
}

// expression stands for some runs of tokens.
type expression struct {
	op expressionOp
	// A token or a lookahead has a test, nil for any. If a token has whole, it also takes a
	// contraction that passes that.
	test, whole *test
	labels      []int
	// A tag has the bit of its structure. confined has those whose tags enclose the expression.
	bit, confined uint8

	parts       []*expression
	least, most int // of a repetition
	size        int // at least its positions
	offset      int
	text        string // as typed
}

type expressionOp uint8

const (
	oneToken expressionOp = iota
	lookahead
	openTag
	closeTag
	sequence
	alternatives
	repetition
)

// test is what stands between a token's brackets, or a condition.
type test struct {
	op testOp
	// of is the token that is tested, and other the one that it is compared with.
	of, other reference
	value     int // in Query.Values
	operands  []*test
}

// reference is an attribute of the token with a label.
type reference struct {
	label int
	Attribute
}

// The labels that no query sets. The others are places in Query.Labels.
const (
	thisToken = -1 - iota
	matchStart
	matchEnd
)

type testOp uint8

const (
	hasValue testOp = iota
	sameValue
	isSet
	allOf
	anyOf
	noneOf
)

// holds works out a test from its leaves. A leaf that cannot be decided returns hope, and
// then the result is true if any decision would make it so.
func (t *test) holds(hope bool, leaf func(t *test, hope bool) bool) bool {
	switch {
	case t == nil:
		return true
	case t.op == noneOf:
		return !t.operands[0].holds(!hope, leaf)
	case t.op != allOf && t.op != anyOf:
		return leaf(t, hope)
	}
	for _, operand := range t.operands {
		if operand.holds(hope, leaf) == (t.op == anyOf) {
			return t.op == anyOf
		}
	}
	return t.op == allOf
}
