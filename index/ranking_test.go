package index_test

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/search/naive"
	"github.com/ctsearch/ctsearch/internal/segment/builder"
	"github.com/ctsearch/ctsearch/stem"
)

// compareBest is compareSearch under the best ranking.
func (r *referee) compareBest(s watchedStore, q *question, pages ...index.SearchOptions) error {
	best := *q
	best.hits, best.rank = r.model.SearchBest(q.tree), index.RankBest
	if err := r.compareSearch(s, &best, pages...); err != nil {
		return fmt.Errorf("ranked best: %w", err)
	}
	return nil
}

func (s *scenario) putTitled(id, text string, language stem.Language, titles ...string) {
	s.model.Add(id, text, language)
	s.model.Documents[len(s.model.Documents)-1].Titles = titles
	s.steps = append(s.steps, func(t *testing.T, w *index.Writer) error {
		w.SetLanguage(language)
		return w.AddWithFields(t.Context(), id, strings.NewReader(text), index.NewFields(map[string][]string{"title": titles}))
	})
}

// Some titles are shared by neighbours, and some have words that no text has.
func TestPropertiesOfTitledDocuments(t *testing.T) {
	t.Parallel()
	s := newScenario()
	writer := naive.NewWriter(s.random, 200)
	var titles []string
	for round := range 3 {
		for i := range 80 {
			if s.random.IntN(2) == 0 {
				titles = nil
				for range s.random.IntN(3) * min(round, 1) {
					titles = append(titles, writer.Text(1+s.random.IntN(6), " "))
				}
			}
			s.putTitled(fmt.Sprint(round, "/", i), writer.Text(oneOf(s.random, 3, 20, 100), "\n"), s.language(), titles...)
		}
		s.change(2, writer)
		s.commit()
	}
	r := newReferee(t, s.random, &s.model)
	r.watch("whole", s.store(t, index.Options{}, builder.DefaultLimits()))
	r.watch("shrunk", s.store(t, index.Options{}, shrunkLimits(s.random, 20<<10)))
	expectFragmented(t, r)
	r.checkQueries(150)
	r.checkRankings(45)
}

func TestBestPutsFirstWhatBM25DoesNot(t *testing.T) {
	t.Parallel()
	filler := strings.Repeat(" y otra vez", 40) + " "
	for _, test := range []struct{ query, other, favoured, title, shown string }{
		{"luna llena", "luna luna" + filler + "llena llena", "la luna" + filler + filler + "luna llena", "", "luna llena"},
		{"luna llena", "llena luna", filler + "luna llena", "", "luna llena"},
		{"luna llena", strings.Repeat("luna"+filler+"llena"+filler, 200), strings.Repeat("llena luna"+filler, 60) + "luna llena" + strings.Repeat(filler, 500), "", "luna llena"},
		{"casa de campo", "casa de mi tío, que es hombre de campo", "casa de" + filler + "de campo" + filler + "casa de campo", "", "casa de campo"},
		{"luna NEAR/3 llena", "luna muy llena", filler + "luna llena", "", "luna llena"},
		{"casa~1", "cama cama cama", strings.Repeat("cama"+filler, 2) + "Casa", "", "Casa"},
		{"stem:cantaban", "canto cantar cantando", filler + "cantaban", "", "cantaban"},
		{"él", "el el el", "el" + filler + "Él", "", "Él"},
		{`"él dijo"`, "el dijo, el dijo", filler + "e\u0301l dijo", "", "e\u0301l dijo"},
		{"regenta", "regenta regenta", filler + "regenta", "La Regenta", "regenta"},
		{"stem:molino", "molino molino", filler + "molino", "Los molinos", "molino"},
	} {
		s := newScenario()
		s.putTitled("other", test.other, stem.Spanish)
		s.putTitled("favoured", test.favoured, stem.Spanish, test.title)
		ix := s.store(t, index.Options{}, builder.DefaultLimits())
		for rank, want := range map[index.Ranking]string{"": "other", index.RankBM25: "other", index.RankBest: "favoured"} {
			result, err := ix.Search(t.Context(), test.query, index.SearchOptions{Rank: rank, Snippets: 1})
			check(t, err)
			if first := result.Hits[0]; result.Total != 2 || first.ID != want || rank == index.RankBest && !strings.Contains(first.Snippets[0].Text, test.shown) {
				t.Errorf("%s ranked %q gives %+v, want %s first", test.query, rank, result.Hits, want)
			}
		}
		if _, err := ix.Search(t.Context(), test.query, index.SearchOptions{Rank: "worst"}); !errors.Is(err, index.ErrOption) {
			t.Errorf("an unknown ranking gives %v", err)
		}
	}
}

