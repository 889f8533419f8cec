package index

import (
	"context"
	"slices"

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
