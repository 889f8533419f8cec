package eval

// Gries's DP is half the sum, over all documents, of how far a document's share of a word is from
// its share of the text. The shares above and below are equal in sum, so only the documents that
// have too much of the word need to be looked at.

// Excess sums those in whole numbers, so that the order of adding plays no part.
type Excess int64

// Add takes a document of some size that has a word count times, given the same two for all the text.
func (e *Excess) Add(count, size, allCount, allSize int) {
	*e += Excess(max(int64(count)*int64(allSize)-int64(size)*int64(allCount), 0))
}

// DP returns that of a word whose documents have all been added.
func (e Excess) DP(allCount, allSize int) float64 {
	return float64(e) / max(float64(allCount)*float64(allSize), 1)
}

// Dispersions returns the DP of some of the query's Words.
func (s *Search) Dispersions(words []WordCount) []float64 {
	s.Charge(EntryBytes / 2 * len(words))
	question := termExcesses{make(map[string]int, len(words)), make([]int, len(words)), s.Extent().Words}
	for i, w := range words {
		question.Places[w.Folded], question.Counts[i] = i, w.Count
	}
	sums, all := make([]Excess, len(words)), make([]float64, len(words))
	Gather(s, question, func(part []Excess) {
		for i, excess := range part {
			sums[i] += excess
		}
	})
	for i, sum := range sums {
		all[i] = sum.DP(words[i].Count, question.Words)
	}
	return all
}

// termExcesses asks for those of some folded words of the query, which have places in Counts.
type termExcesses struct {
	Places map[string]int
	Counts []int
	Words  int
}

func (q termExcesses) Answer(s *Searcher) []Excess {
	s.Charge(8 * len(q.Counts))
	sums := make([]Excess, len(q.Counts))
	for _, v := range s.views {
		v.eachSiftedTerm(s.words[0], func(w *word, named WordCount) {
			if at, wanted := q.Places[named.Folded]; wanted {
				v.eachHolder(w, func(document, count int) { sums[at].Add(count, s.WordsOf(document), q.Counts[at], q.Words) })
			}
		})
	}
	return sums
}

func init() { Register(termExcesses{}) }
