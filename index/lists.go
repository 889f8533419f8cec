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
	// Pos, unless "", keeps only the tokens with that part of speech. The others count as stop words do.
	Pos string `option:"pos" help:"count only the tokens with this part of speech, a TAG such as NOUN"`
}

// unit ends the work if the store lacks an attribute.
func (c Counting) unit(s *eval.Search) tally.Unit {
	u := tally.Unit{KeepAccents: c.KeepAccents, Stopwords: c.Stopwords, Pos: c.Pos}
	if c.Attribute != "" {
		u.Attribute = mustAttribute(s, c.Attribute)
	}
	if c.Pos != "" {
		u.PosAttribute = mustAttribute(s, "pos")
	}
	return u
}

// mustKnowPos ends the work if a list has no rows because the text has no such tag.
func (c Counting) mustKnowPos(s *eval.Search, rows int) {
	const mostNamed = 40
	if rows > 0 || c.Pos == "" {
		return
	}
	var tags []string
	for _, tag := range tally.AllWords(s, tally.Unit{Attribute: mustAttribute(s, "pos")}, false) {
		tags = append(tags, tag.Key)
	}
	if len(tags) > 0 && !slices.Contains(tags, c.Pos) {
		guard.Must(option.Refuse(message.NoPos, message.Brief(c.Pos), strings.Join(tags[:min(len(tags), mostNamed)], ", ")))
	}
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
		options.mustKnowPos(s, total)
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
		o.Exact, o.Stem, o.Lemma, o.Any, o.CQL, o.Spellings = false, false, false, false, false, false
	}
	return o
}
