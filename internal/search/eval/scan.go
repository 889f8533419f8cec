package eval

import (
	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/search/operator"
)

// scan looks for a leaf in the text of the documents of set, removes those
// without it, and tallies the others.
func (v *view) scan(c *clause, set bitset.Set) int {
	c.tallied = true
	v.candidates = set.AppendTo(v.candidates[:0])
	if len(v.candidates) == 0 {
		return 0
	}
	clear(set)
	v.scanDocuments(c, v.matcher.stream(c), v.candidates)
	set.AddAll(c.documents)
	v.holdTally(c)
	return len(c.documents)
}

func (v *view) holdTally(c *clause) { v.hold(4 * (len(c.documents) + len(c.counts))) }

// scanDocuments adds to the tally of a clause those of some documents in which its stream has it.
func (v *view) scanDocuments(c *clause, s *operator.Stream, documents []uint32) {
	tally := s.Tally(operator.Tally{Documents: c.documents, Counts: c.counts}, documents, v.goal == tallyMatches)
	c.documents, c.counts = tally.Documents, tally.Counts
}
