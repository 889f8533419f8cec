package index

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/internal/base/option"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/search/query"
	"github.com/ctsearch/ctsearch/internal/search/snippet"
	"github.com/ctsearch/ctsearch/match"
)

// A Limit of 0 stands for the default, as any option's zero does. That is DefaultLimit for the
// hits of a search, and NoLimit, which every Limit takes, for the rows of any other list.
const (
	DefaultLimit = 10
	NoLimit      = math.MaxInt
)

// AllDocuments is a query, or a part of one, that matches every document, even an empty one.
// It marks nothing and adds nothing to a score.
const AllDocuments = query.AllDocuments

// QueryOptions say how to read a query. The zero value suits most uses.
type QueryOptions struct {
	// Exact matches every word by its spelling alone, and Stem by its stem.
	Exact bool `option:"exact" help:"match every word by its spelling alone"`
	Stem  bool `option:"stem" help:"match every word by its stem"`
	// Lemma takes every word for a dictionary form, and matches its inflections.
	// The three exclude each other.
	Lemma bool `option:"lemma" help:"match the inflections of every word, given in its dictionary form"`
	// Spellings matches every plain word, lemma and stem in its older spellings too, as
	// spelling: does. It excludes Exact. See also [Index.SetVariants].
	Spellings bool `option:"spellings" help:"match every word in its older spellings too"`
	// Any reads the query as plain words, any of which may match.
	Any bool `option:"any" help:"read the query as plain words, any of which may match"`
	// CQL reads the query as CQL, such as [lemma="querer"] [pos="VERB"]. It excludes
	// the five options above.
	CQL bool `option:"cql" help:"read the query as CQL"`
	// Also names fields, with commas between, in which words and phrases are looked for too. A
	// match there ranks above any in the text, and shows in [Hit.FieldMatches]. NEAR and CQL
	// look only in the text.
	Also string `option:"also" help:"look for words and phrases in these FIELDS too, such as title,author"`
	// Where is a filter that restricts the answer, as [Index.Subcorpus] does. It is
	// parsed apart, so nothing typed in the query can escape it.
	Where string
	// Algorithm, and Scan, which ignores the postings, change the speed and never
	// the answer.
	Algorithm match.Algorithm `option:"algorithm" only:"cli" choices:"auto,boyer-moore,sunday,kmp,shift-or" default:"auto" help:"how to scan"`
	Scan      bool            `option:"scan" only:"cli" help:"ignore the postings and scan all the text"`
}

// Validate returns an [ErrOption] if some exclude each other.
func (o QueryOptions) Validate() error {
	switch {
	case o.Exact && o.Stem:
		return option.Refuse(message.OptionsExclusive, "exact", "stem")
	case o.Lemma && o.Exact:
		return option.Refuse(message.OptionsExclusive, "lemma", "exact")
	case o.Lemma && o.Stem:
		return option.Refuse(message.OptionsExclusive, "lemma", "stem")
	case o.Spellings && o.Exact:
		return option.Refuse(message.OptionsExclusive, "spellings", "exact")
	}
	return nil
}

func (o QueryOptions) reading() query.Options {
	return query.Options{Exact: o.Exact, Stem: o.Stem, Lemma: o.Lemma, Any: o.Any, CQL: o.CQL, Spellings: o.Spellings, InFields: o.Also != ""}
}

// SearchOptions choose the hits of a search.
type SearchOptions struct {
	QueryOptions
	// Limit is the most hits to return: DefaultLimit if 0, and none if negative.
	Limit int `option:"limit,none" only:"cli" short:"n" default:"10" help:"show this many documents"`
	// Offset is how many of the best hits to pass over.
	Offset int `option:"offset" only:"cli" help:"pass over this many of the best"`
	// Snippets is the most for each hit. If 0, a hit gets as many as it takes to
	// show each term, up to three. If negative, it gets none.
	Snippets int `option:"snippets,none" served:"0..10" help:"show up to this many snippets of each (default: one a term, up to 3)"`
	// SnippetWords is about how many words each has: 30 if 0. A match is always shown whole.
	SnippetWords int `option:"snippet_words" range:"0..1000" served:"0..200" help:"show about this many words in each snippet (default: 30)"`
	// Rank is how the hits are scored: by [RankBM25] if empty.
	Rank Ranking `option:"rank" choices:"bm25,best" default:"bm25" help:"how to score; best favours words together, as typed, or in the title"`
	// Hints fills those of the result, as [Index.Hints] would.
	Hints bool
	// Sort names a field to sort the hits by, with - in front for backwards. After commas,
	// further fields decide ties, as in "author,-year". Of several values, the one that comes
	// first counts. In both directions numbers and dates come before text, and hits without a
	// value last. The remaining ties go by score.
	Sort string `option:"sort" help:"sort by these FIELDS, each backwards after a -, as in author,-year (default: by score)"`
	// Facets, unless nil, fills those of the result.
	Facets *FacetOptions
	// Matches counts those of each hit.
	Matches bool `option:"matches" help:"count the matches of each hit"`
	// InexactTotal allows a lower bound for the total. A phrase or a NEAR whose words share over
	// 1,000 documents is then looked for only in those that can be hits. The hits are the same.
	InexactTotal bool
}

