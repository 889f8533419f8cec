package naive

import (
	"cmp"
	"math"
	"path"
	"slices"
	"strings"
)

// Match is a run of a document's words, from First to Last.
type Match struct{ First, Last int }

// Hit is a document that matches a query.
type Hit struct {
	*Document
	Score float64
	// Matches ascend by their first word, and then by their last.
	Matches []Match
	// Marks are the matches in its Also values.
	Marks []Mark

	earned float64 // by those
}

// Bytes returns the range of the text that a match covers.
func (d *Document) Bytes(m Match) [2]int { return [2]int{d.words[m.First].Start, d.words[m.Last].End} }

// Search returns every document that matches, in the order of adding.
func (c *Collection) Search(q *Query) (hits []Hit) {
	s := c.newSearch(q)
	for _, d := range c.Documents {
		if hit, holds := s.evaluate(q, d); holds {
			hits = append(hits, Hit{d, hit.Score + hit.earned, ordered(hit.Matches), hit.Marks, hit.earned})
		}
	}
	return hits
}

type search struct {
	c          *Collection
	fits       map[*Word][]bool
	tests      map[*Word]func(*form) bool
	weights    map[*Query]float64 // the sum of the IDFs of the words beneath
	meanLength float64
}

// The parameters of BM25.
const k1, b = 1.2, 0.75

func (c *Collection) newSearch(q *Query) *search {
	s := &search{c: c, tests: make(map[*Word]func(*form) bool), fits: make(map[*Word][]bool), weights: make(map[*Query]float64)}
	s.prepare(q)
	for _, d := range c.Documents {
		s.meanLength += float64(len(d.words))
	}
	s.meanLength /= float64(len(c.Documents))
	return s
}

func (s *search) prepare(q *Query) {
	for i, w := range q.Words {
		s.fits[&q.Words[i]], s.tests[&q.Words[i]] = s.c.fits(w), s.c.test(w)
		s.weights[q] += s.c.weight(w)
	}
	for _, operand := range q.Operands {
		s.prepare(operand)
		s.weights[q] += s.weights[operand]
	}
}

// weight returns a word's IDF.
func (c *Collection) weight(w Word) float64 {
	if w.Kind == Exact { // it weighs as its folded form does
		w.Kind = Plain
	}
	fits, holding := c.fits(w), 0.0
	for _, d := range c.Documents {
		if slices.ContainsFunc(d.forms, func(number int) bool { return fits[number] }) {
			holding++
		}
	}
	return math.Log(1 + (float64(len(c.Documents))-holding+0.5)/(holding+0.5))
}

// evaluate returns the score and the matches of the terms that make q hold.
func (s *search) evaluate(q *Query, d *Document) (hit Hit, holds bool) {
	switch q.Op {
	case Phrase, Near:
		hit.Matches = s.matches(q, d)
		frequency := float64(len(hit.Matches))
		hit.Score = s.weights[q] * frequency * (k1 + 1) / (frequency + k1*(1-b+b*float64(len(d.words))/s.meanLength))
		if q.Op == Phrase {
			hit.Marks = s.marks(q, d)
		}
		if hit.Marks != nil {
			hit.earned = (k1 + 1) * s.weights[q]
		}
		return hit, frequency > 0 || hit.Marks != nil
	case Not:
		_, holds = s.evaluate(q.Operands[0], d)
		return hit, !holds
	case Path:
		return hit, slices.ContainsFunc(strings.Split(d.ID, "/"), func(name string) bool {
			fits, _ := path.Match(q.Glob, name)
			return fits
		})
	}
	held := 0
	for _, operand := range q.Operands {
		if part, holds := s.evaluate(operand, d); holds {
			held, hit.Score, hit.Matches = held+1, hit.Score+part.Score, append(hit.Matches, part.Matches...)
			hit.Marks, hit.earned = append(hit.Marks, part.Marks...), hit.earned+part.earned
		}
	}
	return hit, q.Op == And && held == len(q.Operands) || q.Op == Or && held > 0 || q.Op == AtLeast && held >= q.N
}

// matches finds a phrase, a NEAR, or an OR that is one side of a NEAR.
func (s *search) matches(q *Query, d *Document) (found []Match) {
	switch q.Op {
	case Phrase:
		fits := make([][]bool, 0, 8)
		for i := range q.Words {
			fits = append(fits, s.fits[&q.Words[i]])
		}
		for first := 0; first+len(fits) <= len(d.forms); first++ {
			length := 0
			for length < len(fits) && fits[length][d.forms[first+length]] {
				length++
			}
			if length == len(fits) {
				found = append(found, Match{first, first + length - 1})
			}
		}
		return found
	case Near:
		left, right := s.matches(q.Operands[0], d), s.matches(q.Operands[1], d)
		return ordered(append(partnered(left, right, q.N), partnered(right, left, q.N)...))
	}
	for _, operand := range q.Operands {
		found = append(found, s.matches(operand, d)...)
	}
	return ordered(found)
}

// partnered returns the matches that have one of others within a distance,
// without overlapping it.
func partnered(matches, others []Match, distance int) (kept []Match) {
	var firsts, lasts []int
	for _, other := range others {
		firsts, lasts = append(firsts, other.First), append(lasts, other.Last)
	}
	slices.Sort(lasts)
	anyIn := func(sorted []int, from, to int) bool {
		at, _ := slices.BinarySearch(sorted, from)
		return at < len(sorted) && sorted[at] <= to
	}
	for _, m := range matches {
		if anyIn(firsts, m.Last+1, m.Last+distance) || anyIn(lasts, m.First-distance, m.First-1) {
			kept = append(kept, m)
		}
	}
	return kept
}

func ordered(matches []Match) []Match {
	slices.SortFunc(matches, func(a, b Match) int {
		return cmp.Or(cmp.Compare(a.First, b.First), cmp.Compare(a.Last, b.Last))
	})
	return slices.Compact(matches)
}
