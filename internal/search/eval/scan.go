package eval

import (
	"slices"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/guarded/packed"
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
	v.scanDocuments(v.matcher.stream(c), v.candidates)
	set.AddAll(c.documents)
	v.holdTally(c)
	return len(c.documents)
}

func (v *view) holdTally(c *clause) { v.hold(4 * (len(c.documents) + len(c.counts))) }

// scanDocuments adds to the tally of a stream's clause those of some documents that have it.
//
// Waiting for memory is most of what a short document costs, so one scan takes a batch of
// them. A long one is read by the stream, which can pass over its windows and stop early.
func (v *view) scanDocuments(s *stream, documents []uint32) {
	c, starts, all := s.clause, v.segment.Documents.Starts.Array(), v.goal == tallyMatches
	longest := min(v.segment.LongDocument-1, scanStep)
	if !s.anchored() && !s.paired() {
		longest = -1
	}
	for len(documents) > 0 {
		v.texts = slices.Grow(v.texts[:0], batchDocuments)[:min(len(documents), batchDocuments)]
		short := findTexts(v.texts, documents, &starts, longest)
		if v.alive(); short > 0 {
			s.tallyBatch(documents, v.texts[:short], all)
		} else if count := s.countIn(v.segment.Inside(v.texts[0]), all); count > 0 {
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
		if end-start > longest || size > 2*scanStep {
			return i
		}
	}
	return len(texts)
}

// tallyBatch counts the matches in each of some whole documents, or up to one unless all is set.
func (s *stream) tallyBatch(documents []uint32, texts []segment.Span, all bool) {
	c, m, matched := s.clause, s.matcher, -1
	m.hits = m.reader.FindIn(m.hits[:0], &s.target, texts)
	hits := m.hits
	if s.paired() {
		hits = s.keepPaired(hits, all)
	}
	for i := range hits {
		at := int(hits[i].Within)
		if at == matched && !all {
			continue
		}
		if s.anchored() {
			if _, found := s.around(hits[i].Span, texts[at]); !found {
				continue
			}
		}
		if at != matched {
			c.documents, c.counts, matched = append(c.documents, documents[at]), append(c.counts, 0), at
		}
		c.counts[len(c.counts)-1]++
	}
}
