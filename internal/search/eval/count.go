package eval

import (
	"cmp"
	"slices"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/stem"
)

// Count returns the number of documents that match.
func (s *Search) Count() int { return sum(s, documentCount{}) }

// CountMatches returns the number of matches in the documents that match.
func (s *Search) CountMatches() int { return sum(s, matchCount{}) }

func sum[Q Question[int]](s *Search, question Q) (total int) {
	pollAll(s, question, func(_, count int) { total += count })
	return total
}

type documentCount struct{}

func (documentCount) Answer(s *Searcher) (count int) {
	for _, v := range s.views {
		v.plan(findDocuments)
		count += v.evaluate()
	}
	return count
}

type matchCount struct{}

func (matchCount) Answer(s *Searcher) (count int) {
	for _, v := range s.views {
		count += v.countMatches()
	}
	return count
}

// Tally is how the matches are spread over the documents.
type Tally struct {
	// Documents has those with a match, in the order of adding.
	Documents []Counted
	Matches   int
	// TextBytes has the size of those documents, by language.
	TextBytes map[stem.Language]int
}

// Counted is a document and the number of its matches.
type Counted struct {
	Ref
	Matches int
}

// Tally counts the matches in each document.
func (s *Search) Tally() Tally { return s.TallyBy(tallyQuestion{}) }

// TallyBy is Tally for a question that answers with [Searcher.Tally].
func (s *Search) TallyBy(question Question[Tally]) Tally {
	total := Tally{TextBytes: make(map[stem.Language]int)}
	Gather(s, question, func(part Tally) {
		s.Charge(refBytes * len(part.Documents))
		total.Documents, total.Matches = append(total.Documents, part.Documents...), total.Matches+part.Matches
		for language, size := range part.TextBytes {
			total.TextBytes[language] += size
		}
	})
	guard.Sort(s.ctx, total.Documents, func(a, b Counted) int { return cmp.Compare(a.Sequence, b.Sequence) })
	return total
}

type tallyQuestion struct{}

func (tallyQuestion) Answer(s *Searcher) Tally { return s.Tally(Document.countMatches) }

// Tally counts something in each of the Candidates.
func (s *Searcher) Tally(count func(Document) int) Tally {
	part, table := Tally{TextBytes: make(map[stem.Language]int)}, s.segment.Documents
	for d := range s.Candidates() {
		if matches := count(d); matches > 0 {
			s.Charge(refBytes)
			part.Documents, part.Matches = append(part.Documents, Counted{s.Ref(d.Number), matches}), part.Matches+matches
			part.TextBytes[d.Language()] += table.Bytes.Get(d.Number)
		}
	}
	return part
}

// countMatches reads the text only if the postings cannot tell.
func (d Document) countMatches() int {
	root := d.view.root
	if !root.listed() {
		return d.Matches().Count()
	}
	if d.view.alive(); !root.tallied {
		d.view.tally(root)
	}
	count, text := int(d.view.frequencyIn(root, d.Number)), d.Text()
	guard.Expect(count <= text.End-text.Start, "a document has more words than codes")
	return count
}

// countMatchesOfHit is countMatches for a few documents, once the view has been tallied or ranked.
func (d Document) countMatchesOfHit() int {
	if root := d.view.root; root.isLeaf() && (root.tallied || root.listed()) {
		return int(d.view.frequencyIn(root, d.Number))
	}
	return d.Matches().Count()
}

// frequencyIn returns a document's matches of a leaf that is tallied or listed, or 0 if they do not count there.
func (v *view) frequencyIn(c *clause, document int) uint32 {
	if !c.countsIn(document) {
		return 0
	}
	if c.listed() && !c.tallied && c.estimate > 0 {
		return v.open(c.words[0].terms[0]).Frequency(document)
	}
	if at, found := slices.BinarySearch(c.documents, uint32(document)); found {
		return c.counts[at]
	}
	return 0
}
