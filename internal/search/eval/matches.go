package eval

import (
	"iter"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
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

// PeekMatch is Peek with the places of the match's tokens.
func (m Matches) PeekMatch() (segment.Match, bool) { return m.stream.PeekMatch() }

// NextMatch is the same for Next. Whatever shows a match needs those.
func (m Matches) NextMatch() (segment.Match, bool) { return m.stream.NextMatch() }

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
func (d Document) Range(first, end int) iter.Seq[segment.Match] {
	return func(yield func(segment.Match) bool) {
		at := &d.view.searcher.resume
		if at.document != d || at.passed > first {
			*at = resumePoint{d, d.Matches(), 0}
		}
		for at.passed < end {
			match, found := at.matches.NextMatch()
			if at.passed++; !found || at.passed > first && !yield(match) {
				return
			}
		}
	}
}

// TokenReader returns a new one for the searcher's segment, which must be opened on a document. Its Of
// gives the tokens of a match or of any span, and with a structure its Widen gives the region around a match.
func (s *Searcher) TokenReader(heads bool, structures ...segment.Structure) *segment.TokenReader {
	return s.segment.NewReader().NewTokenReader(charging{s}, heads, structures...)
}

// charging is the host of what outlasts a view's plan.
type charging struct{ *Searcher }

func (c charging) Alive()         { guard.Alive(c.ctx) }
func (c charging) Hold(bytes int) { c.Charge(bytes) }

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
	// A sign may lie just outside the words of its stretch.
	for _, span := range []segment.Span{match, {Start: match.Start - 1, End: match.End + 1}} {
		if holding := d.view.searcher.stretches.Touching(span); len(holding) > 0 {
			return holding[0].Span()
		}
	}
	return d.Text().Span
}
