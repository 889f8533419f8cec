package eval

import (
	"context"
	"reflect"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/query"
	"github.com/ctsearch/ctsearch/match"
)

// Remote reaches the segments of a collection that has only their outlines.
type Remote interface {
	// Begin starts the questions of one search.
	Begin() Session
}

// Session carries the questions of one search to where the segments are.
type Session interface {
	// Ask fills in the Partial of every task, or fails. It returns their size in bytes.
	Ask(ctx context.Context, brief *Brief, tasks []Task) (bytes int, err error)
	// End says that nothing more will be asked. A search that fails does not call it.
	End()
}

// Task is a Question for one segment, and a pointer to where its partial result goes.
type Task struct {
	Segment           int
	Question, Partial any
}

// Brief is a request as plain data. It goes with every question, so that any machine
// can answer the next one.
type Brief struct {
	Query                        string
	HasQuery                     bool
	Exact, Stem, Lemma, Any, CQL bool
	Spellings                    bool
	Algorithm                    match.Algorithm
	Scan                         bool
	Where, Also                  []string
	Names                        Names
	Band                         *band
	Statistics                   Statistics
	Memory                       int64
	ListedTerms                  int
	Companions                   []Companion
}

func (s *Search) brief() *Brief {
	o := s.options
	return &Brief{
		Query: s.text, HasQuery: s.root != noQuery, Exact: o.Exact, Stem: o.Stem, Lemma: o.Lemma, Any: o.Any, CQL: o.CQL, Spellings: o.Spellings,
		Algorithm: o.Algorithm, Scan: o.Scan, Where: s.where, Also: o.Also, Names: s.collection.Names(), Band: s.band,
		Statistics: s.statistics, Memory: s.budget.allowed(), ListedTerms: s.listedTerms, Companions: s.briefCompanions(),
	}
}

func (b *Brief) options() Options {
	return Options{query.Options{Exact: b.Exact, Stem: b.Stem, Lemma: b.Lemma, Any: b.Any, CQL: b.CQL, Spellings: b.Spellings}, b.Algorithm, b.Scan, b.Where, b.Also}
}

const (
	// Partial results that may be large are asked for in waves of about waveBytes. The
	// first wave, of firstWave segments, shows how large they are.
	firstWave = 16
	waveBytes = 64 << 20
)

// askRemotely puts a question to each of some segments, starting with a wave of that
// many, and merges the partial results in their order.
func askRemotely[Partial any](s *Search, segments []int, wave int, question func(segment int) Question[Partial], merge func(segment int, partial Partial)) {
	for len(segments) > 0 {
		guard.Alive(s.ctx)
		tasks := make([]Task, min(wave, len(segments)))
		partials := make([]Partial, len(tasks))
		for i := range tasks {
			tasks[i] = Task{segments[i], question(segments[i]), &partials[i]}
		}
		bytes, err := s.session.Ask(s.ctx, s.brief(), tasks)
		guard.Must(err)
		for i, partial := range partials {
			merge(segments[i], partial)
		}
		segments, wave = segments[len(tasks):], max(waveBytes/(1+bytes/len(tasks)), 2)
	}
}

// A Kind is a type of Question, for a machine that gets one as data.
type Kind struct {
	Question, Partial reflect.Type
	answer            func(question any, s *Searcher) any
}

var kinds []Kind

// Register lets other machines answer the questions of that type.
func Register[Partial any](question Question[Partial]) {
	kinds = append(kinds, Kind{reflect.TypeOf(question), reflect.TypeFor[Partial](), func(question any, s *Searcher) any {
		return question.(Question[Partial]).Answer(s)
	}})
}

// Kinds returns those that are registered. The caller must not change them.
func Kinds() []Kind { return kinds }

func init() {
	Register(annotationQuestion{})
	Register(bestHits{})
	Register(documentCount{})
	Register(existingValues{})
	Register(extentQuestion{})
	Register(facetQuestion{})
	Register(favouredHits{})
	Register(firstKeys{})
	Register(frequencies{})
	Register(keysOf{})
	Register(matchCount{})
	Register(matchValuesQuestion{})
	Register(missedSpellings{})
	Register(presenceQuestion{})
	Register(newSpellings{})
	Register(planQuestion{})
	Register(showQuestion{})
	Register(sizesQuestion{})
	Register(spellingCounts{})
	Register(spreadQuestion{})
	Register(tallyQuestion{})
	Register(typedCensus{})
	Register(wordCensus{})
	Register(wordCounts{})
}
