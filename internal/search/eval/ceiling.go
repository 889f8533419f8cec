package eval

import (
	"cmp"
	"slices"
)

// The ranker of BM25 finds the documents that may be favoured too, given the most that each term
// can earn beside. Their frequencies then give a ceiling. Those that must be read wait for their
// turn, the highest ceiling first, so that few are.

// candidate is a document, the most that it can score, and the place of its frequencies.
type candidate struct {
	document, frequencies int
	ceiling               float64
}

const (
	// ceilingSlack keeps the rounding of thousands of sums from cutting off a document that ties.
	ceilingSlack = 1 + 1e-9
	// mostWaiting is how many frequencies are kept before all their documents are read.
	mostWaiting = 1 << 15
)

// waitingRoom has the candidates of a view.
type waitingRoom struct {
	queue       candidateQueue
	frequencies []termCounts
	nextReading int // the length of the queue at which its best are read
}

// rank offers to top the documents of the view that have a chance.
func (f *favours) rank(top *topHits) {
	v := f.view
	f.top, f.waiting = top, &v.searcher.waiting
	*f.waiting = waitingRoom{f.waiting.queue[:0], f.waiting.frequencies[:0], 2 * min(top.limit, mostWaiting)}
	scorers := f.scorers()
	if v.result == nil && len(scorers) > 1 {
		v.result = v.copyOf(v.matched())
	}
	r := v.ranker(top)
	r.favours = f
	r.rank(scorers)
}

// scorers returns those of the terms, of their forms typed and of their twins, the heaviest first.
func (f *favours) scorers() []*scorer {
	v, pool := f.view, &f.view.searcher.scorers
	pool.Keep(0)
	add := func(c *clause, weight, bonus float64, into *uint32) *scorer {
		if len(c.documents) == 0 && (!c.listed() || c.estimate == 0) {
			return nil
		}
		sc := pool.Next()
		sc.leaf, sc.weight, sc.bonus, sc.into = c, weight, bonus, into
		return sc
	}
	for i := range f.terms {
		t := &f.terms[i]
		if t.leaf.twin != nil && v.tallyTwin(t.leaf.twin) {
			add(t.leaf.twin, t.weight, 0, nil)
		}
		if t.scorer = add(t.leaf, (1-typedPart)*t.weight, 0, &t.frequency); t.scorer == nil {
			continue
		}
		if f.titles != nil {
			t.scorer.bonus = t.weight
		}
		if f.settleTyped(t); t.typed != t.leaf && t.typedIsKnown() {
			add(t.typed, typedPart*t.typedWeight, t.presence, &t.typedFrequency)
		} else {
			t.scorer.weight, t.scorer.bonus = t.scorer.weight+typedPart*t.typedWeight, t.scorer.bonus+t.presence
		}
	}
	scorers := slices.Clone(pool.InUse())
	slices.SortStableFunc(scorers, func(a, b *scorer) int { return cmp.Compare(b.weight+b.bonus, a.weight+a.bonus) })
	// What takes several terms can be earned only until the first of them has had its turn.
	for i, sc := range scorers {
		sc.turn = i
	}
	byTurn := func(a, b favouredTerm) int { return a.scorer.turn - b.scorer.turn }
	for _, p := range f.pairs {
		if a, b := p.first.term, p.second.term; a.scorer != nil && b.scorer != nil {
			scorers[min(a.scorer.turn, b.scorer.turn)].bonus += p.weight
		}
	}
	if f.whole != nil && !slices.ContainsFunc(f.terms, func(t favouredTerm) bool { return t.scorer == nil }) {
		slices.MinFunc(f.terms, byTurn).scorer.bonus += f.whole.weight
	}
	return scorers
}

// settleTyped scans all the documents that match for the form typed, if the term's frequency
// says little of that form's.
func (f *favours) settleTyped(t *favouredTerm) {
	if v := f.view; t.typed != t.leaf && !t.typedIsKnown() && slices.ContainsFunc(t.typed.words, func(w *word) bool { return w.unusual }) {
		v.filter(t.typed, v.copyOf(v.matched()), v.total)
	}
}

