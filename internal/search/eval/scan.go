package eval

import (
	"slices"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/guarded/packed"
	"github.com/ctsearch/ctsearch/internal/search/operator"
	"github.com/ctsearch/ctsearch/internal/segment"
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
//
// Waiting for memory is most of what a short document costs, so one scan takes a batch of
// them. A long one is read by the stream, which can pass over its windows and stop early.
func (v *view) scanDocuments(c *clause, s *operator.Stream, documents []uint32) {
	starts, all := v.segment.Documents.Starts.Array(), v.goal == tallyMatches
	longest := min(v.segment.LongDocument-1, operator.ScanStep)
	if !s.CanTally() {
		longest = -1
	}
	for len(documents) > 0 {
		v.texts = slices.Grow(v.texts[:0], batchDocuments)[:min(len(documents), batchDocuments)]
		short := findTexts(v.texts, documents, &starts, longest)
		if v.alive(); short > 0 {
			c.documents, c.counts = s.Tally(c.documents, c.counts, documents, v.texts[:short], all)
		} else if count := s.CountIn(v.segment.Inside(v.texts[0]), all); count > 0 {
			c.documents, c.counts = append(c.documents, documents[0]), append(c.counts, uint32(count))
		}
		documents = documents[max(short, 1):]
	}
}

const batchDocuments = 256

// findTexts fills texts with those of some documents, and returns how many make a batch. That
// ends at the first that is longer than longest, whose text is still filled in.
func findTexts(texts []segment.Span, documents []uint32, starts *packed.Array, longest int) int {
	size := 0
	for i, document := range documents[:len(texts)] {
		start, end := starts.Pair(int(document))
		texts[i], size = segment.Span{Start: start, End: end}, size+end-start
		if end-start > longest || size > 2*operator.ScanStep {
			return i
		}
	}
	return len(texts)
}
