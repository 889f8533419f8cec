package index

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/internal/base/option"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/search/query"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
)

// FrequencyOptions say how to divide the matches of a query.
type FrequencyOptions struct {
	QueryOptions
	// By is a field, which may have a step as in [FacetOptions]. With "match." before an
	// attribute, as in "match.lemma", the matches are divided by that of their own tokens. In CQL,
	// "target." or a label in place of that takes one token.
	By string
	// By2, unless "", divides each row again. If both are fields, one must have at most 1,000 values.
	By2 string
}

// Frequency is how often a query matches in the documents with one value.
type Frequency struct {
	// Value is "" for the documents that have none. Value2 is that of [FrequencyOptions.By2].
	Value   string `json:"value" blank:"(none)"`
	Value2  string `json:"value2,omitempty" blank:"(none)"`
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
	err = ix.root().read(ctx, func(in *snapshot) {
		within := func(filter string) *eval.Search {
			return in.search(ctx, query, options.QueryOptions, given(append(slices.Clip(ix.filtersAnd(options.Where)), filter)))
		}
		s := within("")
		if options.By2 == "" {
			rows, total = divide(s, options.By, limit)
		} else {
			rows = divideTwice(s, [2]string{options.By, options.By2}, within)
			total = len(rows)
		}
		rows = rows[:min(total, cmp.Or(limit, total))]
		s.Release()
	})
	return rows, total, err
}

func frequencyOf(share eval.Share) Frequency {
	row := Frequency{Matches: share.Matches, Documents: share.Documents, Words: share.Words, Value: share.Value}
	row.PerMillion = 1e6 * float64(share.Matches) / float64(max(share.Words, 1))
	return row
}

// divide returns at least the first rows, and counts them all.
func divide(s *eval.Search, by string, limit int) (rows []Frequency, total int) {
	if field, found := findTokenField(s, by); found {
		rows = divideByTokens(s, field)
		return rows, len(rows)
	}
	shares, total := inOrder(s.Spread(mustGroup(s, by)), limit)
	for _, share := range shares {
		rows = append(rows, frequencyOf(share))
	}
	return rows, total
}

// inOrder adds the text without a value after the first values.
func inOrder(all *eval.Breakdown, limit int) (shares []eval.Share, total int) {
	if shares, total = all.First(limit); all.Missing.Words > 0 {
		return append(shares, eval.Share{Counts: all.Missing}), total + 1
	}
	return shares, total
}

// divideByTokens has the most frequent first.
func divideByTokens(s *eval.Search, by ...eval.TokenField) (rows []Frequency) {
	words, all := s.Extent().Words, s.MatchValues(by...)
	guard.Sort(s.Context(), all.Values, func(a, b eval.Share) int {
		return cmp.Or(cmp.Compare(b.Matches, a.Matches), strings.Compare(a.Value, b.Value))
	})
	if all.Missing.Matches > 0 {
		all.Values = append(all.Values, all.Missing)
	}
	for _, share := range all.Values {
		share.Words = words
		row := frequencyOf(share)
		if len(by) > 1 {
			row.Value, row.Value2, _ = strings.Cut(share.Value, eval.ValueSeparator)
		}
		rows = append(rows, row)
	}
	return rows
}

// divideTwice takes each value of one field as a subcorpus, and divides that by the other. So a
// row counts just what a filter on both would choose, and the text is read about once.
func divideTwice(s *eval.Search, by [2]string, within func(filter string) *eval.Search) (rows []Frequency) {
	const mostValues = 1000
	var tokens []eval.TokenField
	var values []eval.Share
	outer := -1
	for i, typed := range by {
		if field, found := findTokenField(s, typed); found {
			tokens = append(tokens, field)
		} else if own, total := inOrder(s.Sizes(mustGroup(s, typed)), mostValues); total <= mostValues && (outer < 0 || total < len(values)) {
			outer, values = i, own
		}
	}
	if len(tokens) == len(by) {
		return divideByTokens(s, tokens...)
	} else if outer < 0 {
		guard.Must(option.Refuse(message.TooManyCells, mostValues))
	}
	for _, value := range values {
		part := within(filterFor(s.FieldNames(), by[outer], value.Value))
		own, _ := divide(part, by[1-outer], 0)
		part.Release()
		for _, row := range own {
			if row.Value2 = value.Value; outer == 0 {
				row.Value, row.Value2 = row.Value2, row.Value
			}
			s.Charge(eval.EntryBytes + len(row.Value) + len(row.Value2))
			rows = append(rows, row)
		}
	}
	if outer == 1 { // the first field's values go in the order that they have alone
		alone, total := divide(s, by[0], 0)
		s.Charge(eval.EntryBytes * total)
		places := make(map[string]int, total)
		for i, row := range alone {
			places[row.Value] = i - total // so that one which is missing there comes last
		}
		slices.SortStableFunc(rows, func(a, b Frequency) int { return places[a.Value] - places[b.Value] })
	}
	return rows
}

// filterFor returns the filter for the text that has a value of a field, or with "" for that which has none.
func filterFor(fieldNames []string, by, value string) string {
	if value == "" {
		field, _ := fields.CutStep(fieldNames, by)
		return "NOT " + query.QuoteName(field) + ":*"
	}
	return query.QuoteName(by) + "=" + Quote(value)
}
