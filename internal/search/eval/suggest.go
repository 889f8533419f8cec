package eval

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/internal/search/pattern"
	"github.com/ctsearch/ctsearch/internal/search/query"
)

// Suggestion offers words of the store for one of the query that it lacks.
type Suggestion struct {
	Start, End int // the word's bytes in the query
	Words      []string
}

// Suggest returns near words for the query's plain and exact words that occur
// nowhere.
func (s *Search) Suggest() (suggestions []Suggestion) {
	const mostWords = 8
	eachWord(s.root, false, func(w *query.Word) {
		source := wordChoice{Place: slices.Index(s.words, w)}
		if len(suggestions) == mostWords || w.Kind != query.Plain && w.Kind != query.Exact && !w.Inflects() && !w.Older || len(s.countWords(source)) > 0 {
			return
		}
		if near := s.nearWords(source, w.Folded); len(near) > 0 {
			suggestions = append(suggestions, Suggestion{w.Start, w.End, near})
		}
	})
	return suggestions
}

// nearWords returns the most frequent of those one edit away, where swapping two neighbours is
// one. Those two edits away come first if they are far more frequent.
func (s *Search) nearWords(source wordChoice, folded string) (near []string) {
	const offered, shortWord, farMore = 8, 4, 1000
	swaps := swapped(folded)
	source.Distance = pattern.MaxDistance // which a swap takes
	oneEdit, words := pattern.Fuzzy(folded, 1), s.countWords(source)
	isNearest := func(w WordCount) bool { return swaps[w.Folded] || oneEdit.Match([]byte(w.Folded)) }
	least := 0
	if at := slices.IndexFunc(words, isNearest); at >= 0 {
		least = farMore * words[at].Count
	}
	isShort := utf8.RuneCountInString(folded) <= shortWord
	words = slices.DeleteFunc(words, func(w WordCount) bool { return !isNearest(w) && (isShort || w.Count < least) })
	// A keyboard without ñ, or another spelling of the same word, is the likeliest cause.
	plain := strings.ReplaceAll(folded, "ñ", "n")
	if same := slices.DeleteFunc(slices.Clone(words), func(w WordCount) bool {
		return strings.ReplaceAll(w.Folded, "ñ", "n") != plain
	}); len(same) > 0 {
		words = same
	}
	words = words[:min(len(words), offered)]
	s.settleSpellings(source, words)
	for _, w := range words {
		if query.IsOperator(w.Spelling) {
			w.Spelling = w.Folded
		}
		near = append(near, w.Spelling)
	}
	return near
}

// swapped returns the words that two neighbouring letters make of one by changing places.
func swapped(word string) map[string]bool {
	const longest = 64 // no word beyond it is worth its square in memory
	letters, swaps := []rune(word), make(map[string]bool)
	for i := 1; i < len(letters) && len(letters) <= longest; i++ {
		other := slices.Clone(letters)
		other[i-1], other[i] = other[i], other[i-1]
		swaps[string(other)] = true
	}
	return swaps
}
