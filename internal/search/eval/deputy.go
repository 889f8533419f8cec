package eval

import (
	"context"
	"slices"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/segment"
)

// NewPart returns one segment of a collection with those names, which is searched from
// another machine.
func NewPart(in *segment.Live, names Names) *Collection {
	c := NewCollection(in.File.Path(), []*segment.Live{in})
	c.names = func() Names { return names }
	return c
}

// An Allowance is the memory that the deputies of one search share on a machine.
type Allowance struct{ budget budget }

// NewAllowance returns the allowance of a search.
func NewAllowance(brief *Brief) *Allowance { return &Allowance{budget{limit: brief.Memory}} }

// A Deputy answers in one segment for a Search on another machine. It keeps what one
// question has worked out for the next, but needs to have been asked no earlier one.
type Deputy struct {
	search *Search
	own    *budget // the search's, which the allowance stands in for
}

// Depute returns a deputy in a collection from NewPart, whose segment has that number
// in the search's. Like Answer it runs under the caller's guard.
func (c *Collection) Depute(ctx context.Context, brief *Brief, number int, allowance *Allowance) *Deputy {
	s := c.Survey(ctx, brief.Where...)
	if brief.HasQuery {
		s.parse(brief.Query, brief.options())
	}
	d := &Deputy{s, s.budget}
	s.budget, s.listedTerms, s.searchers[0].number = &allowance.budget, brief.ListedTerms, number
	return d
}

// Answer returns the partial result of a question, which is valid until the next.
func (d *Deputy) Answer(ctx context.Context, brief *Brief, kind Kind, question any) any {
	s, in := d.search, d.search.searchers[0]
	guard.Alive(ctx)
	split := s.statistics.Spellings != nil
	s.ctx, s.statistics = ctx, brief.Statistics
	s.statistics.Holding = slices.Clone(s.statistics.Holding) // the next search writes over it
	if !split && s.statistics.Spellings != nil {
		s.splitLanguages()
	}
	if b := brief.Band; b != nil && !b.equal(s.band) {
		s.confine(b)
	}
	s.followCompanions(brief)
	partial := kind.answer(question, in)
	in.settle()
	in.shed()
	return partial
}

// Release gives the deputy's memory back. One whose work failed is just dropped.
func (d *Deputy) Release() {
	s := d.search
	d.own.taken.Add(s.budget.taken.Load())
	s.budget = d.own
	s.Release()
}
