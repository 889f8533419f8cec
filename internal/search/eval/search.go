// Package eval answers queries on the segments of one commit.
//
// Every answer has one shape. A Search puts a Question to the Searcher of each
// segment, and merges their partial results. A Searcher knows only its segment
// and the Statistics that it is given, so it can run on any core or machine.
//
// Words become terms and sets of symbols in each segment's vocabulary. Postings
// narrow a set of documents, and only what they cannot decide (order, distance,
// spelling) is scanned for in the coded text. Damage, and the end of the
// context, stop the work through package guard.
package eval

import (
	"context"
	"sync"

	"github.com/ctsearch/ctsearch/internal/base/guard"
	"github.com/ctsearch/ctsearch/internal/search/query"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/match"
)

// Collection is the segments of one commit. It is safe for concurrent use.
type Collection struct {
	Dir              string
	Segments         []*segment.Live
	Documents, Words int
	searches         sync.Pool
}

// NewCollection adds up the sizes that scores depend on.
func NewCollection(dir string, segments []*segment.Live) *Collection {
	c := &Collection{Dir: dir, Segments: segments}
	for _, s := range segments {
		c.Documents, c.Words = c.Documents+s.Count, c.Words+s.Words
	}
	return c
}

// Options say how to read a query and how to look for it.
type Options struct {
	query.Options
	Algorithm match.Algorithm
	// Scan ignores the postings in finding matches.
	Scan bool
}

// Statistics are what a segment must know of the whole collection, so that an
// answer does not depend on how the documents are spread over segments.
type Statistics struct {
	Documents, Words int
	// Spellings has those of each stem: word of the query, by its folded form.
	Spellings map[string][]string
	// Holding has the documents that hold each word which counts for the score.
	Holding []int
}

// request is all that a Searcher is told, beside the questions.
type request struct {
	ctx        context.Context
	text       string
	options    Options
	root       *query.Node
	statistics Statistics
}

// Search answers one query on a collection. All its memory is kept for the next.
type Search struct {
	request
	collection *Collection
	parser     query.Parser
	searchers  []*Searcher // beside the segments

	top      topHits
	matching []int // the segments in which something matches
}

// Search parses a query. Call Release when its answers are no longer needed.
func (c *Collection) Search(ctx context.Context, text string, options Options) *Search {
	s := c.Survey(ctx)
	root, err := s.parser.Parse(text, options.Options)
	guard.Must(err)
	s.text, s.options, s.root = text, options, root
	if dependsOnLanguage(root) {
		s.gatherSpellings()
		for _, in := range s.searchers {
			in.views = in.languageViews()
		}
	}
	return s
}

var noQuery = &query.Node{Op: query.Nothing}

// Survey is Search for questions that need no query.
func (c *Collection) Survey(ctx context.Context) *Search {
	s, _ := c.searches.Get().(*Search)
	if s == nil {
		s = &Search{collection: c}
		for number, live := range c.Segments {
			s.searchers = append(s.searchers, newSearcher(&s.request, number, live))
		}
	}
	guard.Alive(ctx)
	s.request = request{ctx: ctx, root: noQuery, statistics: Statistics{c.Documents, c.Words, nil, s.statistics.Holding[:0]}}
	for _, in := range s.searchers {
		in.reset()
	}
	return s
}

// Release gives the search back. One whose work failed is just dropped, since
// its scratch memory may be in any state.
func (s *Search) Release() {
	s.ctx = nil
	s.collection.searches.Put(s)
}

// Context returns the context that the work stops with.
func (r *request) Context() context.Context { return r.ctx }

// Statistics returns what is known of the whole collection.
func (r *request) Statistics() *Statistics { return &r.statistics }
