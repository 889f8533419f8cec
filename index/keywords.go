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
	"github.com/ctsearch/ctsearch/internal/segment/fields"
	"github.com/ctsearch/ctsearch/internal/study/tally"
)

// KeywordOptions say which documents to compare, and how.
type KeywordOptions struct {
	Counting
	// Where has the filters that a document of the subcorpus passes. There must be one.
	Where []string `option:"where,required,filter" help:"study the documents that pass FILTER, such as 'author:galdos year>=1880'"`
	// Against has those of the reference. Without any, that is all the other documents.
	Against []string `option:"against,filter" help:"compare with the documents that pass FILTER (default: all the others)"`
	// Measure is "ll" for log-likelihood, which "" stands for, "logratio" or "simple".
	Measure string `option:"measure" choices:"ll,logratio,simple" default:"ll" help:"how to score"`
	// MinCount is the fewest occurrences in the subcorpus, or 1 if 0. If it is
	// negative, the words that only the reference has are listed too.
	MinCount int `option:"min_freq,none" default:"1" help:"list words that the subcorpus has this often; 0 adds those that it lacks"`
}

// Keyword is a word with its occurrences in a subcorpus and in the reference.
type Keyword struct {
	// Word is its most frequent spelling in the subcorpus, or else in the reference.
	Word           string  `json:"word"`
	Key            string  `json:"key"`
	Score          float64 `json:"score"`
	Count          int     `json:"count"`
	ReferenceCount int     `json:"reference_count"`
}

// Keywords returns the words of a subcorpus, the most typical first. If ix is itself
// a subcorpus, both sides lie inside it. A side without words is an [ErrOption].
func (ix *Index) Keywords(ctx context.Context, options KeywordOptions) (keywords []Keyword, err error) {
	if err := option.Check(&options); err != nil {
		return nil, err
	}
	score := map[string]func(tally.Contrast) float64{
		"ll": tally.Contrast.LogLikelihood, "logratio": tally.Contrast.LogRatio, "simple": tally.Contrast.Simple,
	}[cmp.Or(options.Measure, "ll")]
	where, against, scope := given(options.Where), given(options.Against), ix.filtersAnd("")
	if len(where) == 0 {
		return nil, option.Refuse(message.KeywordsNeedFilter)
	}
	err = ix.root().read(ctx, func(s *snapshot) {
		sides := tally.Comparison{
			Subcorpus: s.Survey(ctx, slices.Concat(scope, where)...), Reference: s.Survey(ctx, slices.Concat(scope, against)...),
			Rest: len(against) == 0,
		}
		guard.Must(checkSides(sides))
		found, compared := sides.Keywords(options.unit(sides.Subcorpus), cmp.Or(options.MinCount, 1))
		if !compared {
			guard.Must(option.Refuse(message.KeywordsLackAttribute, options.Attribute))
		}
		options.mustKnowPos(sides.Subcorpus, len(found))
		keywords = make([]Keyword, len(found))
		for i, k := range found {
			keywords[i] = Keyword{k.Spelling, k.Key, score(k.Contrast), k.Count, k.ReferenceCount}
		}
		guard.Sort(ctx, keywords, func(a, b Keyword) int {
			return cmp.Or(cmp.Compare(b.Score, a.Score), cmp.Compare(b.Count, a.Count), strings.Compare(a.Key, b.Key))
		})
		sides.Subcorpus.Release()
		sides.Reference.Release()
	})
	if err != nil {
		return nil, err
	}
	return keywords, nil
}

func checkSides(sides tally.Comparison) error {
	switch subcorpus, reference := sides.Extents(); {
	case subcorpus.Documents == 0:
		return option.Refuse(message.SubcorpusEmpty)
	case subcorpus.Words == 0:
		return option.Refuse(message.SubcorpusWordless)
	case reference.Words == 0 && reference.Documents == 0 && sides.Rest:
		return option.Refuse(message.NoRest)
	case reference.Documents == 0 && !sides.Rest:
		return option.Refuse(message.ReferenceEmpty)
	case reference.Words == 0:
		return option.Refuse(message.ReferenceWordless)
	}
	return nil
}

// Sides describes the two texts that keywords compare.
type Sides struct {
	Subcorpus Side `json:"subcorpus"`
	Reference Side `json:"reference"`
}

// Side is the text that passes a Filter.
type Side struct {
	Filter    string `json:"filter"`
	Documents int    `json:"documents"`
	Words     int    `json:"words"`
	// Languages has the one with the most words first.
	Languages []FieldValue `json:"languages"`
}

// KeywordSides tells what [Index.Keywords] compares. It reads no text, unless a filter tests regions.
func (ix *Index) KeywordSides(ctx context.Context, options KeywordOptions) (sides Sides, err error) {
	if sides.Subcorpus.Filter, sides.Reference.Filter = options.filters(); sides.Subcorpus.Filter == "" {
		return sides, option.Refuse(message.KeywordsNeedFilter)
	}
	err = ix.root().read(ctx, func(in *snapshot) {
		in.Survey(ctx, given(slices.Concat(options.Where, options.Against))...).Release() // each must be a filter alone
		for _, side := range []*Side{&sides.Subcorpus, &sides.Reference} {
			s := in.Survey(ctx, ix.filtersAnd(side.Filter)...)
			all := s.Extent()
			shares, _ := s.Sizes(eval.Grouping{Field: fields.Language}).Largest(0)
			side.Documents, side.Words, side.Languages = all.Documents, all.Words, make([]FieldValue, len(shares))
			for i, share := range shares {
				side.Languages[i] = FieldValue{share.Value, share.Documents, share.Words}
			}
			slices.SortStableFunc(side.Languages, func(a, b FieldValue) int { return b.Words - a.Words })
			s.Release()
		}
	})
	return sides, err
}

// filters returns one for each side.
func (o KeywordOptions) filters() (subcorpus, reference string) {
	subcorpus = allOf(o.Where...)
	return subcorpus, cmp.Or(allOf(o.Against...), "NOT ("+subcorpus+")")
}

// given drops the filters that are empty.
func given(filters []string) []string {
	return slices.DeleteFunc(slices.Clone(filters), func(filter string) bool { return filter == "" })
}

// allOf joins filters that are each sound.
func allOf(filters ...string) string {
	if filters = given(filters); len(filters) > 1 {
		return "(" + strings.Join(filters, ") (") + ")"
	}
	return strings.Join(filters, "")
}
