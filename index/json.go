package index

import (
	"bytes"
	"encoding/json"
	"strconv"

	"github.com/ctsearch/ctsearch/internal/base/jsontext"
)

// AppendJSON appends the result as one JSON object on one line. Unlike package
// encoding/json, it keeps marks right in text that is not valid UTF-8, by
// writing "?" for each invalid byte.
func (r *Result) AppendJSON(dst []byte) []byte {
	dst = jsontext.AppendString(append(dst, `{"query":`...), r.Query)
	dst = jsontext.AppendInt(append(dst, `,"total":`...), r.Total)
	dst = strconv.AppendBool(append(dst, `,"total_exact":`...), r.TotalExact)
	dst = append(dst, `,"hits":[`...)
	for i := range r.Hits {
		hit := &r.Hits[i]
		dst = jsontext.AppendID(append(dst, `,{`[1-min(i, 1):]...), hit.ID)
		dst = jsontext.AppendFloat(append(dst, `,"score":`...), hit.Score)
		if r.matchesCounted || hit.Matches > 0 {
			dst = jsontext.AppendInt(append(dst, `,"matches":`...), hit.Matches)
		}
		dst = hit.Fields.AppendJSON(append(dst, `,"fields":`...))
		if len(hit.FieldMatches) > 0 {
			matches, _ := json.Marshal(hit.FieldMatches) // values are valid UTF-8
			dst = append(append(dst, `,"field_matches":`...), matches...)
		}
		dst = append(dst, `,"snippets":[`...)
		for j := range hit.Snippets {
			s := &hit.Snippets[j]
			dst = jsontext.AppendInt(append(dst, `,{"line":`[1-min(j, 1):]...), s.Line)
			dst = jsontext.AppendInt(append(dst, `,"offset":`...), s.Offset)
			dst = jsontext.AppendString(append(dst, `,"text":`...), s.Text)
			if dst = jsontext.AppendRanges(append(dst, `,"marks":`...), s.Marks); s.Page != "" {
				dst = jsontext.AppendString(append(dst, `,"page":`...), s.Page)
			}
			if s.Part != "" {
				dst = jsontext.AppendString(append(dst, `,"part":`...), s.Part)
			}
			if len(s.Boxes) > 0 {
				boxes, _ := json.Marshal(s.Boxes) // they hold only numbers
				dst = append(append(dst, `,"boxes":`...), boxes...)
			}
			dst = append(dst, '}')
		}
		dst = append(dst, "]}"...)
	}
	if dst = appendFacets(append(dst, ']'), r.Facets); len(r.Hints) > 0 {
		hints, _ := json.Marshal(r.Hints) // they hold only strings
		dst = append(append(dst, `,"hints":`...), hints...)
	}
	return append(dst, '}')
}

// MarshalJSON is [Result.AppendJSON] for package encoding/json.
func (r Result) MarshalJSON() ([]byte, error) { return r.AppendJSON(nil), nil }

// UnmarshalJSON reads what MarshalJSON writes, with the facets in their order.
func (r *Result) UnmarshalJSON(data []byte) error {
	type plain Result // without this method
	var read struct {
		plain
		Facets  facetObject    `json:"facets"`
		Omitted map[string]int `json:"facets_omitted"`
	}
	if err := json.Unmarshal(data, &read); err != nil {
		return err
	}
	*r = Result(read.plain)
	for _, facet := range read.Facets {
		r.Facets = append(r.Facets, Facet{facet.Field, facet.Values, read.Omitted[facet.Field]})
	}
	return nil
}

// facetObject reads the members of an object in their order, which a map would lose.
type facetObject []Facet

func (o *facetObject) UnmarshalJSON(data []byte) error {
	var values map[string][]FacetValue
	if err := json.Unmarshal(data, &values); err != nil {
		return err
	}
	members := json.NewDecoder(bytes.NewReader(data))
	_, err := members.Token()
	for err == nil && members.More() {
		token, _ := members.Token() // all has been read once already
		name, _ := token.(string)
		*o, err = append(*o, Facet{Field: name, Values: values[name]}), members.Decode(new(json.RawMessage))
	}
	return err
}
