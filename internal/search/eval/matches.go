package eval

import (
	"github.com/ctsearch/ctsearch/internal/base/guard"
	"github.com/ctsearch/ctsearch/internal/search/query"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/stem"
)

// Matches yields the matches in one document, ordered by start and then by end.
type Matches struct{ stream *stream }

// Peek returns the next match without passing it.
func (m Matches) Peek() (segment.Span, bool) { return m.stream.peek(0) }

// Next returns the next match.
func (m Matches) Next() (segment.Span, bool) { return m.stream.next() }

// Count passes the remaining matches, and returns how many they were.
func (m Matches) Count() int { return m.stream.count(true) }

// Matches starts on the matches of one of the Candidates. They are valid until
// the next call for any document.
func (d Document) Matches() Matches {
	d.view.alive()
	return Matches{d.view.matcher.open(d.Number)}
}

// Reader returns the searcher's reader of the document's segment.
func (d Document) Reader() *segment.Reader {
	d.view.matcher.needReader()
	return d.view.matcher.reader
}

// Text returns where the document's text is.
func (d Document) Text() segment.Text { return d.view.segment.Text(d.Number) }

// ID returns the document's id.
func (d Document) ID() string { return d.view.segment.Documents.ID(d.Number) }

// Language returns the document's language.
func (d Document) Language() stem.Language { return d.view.segment.Documents.Language(d.Number) }

// Candidate is Candidates for one document, at the cost of that one.
func (s *Searcher) Candidate(in *segment.Live, number int) (_ Document, found bool) {
	for _, v := range s.views {
		if v.segment == in && v.live.Has(number) {
			v.plan(listDocuments)
			v.result = v.emptySet()
			v.result.Add(number)
			v.filter(v.root, v.result, 1)
			return Document{v, number, in.Documents.Sequence(number)}, v.result.Has(number)
		}
	}
	return Document{}, false
}

// Frequency counts a folded word in the whole store. That ends the use of the
// searcher's documents.
func (s *Searcher) Frequency(folded string) (count int) {
	guard.Alive(s.ctx)
	word := &query.Word{Kind: query.Plain, Folded: folded}
	for _, v := range s.whole {
		v.eachTerm(word, func(share WordCount) { count += share.Count })
	}
	return count
}

// StoreWords counts all the words of the store.
func (s *Searcher) StoreWords() int { return s.collection.Words }
