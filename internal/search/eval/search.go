// Package eval answers queries on the segments of one commit.
//
// Every answer has one shape. A Search puts a Question to the Searcher of each
// segment, and merges their partial results. A Searcher knows only its segment
// and the Statistics that it is given, so it can run on any core or machine.
//
// Words become terms and sets of symbols in each segment's vocabulary. Postings
// narrow a set of documents, and only what they cannot decide (order, distance,
// spelling) is scanned for in the coded text, by the streams of package operator.
// Package snippet shows what they find. Damage, and the end of the
// context, stop the work through package guard. So does the query's budget: work
// whose memory grows with the query or the answer calls Charge, on the Searcher
// in a Question and on the Search in a merge.
package eval

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/ctsearch/ctsearch/internal/base/reuse"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/older"
	"github.com/ctsearch/ctsearch/internal/search/query"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/match"
)

// Collection is the segments of one commit. It is safe for concurrent use.
type Collection struct {
	Dir              string
	Segments         []*segment.Live
	Documents, Words int
	// Memory is each query's budget in bytes, or 0 for the default.
	Memory atomic.Int64
	// Variants, if set, are the user's own spellings.
	Variants atomic.Pointer[older.Pairs]
	// Remote, if set before the first search, answers for the segments, which are outlines.
	Remote Remote
	// PastFields and PastRegions, if set before then, have names that are known though no segment may have them.
	PastFields, PastRegions []string

	numbers       []int // of all the segments
	searches      sync.Pool
	memoryForSize atomic.Int64 // see defaultMemory
	names         func() Names
	naming        query.Options // gives a parser those
	isolated      bool          // see Isolate
}

// NewCollection adds up the sizes that scores depend on.
func NewCollection(dir string, segments []*segment.Live) *Collection {
	c := &Collection{Dir: dir, Segments: segments}
	c.names = sync.OnceValue(c.findNames)
	c.naming = query.Options{FieldNames: c.FieldNames, RegionNames: c.RegionNames}
	for number, s := range segments {
		c.numbers = append(c.numbers, number)
		c.Documents, c.Words = c.Documents+s.Count, c.Words+s.Words
	}
	return c
}

// Inherit takes the settings that may change while another collection is in use.
func (c *Collection) Inherit(from *Collection) {
	c.Memory.Store(from.Memory.Load())
	c.Variants.Store(from.Variants.Load())
}

// Options say how to read a query and how to look for it.
type Options struct {
	query.Options
	Algorithm match.Algorithm
	// Scan ignores the postings in finding matches.
	Scan bool
	// Where has the filters of the subcorpus, if there is one.
	Where []string
	// Also names fields, each once, in which words and phrases are looked for too.
	Also []string
}

// Statistics are what a segment must know of the whole collection, so that an
// answer does not depend on how the documents are spread over segments.
type Statistics struct {
	Documents, Words int
	// Spellings has those of each stem:, lemma: and spelling: word of the query, by its folded form.
	Spellings map[string][]string
	// Variants has those of the user's pairs that bear on the query.
	Variants older.Pairs
	// Holding has the documents that hold each word which counts for the score.
	Holding []int
	// Typed has those that hold each as it was typed, accents aside. Only TopFavoured fills it.
	Typed []int
	// Attributes has the store's name for each attribute that a query in CQL tests.
	Attributes map[string]string
	// Unlemmatized says, for such a query, that some document has words and no lemmas.
	Unlemmatized bool
}

// request is all that a Searcher is told, beside the questions.
type request struct {
	ctx          context.Context
	text         string
	options      Options
	typed, root  *query.Node   // the query as parsed, and with any twins
	words        []*query.Word // all those of root
	filters      []*query.Node // see subcorpus.go
	where        []string      // their texts
	testsRegions bool          // root does
	band         *band         // narrows the subcorpus; see TopBy
	statistics   Statistics
	budget       *budget
	listedTerms  int
	companions   []*Search
}

// Search answers one query on a collection. Its memory is kept for the next, up to
// pooledMemory.
type Search struct {
	request
	collection    *Collection
	parser        query.Parser
	filterParsers reuse.Pool[query.Parser]
	searchers     []*Searcher // beside the segments, unless they are remote
	session       Session     // if they are

	top       topHits
	breakdown Breakdown
	matching  []int // the segments in which something matches
	charged   int64 // for its earlier queries
}

// Search parses a query. Call Release when its answers are no longer needed.
func (c *Collection) Search(ctx context.Context, text string, options Options) *Search {
	s := c.Survey(ctx, options.Where...)
	s.parse(text, options)
	s.listedTerms = listedTerms(s.budget.limit, len(s.words), len(c.Segments))
	if s.root.Op == query.CQL {
		s.resolveCQL(s.root.CQL)
	}
	if slices.ContainsFunc(s.words, dependsOnLanguage) || s.namedLemmas() != nil {
		s.gatherSpellings()
		s.gatherVariants()
		s.splitLanguages()
	}
	return s
}

func (s *Search) parse(text string, options Options) {
	options.FieldNames, options.RegionNames = s.collection.naming.FieldNames, s.collection.naming.RegionNames
	root, err := s.parser.Parse(text, options.Options)
	guard.Must(err)
	s.text, s.options, s.root, s.testsRegions = text, options, root, root.TestsRegions()
	if s.typed = root; len(options.Also) > 0 {
		s.root = withTwins(root)
	}
	eachWord(root, true, func(w *query.Word) { s.words = append(s.words, w) })
}

func (s *Search) splitLanguages() {
	for _, in := range s.searchers {
		in.views = in.languageViews()
	}
}

var noQuery = &query.Node{Op: query.Nothing}

// Survey is Search for questions that need no query.
func (c *Collection) Survey(ctx context.Context, where ...string) *Search {
	s, _ := c.searches.Get().(*Search)
	if s == nil {
		s = &Search{collection: c, request: request{budget: new(budget)}}
		for number, live := range c.Segments {
			if c.Remote == nil {
				s.searchers = append(s.searchers, newSearcher(&s.request, number, live))
			}
		}
	}
	guard.Alive(ctx)
	*s.budget = budget{limit: c.Memory.Load(), collection: c}
	s.request = request{
		ctx: ctx, root: noQuery, words: s.words[:0], filters: s.filters, where: s.where,
		budget: s.budget, listedTerms: listedTerms(s.budget.limit, 1, len(c.Segments)),
		statistics: Statistics{Documents: c.Documents, Words: c.Words, Holding: s.statistics.Holding[:0]},
	}
	s.breakdown.charged = 0
	s.parseFilters(where)
	for _, in := range s.searchers {
		in.reset()
	}
	if c.Remote != nil {
		s.session = c.Remote.Begin()
	}
	return s
}

// Release gives the search back. One whose work failed is just dropped, since
// its scratch memory may be in any state.
func (s *Search) Release() {
	if s.ctx, s.companions = nil, nil; s.session != nil {
		s.session.End()
	}
	if s.charged += s.budget.taken.Load(); s.charged <= pooledMemory {
		s.collection.searches.Put(s)
	}
}

// Context returns the context that the work stops with.
func (r *request) Context() context.Context { return r.ctx }
