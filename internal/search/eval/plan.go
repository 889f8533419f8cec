package eval

import (
	"cmp"
	"slices"
	"sync/atomic"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/base/reuse"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/cql"
	"github.com/ctsearch/ctsearch/internal/search/query"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
	"github.com/ctsearch/ctsearch/internal/segment/postings"
)

// goal is how much an evaluation has to find out.
type goal uint8

const (
	findDocuments goal = iota // their number is enough
	listDocuments             // the set is wanted
	tallyMatches              // and how often each leaf matches in each
)

// view is the live documents of one segment, or those of one language in it,
// with the query's plan for them. Every view of a query has the same words and
// leaves in the same order.
type view struct {
	searcher *Searcher
	segment  *segment.Live
	dialect
	// live is stored, or under a subcorpus chosen, which is a part of it.
	live, stored, chosen   bitset.Set
	liveCount, storedCount int

	goal     goal
	root     *clause
	leaves   []*clause // whose matches count: those under no NOT
	result   bitset.Set
	total    int
	clauses  reuse.Pool[clause]
	words    reuse.Pool[word]
	sets     reuse.Pool[bitset.Set]
	lists    reuse.Pool[[]uint32]
	matcher  matcher
	favoured *favours     // made when first needed
	held     atomic.Int64 // bytes; grep's matchers add to it from other goroutines

	terms      watchedCursor
	list       postings.Cursor
	spare      bitset.Set
	counts     []uint32 // by document; all zero between uses
	candidates []uint32
	text       []byte
	keys       []string
	bounds     []postings.Bound

	classTables reuse.Pool[cql.ClassTable]
}

func newView(s *Searcher, in *segment.Live, stored bitset.Set, d dialect) *view {
	v := &view{searcher: s, segment: in, stored: stored, storedCount: stored.Count(), dialect: d}
	v.matcher, v.terms.view = newMatcher(v), v
	return v
}

// complete reports whether all the text of the segment is in view.
func (v *view) complete() bool {
	return v.liveCount == v.segment.Documents.Count && v.searcher.stretches == nil
}

// clause is a node of the query, planned for one view.
type clause struct {
	node     *query.Node
	children []*clause
	words    []*word // all those beneath it
	cql      *cqlPlan
	column   *fields.Column // that a filter tests
	twin     *clause        // of a leaf; see also.go
	values   *valueMatcher  // of a twin; made when first needed
	// within, unless nil, has the only stretches in which a leaf can match, or those of which
	// a document needs one. chooses is set for a filter that says no more than that.
	within  segment.Stretches
	chooses bool
	// scans is true if the postings alone cannot decide it.
	scans bool
	// estimate is at least the number of documents that match.
	estimate int

	// branch is the nearest AND or ATLEAST above that may fail in a document that
	// still matches. Such a clause keeps the documents where it held in kept.
	branch *clause
	kept   bitset.Set

	// A leaf that was tallied lists its documents, and its matches in each.
	tallied           bool
	documents, counts []uint32
}

// isLeaf reports whether the clause matches places in the text, and not just
// documents.
func (c *clause) isLeaf() bool { return isLeaf(c.node) }

func isLeaf(node *query.Node) bool {
	return node.Op == query.Phrase || node.Op == query.Near || node.Op == query.CQL
}

// listed reports whether the clause is one word that the postings decide.
func (c *clause) listed() bool { return c.node.Op == query.Phrase && !c.scans }

// countsIn reports whether a leaf had a part in making a document match.
func (c *clause) countsIn(document int) bool {
	for branch := c.branch; branch != nil; branch = branch.branch {
		if branch.kept == nil || !branch.kept.Has(document) {
			return false
		}
	}
	return true
}

func (v *view) plan(goal goal) {
	v.reset(goal)
	v.root = v.planNode(v.searcher.root, v.searcher.stretches, nil, true, false)
}

func (v *view) reset(goal goal) {
	v.forget(goal)
	v.terms.Reset(v.segment.Vocabulary())
}

// forget is reset for a plan without words, which an outline can follow.
func (v *view) forget(goal goal) {
	v.goal, v.leaves, v.result, v.searcher.stage = goal, v.leaves[:0], nil, unplanned
	v.clauses.Keep(0)
	v.words.Keep(0)
	v.sets.Keep(0)
	v.lists.Keep(0)
	v.classTables.Keep(0)
	v.favoured = nil
	v.matcher.reset()
	v.holdOnly(0)
}

