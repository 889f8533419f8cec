package cql

import (
	"slices"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
)

// automaton is Glushkov's: a position for each token of the query, in the order typed.
// It has no empty moves, so a match always has a token.
type automaton struct {
	size        int
	first, last bitset.Set   // the positions at which a match may start, and end
	before      []bitset.Set // by position: those that it may follow
	tests       []placedTest
	// Pivots has at least one.
	Pivots []Pivot
}

// placedTest is a test, nil for any token, and the positions that repeat it.
type placedTest struct {
	*test
	positions bitset.Set
}

// Pivot is a part of the query that every match has, so a search may start from it.
type Pivot struct {
	Text string
	// After is the most tokens that a match has after it, or Unbounded.
	After int

	last bitset.Set // the positions at which it may end
	end  int        // the first position after it
}

// fragment is a part of the automaton. Its sets never change.
type fragment struct {
	first, last bitset.Set
	optional    bool
}

func compile(root *expression) automaton {
	a := automaton{size: root.size}
	parts := root.parts
	if root.op != sequence {
		parts = []*expression{root}
	}
	whole := a.empty(true)
	for i, part := range parts {
		own := a.build(part)
		if whole = a.join(whole, own); !own.optional {
			after := longest(&expression{op: sequence, parts: parts[i+1:]})
			a.Pivots = append(a.Pivots, Pivot{part.text, after, own.last, len(a.before)})
		}
	}
	if a.first, a.last = whole.first, whole.last; whole.optional {
		a.Pivots = []Pivot{{root.text, 0, a.last, len(a.before)}}
	}
	return a
}

// longest returns the most tokens that an expression matches, or Unbounded.
func longest(e *expression) (most int) {
	if e.op == oneToken {
		return 1
	}
	for _, part := range e.parts {
		switch own := longest(part); {
		case own == Unbounded || e.most == Unbounded:
			return Unbounded
		case e.op == sequence:
			most += own
		case e.op == repetition:
			most = own * e.most
		default:
			most = max(most, own)
		}
	}
	return most
}

func (a *automaton) empty(optional bool) fragment {
	return fragment{bitset.New(a.size), bitset.New(a.size), optional}
}

func union(a, b bitset.Set) bitset.Set {
	both := slices.Clone(a)
	both.Or(b)
	return both
}

func (a *automaton) build(e *expression) fragment {
	f := a.empty(e.op == sequence)
	switch e.op {
	case oneToken:
		position := a.place(e.test)
		f.first.Add(position)
		f.last.Add(position)
	case sequence:
		for _, part := range e.parts {
			f = a.join(f, a.build(part))
		}
	case alternatives:
		for _, part := range e.parts {
			own := a.build(part)
			f = fragment{union(f.first, own.first), union(f.last, own.last), f.optional || own.optional}
		}
	case repetition:
		return a.repeat(e)
	}
	return f
}

// place returns a new position for a test.
func (a *automaton) place(t *test) (position int) {
	at := slices.IndexFunc(a.tests, func(placed placedTest) bool { return placed.test == t })
	if at < 0 {
		at, a.tests = len(a.tests), append(a.tests, placedTest{t, bitset.New(a.size)})
	}
	position, a.before = len(a.before), append(a.before, bitset.New(a.size))
	a.tests[at].positions.Add(position)
	return position
}

// link lets the positions of next follow those of last.
func (a *automaton) link(last, next bitset.Set) {
	for position := next.Next(0); position >= 0; position = next.Next(position + 1) {
		a.before[position].Or(last)
	}
}

func (a *automaton) join(left, right fragment) fragment {
	a.link(left.last, right.first)
	both := fragment{left.first, right.last, left.optional && right.optional}
	if left.optional {
		both.first = union(left.first, right.first)
	}
	if right.optional {
		both.last = union(left.last, right.last)
	}
	return both
}

// repeat chains copies that each take a token. What may be empty need not be there at all.
func (a *automaton) repeat(e *expression) fragment {
	copies := e.most
	if copies == Unbounded {
		copies = max(e.least, 1)
	}
	f := a.empty(e.least == 0 || copies == 0)
	var latest fragment
	for i := range copies {
		own := a.build(e.parts[0])
		if f.optional = f.optional || own.optional; i == 0 {
			f.first = own.first
		} else {
			a.link(latest.last, own.first)
		}
		if latest = own; f.optional || i+1 >= e.least {
			f.last.Or(own.last)
		}
	}
	if e.most == Unbounded {
		a.link(latest.last, latest.first)
	}
	return f
}