func TestASubcorpusKeepsTheScoresOfBest(t *testing.T) {
	t.Parallel()
	s := newScenario()
	writer := naive.NewWriter(s.random, 100)
	for range 100 {
		s.add(writer.Text(30, "\n"))
	}
	ix, asker, compared := s.store(t, index.Options{}, shrunkLimits(s.random, 20<<10)), naive.NewAsker(s.random, &s.model), 0
	for range 50 {
		query, options := asker.Query().String(), index.SearchOptions{Rank: index.RankBest, Limit: 100, Snippets: -1}
		if strings.Contains(query, "stem:") {
			continue // it takes its accents from the subcorpus, and so may match other words
		}
		whole, err := ix.Search(t.Context(), query, options)
		check(t, err)
		options.Where = "path:a"
		part, err := ix.Search(t.Context(), query, options)
		check(t, err)
		want := slices.DeleteFunc(whole.Hits, func(hit index.Hit) bool { return !strings.HasPrefix(hit.ID, "a/") })
		if compared += len(want); !slices.EqualFunc(part.Hits, want, func(a, b index.Hit) bool { return a.ID == b.ID && a.Score == b.Score }) {
			t.Fatalf("-seed %d: %s gives %v, want %v", *propertySeed, query, part.Hits, want)
		}
	}
	if compared == 0 {
		t.Error("no query had hits")
	}
}

// The ranking was tuned on the questions about even-numbered paragraphs.
func TestBestAnswersQuestions(t *testing.T) {
	dir := t.TempDir()
	_, err := index.Build(t.Context(), dir, corpusPath(t, "xquad/es-docs.jsonl"))
	check(t, err)
	ix, err := index.Open(dir)
	check(t, err)
	defer func() { _ = ix.Close() }()
	questions, err := os.ReadFile(corpusPath(t, "xquad/es-questions.tsv"))
	check(t, err)
	for rank, least := range map[index.Ranking]float64{index.RankBM25: 0.949, index.RankBest: 0.955} {
		var sums, counts [2]float64
		for line := range strings.Lines(string(questions)) {
			id, question, _ := strings.Cut(line, "\t")
			number, err := strconv.Atoi(strings.TrimPrefix(id, "p"))
			check(t, err)
			result, err := ix.Search(t.Context(), question, index.SearchOptions{QueryOptions: index.QueryOptions{Any: true, Stem: true}, Rank: rank, Snippets: -1})
			check(t, err)
			counts[number%2]++
			if at := slices.IndexFunc(result.Hits, func(hit index.Hit) bool { return hit.ID == id }); at >= 0 {
				sums[number%2] += 1 / float64(at+1)
			}
		}
		count := counts[0] + counts[1]
		mean := (sums[0] + sums[1]) / count
		t.Logf("MRR@10 under %s is %.4f: %.4f on even paragraphs and %.4f on odd ones", rank, mean, sums[0]/counts[0], sums[1]/counts[1])
		if count != 1190 || mean < least {
			t.Errorf("want at least %.3f on 1190 questions, of which there are %.0f", least, count)
		}
	}
}
