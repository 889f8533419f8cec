package index_test

import (
	"fmt"
	"math/rand/v2"
	"sync"
	"testing"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/search/naive"
)

// The stores are fresh from Open, so that the goroutines also race to fill what
// is opened, checked and decoded on first use.
func TestConcurrentSearches(t *testing.T) {
	t.Parallel()
	const goroutines = 6
	s := newScenario()
	writer := naive.NewWriter(s.random, 500)
	writer.Odd = 0.01
	for range 60 {
		s.add(writer.Text(oneOf(s.random, 5, 50, 300), s.lineEnd()))
	}
	s.change(2, writer)
	for _, options := range []index.Options{{}, {Codec: "plain", Model: "segmented"}} {
		ix := s.store(t, options, shrunkLimits(s.random, 40<<10))
		var running sync.WaitGroup
		for i := range uint64(goroutines) {
			running.Go(func() {
				t.Run(fmt.Sprint(options, i), func(t *testing.T) {
					r := newReferee(t, rand.New(rand.NewPCG(*propertySeed, i)), &s.model)
					r.watch("shared", ix)
					r.checkQueries(10)
					r.checkWords(2)
					r.checkText()
				})
			})
		}
		running.Wait()
	}
}
