package index

import (
	"context"
	"slices"

	"github.com/ctsearch/ctsearch/internal/base/option"
	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/segment"
)

// matchMargin is the bytes of text on each side of a match that [Index.Matches] gives.
const matchMargin = 80

// MatchesOptions choose among the matches of one document.
type MatchesOptions struct {
	QueryOptions
	// Offset is the matches to pass over, and Limit, unless 0, the most to give.
	Offset int `option:"offset" only:"go"`
	Limit  int `option:"limit" only:"go"`
}

// Matches returns a snippet for each match in one document, in order, and how many there
// are in all. Each has one mark, and may start and end inside a word.
func (ix *Index) Matches(ctx context.Context, id, query string, options MatchesOptions) (matches []Snippet, total int, err error) {
	if err := option.Check(&options); err != nil {
		return nil, 0, err
	}
	where := ix.filtersAnd(options.Where)
	err = ix.root().inspect(ctx, func(s *snapshot) {
		within := s.within(ctx, where)
		l := within.mustLookUp(id)
		guard.Must(s.commit.Whole()) // a stem's family depends on every segment
		search := s.search(ctx, query, options.QueryOptions, where)
		found := eval.Ask(search, slices.Index(within.Segments, l.Segment), matchesQuestion{l.Number, options.Offset, pageEnd(options.Offset, options.Limit)})
		search.Release()
		matches, total = found.Snippets, found.Total
	})
	return matches, total, err
}

type matchesQuestion struct{ Document, First, End int }

type someMatches struct {
	Snippets []Snippet
	Total    int
}

func init() { eval.Register(matchesQuestion{}) }

func (q matchesQuestion) Answer(s *eval.Searcher) (found someMatches) {
	const snippetBytes, boxBytes = 160, 40
	d, hasMatches := s.Try(q.Document)
	if !hasMatches {
		return found
	}
	l := commit.At(s.Segment(), q.Document)
	reader, text, matches, size := d.Reader(), d.Text(), d.Matches(), l.Segment.Documents.Bytes.Get(q.Document)
	place := segment.Place{Pos: text.Start}
	for match, more := matches.NextMatch(); more; match, more = matches.NextMatch() {
		if found.Total++; found.Total > q.End {
			found.Total += matches.Count()
			break
		}
		if found.Total <= q.First {
			continue
		}
		place = reader.PlaceAfter(text, place, match.Start)
		_, start := reader.VisibleStart(text, place, match)
		end := reader.VisibleEnd(text, place, match)
		var e Excerpt
		e.decode(s.Context(), l, max(start-matchMargin, 0), min(end+matchMargin, size))
		e.Page, e.Part = l.Segment.Cite(q.Document, start)
		e.Marks = [][2]int{{start - e.Offset, end - e.Offset}}
		e.Boxes = boxesOf(l.Segment.Scan(q.Document).Boxes(e.Offset, e.Marks...))
		s.Charge(snippetBytes + len(e.Text) + boxBytes*len(e.Boxes))
		found.Snippets = append(found.Snippets, e.Snippet)
	}
	return found
}
