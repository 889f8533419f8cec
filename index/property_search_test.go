package index_test

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/search/naive"
	"github.com/ctsearch/ctsearch/match"
)

// referee compares stores with the naive answers on the documents that they
// should hold. It ends the test at the first difference.
type referee struct {
	addOrigin func(*index.Document) // for documents that came from files
	t         *testing.T
	random    *rand.Rand
	model     *naive.Collection
	stores    []watchedStore
	turn      int
	given     map[string]map[string][]string // the fields of some documents, by id

	frequencies map[string]int // by folded word; made when first needed
}

type watchedStore struct {
	*index.Index
	name string
}

func newReferee(t *testing.T, random *rand.Rand, model *naive.Collection) *referee {
	return &referee{t: t, random: random, model: model}
}

func (r *referee) fieldsOf(d *naive.Document) index.Fields {
	all := map[string][]string{"language": {d.Language.String()}}
	maps.Copy(all, r.given[d.ID])
	return index.NewFields(all)
}

func (r *referee) watch(name string, ix *index.Index) {
	r.stores = append(r.stores, watchedStore{ix, name})
}

// nextStore lets the stores take turns, since a new query finds more than the
// same one on another store.
func (r *referee) nextStore() watchedStore {
	r.turn++
	return r.stores[r.turn%len(r.stores)]
}

func (r *referee) must(s watchedStore, asked string, err error) {
	if r.t.Helper(); err != nil {
		r.t.Fatalf("-seed %d, store %s\n%.600s\n%.1500v", *propertySeed, s.name, asked, err)
	}
}

// question is a query and its right answer.
type question struct {
	text    string
	options index.QueryOptions
	hits    []naive.Hit    // in the order of adding
	places  map[string]int // in hits, by id
	tree    *naive.Query
	rank    index.Ranking // of the scores in hits
}

func (r *referee) question(text string, options index.QueryOptions, q *naive.Query) *question {
	hits, places := r.model.Search(q), make(map[string]int)
	for i, hit := range hits {
		places[hit.ID] = i
	}
	return &question{text: text, options: options, hits: hits, places: places, tree: q}
}

func (r *referee) anyQuestion(asker *naive.Asker) *question {
	kind := oneOf(r.random, naive.Plain, naive.Plain, naive.Exact, naive.Stem, naive.Lemma)
	text, q := asker.Any(kind)
	return r.question(text, index.QueryOptions{Any: true, Exact: kind == naive.Exact, Stem: kind == naive.Stem, Lemma: kind == naive.Lemma}, q)
}

// checkQueries checks the counts, hits, snippets and lines of random queries.
func (r *referee) checkQueries(count int) {
	asker := naive.NewAsker(r.random, r.model)
	for i := range count {
		if i%10 == 9 {
			r.check(r.anyQuestion(asker))
		} else {
			q := asker.Query()
			r.check(r.question(q.String(), index.QueryOptions{}, q))
		}
	}
}

func (r *referee) check(q *question) {
	q.options.Algorithm = oneOf(r.random, match.Auto, match.Auto, match.Auto, match.BoyerMoore, match.Sunday, match.KMP, match.ShiftOr)
	q.options.Scan = r.random.IntN(5) == 0
	s, asked := r.nextStore(), fmt.Sprintf("%+v %s", q.options, q.text)
	r.must(s, asked, r.compareCounts(s, q))
	page := index.SearchOptions{
		Limit: oneOf(r.random, -1, 0, 1, 3, 40), Offset: oneOf(r.random, 0, 0, 0, 2, 30), Snippets: oneOf(r.random, -1, 0, 0, 1, 5),
	}
	r.must(s, asked, r.compareSearch(s, q, page))
	if r.turn%3 == 0 {
		r.must(s, asked, r.compareBest(s, q, page))
	}
	r.must(s, asked, r.compareGrep(s, q, r.grepOptions()))
}

// checkRankings checks more of the queries whose ranking skips the most work.
func (r *referee) checkRankings(count int) {
	asker := naive.NewAsker(r.random, r.model)
	for range count {
		_, tree := asker.Any(naive.Plain)
		tree.Op, tree.Operands = oneOf(r.random, naive.Or, naive.Or, naive.And), tree.Operands[:min(len(tree.Operands), 1+r.random.IntN(4))]
		q := r.question(tree.String(), index.QueryOptions{}, tree)
		var pages []index.SearchOptions
		for _, limit := range []int{1, 3, 10, 100} {
			pages = append(pages, index.SearchOptions{Limit: limit, Offset: r.random.IntN(3), Snippets: -1})
		}
		s := r.nextStore()
		r.must(s, q.text, r.compareSearch(s, q, pages...))
		if r.turn%3 == 0 {
			r.must(s, q.text, r.compareBest(s, q, pages...))
		}
	}
}

