package cql

import (
	"slices"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
)

// automaton is Glushkov's: after start, a position for each token, tag and lookahead of the
// query, in the order typed.
type automaton struct {
	positions []position
	// least and most bound the tokens of a match. most may be Unbounded.
	least, most int
	// behind has the structures whose closing tags may come before the first token.
	behind uint8
	// tokens has each expression that takes one.
	tokens []*expression
	pivots []*Pivot
	// slack, unless nil, is the token of a repetition such as []{0,9}, after which a match has a fixed length.
	slack     *expression
	slackFrom int // its first position at which the repetition may end
}

const start = 0

type position struct {
	*expression
	follow []int32
	last   bool // a match may end here
}

// Pivot is a token that every match has, so a search may start from it.
type Pivot struct {
	Text string
	// Before is the most tokens that must be read before it, or Unbounded. A contraction counts once.
	Before int
	// After is the fewest that a match has after it, and MostAfter the most or Unbounded.
	After, MostAfter int

	choices []*expression
	// previous and next, unless nil, are always the tokens beside it.
	previous, next *Pivot
}

// fragment is a part of the automaton. Its sets never change.
type fragment struct {
	first, last bitset.Set
	optional    bool
}

type compiler struct {
	automaton
	size   int
	follow []bitset.Set
}

func compile(root *expression) automaton {
	c := compiler{size: root.size + 1}
	whole := c.join(c.place(&expression{op: sequence}), c.build(root))
	for p := range c.positions {
		for next := c.follow[p].Next(0); next >= 0; next = c.follow[p].Next(next + 1) {
			c.positions[p].follow = append(c.positions[p].follow, int32(next))
		}
		c.positions[p].last = whole.last.Has(p)
	}
	c.least, c.most = lengths(root)
	c.pivots = pivotsOf(root)
	c.findSlack(root)
	if c.findBehind(start, bitset.New(c.size)); c.behind != 0 {
		for _, pivot := range c.pivots {
			pivot.Before = sum(pivot.Before, 1)
		}
	}
	return c.automaton
}

func (c *compiler) findSlack(root *expression) {
	for _, part := range slices.Backward(root.parts) {
		if least, most := lengths(part); least == most {
			continue
		}
		if root.op == sequence && part.op == repetition && part.parts[0].op == oneToken {
			c.slack = part.parts[0]
			c.slackFrom = slices.IndexFunc(c.positions, func(p position) bool { return p.expression == c.slack }) + max(part.least-1, 0)
		}
		return
	}
}

func (c *compiler) findBehind(from int32, seen bitset.Set) {
	for _, p := range c.positions[from].follow {
		if e := c.positions[p]; e.op != oneToken && !seen.Has(int(p)) {
			if seen.Add(int(p)); e.op == closeTag {
				c.behind |= e.bit
			}
			c.findBehind(p, seen)
		}
	}
}

func sum(a, b int) int {
	if a == Unbounded || b == Unbounded {
		return Unbounded
	}
	return a + b
}

func greater(a, b int) int {
	if a == Unbounded || b == Unbounded {
		return Unbounded
	}
	return max(a, b)
}

// lengths returns the fewest tokens that an expression matches, and the most or Unbounded.
func lengths(e *expression) (least, most int) {
	if e.op == oneToken {
		return 1, 1
	}
	for i, part := range e.parts {
		switch low, high := lengths(part); {
		case e.op == sequence:
			least, most = least+low, sum(most, high)
		case e.op == alternatives && i > 0:
			least, most = min(least, low), greater(most, high)
		case e.op == alternatives:
			least, most = low, high
		case high != 0 && e.most != 0 && (high == Unbounded || e.most == Unbounded):
			return low * e.least, Unbounded
		default:
			return low * e.least, max(high*e.most, 0)
		}
	}
	return least, most
}

