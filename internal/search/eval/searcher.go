// Package eval answers queries on the segments of one commit.
//
// Words become terms and sets of symbols in each segment's vocabulary. Postings
// narrow a set of documents, and only what they cannot decide (order, distance,
// spelling) is scanned for in the coded text. Damage, and the end of the
// context, stop the work through package guard.
package eval

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/base/guard"
	"github.com/ctsearch/ctsearch/internal/base/parallel"
	"github.com/ctsearch/ctsearch/internal/search/query"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/postings"
	"github.com/ctsearch/ctsearch/match"
	"github.com/ctsearch/ctsearch/stem"
)

// Collection is the segments of one commit. It is safe for concurrent use.
type Collection struct {
	Dir              string
	Segments         []*segment.Live
	Documents, Words int
	norm             postings.Norm
	searchers        sync.Pool
}

// NewCollection gathers the statistics that scores depend on.
func NewCollection(dir string, segments []*segment.Live) *Collection {
	c := &Collection{Dir: dir, Segments: segments}
	for _, s := range segments {
		c.Documents, c.Words = c.Documents+s.Count, c.Words+s.Words
	}
	c.norm = postings.NewNorm(c.Words, c.Documents)
	return c
}

// Options say how to read a query and how to look for it.
type Options struct {
	query.Options
	Algorithm match.Algorithm
	// Scan ignores the postings in finding matches.
	Scan bool
}

// Searcher answers one query. All its memory is kept for the next one.
type Searcher struct {
	collection *Collection
	ctx        context.Context
	options    Options
	text       string
	parser     query.Parser
	root       *query.Node

	whole, byLanguage []*view
	views             []*view // one of those two
	families          map[family][]string

	top      topHits
	weights  []float64 // by leaf
	order    []int     // of the leaves, heaviest first
	scorers  pool[scorer]
	snippets snippetMaker
}

// family is a word of the query, in one language.
type family struct {
	word     *query.Word
	language stem.Language
}

// Searcher parses a query. Call one of the searcher's methods, then Release.
func (c *Collection) Searcher(ctx context.Context, text string, options Options) *Searcher {
	s, _ := c.searchers.Get().(*Searcher)
	if s == nil {
		s = &Searcher{collection: c}
		for _, live := range c.Segments {
			s.whole = append(s.whole, newView(s, live, live.Set, live.Documents.Languages[0]))
		}
	}
	guard.Alive(ctx)
	root, err := s.parser.Parse(text, options.Options)
	guard.Must(err)
	s.ctx, s.options, s.text, s.root, s.views, s.families = ctx, options, text, root, s.whole, nil
	if s.findFamilies(root) {
		s.views = s.languageViews()
	}
	return s
}

// Release gives the searcher back. One whose work failed is just dropped, since
// its scratch memory may be in any state.
func (s *Searcher) Release() {
	s.ctx = nil
	s.collection.searchers.Put(s)
}

// languageViews splits the segments that mix languages, since stems and
// suffixes stand for other words in each.
func (s *Searcher) languageViews() []*view {
	if s.byLanguage != nil {
		return s.byLanguage
	}
	for _, whole := range s.whole {
		table := whole.segment.Documents
		if len(table.Languages) == 1 {
			s.byLanguage = append(s.byLanguage, whole)
			continue
		}
		for _, language := range table.Languages {
			set := bitset.New(table.Count)
			for document := range table.Count {
				if whole.live.Has(document) && table.Language(document) == language {
					set.Add(document)
				}
			}
			s.byLanguage = append(s.byLanguage, newView(s, whole.segment, set, language))
		}
	}
	return s.byLanguage
}

// Count returns the number of documents that match.
func (s *Searcher) Count() (count int) {
	for _, v := range s.views {
		v.plan(findDocuments)
		count += v.evaluate()
	}
	return count
}

// CountMatches returns the number of matches in the documents that match.
func (s *Searcher) CountMatches() (count int) {
	for _, v := range s.views {
		count += v.countMatches()
	}
	return count
}

// Document is a document that matches the searcher's query.
type Document struct {
	view     *view
	Number   int
	Sequence uint64
}

// Segment returns the segment that holds the document.
func (d Document) Segment() *segment.Live { return d.view.segment }

// Documents returns the documents that match, in the store's order.
func (s *Searcher) Documents() []Document {
	return s.gather(func(v *view) { v.evaluate() })
}

// Candidates is Documents for a caller that goes on to read the matches. Where
// that would repeat the work, it includes documents that turn out to have none.
func (s *Searcher) Candidates() []Document {
	return s.gather(func(v *view) {
		if v.root.isLeaf() {
			v.result = v.copyOf(v.live)
			v.narrow(v.root, v.result, v.liveCount)
		} else {
			v.evaluate()
		}
		for _, w := range v.words.inUse() {
			v.prepareScan(w) // so that matchers on other goroutines only read it
		}
	})
}

func (s *Searcher) gather(evaluate func(*view)) (documents []Document) {
	guard.Must(parallel.Ordered(s.ctx, len(s.views), func() parallel.Worker[struct{}] {
		return func(job int, _ func(struct{}) error) error {
			v := s.views[job]
			return guard.Run(v.segment.File.Path(), func() {
				v.plan(listDocuments)
				evaluate(v)
			})
		}
	}, nil))
	for _, v := range s.views {
		for number := v.result.Next(0); number >= 0; number = v.result.Next(number + 1) {
			documents = append(documents, Document{v, number, v.segment.Documents.Sequence(number)})
		}
	}
	slices.SortFunc(documents, func(a, b Document) int { return cmp.Compare(a.Sequence, b.Sequence) })
	return documents
}

// pool hands out items that keep their memory from one query to the next.
type pool[T any] struct {
	items []*T
	used  int
}

func (p *pool[T]) next() *T {
	if p.used == len(p.items) {
		p.items = append(p.items, new(T))
	}
	p.used++
	return p.items[p.used-1]
}

func (p *pool[T]) inUse() []*T { return p.items[:p.used] }
