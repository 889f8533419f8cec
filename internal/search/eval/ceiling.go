package eval

import "github.com/ctsearch/ctsearch/internal/base/bitset"

// candidate is a document, and the most that it can score.
type candidate struct {
	document int
	ceiling  float64
}

const candidateBytes = 16

// ceilingSlack keeps the rounding of thousands of sums from cutting off a document that ties.
const ceilingSlack = 1 + 1e-9

// candidates returns the documents that match and may score floor or more. The view
// holds their memory.
func (f *favours) candidates(floor float64) candidateQueue {
	v := f.view
	result := v.matched()
	v.hold(8 * v.segment.Documents.Count)
	ceilings, count := f.ceilings(result), 0
	for document := result.Next(0); document >= 0; document = result.Next(document + 1) {
		if ceilings[document] *= ceilingSlack; ceilings[document] >= floor {
			count++
		}
	}
	v.hold(candidateBytes * count)
	queue := make(candidateQueue, 0, count)
	for document := result.Next(0); document >= 0; document = result.Next(document + 1) {
		if ceilings[document] >= floor {
			queue = append(queue, candidate{document, ceilings[document]})
		}
	}
	v.hold(-8 * len(ceilings))
	for i := len(queue)/2 - 1; i >= 0; i-- {
		queue.sink(i)
	}
	return queue
}

// ceilings returns what each document of the result scores if all that its postings
// leave open goes its way.
func (f *favours) ceilings(result bitset.Set) []float64 {
	v := f.view
	ceilings, lengths := make([]float64, v.segment.Documents.Count), v.segment.Documents.Words.Array()
	for i := range f.terms {
		t, inTitle := &f.terms[i], 0.0
		if f.titles != nil {
			inTitle = t.weight
		}
		if twin := t.leaf.twin; twin != nil && v.tallyTwin(twin) {
			for _, document := range twin.documents {
				ceilings[document] += t.weight
			}
		}
		v.needTally(t.leaf)
		v.needTally(t.typed)
		for at, number := range t.leaf.documents {
			if document, frequency := int(number), t.leaf.counts[at]; result.Has(document) && t.leaf.countsIn(document) {
				typed, _ := t.mostTyped(document, frequency)
				ceilings[document] += t.score(f.norm.Penalty(lengths.Get(document)), frequency, typed) + inTitle
			}
		}
	}
	for _, p := range f.pairs {
		v.alive()
		first, second := p.first.term.leaf, p.second.term.leaf
		for a, b := first.documents, second.documents; len(a) > 0 && len(b) > 0; {
			switch document := int(a[0]); {
			case a[0] < b[0]:
				a = a[1:]
			case a[0] > b[0]:
				b = b[1:]
			default:
				if a, b = a[1:], b[1:]; first.countsIn(document) && second.countsIn(document) {
					ceilings[document] += p.weight
				}
			}
		}
	}
	if f.whole != nil {
		for i, document := range f.terms[0].leaf.documents {
			if i%termsPerLook == 0 {
				v.alive()
			}
			if f.hasEveryTerm(int(document)) {
				ceilings[document] += f.whole.weight
			}
		}
	}
	return ceilings
}

// needTally tallies a clause that the postings decide, unless that has been done.
func (v *view) needTally(c *clause) {
	if v.alive(); c.listed() && !c.tallied && c.estimate > 0 {
		v.tally(c)
	}
}

// candidateQueue is a heap that has the highest ceiling first.
type candidateQueue []candidate

func (q *candidateQueue) pop() candidate {
	heap, last := *q, len(*q)-1
	first := heap[0]
	heap[0], *q = heap[last], heap[:last]
	q.sink(0)
	return first
}

func (q *candidateQueue) sink(at int) {
	heap := *q
	for child := 2*at + 1; child < len(heap); at, child = child, 2*child+1 {
		if child+1 < len(heap) && heap[child+1].ceiling > heap[child].ceiling {
			child++
		}
		if heap[child].ceiling <= heap[at].ceiling {
			return
		}
		heap[at], heap[child] = heap[child], heap[at]
	}
}
