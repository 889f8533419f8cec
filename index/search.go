package index

import (
	"cmp"
	"context"
	"math"
	"sync"

	"github.com/ctsearch/ctsearch/internal/base/guard"
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/search/query"
	"github.com/ctsearch/ctsearch/match"
)

// DefaultLimit is the number of hits that a search returns unless told otherwise.
const DefaultLimit = 10

// QueryError is a query that cannot be run. Its fields are the Query, the byte
// Offset of the fault in it, the Cause, and the Cure.
type QueryError = query.Error

// QueryOptions say how to read a query. The zero value suits most uses.
type QueryOptions struct {
	// Exact matches every word by its spelling alone, and Stem by its stem.
	Exact, Stem bool
	// Any reads the query as plain words, any of which may match.
	Any bool
	// Algorithm, and Scan, which ignores the postings, change the speed and never
	// the answer.
	Algorithm match.Algorithm
	Scan      bool
}

// SearchOptions choose the hits of a search.
type SearchOptions struct {
	QueryOptions
	// Limit is the most hits to return: DefaultLimit if 0, and none if negative.
	Limit int
	// Offset is how many of the best hits to pass over.
	Offset int
	// Snippets is the most for each hit. If 0, a hit gets as many as it takes to
	// show each term, up to three. If negative, it gets none.
	Snippets int
}

// Result is the answer to a search.
type Result struct {
	Query string `json:"query"`
	// Total counts the documents that match. It is a lower bound unless TotalExact.
	Total      int   `json:"total"`
	TotalExact bool  `json:"total_exact"`
	Hits       []Hit `json:"hits"`
}

// Hit is a document that matches, with its BM25 score.
type Hit struct {
	ID       string    `json:"id"`
	Score    float64   `json:"score"`
	Snippets []Snippet `json:"snippets"`
}

// Snippet is a piece of a document's text around some matches.
type Snippet struct {
	// Line, from 1, and Offset, in bytes of the UTF-8 text, are where it starts.
	Line   int    `json:"line"`
	Offset int    `json:"offset"`
	Text   string `json:"text"`
	// Marks are the byte ranges in Text of the matches, in order. They may overlap.
	Marks [][2]int `json:"marks"`
}

// ask runs work on a searcher for the query.
func (ix *Index) ask(ctx context.Context, text string, o QueryOptions, work func(*eval.Searcher)) error {
	return ix.read(func(s *snapshot) {
		searcher := s.searcher(ctx, text, o)
		work(searcher)
		searcher.Release()
	})
}

func (s *snapshot) searcher(ctx context.Context, text string, o QueryOptions) *eval.Searcher {
	return s.Searcher(ctx, text, eval.Options{
		Options: query.Options{Exact: o.Exact, Stem: o.Stem, Any: o.Any}, Algorithm: o.Algorithm, Scan: o.Scan,
	})
}

// Count returns the number of documents that match a query.
func (ix *Index) Count(ctx context.Context, query string, options QueryOptions) (count int, err error) {
	err = ix.ask(ctx, query, options, func(s *eval.Searcher) { count = s.Count() })
	return count, err
}

// CountMatches returns the number of matches in the documents that match a query.
func (ix *Index) CountMatches(ctx context.Context, query string, options QueryOptions) (count int, err error) {
	err = ix.ask(ctx, query, options, func(s *eval.Searcher) { count = s.CountMatches() })
	return count, err
}

// Search returns the best documents for a query. Equal scores go in the order in
// which the documents were added. A bad query gives a [*QueryError].
func (ix *Index) Search(ctx context.Context, query string, options SearchOptions) (result *Result, err error) {
	if options.Offset < 0 {
		return nil, badOption("the offset of a search cannot be negative")
	}
	wanted := 0
	if limit := cmp.Or(options.Limit, DefaultLimit); limit > 0 {
		wanted = options.Offset + min(limit, math.MaxInt-options.Offset)
	}
	err = ix.ask(ctx, query, options.QueryOptions, func(s *eval.Searcher) {
		best, total := s.Top(wanted)
		draft := drafts.Get().(*draft)
		result = &Result{query, total, true, draft.hits(ctx, s, best[min(options.Offset, len(best)):], options.Snippets)}
		drafts.Put(draft)
	})
	return result, err
}

// draft gathers the strings and marks of a result, so that each kind takes one
// allocation however many hits there are.
type draft struct {
	text     []byte
	marks    [][2]int
	snippets []draftSnippet
	ends     []draftHit
}

// These hold where each part ends in the draft.
type (
	draftSnippet struct{ line, offset, text, marks int }
	draftHit     struct{ id, snippets int }
)

var drafts = sync.Pool{New: func() any { return new(draft) }}

func (d *draft) add(s *eval.Snippet) {
	d.text, d.marks = append(d.text, s.Text...), append(d.marks, s.Marks...)
	d.snippets = append(d.snippets, draftSnippet{s.Line, s.Offset, len(d.text), len(d.marks)})
}

func (d *draft) hits(ctx context.Context, s *eval.Searcher, best []eval.Hit, snippetLimit int) []Hit {
	d.text, d.marks, d.snippets, d.ends = d.text[:0], d.marks[:0], d.snippets[:0], d.ends[:0]
	for _, hit := range best {
		d.text = hit.Segment().Documents.AppendID(d.text, hit.Number)
		idEnd := len(d.text)
		if snippetLimit >= 0 {
			guard.Alive(ctx)
			s.Snippets(hit.Document, snippetLimit, d.add)
		}
		d.ends = append(d.ends, draftHit{idEnd, len(d.snippets)})
	}
	hits, snippets := make([]Hit, len(best)), make([]Snippet, len(d.snippets))
	text, marks := string(d.text), append([][2]int{}, d.marks...)
	textAt, marksAt, snippetAt := 0, 0, 0
	for i, end := range d.ends {
		hits[i] = Hit{text[textAt:end.id], best[i].Score, snippets[snippetAt:end.snippets:end.snippets]}
		for textAt = end.id; snippetAt < end.snippets; snippetAt++ {
			s := d.snippets[snippetAt]
			snippets[snippetAt] = Snippet{s.line, s.offset, text[textAt:s.text], marks[marksAt:s.marks:s.marks]}
			textAt, marksAt = s.text, s.marks
		}
	}
	return hits
}
