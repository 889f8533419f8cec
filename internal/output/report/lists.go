package report

import (
	"cmp"
	"context"
	"slices"

	"github.com/ctsearch/ctsearch/index"
)

// Lists has the reports that are one table of rows. Each is a command and a route.
var Lists = []List{
	declare(List{
		Usage: "collocates STORE QUERY", Summary: "List the words that keep company with the matches",
		About: `List the words near the matches, the strongest association first: the word, its
score, its count in the windows, the count that chance predicts, and its frequency
in the whole store. STORE may also be a folder of documents.

The measures are logdice, mi (mutual information, which favours rare words) and
ll (log-likelihood, which favours frequent ones).`,
		Example: `  ctsearch collocates library.cts ojos
  ctsearch collocates library.cts 'stem:mirar' --left 0 --right 2 --measure ll
  ctsearch collocates library.cts noche --measure mi --min-freq 10 --csv`,
		Key: "collocates", Noun: "word near the matches", Limit: 50,
	}, whole((*index.Index).Collocates),
		link("lines", func(_ *index.Index, query string, o index.CollocateOptions, row index.Collocate) index.Lines {
			return o.Lines(query, row)
		})),

	declare(List{
		Usage: "keywords STORE --where FILTER", Summary: "List the words that are typical of a subcorpus",
		About: `Compare the documents that pass a filter with all the others, or with those that
pass --against. List the words, the most typical first: the word, its score, its
count in the subcorpus, and its count in the reference. A message says what
each side holds.

The measures are ll (log-likelihood: how sure the difference is), logratio (how
large it is) and simple (the ratio of the frequencies per million, each plus 1).`,
		Example: `  ctsearch keywords library.cts --where author:galdos
  ctsearch keywords library.cts --where 'year<1870' --against 'year>=1900' -n 20
  ctsearch keywords library.cts --where gender=F --measure logratio --min-freq 20 --csv`,
		Key: "keywords", Noun: "word of the subcorpus", Long: true,
	}, whole(func(ix *index.Index, ctx context.Context, _ string, o index.KeywordOptions) ([]index.Keyword, error) {
		return ix.Keywords(ctx, o)
	}), link("lines", func(_ *index.Index, _ string, o index.KeywordOptions, row index.Keyword) index.Lines {
		own, _ := o.Lines(row)
		return own
	}), link("reference_lines", func(_ *index.Index, _ string, o index.KeywordOptions, row index.Keyword) index.Lines {
		_, reference := o.Lines(row)
		return reference
	})),

	declare(List{
		Usage: "ngrams STORE [WORD]", Summary: "List runs of words with their frequencies",
		About: `List runs of 2 to 5 words, the most frequent first, with their occurrences and
their documents. A run counts as the same phrase matches: across punctuation and
line ends, and inside one document.

With WORD, list only the runs that have it. It is any single-word form of the query
language. With --stopwords, leave out the runs that have one of those.`,
		Example: `  ctsearch ngrams library.cts --size 3 -n 20
  ctsearch ngrams library.cts --size 4 ojos
  ctsearch ngrams library.cts --size 2 --min-freq 5 --stopwords stop.txt --csv`,
		Key: "ngrams", Noun: "such run of words", Long: true,
	}, func(ix *index.Index, ctx context.Context, word string, o index.NgramOptions, page Page) ([]index.Ngram, int, error) {
		o.Offset, o.Limit = page.Offset, page.Limit
		return ix.Ngrams(ctx, word, o)
	}, link("lines", func(_ *index.Index, _ string, o index.NgramOptions, row index.Ngram) index.Lines { return o.Lines(row) })),

	declare(List{
		Usage: "sketch STORE LEMMA", Summary: "List a lemma's typical partners in each dependency relation",
		About: `For each dependency relation, list the lemmas that it joins to LEMMA, with their counts
and their logDice scores. obj has the objects of LEMMA, and obj_of the verbs that
take it as their object. The store needs dependencies, as CoNLL-U has them.`,
		Example: `  ctsearch sketch treebank.cts tener
  ctsearch sketch treebank.cts poder --pos NOUN --per-relation 10 --csv`,
		Key: "partners", File: "sketch", Noun: "partner of that lemma",
	}, whole((*index.Index).Sketch),
		link("lines", func(_ *index.Index, lemma string, o index.SketchOptions, row index.Partner) index.Lines {
			return o.Lines(lemma, row)
		})),

	declare(List{
		Usage: "freq STORE QUERY --by FIELD", Summary: "Compare how often a query matches, by the values of a field",
		About: `For each value of a field, in order, list the matches, the documents with a match, the
words of all its documents, and the matches per million words. Documents without the
field come last. FIELD/10 groups numbers, and the years of dates, by tens. STORE may
also be a folder of documents.

--by match.lemma, match.pos or match.word groups the matches by that attribute of their
own tokens, the most frequent first. In CQL, target.lemma or a.lemma goes by the token
with @ or with that label. --by twice gives a row for each pair of values.`,
		Example: `  ctsearch freq library.cts 'ferrocarril*' --by year/10
  ctsearch freq library.cts '"a pesar de"' --by author --where language=es --csv
  ctsearch freq plays.cts amour --by title --by sp.sex
  ctsearch freq treebank.cts --cql '[pos="ADJ"] "mar"' --by match.lemma`,
		Key: "rows", File: "frequencies", Noun: "value",
	}, func(ix *index.Index, ctx context.Context, query string, o FrequencyOptions, page Page) ([]index.Frequency, int, error) {
		if o.Order == "rate" {
			rows, err := ix.Frequencies(ctx, query, o.resolve())
			slices.SortStableFunc(rows, func(a, b index.Frequency) int { return cmp.Compare(b.PerMillion, a.PerMillion) })
			return Cut(rows, page), len(rows), err
		}
		rows, total, err := ix.FirstFrequencies(ctx, query, o.resolve(), page.End())
		return Cut(rows, page), total, err
	}, link("lines", func(ix *index.Index, query string, o FrequencyOptions, row index.Frequency) index.Lines {
		names, _ := ix.FieldNames() // this fails only once the index is closed
		return o.resolve().Lines(query, row, names)
	})),
}

// FrequencyOptions are the library's, with one option that can be given twice.
type FrequencyOptions struct {
	index.QueryOptions
	By    []string `option:"by" range:"..2" help:"make a row for each value of this FIELD, of FIELD/10 by tens, or of match.ATTRIBUTE (in the API, language by default)"`
	Order string   `option:"order" choices:"value,rate" default:"value" help:"keep the order of the values, or put the highest rate first"`
}

func (o FrequencyOptions) resolve() index.FrequencyOptions {
	by := append(slices.Clip(o.By), "", "")
	return index.FrequencyOptions{QueryOptions: o.QueryOptions, By: cmp.Or(by[0], "language"), By2: by[1]}
}
