package index

import (
	"slices"

	"github.com/ctsearch/ctsearch/internal/base/jsontext"
	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/internal/base/option"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
)

// FacetOptions choose the facets of a search.
type FacetOptions struct {
	// Fields names one for each facet. After a name, /10 groups numbers, and the years
	// of dates, by tens, and so for any other step.
	Fields []string `option:"facet" served:"..32" help:"count all matching documents by this FIELD, or by tens with FIELD/10"`
	// Limit, unless 0, is the most values for each.
	Limit int `option:"facet_n" flag:"facet-limit" served:"1..1000" help:"show this many values of each facet (default: 10 in text, all with --json, and 1,000 from a server)"`
}

// Facet counts all the documents that match by their values of a field. One with
// several values counts for each, and one with none is left out.
type Facet struct {
	// Field is as it was asked for.
	Field string
	// Values has the largest first, and equal ones in the order of their bytes.
	Values []FacetValue
	// Omitted counts the values beyond the limit.
	Omitted int
}

// FacetValue is a value, and how many of the documents that match have it.
type FacetValue struct {
	Value string `json:"value"`
	Count int    `json:"count"`
}

// mustGroup reads FIELD or FIELD/STEP, under a guard.
func mustGroup(s *eval.Search, typed string) (by eval.Grouping) {
	field, step := fields.CutStep(s.FieldNames(), typed)
	if step < 0 {
		guard.Must(option.Refuse(message.BadStep, message.Brief(typed)))
	}
	by.Field, by.Step = mustResolveColumn(s.FieldNames(), field), step
	by.OfRegions = s.IsOfRegions(by.Field)
	return by
}

// count counts each facet once, however often it is asked for. o may be nil.
func (o *FacetOptions) count(s *eval.Search) (facets []Facet) {
	if o == nil {
		return nil
	}
	guard.Must(option.Check(o))
	for i, typed := range o.Fields {
		if slices.Contains(o.Fields[:i], typed) {
			continue
		}
		shares, total := s.Facet(mustGroup(s, typed)).Largest(o.Limit)
		values := make([]FacetValue, len(shares))
		for j, share := range shares {
			values[j] = FacetValue{share.Value, share.Documents}
		}
		facets = append(facets, Facet{typed, values, total - len(values)})
	}
	return facets
}

// appendFacets appends them as a member of a JSON object, if there are any.
func appendFacets(dst []byte, facets []Facet) []byte {
	if len(facets) == 0 {
		return dst
	}
	dst = append(dst, `,"facets":`...)
	for i, facet := range facets {
		dst = append(jsontext.AppendString(append(dst, "{,"[min(i, 1)]), facet.Field), ":["...)
		for j, value := range facet.Values {
			dst = jsontext.AppendString(append(dst, `,{"value":`[1-min(j, 1):]...), value.Value)
			dst = append(jsontext.AppendInt(append(dst, `,"count":`...), value.Count), '}')
		}
		dst = append(dst, ']')
	}
	separator := `},"facets_omitted":{`
	for _, facet := range facets {
		if facet.Omitted > 0 {
			dst = jsontext.AppendString(append(dst, separator...), facet.Field)
			dst, separator = jsontext.AppendInt(append(dst, ':'), facet.Omitted), ","
		}
	}
	return append(dst, '}')
}
