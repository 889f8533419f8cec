package cql

import (
	"iter"
	"slices"

	"github.com/ctsearch/ctsearch/internal/segment"
)

// This file tells from a text's census where a search should start, or that it need not read at all.

// Candidate is a pivot that a scan can find.
type Candidate struct {
	*Pivot
	// Count is about how often it occurs.
	Count int

	// These go by class. The last two tell of the symbols beside one of its own, and are nil if any may be there.
	passes, precedes, follows []bool
	table                     *ClassTable
}

// MayMatch reports whether a match may have an occurrence of the pivot, to judge by the symbols beside it.
func (c *Candidate) MayMatch(r *segment.Reader, hit, text segment.Span) bool {
	if c.precedes != nil && hit.Start > text.Start {
		if symbol, _ := r.Previous(hit.Start); !c.precedes[c.table.of(symbol)] {
			return false
		}
	}
	if c.follows != nil && hit.End < text.End {
		symbol, _ := r.Next(hit.End)
		return c.follows[c.table.of(symbol)]
	}
	return true
}

// Candidates returns them, the rarest first. They leave out any pivot that a sign of plain text passes.
func (a *Alphabet) Candidates() (all []Candidate) {
	findable := make(map[*Pivot][]bool)
	for _, pivot := range a.pivots {
		if passes := a.passing(pivot.choices); !a.anySign(passes) {
			findable[pivot] = passes
		}
	}
	for _, pivot := range a.pivots {
		if passes := findable[pivot]; passes != nil {
			all = append(all, Candidate{pivot, a.occurrences(passes), passes, a.orUnsure(findable[pivot.previous]), a.orUnsure(findable[pivot.next]), a.byID})
		}
	}
	slices.SortStableFunc(all, func(a, b Candidate) int { return a.Count - b.Count })
	return all
}

// orUnsure adds to some classes those that do not tell which token stands beside a pivot.
func (a *Alphabet) orUnsure(passes []bool) []bool {
	passes = slices.Clone(passes)
	for number := range passes {
		kind := a.classes[number].kind
		passes[number] = passes[number] || kind == noToken || kind&segment.KindLaterPart != 0
	}
	return passes
}

func (a *Alphabet) anySign(passes []bool) bool {
	for id := a.census.Symbols; id < len(a.census.Kinds); id++ {
		if passes[a.byID.of(uint32(id))] {
			return true
		}
	}
	return false
}

func (a *Alphabet) occurrences(passes []bool) (sum int) {
	for number := range a.classes {
		if passes[number] {
			sum += a.classes[number].count
		}
	}
	return sum
}

// Cheapest returns the place of the candidate around which least would be read, or -1 if that is no quicker than reading all.
func (a *Alphabet) Cheapest(candidates []Candidate) (cheapest int) {
	// A look beside a hit, reading around it, and each token more, cost as much as that many symbols read straight through.
	const lookCost, hitCost, tokenCost = 12, 96, 16
	// People ask for tokens that stand together some times more often than by chance.
	const affinity, sentence = 3, 16
	symbols := 0
	for _, count := range a.census.ByKind {
		symbols += count
	}
	// Without a limit, a match reaches back to a token that it cannot have.
	reach := symbols / (symbols - a.census.ByKind[noToken] - a.occurrences(a.passing(a.tokens)) + 1)
	if a.within != 0 {
		reach = min(reach, sentence)
	}
	cheapest, least := -1, symbols+2*hitCost
	if len(a.census.Kinds) > a.census.Symbols { // reading has to add the signs, and any regions then take longer still
		least += symbols * (1 + 3*min(len(a.Structures), 1))
	}
	for i, c := range candidates {
		before := reach
		if c.Before != Unbounded {
			before = min(c.Before, reach)
		}
		// A pivot that a sample lacks may still be in the text.
		each := hitCost + tokenCost*before
		for _, beside := range [][]bool{c.precedes, c.follows} {
			if beside != nil {
				each = min(lookCost+each*affinity*a.occurrences(beside)/(symbols+1), each)
			}
		}
		if cost := (2*c.Count + a.census.Scale) * each / 2; cost < least {
			cheapest, least = i, cost
		}
	}
	return cheapest
}

// Symbols yields, in any order, those that a candidate may be.
func (a *Alphabet) Symbols(c Candidate) iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		if !slices.Contains(c.passes[:segment.Kinds], true) {
			for _, symbol := range a.byID.moved {
				if c.passes[a.byID.of(symbol)] && !yield(symbol) {
					return
				}
			}
			return
		}
		for symbol := range uint32(a.census.Symbols) {
			if c.passes[a.byID.of(symbol)] && !yield(symbol) {
				return
			}
		}
	}
}

// IsOneTest reports whether the query is one token, and asks nothing of the others.
func (q *Query) IsOneTest() bool {
	return len(q.positions) == 2 && q.least == 1 && q.most == 1 && !q.conditional && q.within == 0 && !q.Sifted()
}

// Alone reports whether each of the pivot's symbols is one match, whatever is around it.
func (a *Alphabet) Alone() bool { return a.IsOneTest() && !a.Heads && !a.wholes }

// Total returns the matches in all the text, if its census tells.
func (a *Alphabet) Total() (matches int, known bool) {
	if all := a.Candidates(); len(all) > 0 && a.Alone() && a.census.Exact {
		return all[0].Count, true
	}
	return 0, false
}
