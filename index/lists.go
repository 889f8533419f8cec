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
	"github.com/ctsearch/ctsearch/internal/study/tally"
)

// Counting says what a list of words, collocates, keywords or n-grams counts. By
// default the spellings that fold alike are one word, whose key is that folded form.
type Counting struct {
	// KeepAccents tells él from el, and still ignores case. Keys then have their accents.
	KeepAccents bool `option:"keep_accents" help:"count él apart from el, and still ignore case"`
	// Stopwords is a text, such as "de, la, que", whose words are left out of the list.
	// They are compared by their keys. They change no figure of the other rows.
	Stopwords string `option:"stopwords" only:"api" served:"..16384" help:"leave out these words, parted by spaces or commas"`
	// Attribute, unless "", counts that of the tokens, such as "lemma" or "pos", in place
	// of the words. Punctuation is then a token, each part of a contraction counts, a key is
	// the value as it is, and a word or pattern that chooses rows is tested on the values.
	Attribute string `option:"attribute" help:"count this NAME of annotated tokens, such as lemma or pos"`
}

// unit ends the work if the store lacks the attribute.
func (c Counting) unit(s *eval.Search) tally.Unit {
	if c.Attribute != "" {
		c.Attribute = mustAttribute(s, c.Attribute)
	}
	return tally.Unit(c)
}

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
	given := func(filters []string) []string {
		return slices.DeleteFunc(slices.Clone(filters), func(filter string) bool { return filter == "" })
	}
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

// The sizes that an n-gram may have, in words.
const (
	MinNgramSize = 2
	MaxNgramSize = tally.MaxRun
)

// NgramOptions choose runs of words.
type NgramOptions struct {
	QueryOptions
	Counting
	// Size is the words of a run, or MinNgramSize if 0.
	Size int `option:"size" default:"2" range:"2..5" help:"count runs of this many words"`
	// MinCount is the fewest occurrences.
	MinCount int `option:"min_freq,none" default:"1" served:"1.." help:"list only those that occur this often"`
	// Offset is how many of the most frequent to pass over, and Limit the most to
	// return, or 0 for all. The memory needed grows with these, and little with the text.
	Offset int `option:"offset" only:"go"`
	Limit  int `option:"limit" only:"go"`
}

// Ngram is a run of words, and how much it is used.
type Ngram struct {
	// Ngram is its most frequent spelling, and Key the keys of its words. Both have
	// one space between words, whatever the text has.
	Ngram     string `json:"ngram"`
	Key       string `json:"key"`
	Count     int    `json:"count"`
	Documents int    `json:"documents"`
}

// Ngrams returns runs of words, the most frequent first, and how many there are
// without Offset and Limit. A run counts as the same phrase matches: across
// punctuation and lines, and inside one document. Runs with a stop word are left out.
//
// Unless word is "", each run has that word. It may be any single-word form of the
// query language.
func (ix *Index) Ngrams(ctx context.Context, word string, options NgramOptions) (ngrams []Ngram, total int, err error) {
	o := tally.NgramOptions{
		Size: cmp.Or(options.Size, MinNgramSize), MinCount: max(options.MinCount, 0),
		Matching: word != "", Offset: options.Offset, Limit: options.Limit,
	}
	if err := option.Check(&options); err != nil {
		return nil, 0, err
	}
	err = ix.ask(ctx, cmp.Or(word, "*"), options.forPattern(word), func(s *eval.Search) {
		var found []tally.Word
		o.Unit = options.unit(s)
		found, total = tally.Ngrams(s, o)
		ngrams = make([]Ngram, len(found))
		for i, n := range found {
			ngrams[i] = Ngram{n.Spelling, n.Key, n.Count, n.Documents}
		}
	})
	return ngrams, total, err
}

// forPattern drops the options that would read the "*" of an empty pattern as something else.
func (o QueryOptions) forPattern(pattern string) QueryOptions {
	if o.Also = ""; pattern == "" && o.Validate() == nil {
		o.Exact, o.Stem, o.Lemma, o.Any, o.CQL = false, false, false, false, false
	}
	return o
}
