package concord

import (
	"iter"
	"slices"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/segment"
)

// neighbours finds the matches of a query around some places of a document, which must ascend.
type neighbours struct {
	searcher *eval.Searcher
	matches  eval.Matches
	any      bool
	held     []segment.Match
	room     int // the spans that have been charged for
}

// newNeighbours reads the matches of a companion, or with 0 those of the search itself.
func newNeighbours(s *eval.Searcher, d eval.Document, companion int) *neighbours {
	n := &neighbours{searcher: s, any: true}
	if companion > 0 {
		d, n.any = d.Under(companion)
	}
	if n.any {
		n.matches = d.Matches()
	}
	return n
}

// in yields those that reach into a window, and have no part in its centre.
func (n *neighbours) in(window segment.Span, centre segment.Match) iter.Seq[segment.Match] {
	const spanBytes, unchargedSpans = 32, 256
	guard.Alive(n.searcher.Context())
	n.held = slices.DeleteFunc(n.held, func(match segment.Match) bool { return match.End <= window.Start })
	for n.any {
		match, more := n.matches.PeekMatch()
		if !more || match.Start >= window.End {
			break
		}
		if n.matches.Next(); match.End > window.Start {
			n.held = append(n.held, match)
		}
		if cap(n.held) > n.room+unchargedSpans {
			n.searcher.Charge(spanBytes * (cap(n.held) - n.room))
			n.room = cap(n.held)
		}
	}
	return func(yield func(segment.Match) bool) {
		for _, match := range n.held {
			before, after := match.End <= centre.Start, match.Start >= centre.End
			if match.First != 0 && centre.First != 0 { // they may share a word, or a separator
				before, after = match.Last < centre.First && window.Start < centre.Start, match.First > centre.Last && window.End > centre.End
			}
			if match.Start < window.End && (before || after) && !yield(match) {
				return
			}
		}
	}
}

// widen adds some words on each side of a span. Where the text has fewer, it adds all that
// is left, so that a closing full stop shows.
func widen(r *segment.Reader, text, span segment.Span, left, right int) segment.Span {
	for range left {
		_, word, found := r.WordBefore(span.Start, text.Start)
		if !found {
			span.Start = min(span.Start, text.Start)
			break
		}
		span.Start = word.Start
	}
	for range right {
		_, word, found := r.WordAfter(span.End, text.End)
		if !found {
			span.End = max(span.End, text.End)
			break
		}
		span.End = word.End
	}
	return span
}
