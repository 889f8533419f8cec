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

func (s *Search) nearWords(source wordChoice, folded string) (near []string) {
	const offered, shortWord = 3, 4
	var words []WordCount
	for distance := 1; len(words) == 0 && distance <= pattern.MaxDistance; distance++ {
		if distance == 1 || utf8.RuneCountInString(folded) > shortWord {
			source.Distance = distance
			words = s.countWords(source)
		}
	}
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
		near = append(near, w.Spelling)
	}
	return near
}
