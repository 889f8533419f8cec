package segment

import (
	"github.com/ctsearch/ctsearch/internal/base/failpoint"
	"github.com/ctsearch/ctsearch/match"
)

// Target is a set of symbols made ready for scanning one segment. It serves one
// goroutine at a time, and can be aimed again.
type Target struct {
	symbols *match.Set
	finder  match.Finder
	// The segmented model scans for the words' roots. Separators have none, so a
	// set with some is looked for in every block.
	roots, nextRoots match.Set
	separators       bool
}

// Aim makes t find the symbols of a sealed set.
func (r *Reader) Aim(t *Target, symbols *match.Set, algorithm match.Algorithm) {
	t.symbols = symbols
	if !r.Segmented() {
		t.finder.Reset(r.Code, symbols, algorithm)
		return
	}
	t.separators = r.findRoots(&t.roots, symbols)
	t.finder.Reset(r.morphs().code, &t.roots, algorithm)
}

// findRoots fills roots with those of the symbols, and reports if some are separators.
func (r *Reader) findRoots(roots, symbols *match.Set) (separators bool) {
	morphs := r.morphs()
	roots.Reset()
	for symbol := range symbols.All() {
		if r.IsWord(symbol) {
			roots.Add(uint32(morphs.rootOf.Get(int(symbol))))
		} else {
			separators = true
		}
	}
	roots.Seal()
	return separators
}

// Expect allows Find to pass over symbols whose next word is not one of next.
func (r *Reader) Expect(t *Target, next *match.Set) {
	if !r.Segmented() {
		t.finder.Expect(next, r.vocabulary.Separators())
		return
	}
	r.findRoots(&t.nextRoots, next)
	t.finder.Expect(&t.nextRoots, nil)
}

// Find appends, in order, the occurrences of t's symbols between two positions.
func (r *Reader) Find(dst []Span, t *Target, from, to int) []Span {
	const bytesPerStep = 16
	failpoint.Work(1 + (to-from)/bytesPerStep)
	if r.Segmented() {
		return r.findByRoots(dst, t, from, to)
	}
	const lookAhead = 8 // what a Finder's answer may depend on
	for from < to {
		end := min(r.reach(from, to+lookAhead), to)
		base := r.part.start
		r.hits = t.finder.Find(r.hits[:0], r.codes, from-base, end-base)
		for _, hit := range r.hits {
			dst = append(dst, Span{base + int(hit.Start), base + int(hit.End)})
		}
		from = end
	}
	return dst
}

func (r *Reader) findByRoots(dst []Span, t *Target, from, to int) []Span {
	for block := r.BlockOf(from); from < to; block++ {
		end := min(r.BlockStart(block+1), to)
		if !t.separators {
			roots := r.blockRoots(block)
			r.hits = t.finder.Find(r.hits[:0], roots, 0, len(roots))
		}
		if t.separators || len(r.hits) > 0 {
			for i := r.locate(from); r.starts[i] < end; i++ {
				if root := r.roots[i]; (t.roots.Has(root) || t.separators && root == noRoot) && t.symbols.Has(r.symbolAt(i)) {
					dst = append(dst, Span{r.starts[i], r.starts[i+1]})
				}
			}
		}
		from = end
	}
	return dst
}
