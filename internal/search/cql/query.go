// Package cql reads the Corpus Query Language, as docs/cql.md describes it, and finds
// its matches in a text whose tokens are numbered symbols.
//
// A query becomes an automaton with a position for each token that it spells out. A
// Scanner runs that backwards over the text, and keeps for each position only the
// nearest end of a match. So a token costs no more than the size of the query.
package cql

import (
	"slices"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/base/message"
)

// Limits of a query. One that goes past any of them is refused.
const (
	maxLength    = 8 << 10 // bytes
	maxDepth     = 100     // brackets and negations inside one another
	maxValues    = 256     // strings
	maxPositions = 1024    // tokens, once repetitions are written out
)

// Unbounded stands for a number of tokens that has no limit.
const Unbounded = -1

// The attributes that the language itself knows.
const (
	Word  = "word"
	Lemma = "lemma"
)

// Query is a parsed query. It is safe for concurrent use.
type Query struct {
	Text string
	// Values has every test of an attribute, in the order typed.
	Values []*Value
	// InSentence says that a match lies inside one sentence. The words that ask for it
	// are at WithinOffset.
	InSentence   bool
	WithinOffset int

	automaton
}

// OneToken reports whether each match ends at the token at which it starts.
func (q *Query) OneToken() bool {
	for position := q.first.Next(0); position >= 0; position = q.first.Next(position + 1) {
		if !q.last.Has(position) {
			return false
		}
	}
	return true
}

// Error is a query that cannot be read.
type Error struct {
	Offset  int // in bytes
	Message message.Message
}

// expression stands for some runs of tokens.
type expression struct {
	op          expressionOp
	test        *test // of a token; nil for any
	parts       []*expression
	least, most int    // of a repetition
	size        int    // at least its positions
	text        string // as typed
}

type expressionOp uint8

const (
	oneToken expressionOp = iota
	sequence
	alternatives
	repetition
)

// test is what stands between a token's brackets.
type test struct {
	op       testOp
	value    *Value
	operands []*test
}

type testOp uint8

const (
	hasValue testOp = iota
	allOf
	anyOf
	noneOf
)

// symbols returns those of all the tokens that pass the test.
func (t *test) symbols(all bitset.Set, having func(*Value) bitset.Set) bitset.Set {
	if t.op == hasValue {
		return having(t.value)
	}
	set := t.operands[0].symbols(all, having)
	for _, operand := range t.operands[1:] {
		if t.op == allOf {
			set.And(operand.symbols(all, having))
		} else {
			set.Or(operand.symbols(all, having))
		}
	}
	if t.op != noneOf {
		return set
	}
	rest := slices.Clone(all)
	rest.AndNot(set)
	return rest
}
