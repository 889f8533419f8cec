package segment

import (
	"slices"

	"github.com/ctsearch/ctsearch/internal/base/failpoint"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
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
		t.finder.Reset(r.code, symbols, algorithm)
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

// Expect allows FindIn to pass over symbols whose next word is not one of next.
func (r *Reader) Expect(t *Target, next *match.Set) {
	if !r.Segmented() {
		t.finder.Expect(next, r.vocabulary.Separators())
		return
	}
	r.findRoots(&t.nextRoots, next)
	t.finder.Expect(&t.nextRoots, nil)
}

// ExpectCompany allows FindIn to pass over symbols that have no other within that many words.
func (r *Reader) ExpectCompany(t *Target, words int) {
	if !r.Segmented() {
		t.finder.ExpectCompany(words * r.WordStep)
	}
}

const (
	// lookAhead is how many bytes after a range a Finder's answer may depend on.
	lookAhead    = 8
	bytesPerStep = 16
)

// findHits is FindIn for one span, which has that number, wherever it lies.
func (r *Reader) findHits(dst []Hit, t *Target, span Span, number int) []Hit {
	from, to := span.Start, span.End
	failpoint.Work(1 + (to-from)/bytesPerStep)
	if r.Segmented() {
		return r.findByRoots(dst, t, from, to, number)
	}
	for from < to {
		end := min(r.reach(from, to+lookAhead), to)
		dst, from = r.findInPart(dst, t, []match.Hit{{Start: uint32(from - r.part.start), End: uint32(end - r.part.start)}}, number), end
	}
	return dst
}

// findInPart scans some ranges of the part, of which the first is of the span with that number.
func (r *Reader) findInPart(dst []Hit, t *Target, ranges []match.Hit, first int) []Hit {
	r.hits = t.finder.FindIn(r.hits[:0], r.codes, ranges)
	dst = slices.Grow(dst, len(r.hits))
	base, hits := r.part.start, dst[len(dst):][:len(r.hits)]
	for i, hit := range r.hits {
		hits[i] = Hit{Span{base + int(hit.Start), base + int(hit.End)}, hit.Rank, uint32(first) + hit.Range}
	}
	return dst[:len(dst)+len(hits)]
}

// Hit is an occurrence of a symbol, in the span with that number.
type Hit struct {
	Span
	Symbol, Within uint32
}

// FindIn appends, in order, the occurrences of t's symbols in some spans, which ascend and do not overlap.
// Short ones that are far apart take little longer than their bytes would side by side.
func (r *Reader) FindIn(dst []Hit, t *Target, spans []Span) []Hit {
	for first := 0; first < len(spans); {
		if ranges := r.rangesInPart(spans[first:]); len(ranges) > 0 {
			dst, first = r.findInPart(dst, t, ranges, first), first+len(ranges)
			continue
		}
		if r.copies != nil {
			r.copyTogether(spans[first:])
		}
		dst, first = r.findHits(dst, t, spans[first], first), first+1
	}
	return dst
}

// rangesInPart checks the first spans that lie in one part of the mapped text, and returns
// their places there.
func (r *Reader) rangesInPart(spans []Span) []match.Hit {
	if r.Segmented() || r.copies != nil || spans[0].Start >= spans[0].End {
		return nil
	}
	r.reach(spans[0].Start, spans[0].End)
	r.ranges = slices.Grow(r.ranges[:0], len(spans))[:len(spans)]
	p, ranges, size, end := r.part, r.ranges, 0, spans[0].Start
	for i, span := range spans {
		if span.End > p.end || span.Start == p.end {
			ranges = ranges[:i]
			break
		}
		guard.Expect(end <= span.Start && span.Start <= span.End, "documents overlap")
		if span.Start < r.checked.Start || span.End+lookAhead > r.checked.End {
			r.reach(span.Start, span.End+lookAhead)
		}
		ranges[i], size, end = match.Hit{Start: uint32(span.Start - p.start), End: uint32(span.End - p.start)}, size+span.End-span.Start, span.End
	}
	failpoint.Work(1 + size/bytesPerStep)
	return ranges
}

func (r *Reader) findByRoots(dst []Hit, t *Target, from, to, number int) []Hit {
	for block := r.BlockOf(from); from < to; block++ {
		end := min(r.BlockStart(block+1), to)
		if !t.separators {
			roots := r.blockRoots(block)
			r.hits = t.finder.FindIn(r.hits[:0], roots, []match.Hit{{End: uint32(len(roots))}})
		}
		if t.separators || len(r.hits) > 0 {
			for i := r.locate(from); r.starts[i] < end; i++ {
				if root := r.roots[i]; (t.roots.Has(root) || t.separators && root == noRoot) && t.symbols.Has(r.symbolAt(i)) {
					dst = append(dst, Hit{Span{r.starts[i], r.starts[i+1]}, r.symbolAt(i), uint32(number)})
				}
			}
		}
		from = end
	}
	return dst
}
