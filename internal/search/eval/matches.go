package eval

import (
	"iter"

	"github.com/ctsearch/ctsearch/internal/search/operator"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
	"github.com/ctsearch/ctsearch/stem"
)

// Document is a document of a searcher's segment.
type Document struct {
	view   *view
	Number int
}

// Candidates yields the documents that match, a language at a time where the
// query depends on it. Where finding out would repeat the work of reading their
// matches, it includes documents that turn out to have none.
func (s *Searcher) Candidates() iter.Seq[Document] {
	s.list()
	return func(yield func(Document) bool) {
		for _, v := range s.views {
			for number := v.result.Next(0); number >= 0; number = v.result.Next(number + 1) {
				if !yield(Document{v, number}) {
					return
				}
			}
		}
	}
}

// Candidate returns one of the Candidates.
func (s *Searcher) Candidate(number int) Document {
	s.list()
	return Document{s.viewOf(number), number}
}

func (s *Searcher) list() {
	if s.stage == listed {
		return
	}
	for _, v := range s.views {
		if v.plan(listDocuments); v.root.isLeaf() {
			v.result = v.copyOf(v.live)
			v.narrow(v.root, v.result, v.liveCount)
		} else {
			v.evaluate()
		}
		for _, w := range v.words.InUse() {
			v.prepareScan(w) // so that matchers on other goroutines only read it
		}
	}
	s.stage, s.resume = listed, resumePoint{}
}

// Try finds out whether one live document matches, at the cost of that one.
func (s *Searcher) Try(number int) (_ Document, matches bool) {
	v := s.viewOf(number)
	v.plan(listDocuments)
	v.result = v.emptySet()
	v.result.Add(number)
	v.filter(v.root, v.result, 1)
	return Document{v, number}, v.result.Has(number)
}

// Matches yields the matches in one document, ordered by start and then by end.
type Matches struct{ stream *operator.Stream }

// Peek returns the next match without passing it.
func (m Matches) Peek() (segment.Span, bool) { return m.stream.Peek(0) }

// Next returns the next match. It looks at the context often enough for a caller
// that reads a few dozen words around each.
func (m Matches) Next() (segment.Span, bool) { return m.stream.NextToRead() }

// Count passes the remaining matches, and returns how many they were.
func (m Matches) Count() int { return m.stream.Count(true) }

// Matches starts on the document's matches. They are valid until the next call
// for any document of the segment.
func (d Document) Matches() Matches {
	d.view.alive()
	d.view.searcher.resume = resumePoint{}
	return Matches{d.view.matcher.open(d.Number)}
}

// TokenMatches is Matches, but a token that shares its word with others (dá+me+lo) is not
// widened to the word.
func (d Document) TokenMatches() Matches {
	matches := d.Matches()
	matches.stream.KeepNarrow()
	return matches
}

// resumePoint is where the last call of Range stopped.
type resumePoint struct {
	document Document
	matches  Matches
	passed   int
}

// Range yields the document's matches from first up to end, counted from 0.
// Ranges that follow one another read a long document only once.
func (d Document) Range(first, end int) iter.Seq[segment.Span] {
	return func(yield func(segment.Span) bool) {
		at := &d.view.searcher.resume
		if at.document != d || at.passed > first {
			*at = resumePoint{d, d.Matches(), 0}
		}
		for at.passed < end {
			match, found := at.matches.Next()
			if at.passed++; !found || at.passed > first && !yield(match) {
				return
			}
		}
	}
}

// Segment returns the segment that holds the document.
func (d Document) Segment() *segment.Live { return d.view.segment }

// Reader returns the searcher's reader of the document's segment.
func (d Document) Reader() *segment.Reader { return d.view.matcher.Reader() }

// Text returns where the document's text is.
func (d Document) Text() segment.Text { return d.view.segment.Text(d.Number) }

// ID returns the document's id.
func (d Document) ID() string { return d.view.segment.Documents.ID(d.Number) }

// Fields returns the document's fields.
func (d Document) Fields() fields.Set { return d.view.segment.Fields().Of(d.Number) }

// Language returns the document's language.
func (d Document) Language() stem.Language { return d.view.segment.Documents.Language(d.Number) }

// Around returns the stretch of the subcorpus that holds a match in the document, or else all its text.
func (d Document) Around(match segment.Span) segment.Span {
	if holding := d.view.searcher.stretches.Touching(match); len(holding) > 0 {
		return holding[0].Span()
	}
	return d.Text().Span
}
