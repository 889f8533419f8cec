package concord

import (
	"slices"

	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/regions"
)

// Column is something that lines can show or be sorted by: a field of their documents, an
// attribute of the regions that hold their starts, or one of their tokens.
type Column struct {
	Name      string
	OfRegions bool
	// Token has no Attribute for the other two.
	Token eval.TokenField
}

// reader returns the function that gives a line's values in the searcher's segment.
func (c Column) reader(s *eval.Searcher) func(eval.Document, segment.Match) []string {
	switch {
	case c.Token.Attribute != "":
		namer := s.Namer(c.Token)
		return func(d eval.Document, match segment.Match) []string {
			if value := namer.Name(d, match); value != nil {
				return []string{string(value)}
			}
			return nil
		}
	case c.OfRegions:
		return c.ofRegions
	}
	return func(d eval.Document, _ segment.Match) []string { return d.Segment().Fields().Values(c.Name, d.Number) }
}

// ofRegions gives those of the outer regions first.
func (c Column) ofRegions(d eval.Document, match segment.Match) (values []string) {
	at := match.Start
	if _, word, found := d.Reader().WordAfter(match.Start, match.End); found {
		at = word.Start // an opening sign has a position before its region's
	} else if match.Start == match.End {
		at-- // a sign in a gap has that of the next word
	}
	name, attribute := regions.Split(c.Name)
	kind := d.Segment().Regions().Kind(name)
	for r := range kind.Touching(d.Number, at, at) {
		if at >= r.End.Pos {
			continue
		}
		for _, value := range kind.Attributes().Values(attribute, r.Number) {
			if !slices.Contains(values, value) {
				values = append(values, value)
			}
		}
	}
	return values
}
