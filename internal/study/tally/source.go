package tally

import (
	"iter"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/segment"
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
		for text := range forms.parts(reader, document) {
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

// parts yields the spans of a document that are in the subcorpus.
func (f *Forms) parts(r *segment.Reader, document int) iter.Seq[segment.Span] {
	if f.tokens == nil || f.segment.Stretches == nil {
		return f.segment.Parts(document)
	}
	return func(yield func(segment.Span) bool) {
		for _, s := range f.segment.Stretches.Touching(f.segment.Text(document).Span) {
			if !yield(r.TokenSpan(s)) {
				return
			}
		}
	}
}

// Around returns the one of those that holds a match.
func (f *Forms) Around(d eval.Document, match segment.Span) segment.Span {
	if f.tokens != nil {
		later := f.segment.Stretches.Touching(segment.Span{Start: match.Start, End: d.Text().End})
		for _, s := range later[:min(len(later), 2)] { // an opening sign lies before the words of its own
			if span := d.Reader().TokenSpan(s); span.Start <= match.Start && match.Start < span.End {
				return span
			}
		}
	}
	return d.Around(match)
}

// matchesOnly is the source of the items that a query of one word or one token matches.
func matchesOnly(s *eval.Searcher, forms *Forms, visit func(document int, items []uint32)) {
	var items []uint32
	for d := range s.Candidates() {
		matches := d.TokenMatches()
		for match, found := matches.NextMatch(); found; match, found = matches.NextMatch() {
			items = forms.AppendMatched(items[:0], d, match)
			visit(d.Number, items)
		}
	}
}

// AppendMatched appends the items of a match of one word or one token.
func (f *Forms) AppendMatched(items []uint32, d eval.Document, match segment.Match) []uint32 {
	if f.tokens == nil {
		symbol, _ := d.Reader().Next(match.Start)
		return append(items, symbol)
	}
	f.reader.Open(d.Number)
	for token := range f.reader.Of(match) {
		items = f.AppendItems(items, token.ID)
	}
	return items
}
