package index

import (
	"context"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/internal/base/guard"
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
)

// FieldSummary is a field, with the number of its distinct values, and the documents
// that have any and their words.
type FieldSummary struct {
	Field     string `json:"field"`
	Values    int    `json:"values"`
	Documents int    `json:"documents"`
	Words     int    `json:"words"`
}

// Fields returns those that some document has, in the order of their names.
func (ix *Index) Fields(ctx context.Context) (summaries []FieldSummary, err error) {
	err = ix.survey(ctx, func(_ *snapshot, s *eval.Search) {
		all := s.Extent()
		for _, name := range s.FieldNames() {
			if sizes := s.Sizes(eval.Grouping{Field: name}); len(sizes.Values) > 0 {
				summaries = append(summaries, FieldSummary{name, len(sizes.Values), all.Documents - sizes.Missing.Documents, all.Words - sizes.Missing.Words})
			}
		}
	})
	return summaries, err
}

// FieldValue is a value, with the documents that have it and their words.
type FieldValue struct {
	Value     string `json:"value"`
	Documents int    `json:"documents"`
	Words     int    `json:"words"`
}

// FieldValues returns those of a field, which may have a step as in [FacetOptions].
// Those with the most documents come first.
func (ix *Index) FieldValues(ctx context.Context, field string) (values []FieldValue, err error) {
	err = ix.survey(ctx, func(_ *snapshot, s *eval.Search) {
		for _, share := range largestFirst(s, s.Sizes(mustGroup(s.FieldNames(), field)).Values) {
			values = append(values, FieldValue{share.Value, share.Documents, share.Words})
		}
	})
	return values, err
}

// FrequencyOptions say how to divide the matches of a query.
type FrequencyOptions struct {
	QueryOptions
	// By is a field, which may have a step as in [FacetOptions]. With "match." before an
	// attribute, as in "match.lemma", the matches are divided by that of their own tokens.
	By string
}

// Frequency is how often a query matches in the documents with one value.
type Frequency struct {
	// Value is "" for the documents that have none.
	Value   string `json:"value"`
	Matches int    `json:"matches"`
	// Documents counts those with a match, and Words the words of them all.
	Documents  int     `json:"documents"`
	Words      int     `json:"words"`
	PerMillion float64 `json:"per_million"`
}

// Frequencies returns that of a query for each value of a field, with or without matches,
// in the order of the values. A document with several values counts for each. If some
// with words have none, they come last.
//
// By an attribute, the most frequent come first, and Words is that of all documents. A value
// has a space between tokens, and + between the parts of a contraction.
func (ix *Index) Frequencies(ctx context.Context, query string, options FrequencyOptions) (rows []Frequency, err error) {
	if options.By == "" {
		return nil, badOption("frequencies need a field to go by")
	}
	err = ix.ask(ctx, query, options.QueryOptions, func(s *eval.Search) {
		var shares []eval.Share
		if attribute, found := strings.CutPrefix(options.By, "match."); found && !slices.Contains(s.FieldNames(), options.By) {
			shares = matchShares(s, mustAttribute(s, attribute))
		} else {
			shares = inValueOrder(s, s.Spread(mustGroup(s.FieldNames(), options.By)))
		}
		for _, share := range shares {
			rows = append(rows, Frequency{share.Value, share.Matches, share.Documents, share.Words, 1e6 * float64(share.Matches) / float64(max(share.Words, 1))})
		}
	})
	return rows, err
}

// inValueOrder returns the shares of the values, and then that of none if it has words.
func inValueOrder(s *eval.Search, all eval.Breakdown) (shares []eval.Share) {
	type keyed struct {
		key   fields.Value
		share *eval.Share
	}
	s.Charge(eval.EntryBytes * len(all.Values))
	sorted := make([]keyed, len(all.Values))
	for i := range sorted {
		guard.Alive(s.Context())
		sorted[i] = keyed{fields.ParseValue(all.Values[i].Value), &all.Values[i]}
	}
	eval.Sort(s.Context(), sorted, func(a, b keyed) int { return fields.Compare(a.key, b.key) })
	for _, k := range sorted {
		shares = append(shares, *k.share)
	}
	if all.Missing.Words > 0 {
		shares = append(shares, all.Missing)
	}
	return shares
}
