package index_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/search/naive"
	"github.com/ctsearch/ctsearch/internal/segment/builder"
	"github.com/ctsearch/ctsearch/stem"
)

var propertySeed = flag.Uint64("seed", 1, "the seed of the random collections and queries")

// scenario is a random history of changes, kept so that several stores can
// replay it, and the documents that it leaves.
type scenario struct {
	random *rand.Rand
	model  naive.Collection
	steps  []func(*testing.T, *index.Writer) error
	added  int
	given  map[string]map[string][]string // see referee
	costly bool                           // to build, so that each codec is tried with only one of the models
}

func newScenario() *scenario {
	return &scenario{random: rand.New(rand.NewPCG(*propertySeed, 0)), given: make(map[string]map[string][]string)}
}

func oneOf[T any](r *rand.Rand, items ...T) T { return items[r.IntN(len(items))] }

func (s *scenario) language() stem.Language {
	return oneOf(s.random, stem.Spanish, stem.Spanish, stem.Spanish, stem.Portuguese, oneOf(s.random, append(stem.Languages(), stem.Unknown)...))
}

func (s *scenario) put(id, text string, language stem.Language) {
	s.model.Add(id, text, language)
	s.steps = append(s.steps, func(t *testing.T, w *index.Writer) error {
		w.SetLanguage(language)
		return w.AddText(t.Context(), id, text)
	})
}

func (s *scenario) add(text string) {
	s.added++
	s.put(fmt.Sprintf("%s/%d.txt", oneOf(s.random, "a", "b", "libros/viejos"), s.added), text, s.language())
}

func (s *scenario) remove(id string) {
	s.model.Remove(id)
	s.steps = append(s.steps, func(_ *testing.T, w *index.Writer) error { return w.Remove(id) })
}

// change removes some documents, and replaces as many with a short text.
func (s *scenario) change(count int, writer *naive.Writer) {
	for range count {
		s.remove(oneOf(s.random, s.model.Documents...).ID)
		s.put(oneOf(s.random, s.model.Documents...).ID, writer.Text(10, "\n"), s.language())
	}
}

func (s *scenario) commit() {
	s.steps = append(s.steps, func(t *testing.T, w *index.Writer) error { return w.Commit(t.Context()) })
}

func (s *scenario) lineEnd() string { return oneOf(s.random, "\n", "\n", "\r\n", "\r") }

// store replays the history into a new store, and opens it.
func (s *scenario) store(t *testing.T, options index.Options, limits builder.Limits) *index.Index {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "store.cts")
	w, err := index.OpenWriter(dir, options)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = w.Close() }()
	w.SetLimits(limits)
	for _, step := range s.steps {
		if err := step(t, w); err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Commit(t.Context()); err != nil {
		t.Fatal(err)
	}
	ix, err := index.Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = ix.Close() })
	return ix
}

// shrunkLimits puts the edges of batches, parts and windows every few hundred
// bytes, and those of segments at that load.
func shrunkLimits(random *rand.Rand, segmentLoad int) builder.Limits {
	return builder.Limits{
		SegmentLoad: segmentLoad, OwnSegment: segmentLoad / oneOf(random, 2, 8), BatchSize: oneOf(random, 64, 700, 5000),
		TokenMemory: oneOf(random, 0, 4000), PartShift: oneOf(random, 3, 4, 6), WindowShift: random.IntN(2),
		Widening: oneOf(random, 0, 0, 1, 6), LongDocument: oneOf(random, 40, 600, 3000), ShortcutCost: oneOf(random, 1, 1, 6),
	}
}

// compare replays the history under each codec and model, and asks those
// stores that many random queries.
func (s *scenario) compare(t *testing.T, queries int, limits func() builder.Limits) *referee {
	r := newReferee(t, s.random, &s.model)
	models := []string{"joined", "segmented", "spaceless"}
	for i, codec := range []string{"scdc", "etdc", "tagged", "plain"} {
		for j, model := range models {
			if (s.costly || testing.Short()) && i%2 != j || model == "spaceless" && i != int(*propertySeed%4) { // joined has all of its paths
				continue
			}
			chosen := limits()
			r.watch(fmt.Sprintf("%s %s %+v", codec, model, chosen), s.store(t, index.Options{Codec: codec, Model: model}, chosen))
		}
	}
	if testing.Short() {
		queries /= 3
	}
	r.checkText()
	r.checkQueries(queries)
	r.checkWords(queries / 5)
	r.checkStudies(queries / 10)
	return r
}

// expectFragmented guards the tests of several segments and of deleted
// documents against a merge that leaves them nothing to test.
func expectFragmented(t *testing.T, r *referee) {
	t.Helper()
	for _, s := range r.stores {
		if stats, err := s.Stats(t.Context()); err != nil || stats.Segments < 2 || stats.Deleted == 0 {
			t.Errorf("%s is not fragmented: %+v, %v", s.name, stats, err)
		}
	}
}