// Result is the answer to a search.
type Result struct {
	Query string `json:"query"`
	// Total counts the documents that match. Only with [SearchOptions.InexactTotal] can
	// it be a lower bound, and TotalExact false.
	Total      int   `json:"total"`
	TotalExact bool  `json:"total_exact"`
	Hits       []Hit `json:"hits"`
	// Hints are there only if asked for.
	Hints []Hint `json:"hints,omitempty"`
	// Facets are in the order in which they were asked for. In JSON they are an object, and
	// "facets_omitted" has any counts of values beyond the limit.
	Facets []Facet `json:"-"`

	matchesCounted bool
}

// Hit is a document that matches, with its score.
type Hit struct {
	ID       string    `json:"id"`
	Score    float64   `json:"score"`
	Fields   Fields    `json:"fields"`
	Snippets []Snippet `json:"snippets"`
	// FieldMatches are those under [QueryOptions.Also], in the order of its fields.
	FieldMatches []FieldMatch `json:"field_matches,omitempty"`
	// Matches is 0 unless asked for.
	Matches int `json:"matches,omitempty"`
}

// Snippet is a piece of a document's text around some matches.
type Snippet struct {
	// Line, from 1, and Offset, in bytes of the UTF-8 text, are where it starts.
	Line   int    `json:"line"`
	Offset int    `json:"offset"`
	Text   string `json:"text"`
	// Marks are the byte ranges in Text of the matches, in order. They may overlap.
	Marks [][2]int `json:"marks"`
	// Page labels the printed page of the first match, if the document has one there.
	Page string `json:"page,omitempty"`
	// Part names the volume or part, where the document's labels start again: by its title, or else its number.
	Part string `json:"part,omitempty"`
	// Boxes has one for each word of the marks, if the document is OCR. A cut word has two.
	Boxes []Box `json:"boxes,omitempty"`
}

// ask runs work on a search for the query.
func (ix *Index) ask(ctx context.Context, text string, o QueryOptions, work func(*eval.Search)) error {
	return ix.root().read(ctx, func(s *snapshot) {
		search := s.search(ctx, text, o, ix.filtersAnd(o.Where))
		work(search)
		search.Release()
	})
}

// survey is ask without a query. Only the search knows of a subcorpus.
func (ix *Index) survey(ctx context.Context, work func(*snapshot, *eval.Search)) error {
	return ix.root().read(ctx, func(s *snapshot) {
		search := s.Survey(ctx, ix.filtersAnd("")...)
		work(s, search)
		search.Release()
	})
}

func (s *snapshot) search(ctx context.Context, text string, o QueryOptions, where []string) *eval.Search {
	guard.Must(o.Validate())
	return s.Search(ctx, text, eval.Options{
		Options: o.reading(), Algorithm: o.Algorithm, Scan: o.Scan, Where: where, Also: s.alsoFields(o.Also),
	})
}

// Count returns the number of documents that match a query.
func (ix *Index) Count(ctx context.Context, query string, options QueryOptions) (count int, err error) {
	err = ix.ask(ctx, query, options, func(s *eval.Search) { count = s.Count() })
	return count, err
}

// CountMatches returns the number of matches in the documents that match a query.
func (ix *Index) CountMatches(ctx context.Context, query string, options QueryOptions) (count int, err error) {
	err = ix.ask(ctx, query, options, func(s *eval.Search) { count = s.CountMatches() })
	return count, err
}

