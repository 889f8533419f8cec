package eval

import (
	"slices"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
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
	s := v.matcher.stream(c)
	v.near.aim(s)
	for batch := range slices.Chunk(v.candidates, scanBatch) {
		v.scanDocuments(s, batch)
	}
	for _, document := range c.documents {
		set.Add(int(document))
	}
	v.holdTally(c)
	return len(c.documents)
}

func (v *view) holdTally(c *clause) { v.hold(4 * (len(c.documents) + len(c.counts))) }

// scanBatch is how many documents have their places looked up together.
const scanBatch = 512

// scanDocuments tallies a stream's clause in some documents. Waiting for memory is most
// of what a short one costs, so it asks for each before its turn.
func (v *view) scanDocuments(s *stream, documents []uint32) {
	const documentsAhead = 6
	c, starts, texts := s.clause, v.segment.Documents.Starts.Array(), v.texts[:0]
	for _, document := range documents {
		texts = append(texts, segment.Span{Start: starts.Get(int(document)), End: starts.Get(int(document) + 1)})
	}
	v.texts = texts
	for at, asked := 0, 0; at < len(texts); {
		run := texts[at:][:v.runLength(s, texts[at:])]
		end := at + max(len(run), 1)
		for asked = max(asked, end); asked < min(end+documentsAhead, len(texts)); asked++ {
			v.matcher.reader.Prefetch(texts[asked].Start, min(texts[asked].End, texts[asked].Start+firstStep/2))
		}
		if v.alive(); len(run) > 0 {
			v.scanRun(s, documents[at:], run)
		} else if count := v.countIn(s, v.segment.Inside(texts[at])); count > 0 {
			c.documents, c.counts = append(c.documents, documents[at]), append(c.counts, uint32(count))
		}
		at = end
	}
}

// countIn counts a stream's matches in a whole document, or up to one if that meets the goal.
func (v *view) countIn(s *stream, document segment.Span) int {
	all := v.goal == tallyMatches
	if v.near.suits(document) {
		return v.near.count(document, all)
	}
	return s.countIn(document, all)
}

// runLength returns how many of the first texts are short and lie close together, so
// that a phrase is best found by scanning straight through them.
func (v *view) runLength(s *stream, texts []segment.Span) int {
	// Scanning this many bytes costs about as much as starting a scan.
	const cheapGap = 1024
	if !s.anchored() {
		return 0
	}
	for i, text := range texts {
		if text.End-text.Start >= v.segment.LongDocument || i > 0 && (text.Start-texts[i-1].End > cheapGap || text.End-texts[0].Start > scanStep) {
			return i
		}
	}
	return len(texts)
}

func (v *view) scanRun(s *stream, documents []uint32, run []segment.Span) {
	c, at, matched := s.clause, 0, -1
	for _, hit := range s.findAnchors(run[0].Start, run[len(run)-1].End) {
		for hit.Start >= run[at].End {
			at++
		}
		if hit.Start < run[at].Start || at == matched && v.goal != tallyMatches {
			continue
		}
		if _, found := s.around(hit, run[at]); !found {
			continue
		}
		if at != matched {
			c.documents, c.counts, matched = append(c.documents, documents[at]), append(c.counts, 0), at
		}
		c.counts[len(c.counts)-1]++
	}
}
