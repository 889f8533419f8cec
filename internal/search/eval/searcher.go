package eval

import (
	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/base/reuse"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/stem"
)

// Searcher answers questions about a query in one segment, on one goroutine at a
// time. A question finds what the one before has worked out, or else works it out.
type Searcher struct {
	*request
	number  int // of the segment in its collection
	segment *segment.Live
	// chosen is its share of the subcorpus, if there is one. Few questions need
	// the sizes that subcorpus adds to that.
	chosen      bitset.Set
	chosenCount int
	subcorpus   *segment.Live
	// stretches, unless nil, are the only text of those documents that is in the subcorpus.
	// stretchWords counts their words, or is -1 until that is needed.
	stretches    segment.Stretches
	stretchWords int
	chosenBy     []string // the filters that gave chosen, if nothing else narrowed it
	// contenders are the matching documents that may be hits of TopBy. It is empty until then.
	contenders bitset.Set
	annotation *annotation // of the segment; found when first needed

	whole      [1]*view
	byLanguage []*view
	views      []*view // one of those two
	stage      stage
	partial    int // the bytes charged for the latest partial result

	top     topHits
	holding []int
	weights []float64 // by leaf
	order   []int     // of the leaves, heaviest first
	scorers reuse.Pool[scorer]
	waiting waitingRoom
	display display
	resume  resumePoint
	shares  shareCounter
}

// stage is how far the views have got with the query.
type stage uint8

const (
	unplanned stage = iota
	listed          // each has its candidates
	narrowed        // each has as its result the documents that it has yet to scan
	tallied         // each has its result, and can score it
	ranked          // scoring has used the results up
)

func newSearcher(r *request, number int, in *segment.Live) *Searcher {
	s := &Searcher{request: r, number: number, segment: in}
	s.start()
	return s
}

func (s *Searcher) start() {
	s.whole[0] = newView(s, s.segment, s.segment.Set, dialect{language: s.segment.Documents.Languages[0]})
	s.views = s.whole[:]
}

func (s *Searcher) reset() {
	s.views, s.stage, s.partial, s.contenders = s.whole[:], unplanned, 0, s.contenders[:0]
	s.whole[0].held.Store(0)
	for _, v := range s.byLanguage {
		v.held.Store(0)
	}
	s.display.reset()
	s.choose()
}

// Ref names a document of the searcher's segment.
func (s *Searcher) Ref(document int) Ref {
	return Ref{s.number, document, s.segment.Documents.Sequence(document)}
}

// dialect is what decides the words that a stem, a suffix or a lemma stands for in a document.
type dialect struct {
	language   stem.Language
	lemmatized bool
}

// languageViews splits a segment that mixes dialects.
func (s *Searcher) languageViews() []*view {
	table := s.segment.Documents
	if len(table.Languages) == 1 && !s.segment.HasNotes {
		return s.whole[:]
	}
	if s.byLanguage == nil {
		var dialects []dialect
		var views []*view
		sets := make(map[dialect]bitset.Set)
		for document := range table.Count {
			own := dialect{table.Language(document), s.segment.Lemmatized(document)}
			if sets[own] == nil {
				sets[own], dialects = bitset.New(table.Count), append(dialects, own)
			}
			if s.segment.Set.Has(document) {
				sets[own].Add(document)
			}
		}
		for _, d := range dialects {
			views = append(views, newView(s, s.segment, sets[d], d))
		}
		s.byLanguage = views
	}
	for _, v := range s.byLanguage {
		v.restrict()
	}
	return s.byLanguage
}

// viewOf returns the view that has a live document.
func (s *Searcher) viewOf(document int) *view {
	for _, v := range s.views[1:] {
		if v.live.Has(document) {
			return v
		}
	}
	return s.views[0]
}
