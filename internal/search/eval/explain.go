package eval

import (
	"fmt"
	"strings"

	"github.com/ctsearch/ctsearch/internal/search/query"
	"github.com/ctsearch/ctsearch/match"
)

// Expansion is a word of the query and the words of the store that it stands for.
type Expansion struct {
	Term  string
	Words []WordCount
}

// Explain returns the query as it was read, what its words expand to, and the
// steps taken, a line each. Segments plan apart, so these are the steps of the
// one where most documents may match.
func (s *Search) Explain() (read string, expansions []Expansion, plan []string) {
	for place, w := range s.words {
		expansions = append(expansions, Expansion{w.String(), s.expand(wordChoice{Place: place})})
	}
	var largest plannedSteps
	Gather(s, planQuestion{}, largest.keepLarger)
	return s.typed.String(), expansions, largest.Lines
}

type planQuestion struct{}

type plannedSteps struct {
	Estimate int
	Lines    []string
}

func (p *plannedSteps) keepLarger(other plannedSteps) {
	if p.Lines == nil || other.Estimate > p.Estimate {
		*p = other
	}
}

func (planQuestion) Answer(s *Searcher) (largest plannedSteps) {
	for _, v := range s.views {
		v.plan(findDocuments)
		largest.keepLarger(plannedSteps{v.root.estimate, v.describe(nil, v.root, 0, false)})
	}
	return largest
}

func (v *view) describe(lines []string, c *clause, depth int, inNear bool) []string {
	var step string
	switch c.node.Op {
	case query.Phrase:
		step = c.node.String() + ": " + v.describePhrase(c, inNear)
	case query.CQL:
		step = "CQL: " + v.describeCQL(c)
	case query.Near:
		step = fmt.Sprintf("NEAR/%d: pair the matches in documents that have both", c.node.N)
	case query.And:
		step = "AND: each narrows the documents, in this order"
	case query.Or:
		step = "OR: unite"
	case query.Not:
		step = "NOT: remove"
	case query.AtLeast:
		step = fmt.Sprintf("ATLEAST/%d: count the operands in each document", c.node.N)
	case query.Path:
		step = c.node.String() + ": test each id"
	case query.Field:
		step = c.node.String() + ": test each value"
	case query.InFields:
		step = c.node.Twin.String() + ": test each value of " + strings.Join(v.searcher.options.Also, ", ")
	case query.Everything:
		step = "every document"
	default:
		step = "nothing to look for"
	}
	if c.chooses {
		step = c.node.String() + ": find the stretches of its regions"
	}
	lines = append(lines, strings.Repeat("  ", depth)+step)
	for _, child := range c.children {
		lines = v.describe(lines, child, depth+1, inNear || c.node.Op == query.Near)
	}
	return lines
}

func (v *view) describePhrase(c *clause, inNear bool) string {
	options := v.searcher.options
	switch {
	case c.estimate == 0:
		return "not in the vocabulary"
	case c.listed() && !inNear:
		return "read postings"
	}
	step := "read postings, then scan those documents"
	if options.Scan {
		step = "scan every document"
	}
	if options.Algorithm != match.Auto {
		step += " with " + options.Algorithm.String()
	}
	if anchor := v.matcher.anywhere(c).Anchor(); anchor >= 0 && len(c.words) > 1 {
		step += fmt.Sprintf(" for %s and check its neighbours", c.words[anchor].source)
	}
	return step
}
