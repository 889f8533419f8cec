// Package match finds word codes in coded text without decoding it.
//
// A Set holds the ranks wanted. A Finder turns it into a filter that vector
// kernels run over the bytes, and confirms each position that passes, so there are
// no false matches under any kind of code. A Phrase matches sequences of ranks.
//
// The build tag purego turns the assembly kernels off.
package match

import (
	"slices"

	"github.com/ctsearch/ctsearch/wordcodec"
)

// Hit is the byte range of one code in a text.
type Hit struct{ Start, End uint32 }

// strategy is how a Finder has resolved to search.
type strategy uint8

const (
	findNothing strategy = iota
	undecided
	byFilter
	byPatterns
	byDecoding
)

const (
	// maxFilterRuns is the most runs of ranks for which a filter is built. With
	// more it passes so much that decoding everything is faster.
	maxFilterRuns = 2048
	// maxHintRuns is the most runs of ranks that are worth reading in a hint.
	maxHintRuns = 512
)

// Finder searches coded text for a set of codes. The zero value finds nothing.
// A Finder allocates nothing once it has been used for a while, and serves one
// goroutine at a time.
type Finder struct {
	code       *wordcodec.Code
	set        *Set
	next, gaps *Set
	algorithm  Algorithm

	strategy strategy
	kernel   kernel
	exact    bool // whatever the kernel passes is a code of filter.width bytes in the set
	// boundary is the start of a code, up to which Plain Huffman has been decoded.
	boundary int

	boxes    []box
	patterns []pattern
	scratch  []uint32
	filter   filter
	batch    batch
}

// Reset makes f search for the codes of set, which must be sealed and stay
// unchanged while f uses it. It may hold ranks that code does not have.
func (f *Finder) Reset(code *wordcodec.Code, set *Set, algorithm Algorithm) {
	f.code, f.set, f.algorithm = code, set, algorithm
	f.next, f.gaps = nil, nil
	f.strategy = undecided
}

// Expect hints, until the next Reset, that the caller wants only the hits followed
// by a code of next, directly or after codes of gaps, which may be nil. Find may
// then drop other hits. It never drops a wanted one, nor one that would be wanted
// if the text went on. Both sets must be sealed and stay unchanged. Only Auto
// uses the hint.
func (f *Finder) Expect(next, gaps *Set) {
	f.next, f.gaps = next, gaps
	if f.code != nil {
		f.strategy = undecided
	}
}

// Find appends to dst, in order, the codes of the set that start in [from, to).
// A code must start at from, and text must be shorter than 2 GB and end where a
// code ends. The answer depends only on text[from:to+3].
func (f *Finder) Find(dst []Hit, text []byte, from, to int) []Hit {
	to = min(to, len(text))
	if from < 0 || from >= to {
		return dst
	}
	if f.strategy == undecided {
		f.strategy = f.prepare(fastest)
	}
	f.boundary = from
	switch f.strategy {
	case byFilter:
		return f.findByFilter(dst, text, from, to)
	case byPatterns:
		return f.findByPatterns(dst, text, from, to)
	case byDecoding:
		return f.findByDecoding(dst, text, from, to)
	default:
		return dst
	}
}

// prepare waits for the first Find, when it is known whether there is a hint.
func (f *Finder) prepare(available kernels) strategy {
	// A dense code follows a stopper. For Huffman codes this wraps to 0: any byte.
	f.filter.minBefore = byte(256 - f.code.Stoppers())
	switch {
	case f.set.Len() == 0:
		return findNothing
	case f.algorithm == Auto && len(f.set.runs) <= maxFilterRuns:
		return f.prepareFilter(available)
	case f.algorithm != Auto && f.algorithm != ShiftOr && f.set.Len() <= maxPatterns:
		return f.preparePatterns()
	default:
		return byDecoding
	}
}