func TestPropertiesOfOddText(t *testing.T) {
	t.Parallel()
	s := newScenario()
	writer := naive.NewWriter(s.random, 100)
	writer.Odd = 0.08
	for round := range 2 {
		for _, text := range []string{"", " ", "\n", "\r", "...\r\n\xff", "de", " de ", "\u0301", strings.Repeat("-\n", 900)} {
			s.add(text)
		}
		for range 40 {
			s.add(writer.Text(oneOf(s.random, 0, 1, 3, 20, 80, 500), s.lineEnd()))
		}
		s.change(3+round, writer)
		s.commit()
	}
	s.add("la " + strings.Repeat("enorme", 12000) + " de")
	expectFragmented(t, s.compare(t, 250, func() builder.Limits {
		limits := shrunkLimits(s.random, 120<<10)
		limits.PartShift = s.random.IntN(3)
		return limits
	}))
}

// One segment without deleted documents takes short cuts of its own.
func TestPropertiesOfAFreshStore(t *testing.T) {
	t.Parallel()
	s := newScenario()
	writer := naive.NewWriter(s.random, 300)
	writer.Odd = 0.01
	for range 700 {
		s.add(writer.Text(oneOf(s.random, 2, 5, 12, 40), s.lineEnd()))
	}
	s.compare(t, 200, builder.DefaultLimits)
}

// These have long lists, bitmaps, bounds on blocks and many equal scores. The
// segments differ in their mean length, under which the bounds were taken.
func TestPropertiesOfManyShortDocuments(t *testing.T) {
	t.Parallel()
	s := newScenario()
	writer := naive.NewWriter(s.random, 50)
	for _, longest := range []int{4, 24} {
		for range 2000 {
			s.add(writer.Text(1+s.random.IntN(longest), "\n"))
		}
		s.commit()
	}
	s.change(40, writer)
	r := s.compare(t, 80, builder.DefaultLimits)
	expectFragmented(t, r)
	r.checkRankings(200)
}

func TestPropertiesOfLongDocuments(t *testing.T) {
	t.Parallel()
	s := newScenario()
	writer := naive.NewWriter(s.random, 3000)
	writer.Odd = 0.002
	for range 40 {
		s.add(writer.Text(oneOf(s.random, 10, 100, 1500), s.lineEnd()))
	}
	s.change(2, writer)
	s.add(writer.Text(20000, "\n"))
	s.add(writer.Text(6000, " ")) // one line
	// A posting holds a frequency of 4,095 while a segment is built.
	for _, times := range []int{4095, 4096, 8191} {
		s.add(writer.Text(5, "\n") + strings.Repeat(" otra", times) + " vez")
	}
	s.compare(t, 100, func() builder.Limits { return shrunkLimits(s.random, oneOf(s.random, 400<<10, 4<<20)) })
}

// More words than two bytes can number need three-byte codes under every codec.
func TestPropertiesOfALargeVocabulary(t *testing.T) {
	t.Parallel()
	s := newScenario()
	s.costly = true
	writer := naive.NewWriter(s.random, 0)
	var text strings.Builder
	for i, number := range s.random.Perm(66000) {
		if text.WriteString(naive.InventedWord(number) + " "); i%10 == 0 {
			text.WriteString(writer.Text(2, "\n") + "\n")
		}
		if i%1000 == 999 {
			s.add(text.String())
			text.Reset()
		}
	}
	s.compare(t, 32, func() builder.Limits {
		limits := shrunkLimits(s.random, 64<<20)
		limits.PartShift = 6
		return limits
	})
}

func TestPropertiesOfStoresWithoutWords(t *testing.T) {
	t.Parallel()
	for name, texts := range map[string][]string{"no documents": nil, "no text": {"", ""}, "no words": {"", "...\n"}} {
		t.Run(name, func(t *testing.T) {
			s := newScenario()
			for _, text := range texts {
				s.add(text)
			}
			s.compare(t, 60, builder.DefaultLimits)
		})
	}
}

// The store's spellings lend their accents to a stem: word, and copía has another
// stem than copia.
func TestStemsIgnoreTheSpellingsOfDeletedDocuments(t *testing.T) {
	t.Parallel()
	for spelling, want := range map[string]int{"copia": 1, "copia COPÍA": 2} {
		s := newScenario()
		s.put("gone", "copía", stem.Spanish)
		s.put("word", "hizo una "+spelling, stem.Spanish)
		s.put("family", "llenaron todas las copas", stem.Spanish)
		s.remove("gone")
		ix := s.store(t, index.Options{}, builder.DefaultLimits())
		if got, err := ix.Count(t.Context(), "stem:copia", index.QueryOptions{}); got != want || err != nil {
			t.Errorf("with %q, stem:copia is in %d documents, want %d (%v)", spelling, got, want, err)
		}
	}
}
