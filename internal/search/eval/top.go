package eval

// topHits keeps the best hits in a heap that has the worst of them first.
type topHits struct {
	limit int
	hits  []Hit
	// threshold is the score that a hit must reach to have a chance.
	threshold float64
}

func (t *topHits) reset(limit int, floor float64) {
	t.limit, t.hits, t.threshold = limit, t.hits[:0], floor
}

// worse orders by score, and ties by the order of adding.
func worse(a, b *Hit) bool {
	return a.Score < b.Score || a.Score == b.Score && a.Sequence > b.Sequence
}

func (t *topHits) offer(hit Hit) {
	if len(t.hits) == t.limit {
		if worse(&t.hits[0], &hit) {
			sink(t.hits, 0, hit)
			t.threshold = t.hits[0].Score
		}
		return
	}
	if t.hits = append(t.hits, hit); len(t.hits) == t.limit {
		t.arrange()
		t.threshold = t.hits[0].Score
	}
}

// offerOwn offers a document of a searcher's segment. There numbers ascend as sequences do, and
// stand for them until ownHits.
func (t *topHits) offerOwn(document int, score float64) {
	t.offer(Hit{Ref{Number: document, Sequence: uint64(document)}, score})
}

// ownHits ends the ranking, and returns the searcher's best.
func (s *Searcher) ownHits() []Hit {
	for i := range s.top.hits {
		s.top.hits[i].Ref = s.Ref(s.top.hits[i].Number)
	}
	s.views[0].hold(refBytes * len(s.top.hits))
	s.stage = ranked
	return s.top.hits
}

func (t *topHits) arrange() {
	for i := len(t.hits)/2 - 1; i >= 0; i-- {
		sink(t.hits, i, t.hits[i])
	}
}

// sink puts hit in the place of heap[at], or further down if it belongs there.
func sink(heap []Hit, at int, hit Hit) {
	for child := 2*at + 1; child < len(heap); at, child = child, 2*child+1 {
		if child+1 < len(heap) && worse(&heap[child+1], &heap[child]) {
			child++
		}
		if !worse(&heap[child], &hit) {
			break
		}
		heap[at] = heap[child]
	}
	heap[at] = hit
}

// sorted returns the hits, best first.
func (t *topHits) sorted() []Hit {
	if len(t.hits) < t.limit {
		t.arrange()
	}
	for last := len(t.hits) - 1; last > 0; last-- {
		worst := t.hits[0]
		sink(t.hits[:last], 0, t.hits[last])
		t.hits[last] = worst
	}
	return t.hits
}
