package index_test

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/search/naive"
)

func TestAlsoAgreesWithTheNaiveMatcher(t *testing.T) {
	t.Parallel()
	s := newScenario()
	writer := naive.NewWriter(s.random, 60)
	for number := range 150 {
		id, text, language := fmt.Sprintf("a/%d.txt", number), writer.Text(oneOf(s.random, 0, 3, 20, 200), "\n"), s.language()
		value := func() string {
			return strings.ToValidUTF8(strings.Join(strings.Fields(writer.Text(s.random.IntN(6), "\n")), " "), "")
		}
		known := index.NewFields(map[string][]string{"heading": {value()}, "by": {value(), value()}, "other": {value()}})
		s.model.Add(id, text, language)
		s.model.Documents[number].Also = slices.Concat(known.Get("heading"), known.Get("by"))
		s.steps = append(s.steps, func(t *testing.T, w *index.Writer) error {
			w.SetLanguage(language)
			return w.AddWithFields(t.Context(), id, strings.NewReader(text), known)
		})
		if number%50 == 49 {
			s.commit()
		}
	}
	s.remove("a/7.txt")
	ix, asker, onlyInFields := s.store(t, index.Options{}, shrunkLimits(s.random, 120<<10)), naive.NewAsker(s.random, &s.model), 0
	for round := range 120 {
		q, search, options := asker.Query(), s.model.Search, index.SearchOptions{Limit: oneOf(s.random, 1, 5, 200), Snippets: -(round % 2)}
		if options.Also = "heading, by"; round%3 == 0 {
			search, options.Rank = s.model.SearchBest, index.RankBest
		}
		want := search(q)
		slices.SortStableFunc(want, func(a, b naive.Hit) int { return cmp.Compare(b.Score, a.Score) })
		got, err := ix.Search(t.Context(), q.String(), options)
		count, countErr := ix.Count(t.Context(), q.String(), options.QueryOptions)
		if err != nil || countErr != nil || got.Total != len(want) || count != len(want) || len(got.Hits) != min(len(want), options.Limit) {
			t.Fatalf("-seed %d: %s: got %+v and %d, %v, %v; want %d", *propertySeed, q, got, count, err, countErr, len(want))
		}
		for place, hit := range got.Hits {
			at := slices.IndexFunc(want, func(h naive.Hit) bool { return h.ID == hit.ID })
			if at < 0 || math.Abs(hit.Score-want[at].Score) > 1e-5 || math.Abs(hit.Score-want[place].Score) > 1e-5 {
				t.Fatalf("-seed %d: %s by %q: hit %d is %s with %v; want %s with %v", *propertySeed, q, options.Rank, place, hit.ID, hit.Score, want[place].ID, want[place].Score)
			}
			marked, wanted := map[naive.Mark]bool{}, map[naive.Mark]bool{}
			for _, match := range hit.FieldMatches {
				for _, mark := range match.Marks {
					marked[naive.Mark{Value: match.Text, Start: mark[0], End: mark[1]}] = true
				}
			}
			for _, mark := range want[at].Marks {
				wanted[mark] = true
			}
			if !maps.Equal(marked, wanted) {
				t.Fatalf("-seed %d: %s in %s marks %v; want %v", *propertySeed, q, hit.ID, marked, wanted)
			}
			if len(marked) > 0 && len(want[at].Matches) == 0 {
				onlyInFields++
			}
		}
	}
	if onlyInFields < 20 {
		t.Errorf("only %d hits matched by their fields alone", onlyInFields)
	}
	if _, err := ix.Count(t.Context(), "mar", index.QueryOptions{Also: "heading,titel"}); !errors.Is(err, index.ErrOption) {
		t.Errorf("an unknown field gives %v", err)
	}
}

func TestSortingAllDocumentsBySeveralKeys(t *testing.T) {
	t.Parallel()
	s, ix, _ := catalogued(t)
	for range 40 {
		var keys []string
		for range 2 + s.random.IntN(2) {
			keys = append(keys, oneOf(s.random, "", "-")+oneOf(s.random, "author", "author", "year", "reprinted", "url"))
		}
		var want, got []string
		for _, d := range s.model.Documents {
			want = append(want, d.ID)
		}
		for _, key := range slices.Backward(keys) {
			name, backwards := strings.CutPrefix(key, "-")
			slices.SortStableFunc(want, func(a, b string) int {
				switch x, y := s.valuesOf(a, name), s.valuesOf(b, name); {
				case len(x) == 0 || len(y) == 0:
					return min(len(y), 1) - min(len(x), 1)
				case backwards:
					return cmp.Compare(slices.Max(y), slices.Max(x))
				default:
					return cmp.Compare(x[0], y[0])
				}
			})
		}
		options := index.SearchOptions{Sort: strings.Join(keys, ","), Limit: oneOf(s.random, 1, 7, 60, 500), Offset: s.random.IntN(3)}
		result, err := ix.Search(t.Context(), index.AllDocuments, options)
		check(t, err)
		for _, hit := range result.Hits {
			got = append(got, hit.ID)
		}
		if result.Total != len(want) || !slices.Equal(got, want[options.Offset:min(options.Offset+options.Limit, len(want))]) {
			t.Fatalf("-seed %d: by %s: got %q of %d; want %q", *propertySeed, options.Sort, got, result.Total, want)
		}
	}
}

func TestAResultSurvivesJSON(t *testing.T) {
	t.Parallel()
	_, ix, _ := catalogued(t)
	options := index.SearchOptions{Snippets: -1, Facets: &index.FacetOptions{Fields: []string{"year/10", "author", "url"}, Limit: 3}}
	options.Also = "author"
	want, err := ix.Search(t.Context(), "galdos", options)
	check(t, err)
	data, err := json.Marshal(*want)
	check(t, err)
	var got index.Result
	check(t, json.Unmarshal(data, &got))
	if !reflect.DeepEqual(got.Facets, want.Facets) || want.Facets[2].Omitted == 0 || string(got.AppendJSON(nil)) != string(data) ||
		got.Hits[0].FieldMatches[0].HTML() != "Pérez <mark>Galdós</mark>" {
		t.Errorf("%s is read as %+v", data, got)
	}
}

func TestAWordThatOnlyAFieldHasGetsAHint(t *testing.T) {
	ix, remove := openShelf()
	defer remove()
	for _, test := range []struct{ query, also, want string }{
		{"arce escalones", "", "author"}, {"stem:cartas", "", "title"},
		{"arce", "author", ""}, {"faro", "", ""}, {"faro -arce", "", ""}, {"es", "", ""}, {"zzz", "", ""},
	} {
		hints, err := ix.Hints(t.Context(), test.query, index.QueryOptions{Also: test.also})
		if err != nil || len(hints) != min(len(test.want), 1) || len(hints) > 0 && hints[0].Options["also"] != test.want {
			t.Errorf("%+v: got %+v, %v", test, hints, err)
		}
	}
}

func TestHTMLJoinsMarksThatOverlap(t *testing.T) {
	snippet := index.Snippet{Text: "a<b c&d \xff\"", Marks: [][2]int{{0, 3}, {2, 5}, {2, 3}, {6, 7}, {9, 99}}}
	if got, want := snippet.HTML(), "<mark>a&lt;b c</mark>&amp;<mark>d</mark> \uFFFD<mark>&#34;</mark>"; got != want {
		t.Errorf("got %s; want %s", got, want)
	}
}