func (f *Finder) prepareFilter(available kernels) strategy {
	f.boxes = appendBoxes(f.boxes[:0], f.code, f.set)
	own := len(f.boxes)
	if own == 0 {
		return findNothing
	}
	first := f.boxes[0]
	hinted := first.length <= 2 && f.next != nil && len(f.next.runs) <= maxHintRuns &&
		(f.gaps == nil || len(f.gaps.runs) <= maxHintRuns)
	single := !hinted && own == 1 && first.low == first.high
	f.kernel, f.exact = available.set, single && f.code.Synchronizing()
	if single {
		f.kernel, f.filter.single = available.single, first.low
	}
	f.filter.withNibbles = f.kernel == setAVX2
	if !hinted {
		f.filter.build(f.boxes)
		return byFilter
	}
	f.boxes = appendBoxes(f.boxes, f.code, f.next)
	firstGap := len(f.boxes)
	if f.gaps != nil {
		f.boxes = appendBoxes(f.boxes, f.code, f.gaps)
	}
	f.filter.buildPhrase(f.boxes[:own], f.boxes[own:firstGap], f.boxes[firstGap:])
	return byFilter
}

func (f *Finder) preparePatterns() strategy {
	f.patterns = f.patterns[:0]
	for rank := range f.set.All() {
		if int(rank) < f.code.Len() {
			f.patterns = append(f.patterns, pattern{})
			f.patterns[len(f.patterns)-1].prepare(f.code, rank)
		}
	}
	return byPatterns
}

func (f *Finder) findByFilter(dst []Hit, text []byte, from, to int) []Hit {
	// Kernels look behind and ahead, so the first position and those at the very
	// end of the text are left to findAtEdge.
	pos, inner := from, min(to, len(text)-window+1)
	if inner > block {
		if f.filter.tables[0][text[pos]] != 0 {
			dst = f.findAtEdge(dst, text, from, pos, pos+1)
		}
		for pos++; pos < inner; {
			var n int
			n, pos = f.filter.scan(f.kernel, &f.batch, text, pos, inner)
			if f.exact {
				for _, start := range f.batch[:n] {
					dst = append(dst, Hit{start, start + uint32(f.filter.width)})
				}
			} else if n > 0 {
				dst = f.confirm(dst, text, f.batch[:n])
			}
		}
	}
	if pos < to {
		dst = f.findAtEdge(dst, text, from, pos, to)
	}
	return dst
}

// findAtEdge searches [pos, to), at most a block and a window, without a kernel.
func (f *Finder) findAtEdge(dst []Hit, text []byte, from, pos, to int) []Hit {
	starts := f.batch[:0]
	for ; pos < to; pos++ {
		if f.filter.tables[0][text[pos]] != 0 && f.mayStart(text, from, pos) {
			starts = append(starts, uint32(pos))
		}
	}
	return f.confirm(dst, text, starts)
}

func (f *Finder) findByPatterns(dst []Hit, text []byte, from, to int) []Hit {
	starts := f.scratch[:0]
	for i := range f.patterns {
		starts = f.patterns[i].search(f.algorithm, starts, text, from, to)
	}
	f.scratch = starts
	starts = slices.DeleteFunc(starts, func(pos uint32) bool { return !f.mayStart(text, from, int(pos)) })
	if len(f.patterns) > 1 {
		slices.Sort(starts)
	}
	return f.confirm(dst, text, starts)
}

// mayStart reports whether the byte before pos allows a code to start there.
func (f *Finder) mayStart(text []byte, from, pos int) bool {
	return pos == from || text[pos-1] >= f.filter.minBefore
}

// confirm appends the codes of the set found at starts, which ascend and have
// passed mayStart.
func (f *Finder) confirm(dst []Hit, text []byte, starts []uint32) []Hit {
	code, set := f.code, f.set
	if !code.Synchronizing() {
		starts = f.keepBoundaries(text, starts)
	}
	for _, start := range starts {
		if rank, end := code.Decode(text, int(start)); set.Has(rank) {
			dst = append(dst, Hit{start, uint32(end)})
		}
	}
	return dst
}

// keepBoundaries drops the starts that lie inside a code, which in Plain Huffman
// only decoding up to them can tell.
func (f *Finder) keepBoundaries(text []byte, starts []uint32) []uint32 {
	kept, boundary := starts[:0], f.boundary
	for _, start := range starts {
		for boundary < int(start) {
			_, boundary = f.code.Decode(text, boundary)
		}
		if boundary == int(start) {
			kept = append(kept, start)
		}
	}
	f.boundary = boundary
	return kept
}
