package tally

import (
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/eval"
)

// A source passes items to visit, some at a time and a document after another. It
// may pass none to say that the text breaks off.
type source func(s *eval.Searcher, forms *Forms, visit func(document int, items []uint32))

// allText is the source of every item of the subcorpus.
func allText(s *eval.Searcher, forms *Forms, visit func(document int, items []uint32)) {
	const pieceBlocks = 16
	in := s.Segment()
	reader := in.NewReader()
	var symbols, items []uint32
	for document := in.Set.Next(0); document >= 0; document = in.Set.Next(document + 1) {
		for text := range in.Parts(document) {
			for text.Start < text.End {
				guard.Alive(s.Context())
				end := min(reader.BlockStart(reader.BlockOf(text.Start)+pieceBlocks), text.End)
				symbols, text.Start = reader.Symbols(symbols[:0], text.Start, end), end
				if items = forms.AppendItems(items[:0], symbols...); len(items) > 0 {
					visit(document, items)
				}
			}
			visit(document, nil)
		}
	}
}

// matchesOnly is the source of the items that a query of one word or one token matches.
func matchesOnly(s *eval.Searcher, forms *Forms, visit func(document int, items []uint32)) {
	var items []uint32
	for d := range s.Candidates() {
		reader, matches := d.Reader(), d.TokenMatches()
		for match, found := matches.Next(); found; match, found = matches.Next() {
			if items = items[:0]; forms.tokens == nil {
				symbol, _ := reader.Next(match.Start)
				items = append(items, symbol)
			} else {
				for symbol := range d.TokensOf(match) {
					items = forms.AppendItems(items, symbol)
				}
			}
			visit(d.Number, items)
		}
	}
}