// consider takes a document of which some scorers have just found the frequencies. The others have none.
func (f *favours) consider(document int, scorers []*scorer) {
	for i := range f.terms {
		f.terms[i].termCounts = termCounts{}
	}
	for _, sc := range scorers {
		if sc.into != nil {
			*sc.into = sc.found
		}
	}
	ceiling, sure := f.ceiling(document)
	switch w := f.waiting; {
	case ceiling < f.top.threshold:
	case sure:
		f.offer(document, ceiling)
	default:
		w.queue.push(candidate{document, len(w.frequencies), ceiling})
		for i := range f.terms {
			w.frequencies = append(w.frequencies, f.terms[i].termCounts)
		}
		if len(w.frequencies) >= mostWaiting {
			f.readWaiting(len(w.queue))
		} else if len(w.queue) >= w.nextReading { // which raises the threshold early
			f.readWaiting(f.top.limit)
			w.nextReading *= 4
		}
	}
}

// ceiling returns what the current document scores if all that its frequencies leave open goes its
// way, and whether they leave nothing open.
func (f *favours) ceiling(document int) (ceiling float64, sure bool) {
	penalty, sure := f.penalty(document), true
	for i := range f.terms {
		t := &f.terms[i]
		if t.leaf.twinHolds(document) {
			ceiling += t.weight
		}
		if t.frequency > 0 {
			typed, known := t.mostTyped()
			if ceiling, sure = ceiling+t.score(penalty, typed), sure && known; f.titles != nil {
				ceiling, sure = ceiling+t.weight, false
			}
		}
	}
	for _, p := range f.pairs {
		if p.possible() {
			ceiling, sure = ceiling+p.weight, false
		}
	}
	if f.whole != nil && f.hasEveryTerm() {
		ceiling, sure = ceiling+f.whole.weight, false
	}
	return ceiling * ceilingSlack, sure
}

// readWaiting reads up to that many of the best candidates.
func (f *favours) readWaiting(count int) {
	v, w := f.view, f.waiting
	for ; count > 0 && len(w.queue) > 0 && w.queue[0].ceiling >= f.top.threshold; count-- {
		next := w.queue.pop()
		if v.alive(); len(w.queue) > 0 {
			v.matcher.Reader().Prefetch(v.segment.Text(w.queue[0].document).Span)
		}
		for i := range f.terms {
			f.terms[i].termCounts = w.frequencies[next.frequencies+i]
		}
		f.offer(next.document, next.ceiling)
	}
	if len(w.queue) == 0 || w.queue[0].ceiling < f.top.threshold {
		w.queue, w.frequencies = w.queue[:0], w.frequencies[:0]
	}
}

func (f *favours) offer(document int, ceiling float64) {
	if score, reached := f.score(document, ceiling-f.top.threshold); reached && score >= f.top.threshold {
		f.top.offerOwn(document, score)
	}
}

// candidateQueue is a heap that has the highest ceiling first.
type candidateQueue []candidate

func (q *candidateQueue) push(c candidate) {
	heap, at := append(*q, c), len(*q)
	for ; at > 0 && heap[(at-1)/2].ceiling < c.ceiling; at = (at - 1) / 2 {
		heap[at] = heap[(at-1)/2]
	}
	heap[at], *q = c, heap
}

func (q *candidateQueue) pop() candidate {
	first, last, heap, at := (*q)[0], (*q)[len(*q)-1], (*q)[:len(*q)-1], 0
	for child := 1; child < len(heap); at, child = child, 2*child+1 {
		if child+1 < len(heap) && heap[child+1].ceiling > heap[child].ceiling {
			child++
		}
		if heap[child].ceiling <= last.ceiling {
			break
		}
		heap[at] = heap[child]
	}
	(*q)[at] = last
	*q = heap
	return first
}