// planNode plans a node for some stretches, or with nil for whole documents. counted says that its leaves' matches count, and
// optional that the document may match without it.
func (v *view) planNode(node *query.Node, within segment.Stretches, branch *clause, counted, optional bool) *clause {
	c := v.clauses.Next()
	*c = clause{node: node, branch: branch, children: c.children[:0], documents: c.documents[:0], counts: c.counts[:0]}
	if counted && c.isLeaf() {
		v.leaves = append(v.leaves, c)
	}
	children := node.Children
	if c.isLeaf() {
		c.within, within = within, nil
	} else if v.searcher.testsRegions && node.TestsRegions() {
		if children, within = v.planRegions(c, within); c.chooses {
			return c
		}
	}
	if optional && (node.Op == query.And || node.Op == query.AtLeast) {
		branch = c
	}
	firstWord := len(v.words.InUse())
	for i := range node.Words {
		v.resolve(&node.Words[i])
	}
	switch node.Op {
	case query.CQL:
		c.cql = v.planCQL(node.CQL)
	case query.Field:
		c.column = v.segment.Fields().Column(node.Condition.Name)
	case query.InFields:
		if counted {
			v.leaves[len(v.leaves)-1].twin = c
		}
	}
	for _, child := range children {
		c.children = append(c.children, v.planNode(child, within, branch,
			counted && node.Op != query.Not && node.Op != query.Near, node.Op == query.Or || node.Op == query.AtLeast))
	}
	c.words = v.words.InUse()[firstWord:]
	v.estimate(c)
	if node.Op == query.And {
		slices.SortStableFunc(c.children, func(a, b *clause) int {
			return cmp.Or(cmp.Compare(a.effort(), b.effort()), cmp.Compare(a.estimate, b.estimate))
		})
	}
	return c
}

// loneWord is the node of the clauses that clauseOf makes.
var loneWord = &query.Node{Op: query.Phrase}

// clauseOf returns a clause, outside the plan, that scans for one word.
func (v *view) clauseOf(w *word) *clause {
	c := v.clauses.Next()
	*c = clause{node: loneWord, words: []*word{w}, within: v.searcher.stretches, scans: true, estimate: w.postings, documents: c.documents[:0], counts: c.counts[:0]}
	return c
}

// effort orders the operands of an AND, so that the costly ones see the fewest
// documents.
func (c *clause) effort() int {
	switch {
	case c.scans:
		return 2
	case c.column != nil && c.column.Coarse():
		return -1
	case c.column != nil || c.node.Op == query.Path || c.node.Op == query.InFields:
		return 1
	case len(c.words) == 0 && slices.ContainsFunc(c.children, func(child *clause) bool { return child.effort() > 0 }):
		return 1 // as in NOT url:example
	}
	return 0
}

func (v *view) estimate(c *clause) {
	least, sum := v.liveCount, 0
	for _, child := range c.children {
		least, sum, c.scans = min(least, child.estimate), sum+child.estimate, c.scans || child.scans
	}
	switch c.node.Op {
	case query.Phrase:
		for _, w := range c.words {
			least = min(least, w.postings)
		}
		c.estimate, c.scans = least, len(c.words) > 1 || c.words[0].partial || c.within != nil || v.searcher.options.Scan
	case query.Near:
		c.estimate, c.scans = least, true
	case query.CQL:
		for _, w := range c.cql.needed {
			least = min(least, w.postings)
		}
		c.estimate, c.scans = least, true
	case query.And:
		c.estimate = least
	case query.Or, query.AtLeast:
		c.estimate = min(sum, v.liveCount)
	case query.Not, query.Path, query.Field, query.InFields, query.Everything:
		c.estimate = v.liveCount
	}
}

// emptySet returns a set of documents that lasts until the next plan.
func (v *view) emptySet() bitset.Set {
	set := v.sets.Next()
	*set = set.Reset(v.segment.Documents.Count)
	v.hold(8 * len(*set))
	return *set
}

func (v *view) copyOf(set bitset.Set) bitset.Set {
	clone := v.sets.Next()
	*clone = append((*clone)[:0], set...)
	v.hold(8 * len(set))
	return *clone
}

// counters returns a zero for each document. The caller restores the zeros.
func (v *view) counters() []uint32 {
	if v.counts == nil {
		v.counts = make([]uint32, v.segment.Documents.Count)
	}
	return v.counts
}

// manyWords is the size of query from which one match or one document may take
// long enough to be worth a look at the context.
const manyWords = 16

func (v *view) alive() { guard.Alive(v.searcher.ctx) }
