package index

import (
	"context"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/regions"
)

// Region is a named stretch of a document, such as a speech.
type Region struct {
	Name string `json:"name"`
	// Start and End are in bytes of the document's UTF-8 text.
	Start int `json:"start"`
	End   int `json:"end"`
	// Attributes go by their own names, such as "who" for what a filter calls "sp.who".
	Attributes Fields `json:"attributes"`
}

// RegionNames returns, in order, the names of the store's regions, such as "sp", and of their attributes, such as "sp.who".
func (ix *Index) RegionNames(ctx context.Context) (names []string, err error) {
	err = ix.survey(ctx, func(_ *snapshot, s *eval.Search) { names = slices.Clone(s.RegionNames()) })
	return names, err
}

// regionsBetween returns those that overlap the text between two offsets, which the span covers.
func regionsBetween(s *eval.Searcher, l commit.Document, span segment.Span, from, to int) (found []Region) {
	const regionBytes = 128
	// A region that starts with a sign has the position of its first word.
	_, next, hasNext := l.Segment.NewReader().WordAfter(span.End, l.Text().End)
	if span.End = l.Text().End; hasNext {
		span.End = next.Start
	}
	all := l.Segment.RegionsTouching(l.Number, span)
	regions.Sort(all)
	for _, r := range all {
		if max(r.Start, from) >= min(r.End, to) {
			continue
		}
		s.Charge(regionBytes + len(r.Attributes))
		attributes := make(map[string][]string)
		for name, values := range r.Attributes.Map() {
			attributes[strings.TrimPrefix(name, ".")] = values
		}
		found = append(found, Region{r.Kind, r.Start, r.End, NewFields(attributes)})
	}
	return found
}