// Search returns the best documents for a query. Equal scores go in the order in
// which the documents were added. A bad query gives a [*QueryError].
func (ix *Index) Search(ctx context.Context, query string, options SearchOptions) (result *Result, err error) {
	if err := option.Check(&options); err != nil {
		return nil, err
	}
	wanted := 0
	if limit := cmp.Or(options.Limit, DefaultLimit); limit > 0 {
		wanted = options.Offset + min(limit, math.MaxInt-options.Offset)
	}
	err = ix.ask(ctx, query, options.QueryOptions, func(s *eval.Search) {
		facets := options.Facets.count(s)
		best, total, exact := options.first(s, wanted)
		best = best[min(options.Offset, len(best)):]
		hits := showHits(s, best, eval.ShowOptions{Snippets: snippet.Options{Limit: options.Snippets, Words: options.SnippetWords}, Matches: options.Matches})
		result = &Result{Query: query, Total: total, TotalExact: exact, Hits: hits, Facets: facets, matchesCounted: options.Matches}
	})
	if err == nil && options.Hints {
		result.Hints, _ = ix.Hints(ctx, query, options.QueryOptions) // the hits are good without them
	}
	return result, err
}

// first returns the first hits of a search in the order that is wanted, and how many match.
func (o *SearchOptions) first(s *eval.Search, count int) (hits []eval.Hit, total int, exact bool) {
	if o.Sort == "" && o.Rank != RankBest && o.InexactTotal {
		return s.TopPruned(count)
	}
	if o.Sort == "" {
		hits, total = o.Rank.top(s, count)
		return hits, total, true
	}
	order, rank := mustOrder(s, o.Sort), o.Rank
	hits, total = s.TopBy(order, count, func(limit int) ([]eval.Hit, int) { return rank.top(s, limit) })
	return hits, total, true
}

// splitFields parts a list of fields at its commas, unless the whole names one.
func splitFields(names []string, list string) []string {
	if slices.Contains(names, strings.TrimPrefix(list, "-")) {
		return []string{list}
	}
	parts := strings.Split(list, ",")
	for i := range parts {
		parts[i] = strings.TrimSpace(parts[i])
	}
	return parts
}

// mustOrder reads [SearchOptions.Sort], under a guard.
func mustOrder(s *eval.Search, list string) (order eval.Ordering) {
	for _, key := range splitFields(s.FieldNames(), list) {
		typed, descending := strings.CutPrefix(key, "-")
		next := eval.Order{Field: mustResolveColumn(s.FieldNames(), typed), Descending: descending}
		if s.IsOfRegions(next.Field) {
			guard.Must(option.Refuse(message.SortByRegion, next.Field))
		}
		if !slices.Contains(order, next) {
			order = append(order, next)
		}
	}
	return order
}

// alsoFields reads [QueryOptions.Also], under a guard.
func (s *snapshot) alsoFields(list string) (also []string) {
	if list == "" {
		return nil
	}
	for _, typed := range splitFields(s.FieldNames(), list) {
		name := mustResolve(s.FieldNames(), typed)
		if strings.Contains(name, ".") && slices.Contains(s.RegionNames(), name) {
			guard.Must(option.Refuse(message.AlsoInRegions, name))
		}
		if !slices.Contains(also, name) {
			also = append(also, name)
		}
	}
	return also
}

// showHits copies the hits out of the search's memory. Their strings, snippets and
// marks take one allocation each, however many there are.
func showHits(s *eval.Search, best []eval.Hit, wanted eval.ShowOptions) []Hit {
	var room [DefaultLimit]eval.Shown
	shown := s.Show(room[:0], best, wanted)
	var textSize, snippetCount, markCount int
	for i := range shown {
		textSize, snippetCount = textSize+len(shown[i].ID), snippetCount+len(shown[i].Snippets)
		for _, snippet := range shown[i].Snippets {
			textSize, markCount = textSize+len(snippet.Text), markCount+len(snippet.Marks)
		}
	}
	var texts strings.Builder
	texts.Grow(textSize)
	keep := func(text []byte) string {
		texts.Write(text)
		return texts.String()[texts.Len()-len(text):]
	}
	hits, snippets, marks := make([]Hit, len(best)), make([]Snippet, snippetCount), make([][2]int, markCount)
	for i, hit := range shown {
		hits[i] = Hit{ID: keep(hit.ID), Score: best[i].Score, Fields: Fields{hit.Fields}, Snippets: take(&snippets, len(hit.Snippets)), Matches: hit.Matches}
		for _, match := range hit.FieldMatches {
			hits[i].FieldMatches = append(hits[i].FieldMatches, FieldMatch(match))
		}
		for j, snippet := range hit.Snippets {
			hits[i].Snippets[j] = Snippet{snippet.Line, snippet.Offset, keep(snippet.Text), take(&marks, len(snippet.Marks)), snippet.Page, snippet.Part, boxesOf(snippet.Boxes)}
			copy(hits[i].Snippets[j].Marks, snippet.Marks)
		}
	}
	return hits
}

// take cuts the first count items off a slice.
func take[T any](items *[]T, count int) (taken []T) {
	taken, *items = (*items)[:count:count], (*items)[count:]
	return taken
}
