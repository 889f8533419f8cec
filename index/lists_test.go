package index_test

import (
	"cmp"
	"errors"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/search/naive"
	"github.com/ctsearch/ctsearch/internal/segment/builder"
	"github.com/ctsearch/ctsearch/stem"
	"github.com/ctsearch/ctsearch/tokenize"
)

// naiveRuns counts the runs of some documents in a map, and orders them as a list does.
func naiveRuns(documents []*naive.Document, size int, counting index.Counting) (runs []index.Ngram) {
	keyOf := tokenize.Fold
	if counting.KeepAccents {
		keyOf = tokenize.FoldKeepingAccents
	}
	found, spellings, stopped := map[string]index.Ngram{}, map[string]int{}, strings.Fields(counting.Stopwords)
	for _, d := range documents {
		var words, keys []string
		seen := map[string]bool{}
		for i := range d.Words() {
			words, keys = append(words, d.Word(i)), append(keys, keyOf(d.Word(i)))
			if i+1 < size || slices.ContainsFunc(keys[i+1-size:], func(key string) bool { return slices.Contains(stopped, key) }) {
				continue
			}
			key, spelling := strings.Join(keys[i+1-size:], " "), strings.Join(words[i+1-size:], " ")
			run := found[key]
			if run.Key, run.Count = key, run.Count+1; !seen[key] {
				seen[key], run.Documents = true, run.Documents+1
			}
			if spellings[spelling]++; cmp.Or(spellings[spelling]-spellings[run.Ngram], strings.Compare(spelling, run.Ngram)) > 0 {
				run.Ngram = spelling
			}
			found[key] = run
		}
	}
	return slices.SortedFunc(maps.Values(found), func(a, b index.Ngram) int { return cmp.Or(b.Count-a.Count, strings.Compare(a.Key, b.Key)) })
}

func expectNgrams(t *testing.T, ix *index.Index, documents []*naive.Document, word string, o index.NgramOptions) {
	t.Helper()
	want := slices.DeleteFunc(naiveRuns(documents, o.Size, o.Counting), func(n index.Ngram) bool {
		return n.Count < o.MinCount || word != "" && !slices.Contains(strings.Split(n.Key, " "), word)
	})
	got, total, err := ix.Ngrams(t.Context(), word, o)
	all := len(want)
	if want = want[min(o.Offset, all):min(o.Offset+cmp.Or(o.Limit, all), all)]; err != nil || total != all || !slices.Equal(got, want) {
		t.Errorf("with %q and %+v, got %d n-grams %v, want %d %v: %v", word, o, total, got[:min(len(got), 5)], all, want[:min(len(want), 5)], err)
	}
}

func expectKeywords(t *testing.T, ix *index.Index, subcorpus, reference []*naive.Document, o index.KeywordOptions) {
	t.Helper()
	want, got := map[string][2]int{}, map[string][2]int{}
	for side, documents := range [][]*naive.Document{subcorpus, reference} {
		for _, word := range naiveRuns(documents, 1, o.Counting) {
			counts := want[word.Key]
			counts[side] = word.Count
			want[word.Key] = counts
		}
	}
	maps.DeleteFunc(want, func(_ string, counts [2]int) bool { return counts[0] < o.MinCount })
	keywords, err := ix.Keywords(t.Context(), o)
	for _, k := range keywords {
		got[k.Key] = [2]int{k.Count, k.ReferenceCount}
	}
	if err != nil || len(want) == 0 || len(keywords) != len(want) || !maps.Equal(got, want) {
		t.Errorf("with %+v, %d keywords differ from the %d wanted: %v", o, len(keywords), len(want), err)
	}
}

func TestListsEqualANaiveCount(t *testing.T) {
	t.Parallel()
	s := newScenario()
	writer := naive.NewWriter(s.random, 30)
	for range 3 {
		for range 20 {
			s.add(writer.Text(oneOf(s.random, 0, 1, 4, 30, 300), s.lineEnd()) + oneOf(s.random, "", " Él, el EL él", strings.Repeat(" de", 9)))
		}
		s.change(2, writer)
		s.commit()
	}
	s.add(writer.Text(9000, "\n"))
	under := func(prefixes ...string) []*naive.Document {
		return slices.DeleteFunc(slices.Clone(s.model.Documents), func(d *naive.Document) bool { return !slices.Contains(prefixes, d.ID[:1]) })
	}
	for i, codec := range []string{"scdc", "etdc", "tagged", "plain"} {
		for j, model := range []string{"joined", "segmented"} {
			ix := s.store(t, index.Options{Codec: codec, Model: model}, shrunkLimits(s.random, 30<<10))
			if stats, err := ix.Stats(t.Context()); err != nil || stats.Segments < 2 {
				t.Fatalf("the store is not fragmented: %+v, %v", stats, err)
			}
			counting := index.Counting{KeepAccents: (i+j)%2 == 0, Stopwords: oneOf(s.random, "", "la el")}
			view := ix.Subcorpus("NOT path:b/*")
			expectNgrams(t, ix, s.model.Documents, "", index.NgramOptions{Counting: counting, Size: 2 + i, MinCount: 1 + j})
			expectNgrams(t, view, under("a", "l"), "de", index.NgramOptions{Counting: counting, Size: 5 - i, Offset: 3, Limit: 40})
			where := []string{"path:a/*"}
			expectKeywords(t, ix, under("a"), under("b", "l"), index.KeywordOptions{Counting: counting, Where: where, MinCount: 2})
			expectKeywords(t, view, under("a"), under("l"), index.KeywordOptions{Counting: counting, Where: where, MinCount: -1})
			expectKeywords(t, view, under("a"), under("l"), index.KeywordOptions{Counting: counting, Where: where, Against: []string{"NOT path:a/*"}, MinCount: 1})
			for _, pattern := range []string{"", "*"} {
				words, err := view.Words(t.Context(), pattern, index.WordOptions{Counting: counting})
				if err != nil || !slices.EqualFunc(words, naiveRuns(under("a", "l"), 1, counting), func(w index.Word, n index.Ngram) bool {
					return w.Key == n.Key && w.Count == n.Count && w.Documents == n.Documents
				}) {
					t.Errorf("%s %s: the words of %q with %+v differ: %v", codec, model, pattern, counting, err)
				}
			}
		}
	}
}

