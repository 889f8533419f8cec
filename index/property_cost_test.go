package index_test

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/base/failpoint"
	"github.com/ctsearch/ctsearch/internal/search/naive"
	"github.com/ctsearch/ctsearch/internal/segment/builder"
	"github.com/ctsearch/ctsearch/match"
	"github.com/ctsearch/ctsearch/stem"
)

// A request asks for one kind of answer to a query.
type request struct {
	kind    string
	oneWord bool // it takes no other query
	ask     func(context.Context, *index.Index, string, index.QueryOptions) (any, error)
}

func concordanceOf(options index.ConcordanceOptions) func(context.Context, *index.Index, string, index.QueryOptions) (any, error) {
	return func(ctx context.Context, ix *index.Index, q string, o index.QueryOptions) (any, error) {
		var lines []index.ConcordanceLine
		options.QueryOptions = o
		_, err := ix.Concordance(ctx, q, options, func(l index.ConcordanceLine) error {
			lines = append(lines, l)
			return nil
		})
		return lines, err
	}
}

// requests has every kind of answer. A new one belongs here.
var requests = []request{
	{"count", false, func(ctx context.Context, ix *index.Index, q string, o index.QueryOptions) (any, error) {
		return ix.Count(ctx, q, o)
	}},
	{"matches", false, func(ctx context.Context, ix *index.Index, q string, o index.QueryOptions) (any, error) {
		return ix.CountMatches(ctx, q, o)
	}},
	{"search", false, func(ctx context.Context, ix *index.Index, q string, o index.QueryOptions) (any, error) {
		return ix.Search(ctx, q, index.SearchOptions{QueryOptions: o, Limit: 20, Snippets: 5})
	}},
	{"best", false, func(ctx context.Context, ix *index.Index, q string, o index.QueryOptions) (any, error) {
		return ix.Search(ctx, q, index.SearchOptions{QueryOptions: o, Rank: index.RankBest, Limit: 20, Snippets: 5})
	}},
	{"sorted search with a facet", false, func(ctx context.Context, ix *index.Index, q string, o index.QueryOptions) (any, error) {
		return ix.Search(ctx, q, index.SearchOptions{QueryOptions: o, Limit: 20, Sort: "-language", Matches: true, Facets: &index.FacetOptions{Fields: []string{"language"}}})
	}},
	{"frequencies", false, func(ctx context.Context, ix *index.Index, q string, o index.QueryOptions) (any, error) {
		return ix.Frequencies(ctx, q, index.FrequencyOptions{QueryOptions: o, By: "language"})
	}},
	{"grep", false, func(ctx context.Context, ix *index.Index, q string, o index.QueryOptions) (any, error) {
		var numbers []int
		err := ix.Grep(ctx, q, index.GrepOptions{QueryOptions: o, After: 1, Marks: true}, func(l *index.Line) error {
			numbers = append(numbers, l.Number, len(l.Marks))
			return nil
		})
		return numbers, err
	}},
	{"concordance", false, concordanceOf(index.ConcordanceOptions{Offset: 100, Limit: 2000})},
	{"sorted concordance", false, concordanceOf(index.ConcordanceOptions{Sort: "R1,match", Limit: 50})},
	{"sample", false, concordanceOf(index.ConcordanceOptions{Sample: 50})},
	{"collocates", false, func(ctx context.Context, ix *index.Index, q string, o index.QueryOptions) (any, error) {
		return ix.Collocates(ctx, q, index.CollocateOptions{QueryOptions: o, Left: 1000, Right: 50})
	}},
	{"dispersion", false, func(ctx context.Context, ix *index.Index, q string, o index.QueryOptions) (any, error) {
		return ix.Dispersion(ctx, q, index.DispersionOptions{QueryOptions: o})
	}},
	{"excerpt", false, func(ctx context.Context, ix *index.Index, q string, o index.QueryOptions) (any, error) {
		return ix.Excerpt(ctx, "long", index.ExcerptOptions{Query: q, QueryOptions: o, Offset: 5000, Length: 50_000})
	}},
	{"suggest", false, func(ctx context.Context, ix *index.Index, q string, o index.QueryOptions) (any, error) {
		suggestions, _, err := ix.Suggest(ctx, q, o)
		return suggestions, err
	}},
	{"explain", false, func(ctx context.Context, ix *index.Index, q string, o index.QueryOptions) (any, error) {
		return ix.Explain(ctx, q, o)
	}},
	{"words", true, func(ctx context.Context, ix *index.Index, q string, o index.QueryOptions) (any, error) {
		return ix.Words(ctx, q, index.WordOptions{QueryOptions: o})
	}},
	{"keywords", true, func(ctx context.Context, ix *index.Index, _ string, _ index.QueryOptions) (any, error) {
		return ix.Keywords(ctx, index.KeywordOptions{Where: []string{"path:long"}})
	}},
	{"ngrams", true, func(ctx context.Context, ix *index.Index, q string, o index.QueryOptions) (any, error) {
		ngrams, _, err := ix.Ngrams(ctx, q, index.NgramOptions{QueryOptions: o, Counting: index.Counting{KeepAccents: true}, Size: 3, Limit: 20})
		return ngrams, err
	}},
	{"stems", true, func(ctx context.Context, ix *index.Index, q string, o index.QueryOptions) (any, error) {
		return ix.WordGroups(ctx, q, "stem", index.WordOptions{QueryOptions: o})
	}},
}

