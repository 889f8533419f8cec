package index

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/internal/base/option"
	"github.com/ctsearch/ctsearch/internal/search/eval"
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
			if values, missing := s.Distinct(name); values > 0 {
				summaries = append(summaries, FieldSummary{name, values, all.Documents - missing.Documents, all.Words - missing.Words})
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
	values, _, err = ix.FirstFieldValues(ctx, field, 0)
	return values, err
}

// FirstFieldValues is [Index.FieldValues] for at most limit of them, unless that is 0,
// with the number of them all. It needs far less memory where they are many.
func (ix *Index) FirstFieldValues(ctx context.Context, field string, limit int) (values []FieldValue, total int, err error) {
	if limit < 0 {
		return nil, 0, option.Refuse(message.NumberFrom, "limit", 0)
	}
	err = ix.survey(ctx, func(_ *snapshot, s *eval.Search) {
		var shares []eval.Share
		shares, total = s.Sizes(mustGroup(s, field)).Largest(limit)
		values = slices.Grow(values, len(shares))
		for _, share := range shares {
			values = append(values, FieldValue{share.Value, share.Documents, share.Words})
		}
	})
	return values, total, err
}

// FrequencyOptions say how to divide the matches of a query.
type FrequencyOptions struct {
	QueryOptions
	// By is a field, which may have a step as in [FacetOptions]. With "match." before an
	// attribute, as in "match.lemma", the matches are divided by that of their own tokens.
	By string `option:"by" help:"make a row for each value of this FIELD, of FIELD/10 by tens, or of match.ATTRIBUTE (in the API, language by default)"`
}

// Frequency is how often a query matches in the documents with one value.
type Frequency struct {
	// Value is "" for the documents that have none.
	Value   string `json:"value" blank:"(none)"`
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
	rows, _, err = ix.FirstFrequencies(ctx, query, options, 0)
	return rows, err
}

// FirstFrequencies is [Index.Frequencies] for at most limit rows, unless that is 0. It
// needs far less memory where a field has many values.
func (ix *Index) FirstFrequencies(ctx context.Context, query string, options FrequencyOptions, limit int) (rows []Frequency, total int, err error) {
	switch {
	case options.By == "":
		return nil, 0, option.Refuse(message.FrequencyNeedsField)
	case limit < 0:
		return nil, 0, option.Refuse(message.NumberFrom, "limit", 0)
	}
	err = ix.ask(ctx, query, options.QueryOptions, func(s *eval.Search) {
		var shares []eval.Share
		if attribute, found := strings.CutPrefix(options.By, "match."); found && !slices.Contains(s.FieldNames(), options.By) {
			shares = matchShares(s, mustAttribute(s, attribute))
			total = len(shares)
		} else {
			all := s.Spread(mustGroup(s, options.By))
			if shares, total = all.First(limit); all.Missing.Words > 0 {
				shares, total = append(shares, eval.Share{Counts: all.Missing}), total+1
			}
		}
		shares = shares[:min(total, cmp.Or(limit, total))]
		rows = slices.Grow(rows, len(shares))
		for _, share := range shares {
			rows = append(rows, Frequency{share.Value, share.Matches, share.Documents, share.Words, 1e6 * float64(share.Matches) / float64(max(share.Words, 1))})
		}
	})
	return rows, total, err
}