// pivotsOf returns those of an expression. It has none if it may be empty.
func pivotsOf(e *expression) (pivots []*Pivot) {
	switch e.op {
	case oneToken:
		return []*Pivot{{Text: e.text, choices: []*expression{e}}}
	case repetition:
		if e.least > 0 {
			pivots = pivotsOf(e.parts[0])
		}
		_, later := lengths(e) // in the copies after the first
		if _, one := lengths(e.parts[0]); later != Unbounded {
			later -= one
		}
		for _, pivot := range pivots {
			pivot.MostAfter = sum(pivot.MostAfter, later)
		}
	case sequence:
		before := 0
		for _, part := range e.parts {
			least, most := lengths(part)
			own := pivotsOf(part)
			for _, pivot := range pivots {
				if pivot.MostAfter == 0 && len(own) > 0 && own[0].Before == 0 {
					pivot.next, own[0].previous = own[0], pivot
				}
				pivot.After, pivot.MostAfter = pivot.After+least, sum(pivot.MostAfter, most)
			}
			for _, pivot := range own {
				pivot.Before, pivots = sum(pivot.Before, before), append(pivots, pivot)
			}
			before = sum(before, most)
		}
	case alternatives: // the first of each, and the last of each
		pivots = []*Pivot{{Text: e.text}, {Text: e.text}}
		for _, part := range e.parts {
			own := pivotsOf(part)
			if own == nil {
				return nil
			}
			for i, one := range []*Pivot{own[0], own[len(own)-1]} {
				pivots[i].Before, pivots[i].choices = greater(pivots[i].Before, one.Before), append(pivots[i].choices, one.choices...)
				pivots[i].MostAfter = greater(pivots[i].MostAfter, one.MostAfter)
			}
		}
	}
	return pivots
}

func (c *compiler) empty(optional bool) fragment {
	return fragment{bitset.New(c.size), bitset.New(c.size), optional}
}

func union(a, b bitset.Set) bitset.Set {
	both := slices.Clone(a)
	both.Or(b)
	return both
}

func (c *compiler) build(e *expression) fragment {
	f := c.empty(e.op == sequence)
	switch e.op {
	case sequence:
		for _, part := range e.parts {
			f = c.join(f, c.build(part))
		}
	case alternatives:
		for _, part := range e.parts {
			own := c.build(part)
			f = fragment{union(f.first, own.first), union(f.last, own.last), f.optional || own.optional}
		}
	case repetition:
		return c.repeat(e)
	default:
		return c.place(e)
	}
	return f
}

// place makes a new position.
func (c *compiler) place(e *expression) fragment {
	if e.op == oneToken && !slices.Contains(c.tokens, e) {
		c.tokens = append(c.tokens, e)
	}
	f := c.empty(false)
	f.first.Add(len(c.positions))
	f.last.Add(len(c.positions))
	c.positions, c.follow = append(c.positions, position{expression: e}), append(c.follow, bitset.New(c.size))
	return f
}

// link lets the positions of next follow those of last.
func (c *compiler) link(last, next bitset.Set) {
	for p := last.Next(0); p >= 0; p = last.Next(p + 1) {
		c.follow[p].Or(next)
	}
}

func (c *compiler) join(left, right fragment) fragment {
	c.link(left.last, right.first)
	both := fragment{left.first, right.last, left.optional && right.optional}
	if left.optional {
		both.first = union(left.first, right.first)
	}
	if right.optional {
		both.last = union(left.last, right.last)
	}
	return both
}

// repeat chains copies that are not empty. What may be empty need not be there at all.
func (c *compiler) repeat(e *expression) fragment {
	copies := e.most
	if copies == Unbounded {
		copies = max(e.least, 1)
	}
	f := c.empty(e.least == 0 || copies == 0)
	var latest fragment
	for i := range copies {
		own := c.build(e.parts[0])
		if f.optional = f.optional || own.optional; i == 0 {
			f.first = own.first
		} else {
			c.link(latest.last, own.first)
		}
		if latest = own; f.optional || i+1 >= e.least {
			f.last.Or(own.last)
		}
	}
	if e.most == Unbounded {
		c.link(latest.last, latest.first)
	}
	return f
}