func (r *referee) compareCounts(s watchedStore, q *question) error {
	if got, err := s.Count(r.t.Context(), q.text, q.options); err != nil || got != len(q.hits) {
		return cmp.Or(err, fmt.Errorf("counted %d documents, want %d", got, len(q.hits)))
	}
	want := 0
	for _, hit := range q.hits {
		want += len(hit.Matches)
	}
	if got, err := s.CountMatches(r.t.Context(), q.text, q.options); err != nil || got != want {
		return cmp.Or(err, fmt.Errorf("counted %d matches, want %d", got, want))
	}
	return nil
}

// compareSearch checks the whole ranking, in which nothing can be skipped, and
// then that each page is exactly its part of that. The naive scores do not fix
// the order themselves, since sums in another order may round apart.
func (r *referee) compareSearch(s watchedStore, q *question, pages ...index.SearchOptions) error {
	all, err := s.Search(r.t.Context(), q.text, index.SearchOptions{QueryOptions: q.options, Rank: q.rank, Limit: math.MaxInt, Snippets: -1})
	if err != nil {
		return err
	}
	if err := compareRanking(all.Hits, q); err != nil {
		return err
	}
	for _, o := range pages {
		o.QueryOptions, o.Rank = q.options, q.rank
		page, err := s.Search(r.t.Context(), q.text, o)
		if err == nil {
			err = comparePage(page, all.Hits, q, o)
		}
		if err != nil {
			return fmt.Errorf("limit %d, offset %d, snippets %d: %w", o.Limit, o.Offset, o.Snippets, err)
		}
	}
	return nil
}

func compareRanking(hits []index.Hit, q *question) error {
	if len(hits) != len(q.hits) {
		return fmt.Errorf("%d hits, want %d", len(hits), len(q.hits))
	}
	for i, got := range hits {
		place, found := q.places[got.ID]
		if !found {
			return fmt.Errorf("%s does not match", got.ID)
		}
		if want := q.hits[place].Score; !(math.Abs(got.Score-want) <= 1e-9*want) {
			return fmt.Errorf("%s scores %v, want %v", got.ID, got.Score, want)
		}
		if i > 0 && cmp.Or(cmp.Compare(got.Score, hits[i-1].Score), cmp.Compare(q.places[hits[i-1].ID], place)) >= 0 {
			return fmt.Errorf("%v comes before %v", hits[i-1], got)
		}
	}
	return nil
}

func comparePage(page *index.Result, all []index.Hit, q *question, o index.SearchOptions) error {
	want := all[min(o.Offset, len(all)):]
	want = want[:min(len(want), max(cmp.Or(o.Limit, index.DefaultLimit), 0))]
	if len(page.Hits) != len(want) || page.Total > len(all) || page.TotalExact && page.Total != len(all) {
		return fmt.Errorf("%d hits of %d, want %d of %d", len(page.Hits), page.Total, len(want), len(all))
	}
	for i, got := range page.Hits {
		if got.ID != want[i].ID || got.Score != want[i].Score {
			return fmt.Errorf("hit %d is %s at %v, want %s at %v", i, got.ID, got.Score, want[i].ID, want[i].Score)
		}
		if err := compareSnippets(got.Snippets, q.hits[q.places[got.ID]], o.Snippets); err != nil {
			return fmt.Errorf("%s: %w", got.ID, err)
		}
	}
	return nil
}

func compareSnippets(snippets []index.Snippet, hit naive.Hit, limit int) error {
	if len(snippets) > max(cmp.Or(limit, 3), 0) || limit >= 0 && len(snippets) == 0 && len(hit.Matches) > 0 {
		return fmt.Errorf("%d snippets for %d matches", len(snippets), len(hit.Matches))
	}
	end := 0
	for _, got := range snippets {
		if got.Offset < end {
			return fmt.Errorf("snippets overlap or are out of order: %+v", snippets)
		}
		if end = got.Offset + len(got.Text); end > len(hit.Text) || hit.Text[got.Offset:end] != got.Text {
			return fmt.Errorf("the text is not at that offset: %+v", got)
		}
		if line := 1 + strings.Count(hit.Text[:got.Offset], hit.LineEnd()); got.Line != line {
			return fmt.Errorf("want line %d: %+v", line, got)
		}
		var marks [][2]int
		for _, m := range hit.Matches {
			if place := hit.Bytes(m); place[0] >= got.Offset && place[1] <= end {
				marks = append(marks, [2]int{place[0] - got.Offset, place[1] - got.Offset})
			}
		}
		if !slices.Equal(got.Marks, marks) || len(marks) == 0 && len(hit.Matches) > 0 {
			return fmt.Errorf("want marks %v: %+v", marks, got)
		}
	}
	return nil
}
