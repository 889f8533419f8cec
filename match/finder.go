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

// Found is a Hit with its code's rank, and the number of the range that it starts in.
type Found struct {
	Hit
	Rank, Range uint32
}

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
	// boundary is the start of a code, up to which Plain Huffman has been decoded.
	boundary int

	boxes    []box
	patterns []pattern
	scratch  []uint32
	filter   filter
}

// Reset makes f search for the codes of set, which must be sealed and stay
// unchanged while f uses it. It may hold ranks that code does not have.
func (f *Finder) Reset(code *wordcodec.Code, set *Set, algorithm Algorithm) {
	f.code, f.set, f.algorithm = code, set, algorithm
	f.next, f.gaps = nil, nil
	f.strategy = undecided
}

// Expect hints, until the next Reset, that the caller wants only the hits followed
// by a code of next, directly or after codes of gaps, which may be nil. FindIn may
// then drop other hits. It never drops a wanted one, nor one that would be wanted
// if the text went on. Both sets must be sealed and stay unchanged. Only Auto
// uses the hint.
func (f *Finder) Expect(next, gaps *Set) {
	f.next, f.gaps = next, gaps
	if f.code != nil {
		f.strategy = undecided
	}
}

// FindIn appends to dst, in order, the codes of the set that start in some ranges of the
// text. They ascend, do not overlap, and each starts where a code does. The text must be
// shorter than 2 GB and end where a code ends. Only 3 bytes beyond a range count.
func (f *Finder) FindIn(dst []Found, text []byte, ranges []Hit) []Found {
	if f.strategy == undecided {
		f.strategy = f.prepare(fastest)
	}
	if f.boundary = 0; f.strategy == byFilter {
		return f.findByFilter(dst, text, ranges)
	}
	for number := range ranges {
		switch f.strategy {
		case byPatterns:
			dst = f.findByPatterns(dst, text, ranges, number)
		case byDecoding:
			dst = f.findByDecoding(dst, text, ranges[number], number)
		}
	}
	return dst
}

// prepare waits for the first FindIn, when it is known whether there is a hint.
func (f *Finder) prepare(k kernel) strategy {
	// A dense code follows a stopper. For Huffman codes this wraps to 0: any byte.
	f.filter.minBefore = byte(256 - f.code.Stoppers())
	switch {
	case f.set.Len() == 0:
		return findNothing
	case f.algorithm == Auto && len(f.set.runs) <= maxFilterRuns:
		return f.prepareFilter(k)
	case f.algorithm != Auto && f.algorithm != ShiftOr && f.set.Len() <= maxPatterns:
		return f.preparePatterns()
	default:
		return byDecoding
	}
}

func (f *Finder) prepareFilter(k kernel) strategy {
	f.boxes = appendBoxes(f.boxes[:0], f.code, f.set)
	own := len(f.boxes)
	if own == 0 {
		return findNothing
	}
	hinted := f.boxes[0].length <= 2 && f.next != nil && len(f.next.runs) <= maxHintRuns &&
		(f.gaps == nil || len(f.gaps.runs) <= maxHintRuns)
	f.kernel, f.filter.withNibbles = k, k.readsNibbles()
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

func (f *Finder) findByPatterns(dst []Found, text []byte, ranges []Hit, number int) []Found {
	r, starts, first := ranges[number], f.scratch[:0], len(dst)
	for i := range f.patterns {
		starts = f.patterns[i].search(f.algorithm, starts, text, int(r.Start), int(r.End))
	}
	if f.scratch = starts; len(f.patterns) > 1 {
		slices.Sort(starts)
	}
	for _, start := range starts {
		dst = f.appendAt(dst, text, int(start), number)
	}
	return dst[:first+f.keepWholeCodes(dst[first:], text, ranges)]
}
