package index

import (
	"context"
	"errors"
	"slices"

	"github.com/ctsearch/ctsearch/internal/search/eval"
)

// Suggestion offers words of the store in place of one that it lacks.
type Suggestion struct {
	// Typed is the word of the query, and Offset the byte at which it starts.
	Typed  string `json:"typed"`
	Offset int    `json:"offset"`
	// Words are up to three near ones, the likeliest first. With each, the corrected query finds something.
	Words []string `json:"words"`
}

const (
	wordsSuggested = 3
	// maxTrials is how many corrected queries are run at most.
	maxTrials = 32
)

// Suggest returns near words for each word of a query that no document has, and the query with
// the likeliest of each put in. If no such query finds anything, there are none, and that is "".
func (ix *Index) Suggest(ctx context.Context, query string, options QueryOptions) (suggestions []Suggestion, corrected string, err error) {
	c := corrector{query: query, count: func(query string) (int, error) { return ix.Count(ctx, query, options) }}
	if err := ix.ask(ctx, query, options, func(s *eval.Search) { c.near = s.Suggest() }); err != nil || len(c.near) == 0 {
		return nil, "", err
	}
	best := c.likeliest()
	for i := range best {
		suggestions = append(suggestions, Suggestion{query[c.near[i].Start:c.near[i].End], c.near[i].Start, c.wordsFor(best, i)})
	}
	if best == nil || c.err != nil {
		return nil, "", c.err
	}
	return suggestions, c.corrected(best), nil
}

// corrector tries choices. A choice has a place among the near words of each word that is lacking.
type corrector struct {
	query  string
	near   []eval.Suggestion
	count  func(query string) (int, error)
	trials int
	err    error
}

func (c *corrector) corrected(choice []int) string {
	query := c.query
	for i, near := range slices.Backward(c.near) {
		query = query[:near.Start] + near.Words[choice[i]] + query[near.End:]
	}
	return query
}

func (c *corrector) finds(choice []int) bool {
	if c.trials++; c.trials > maxTrials || c.err != nil {
		return false
	}
	count, err := c.count(c.corrected(choice))
	if _, misread := errors.AsType[*QueryError](err); !misread { // a correction may make a bad query
		c.err = err
	}
	return count > 0
}

// likeliest goes through the choices by the sum of their places, and returns the first that finds something.
func (c *corrector) likeliest() []int {
	for queue := [][]int{make([]int, len(c.near))}; len(queue) > 0 && c.trials < maxTrials; queue = queue[1:] {
		choice := queue[0]
		if c.finds(choice) {
			return choice
		}
		for i, place := range slices.Backward(choice) {
			if place+1 < len(c.near[i].Words) {
				queue = append(queue, slices.Replace(slices.Clone(choice), i, i+1, place+1))
			}
			if place > 0 {
				break // so that each comes once
			}
		}
	}
	return nil
}

// wordsFor returns one word of the best choice, and the later ones that can take its place.
func (c *corrector) wordsFor(best []int, i int) []string {
	near, choice := c.near[i].Words, slices.Clone(best)
	words := []string{near[best[i]]}
	for choice[i]++; choice[i] < len(near) && len(words) < wordsSuggested; choice[i]++ {
		if c.finds(choice) {
			words = append(words, near[choice[i]])
		}
	}
	return words
}
