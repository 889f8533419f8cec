package eval

import (
	"context"
	"slices"

	"github.com/ctsearch/ctsearch/internal/search/operator"
	"github.com/ctsearch/ctsearch/internal/search/query"
	"github.com/ctsearch/ctsearch/match"
)

// matcher turns the clauses of a view's plan into streams of matches, on one goroutine.
type matcher struct {
	operator.Maker
	view   *view
	leaves []*operator.Stream // by leaf; made when first needed

	words    []operator.Word
	operands []*operator.Stream // a stack
}

func newMatcher(v *view) matcher {
	return matcher{Maker: operator.NewMaker(host{v}, v.segment), view: v}
}

// host is a view as its streams and snippets see it.
type host struct{ view *view }

func (h host) Alive()                   { h.view.alive() }
func (h host) Hold(bytes int)           { h.view.hold(bytes) }
func (h host) Charge(bytes int)         { h.view.searcher.request.Charge(bytes) }
func (h host) Context() context.Context { return h.view.searcher.ctx }

func (m *matcher) reset() {
	m.Reset()
	m.leaves = m.leaves[:0]
}

// stream returns a new stream of a clause's matches.
func (m *matcher) stream(c *clause) *operator.Stream {
	if c.within != nil {
		return m.Within(m.anywhere(c), c.within)
	}
	return m.anywhere(c)
}

// anywhere is stream without regard to the stretches that the clause is kept to.
func (m *matcher) anywhere(c *clause) *operator.Stream {
	v, algorithm := m.view, m.view.searcher.options.Algorithm
	switch c.node.Op {
	case query.Phrase:
		return m.phrase(c, algorithm)
	case query.CQL:
		return m.Tokens(v.tokenPlan(c.cql), algorithm)
	case query.Near:
		if len(c.words) == 2 {
			if s := m.Pair(v.scannable(c.words[0]), v.scannable(c.words[1]), c.node.N, algorithm, c.estimate == 0); s != nil {
				v.holdSymbols(c.words[0])
				v.holdSymbols(c.words[1])
				return s
			}
		}
		return m.Near(m.stream(c.children[0]), m.stream(c.children[1]), c.node.N)
	}
	below := len(m.operands)
	for _, child := range c.children {
		s := m.stream(child)
		m.operands = append(m.operands, s)
	}
	s := m.Either(m.operands[below:])
	m.operands = m.operands[:below]
	return s
}

func (m *matcher) phrase(c *clause, algorithm match.Algorithm) *operator.Stream {
	m.words = m.words[:0]
	for _, w := range c.words {
		m.words = append(m.words, m.view.scannable(w))
	}
	return m.Phrase(m.words, algorithm, c.estimate == 0)
}

func (v *view) scannable(w *word) operator.Word {
	if v.prepareScan(w); w.windowed {
		return operator.Word{Symbols: &w.symbols, Count: w.count, Windows: w.windows}
	}
	return operator.Word{Symbols: &w.symbols, Count: w.count}
}

// leaf returns the stream of leaf i, or nil if it has no match in a document.
// It has to be opened.
func (m *matcher) leaf(i, document int) *operator.Stream {
	c := m.view.leaves[i]
	if c.estimate == 0 || !c.countsIn(document) {
		return nil
	}
	if c.tallied {
		if _, found := slices.BinarySearch(c.documents, uint32(document)); !found {
			return nil
		}
	}
	for len(m.leaves) <= i {
		m.leaves = append(m.leaves, nil)
	}
	if m.leaves[i] == nil {
		m.leaves[i] = m.stream(c)
	}
	return m.leaves[i]
}

// open returns the stream of all the matches in a document of the result.
func (m *matcher) open(document int) *operator.Stream {
	m.operands = m.operands[:0]
	for i := range m.view.leaves {
		if s := m.leaf(i, document); s != nil {
			m.operands = append(m.operands, s)
		}
	}
	all := m.All(m.operands)
	all.Open(m.view.segment.Text(document).Span)
	return all
}