// costlyStore has a document of that many words, with "extremo" at each end, among
// short ones in several segments. Its codec is one whose every step is metered.
func costlyStore(t *testing.T, words int) (*scenario, *index.Index) {
	s := newScenario()
	writer := naive.NewWriter(s.random, 5000)
	s.put("long", "extremo "+writer.Text(words, "\n")+" extremo", stem.Spanish)
	for range 3 {
		for range 100 {
			s.add(writer.Text(oneOf(s.random, 3, 30), "\n"))
		}
		s.commit()
	}
	limits := builder.DefaultLimits()
	limits.SegmentLoad = 4 * words
	return s, s.store(t, index.Options{Codec: "plain"}, limits)
}

// eachRequest asks for every kind of answer, to that many random queries and to
// those given.
func (s *scenario) eachRequest(random int, given []string, try func(r request, query string, options index.QueryOptions)) {
	asker := naive.NewAsker(s.random, &s.model)
	for _, r := range requests {
		queries := []string{"*"}
		if !r.oneWord {
			queries = given
		}
		for turn := range random + len(queries) {
			query := asker.Query().String()
			if turn < len(queries) {
				query = queries[turn]
			} else if r.oneWord {
				query = (&naive.Query{Words: []naive.Word{asker.Word()}}).String()
			}
			try(r, query, index.QueryOptions{Scan: s.random.IntN(5) == 0, Algorithm: oneOf(s.random, match.Auto, match.Auto, match.ShiftOr)})
		}
	}
}

// metered counts the steps of reading until the test ends. The count is the
// process's, so the test cannot be parallel. With one core it is repeatable.
func metered(t *testing.T) *atomic.Int64 {
	steps, cores := new(atomic.Int64), runtime.GOMAXPROCS(1)
	failpoint.Meter(steps)
	t.Cleanup(func() {
		failpoint.Meter(nil)
		runtime.GOMAXPROCS(cores)
	})
	return steps
}

// watchedContext is cancelled once a number of steps is done. The longest stretch
// without a look at it is the most work that could follow any other cancellation.
type watchedContext struct {
	context.Context
	steps                       *atomic.Int64
	cancelAt, lastLook, longest int64
	noticed                     bool
}

func (c *watchedContext) Err() error {
	now := c.steps.Load()
	c.longest, c.lastLook = max(c.longest, now-c.lastLook), now
	if c.noticed = now >= c.cancelAt; c.noticed {
		return context.Canceled
	}
	return nil
}

func TestAnyQueryStopsPromptly(t *testing.T) {
	const words, prompt = 100_000, 70_000 // a scan looks every 64 KiB, and a word may be one byte
	s, ix := costlyStore(t, words)
	costly := []string{
		"*", "extremo NEAR/90000 *", "(de NEAR/50000 extremo) NEAR/3 (la OR el)", `"` + strings.Repeat("* ", 12) + `extremo*"`,
		`"` + strings.Repeat("* ", 70) + `"`, `"* * * * * * * * * * * * * *"`, strings.Repeat("*zzq* ", 400), "ATLEAST/2(" + strings.Repeat("/.*a.*x/ suffix:a ", 20) + ")",
	}
	steps, stopped := metered(t), map[string]bool{}
	s.eachRequest(6, costly, func(r request, query string, options index.QueryOptions) {
		// If it is done before it is cancelled, the second try knows how long it is.
		for try, span := 0, int64(5*prompt); try < 2; try, span = try+1, steps.Load() {
			steps.Store(0)
			ctx := &watchedContext{Context: t.Context(), steps: steps, cancelAt: s.random.Int64N(span + 1)}
			_, err := r.ask(ctx, ix, query, options)
			noticed, after := ctx.noticed, steps.Load()-ctx.cancelAt
			if _ = ctx.Err(); noticed != errors.Is(err, context.Canceled) || !noticed && err != nil || max(after, ctx.longest) > prompt {
				t.Errorf("-seed %d: %s of %.80s (%+v) ended with %v, %d steps after it was cancelled, and took %d without a look",
					*propertySeed, r.kind, query, options, err, after, ctx.longest)
			}
			if noticed {
				stopped[r.kind] = true
				return
			}
		}
	})
	if len(stopped) < len(requests) {
		t.Errorf("only these worked long enough to be stopped: %v", stopped)
	}
}