// The runs take 4 MB, so this budget needs several shares.
func TestNgramsAreExactInLittleMemory(t *testing.T) {
	t.Parallel()
	s := newScenario()
	writer := naive.NewWriter(s.random, 300)
	for range 5 {
		s.add(writer.Text(30_000, "\n"))
		s.commit()
	}
	ix := s.store(t, index.Options{}, builder.DefaultLimits())
	ix.SetQueryMemory(5 << 20)
	expectNgrams(t, ix, s.model.Documents, "", index.NgramOptions{Size: 5, Limit: 500})
}

func TestKeywordScoresOfAWorkedExample(t *testing.T) {
	s := newScenario()
	s.put("a", "mar mar mar sol", stem.Spanish)
	s.put("b", "mar sol sol sol sol sol sol luz", stem.Spanish)
	ix := s.store(t, index.Options{}, builder.DefaultLimits())
	for measure, want := range map[string][]float64{ // in order
		"ll": {2.90393, -0.81093, -1.32123}, "logratio": {2.58496, 0, -1.58496}, "simple": {5.99996, 0.33333, 0.00001},
	} {
		got, err := ix.Keywords(t.Context(), index.KeywordOptions{Where: []string{"path:a"}, Measure: measure, MinCount: -1})
		if err != nil || !slices.EqualFunc(got, want, func(k index.Keyword, score float64) bool { return math.Abs(k.Score-score) < 1e-4 }) {
			t.Errorf("%s gives %v, want %v: %v", measure, got, want, err)
		}
	}
	for cause, o := range map[string]index.KeywordOptions{
		"choose one": {}, "subcorpus is empty": {Where: []string{"path:z"}}, "every document": {Where: []string{"path:*"}},
		"against filter": {Where: []string{"path:a"}, Against: []string{"path:z"}},
	} {
		if _, err := ix.Keywords(t.Context(), o); !errors.Is(err, index.ErrOption) || !strings.Contains(err.Error(), cause) {
			t.Errorf("%+v gives %v, want %q", o, err, cause)
		}
	}
}

func TestListsOfNovelsWithTheirCatalogue(t *testing.T) {
	catalogue, err := os.ReadFile(corpusPath(t, "catalogue.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	const novelsEach, nameColumn, genderColumn, sizeColumn = 3, 1, 7, 19
	all, byGender := newScenario(), map[string]*scenario{"F": newScenario(), "M": newScenario()}
	for row := range strings.Lines(string(catalogue)) {
		cells := strings.Split(row, "\t")
		name, own := cells[nameColumn], byGender[cells[genderColumn]]
		if !strings.HasPrefix(name, "SPA") || cells[sizeColumn] != "short" || own == nil || len(own.steps) == novelsEach {
			continue
		}
		text, err := os.ReadFile(filepath.Join(corpusPath(t, "books/es"), name+".txt"))
		if err != nil {
			t.Fatal(err)
		}
		own.put(name, string(text), stem.Spanish)
		all.steps = append(all.steps, func(t *testing.T, w *index.Writer) error {
			return w.AddWithFields(t.Context(), name, strings.NewReader(string(text)), index.NewFields(map[string][]string{"gender": {cells[genderColumn]}}))
		})
		all.commit()
	}
	women, men := byGender["F"].model.Documents, byGender["M"].model.Documents
	if len(women) != novelsEach || len(men) != novelsEach {
		t.Fatalf("found %d and %d novels", len(women), len(men))
	}
	ix := all.store(t, index.Options{}, builder.DefaultLimits())
	expectKeywords(t, ix, women, men, index.KeywordOptions{Where: []string{"gender=F"}, MinCount: 1})
	expectNgrams(t, ix, slices.Concat(women, men), "", index.NgramOptions{Size: 3, MinCount: 5})
	expectNgrams(t, ix.Subcorpus("gender=F"), women, "", index.NgramOptions{Size: 2, Limit: 1000})
	alone := byGender["F"].store(t, index.Options{}, builder.DefaultLimits())
	for _, counting := range []index.Counting{{}, {KeepAccents: true, Stopwords: "de la"}} {
		got, err := ix.Subcorpus("gender=F").Collocates(t.Context(), "mujer", index.CollocateOptions{Counting: counting})
		want, other := alone.Collocates(t.Context(), "mujer", index.CollocateOptions{Counting: counting})
		if err != nil || other != nil || len(want) == 0 || !slices.Equal(got, want) {
			t.Errorf("with %+v, %d collocates differ from the %d of those novels alone: %v, %v", counting, len(got), len(want), err, other)
		}
	}
}
