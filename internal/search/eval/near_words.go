package eval

import (
	"github.com/ctsearch/ctsearch/internal/search/query"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/match"
)

// nearWords counts the usual NEAR, of two single words in a short document. It scans once
// for both, and measures only the gaps in which one gives way to the other.
type nearWords struct {
	distance int // 0 if the clause is of another kind
	reader   *segment.Reader
	first    *match.Set
	either   match.Set
	target   segment.Target
	hits     []segment.Span
	isFirst  []bool // beside hits
}

func (n *nearWords) aim(s *stream) {
	const (
		farthest    = 10   // words; beyond that a tape reads less
		mostSymbols = 1024 // more take longer to join than one scan saves
	)
	if n.distance = 0; s.op != query.Near || s.clause.node.N > farthest {
		return
	}
	n.either.Reset()
	symbols := 0
	for _, side := range s.children {
		if !side.anchored() || len(side.sets) > 1 || side.sets[0].Len() > mostSymbols {
			return
		}
		symbols += side.sets[0].Len()
		for symbol := range side.sets[0].All() {
			n.either.Add(symbol)
		}
	}
	if n.either.Len() < symbols { // a word could stand on both sides
		return
	}
	n.either.Seal()
	n.distance, n.reader, n.first = s.clause.node.N, s.matcher.reader, s.children[0].sets[0]
	n.reader.Aim(&n.target, &n.either, s.matcher.view.searcher.options.Algorithm)
}

func (n *nearWords) suits(document segment.Span) bool {
	return n.distance > 0 && document.End-document.Start <= firstStep
}

// count counts the matches in a document, or up to one unless all is set.
func (n *nearWords) count(document segment.Span, all bool) (count int) {
	hits, isFirst := n.reader.Find(n.hits[:0], &n.target, document.Start, document.End), n.isFirst[:0]
	for _, hit := range hits {
		symbol, _ := n.reader.Next(hit.Start)
		isFirst = append(isFirst, n.first.Has(symbol))
	}
	n.hits, n.isFirst = hits, isFirst
	near := func(a, b int) bool {
		return isFirst[a] != isFirst[b] && n.reader.HasFewerWords(n.distance, hits[a].End, hits[b].Start)
	}
	for i, counted := 1, 0; i < len(hits); i++ {
		if !near(i-1, i) {
			continue
		}
		if !all {
			return 1
		}
		from, to := i-1, i+1
		for from > counted && near(from-1, i) {
			from--
		}
		for to < len(hits) && near(i-1, to) {
			to++
		}
		count, counted = count+to-max(from, counted), to
	}
	return count
}