func TestNearIsLinearInTheText(t *testing.T) {
	const words, stepsPerWord = 20_000, 8
	_, ix := costlyStore(t, words)
	steps := metered(t)
	for _, query := range []string{"extremo NEAR/%d *", "* NEAR/%d extremo", `("* * *" OR de) NEAR/%d (extremo OR cantar)`} {
		work := func(distance int) int64 {
			steps.Store(0)
			if matches, err := ix.CountMatches(t.Context(), fmt.Sprintf(query, distance), index.QueryOptions{}); matches == 0 || err != nil {
				t.Fatalf("%s at %d has %d matches: %v", query, distance, matches, err)
			}
			return steps.Load()
		}
		least := work(1)
		for _, distance := range []int{100, words / 4, words - 10, 1_000_000} {
			if more := work(distance) - least; more > stepsPerWord*words {
				t.Errorf("%s takes %d more steps at %d than at 1", query, more, distance)
			}
		}
	}
}

func TestCQLKeepsToItsLimits(t *testing.T) {
	const words, prompt = 20_000, 70_000
	_, ix := costlyStore(t, words)
	steps := metered(t)
	// Each run goes on to the end of the text, where it fails. Without labels they all become one.
	for _, strategy := range []string{"standard", "traditional", "shortest", "longest"} {
		steps.Store(0)
		query := "(?" + strategy + `) [] []* [] [: word="absent" :]`
		if matches, err := ix.CountMatches(t.Context(), query, inCQL); matches != 0 || err != nil || steps.Load() > 16*words {
			t.Errorf("%s: %d matches in %d steps: %v", query, matches, steps.Load(), err)
		}
	}
	const costly = `a:[] []* b:[] []* c:[] :: a.word = b.word & b.word != c.word & a.word = c.word`
	steps.Store(0)
	ctx := &watchedContext{Context: t.Context(), steps: steps, cancelAt: 3 * prompt}
	if _, err := ix.CountMatches(ctx, costly, inCQL); !errors.Is(err, context.Canceled) || ctx.longest > prompt {
		t.Errorf("it ended with %v, and took %d steps without a look", err, ctx.longest)
	}
	ix.SetQueryMemory(4 << 20)
	if _, err := ix.CountMatches(t.Context(), costly, inCQL); !errors.Is(err, index.ErrQueryMemory) {
		t.Errorf("in little memory it ended with %v", err)
	}
}

// A tight budget makes words keep their terms as bits, and segments forget their plans.
func TestABudgetRefusesOrChangesNothing(t *testing.T) {
	t.Parallel()
	s, ix := costlyStore(t, 1000)
	refused, answered := map[string]bool{}, map[string]bool{}
	s.eachRequest(4, []string{"*", "stem:cantar *a* -suffix:aban", `"* de *"`}, func(r request, query string, options index.QueryOptions) {
		ix.SetQueryMemory(0)
		want, err := r.ask(t.Context(), ix, query, options)
		for memory := int64(256); err == nil; memory *= 2 {
			ix.SetQueryMemory(memory)
			var got any
			if got, err = r.ask(t.Context(), ix, query, options); errors.Is(err, index.ErrQueryMemory) {
				refused[r.kind], err = true, nil
			} else if err == nil && reflect.DeepEqual(got, want) {
				answered[r.kind] = true
				return
			} else if err == nil {
				err = fmt.Errorf("in %d bytes the answer is %.300v, not %.300v", memory, fmt.Sprint(got), fmt.Sprint(want))
			}
		}
		t.Errorf("-seed %d: %s of %.200s: %v", *propertySeed, r.kind, query, err)
	})
	if len(refused) < len(requests) || len(answered) < len(requests) {
		t.Errorf("it refused only %v, and answered only %v", refused, answered)
	}
}

func TestBroadPatternsTakeLittleMemory(t *testing.T) {
	const patterns, bytesEach = 200, 8 << 10
	_, ix := costlyStore(t, 20_000)
	ix.SetQueryMemory(patterns * bytesEach)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	count, err := ix.Count(t.Context(), strings.Repeat("[0 TO *] ", patterns), index.QueryOptions{})
	runtime.ReadMemStats(&after)
	if taken := after.TotalAlloc - before.TotalAlloc; count != 301 || err != nil || taken > patterns*bytesEach {
		t.Errorf("it counted %d in %d bytes: %v", count, taken, err)
	}
}
