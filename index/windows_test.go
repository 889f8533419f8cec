package index_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/search/naive"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/builder"
	"github.com/ctsearch/ctsearch/match"
	"github.com/ctsearch/ctsearch/store"
)

// runningText returns words with the frequencies of a language, each of which favours a few others
// after it, and their text. Some have a wordless stretch of that many bytes between them.
func runningText(random *rand.Rand, count, wordless int) (words []string, text string) {
	var all strings.Builder
	zipf, number := rand.NewZipf(random, 1.1, 3, 4000), 0
	for range count {
		if number = 200 + (31*number+random.IntN(20))%1500; random.IntN(3) > 0 {
			number = int(zipf.Uint64())
		}
		words = append(words, naive.InventedWord(number))
		all.WriteString(words[len(words)-1] + oneOf(random, " ", " ", " ", " ", " ", " ", ", ", ".\n"))
		if random.IntN(3000) == 0 {
			all.WriteString(strings.Repeat("*", wordless))
		}
	}
	return words, all.String()
}

// countAround counts the places of a text that have a test's yes.
func countAround(texts [][]string, test func(words []string, at int) bool) (documents, matches int) {
	for _, words := range texts {
		before := matches
		for at := range words {
			if test(words, at) {
				matches++
			}
		}
		documents += min(matches-before, 1)
	}
	return documents, matches
}

// Windows of every size, their margins and shortcuts come only with more text than the other properties have.
func TestPhrasesAndNearInRunningText(t *testing.T) {
	t.Parallel()
	for _, wordless := range []int{0, 200_000} { // the second leaves whole windows without a word
		s, limits := newScenario(), builder.DefaultLimits()
		var texts [][]string
		for _, size := range []int{60_000, 30, 9000, 400, 400, 25_000} {
			words, text := runningText(s.random, size, wordless)
			s.put(fmt.Sprint(len(texts)), text, 0)
			texts = append(texts, words)
		}
		limits.WindowShift, limits.Widening, limits.PartShift, limits.LongDocument = 0, 3, 5, 2000
		ix := s.store(t, index.Options{}, limits)
		expectShortcutsAndWindows(t, ix)
		for round := range 150 {
			words := texts[oneOf(s.random, 0, 0, 2, 5)]
			some := words[s.random.IntN(len(words)-14):][:2+s.random.IntN(oneOf(s.random, 2, 12))]
			query, test := `"`+strings.Join(some, " ")+`"`, func(words []string, at int) bool {
				return slices.Equal(words[at:min(at+len(some), len(words))], some)
			}
			if a, b, distance := some[0], some[len(some)-1], len(some)-1; round%3 > 0 && a != b {
				query, test = fmt.Sprintf("%s NEAR/%d %s", a, distance, b), func(words []string, at int) bool {
					around := words[max(at-distance, 0):min(at+distance+1, len(words))]
					return words[at] == a && slices.Contains(around, b) || words[at] == b && slices.Contains(around, a)
				}
			}
			wantDocuments, want := countAround(texts, test)
			options := index.QueryOptions{Algorithm: oneOf(s.random, match.Auto, match.Auto, match.Auto, match.Sunday, match.ShiftOr)}
			documents, err := ix.Count(t.Context(), query, options)
			check(t, err)
			tallied, err := ix.CountMatches(t.Context(), query, options)
			check(t, err)
			streamed, err := ix.CountMatches(t.Context(), query+" OR nothing", options)
			if check(t, err); documents != wantDocuments || tallied != want || streamed != want {
				t.Fatalf("%s by %v: %d documents and %d or %d matches, want %d and %d", query, options.Algorithm, documents, tallied, streamed, wantDocuments, want)
			}
		}
	}
}

func expectShortcutsAndWindows(t *testing.T, ix *index.Index) {
	manifest, err := store.ReadManifest(ix.Dir())
	check(t, err)
	first, err := segment.Open(ix.Dir(), manifest.Segments[0])
	check(t, err)
	if check(t, first.File.Close()); !first.HasShortcuts || first.Covered == 0 || first.WordStep == 0 {
		t.Fatalf("the text leaves something untested: %+v", first.Header)
	}
}
