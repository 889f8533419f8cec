package eval

import (
	"slices"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/search/query"
)

// evaluate returns the number of documents that match, and leaves them in
// v.result. For one word, unless the goal is to list them, that may stay nil.
func (v *view) evaluate() int {
	switch root := v.root; {
	case v.goal == listDocuments:
	case root.estimate == 0:
		v.total = 0
		return 0
	case root.listed() && (v.complete() || v.goal == findDocuments):
		v.total = v.holding(root.words[0], v.live, v.liveCount)
		return v.total
	}
	v.result = v.copyOf(v.live)
	v.filter(v.root, v.result, v.liveCount)
	v.total = v.result.Count()
	return v.total
}

// filter removes from set the documents that c does not match. size, and what it
// returns, are upper bounds on the members of set, before and after.
func (v *view) filter(c *clause, set bitset.Set, size int) int {
	if size == 0 || c.estimate == 0 {
		clear(set)
		return 0
	}
	if v.alive(); c.within != nil && !c.isLeaf() {
		if v.keepHolding(set, c.within); c.chooses {
			return size
		}
	}
	switch c.node.Op {
	case query.Phrase, query.Near, query.CQL:
		if size = v.narrow(c, set, size); c.scans {
			return v.scan(c, set)
		}
	case query.And:
		for _, child := range c.children {
			size = v.filter(child, set, size)
		}
	case query.Or:
		either := v.emptySet()
		for _, child := range c.children {
			switch v.alive(); {
			case !child.listed():
				either.Or(v.filterCopy(child, set, size))
			case child.estimate == 0:
			case len(child.words[0].terms) == 1 && v.goal != tallyMatches:
				v.open(child.words[0].terms[0]).AddDocuments(either)
			default:
				either.Or(v.documentsOf(child.words[0])) // which the ranking asks before it seeks a frequency
			}
		}
		set.And(either)
	case query.AtLeast:
		v.filterAtLeast(c, set, size)
	case query.Not:
		set.AndNot(v.filterCopy(c.children[0], set, size))
	case query.Path:
		for document := set.Next(0); document >= 0; document = set.Next(document + 1) {
			if v.alive(); !c.node.MatchPath(v.segment.Documents.ID(document)) {
				set.Remove(document)
			}
		}
	case query.InFields:
		v.filterInFields(c, set)
	case query.Field:
		if test := c.node.Condition; !test.OfRegions {
			test.Keep(v.searcher.ctx, c.column, set)
		} else if !isEverywhere(test) {
			clear(set)
		}
	}
	return min(size, c.estimate)
}

// filterCopy returns the documents of set that c matches, and keeps them in c.
func (v *view) filterCopy(c *clause, set bitset.Set, size int) bitset.Set {
	c.kept = v.copyOf(set)
	v.filter(c, c.kept, size)
	return c.kept
}

func (v *view) filterAtLeast(c *clause, set bitset.Set, size int) {
	for _, child := range c.children {
		v.filterCopy(child, set, size)
	}
	counts := v.counters()
	clear(set)
	for _, child := range c.children {
		v.alive()
		v.candidates = child.kept.AppendTo(v.candidates[:0])
		for _, document := range v.candidates {
			if counts[document]++; int(counts[document]) >= c.node.N {
				set.Add(int(document))
			}
		}
	}
	clear(counts)
}

// narrow removes from set the documents that lack a word which c needs.
func (v *view) narrow(c *clause, set bitset.Set, size int) int {
	switch {
	case c.estimate == 0:
		clear(set)
		return 0
	case v.searcher.options.Scan:
		return size
	case c.cql != nil:
		return v.narrowByWords(c.cql.needed, set, size)
	case c.node.Op == query.Or:
		either := v.emptySet()
		for _, child := range c.children {
			part := v.copyOf(set)
			v.narrow(child, part, size)
			either.Or(part)
		}
		set.And(either)
	case c.node.Op == query.Near:
		first, second := c.children[0], c.children[1]
		if second.estimate < first.estimate {
			first, second = second, first
		}
		return v.narrow(second, set, v.narrow(first, set, size))
	default:
		return v.narrowByWords(c.words, set, size)
	}
	return min(size, c.estimate)
}

func rarestFirst(room, words []*word) []*word {
	room = append(room, words...)
	slices.SortFunc(room, func(a, b *word) int { return a.postings - b.postings })
	return room
}

func (v *view) narrowByWords(words []*word, set bitset.Set, size int) int {
	var room [8]*word
	for _, w := range rarestFirst(room[:0], words) {
		v.alive()
		if len(w.terms) == 1 && w.documents == nil {
			v.spare = slices.Grow(v.spare[:0], len(set))[:len(set)]
			v.open(w.terms[0]).Filter(set, size, v.spare)
		} else {
			set.And(v.documentsOf(w))
		}
		size = min(size, w.postings)
	}
	return size
}

// tally adds up the frequencies of a listed leaf's terms.
func (v *view) tally(c *clause) {
	w, counts := c.words[0], v.counters()
	w.documents = v.emptySet()
	for t := range v.termsOf(w) {
		v.open(t).AddFrequencies(counts, w.documents)
	}
	c.tallied, c.documents = true, w.documents.AppendTo(c.documents)
	c.counts = slices.Grow(c.counts, len(c.documents))[:len(c.documents)]
	for i, document := range c.documents {
		c.counts[i], counts[document] = counts[document], 0
	}
	v.holdTally(c)
}

// countMatches counts the matches in the documents that match.
func (v *view) countMatches() (count int) {
	if root := v.searcher.root; root.Op == query.CQL {
		if count, known := v.countByCensus(root.CQL); known {
			return count
		}
	}
	if isLeaf(v.searcher.root) {
		v.plan(tallyMatches)
		return v.countLeaf(v.root)
	}
	v.plan(listDocuments)
	v.evaluate()
	for document := v.result.Next(0); document >= 0; document = v.result.Next(document + 1) {
		count += v.matcher.open(document).Count(true)
	}
	return count
}

// countLeaf counts the matches of a leaf in all the documents in view.
func (v *view) countLeaf(c *clause) (count int) {
	switch {
	case c.listed() && v.complete():
		return c.words[0].count
	case c.listed():
		v.tally(c)
	default:
		v.filter(c, v.copyOf(v.live), v.liveCount)
	}
	for i, document := range c.documents {
		if v.live.Has(int(document)) {
			count += int(c.counts[i])
		}
	}
	return count
}
