// Package match finds word codes in coded text without decoding it.
//
// A Set holds the ranks wanted. A Finder turns it into a filter that vector
// kernels run over the bytes, and confirms each position that passes, so there are
// no false matches under any kind of code. A Phrase matches sequences of ranks.
//
// The build tag purego turns the assembly kernels off.
package match

import (
	"math"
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
	company    int
	algorithm  Algorithm

	strategy strategy
	kernel   kernel
	// boundary is the start of a code, up to which Plain Huffman has been decoded.
	boundary int

	wanted   wanted // the set's, and then any of next and gaps
	patterns []pattern
	scratch  []uint32
	filter   filter
}

// Reset makes f search for the codes of set, which must be sealed and stay
// unchanged while f uses it. It may hold ranks that code does not have.
func (f *Finder) Reset(code *wordcodec.Code, set *Set, algorithm Algorithm) {
	f.code, f.set, f.algorithm = code, set, algorithm
	f.next, f.gaps, f.company = nil, nil, 0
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

// ExpectCompany hints, until the next Reset, that the caller wants only the hits that start at most
// reach bytes from another. FindIn may then drop the others. The other may be one that another call finds.
func (f *Finder) ExpectCompany(reach int) { f.company = min(reach, math.MaxInt32/2) }

// FindIn appends to dst, in order, the codes of the set that start in some ranges of the
// text. They ascend, do not overlap, and each starts and ends where a code does. The text must be
// shorter than 2 GB and end where a code ends. Only 2 bytes before a range count, and 3 beyond it.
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
	f.wanted = wanted{f.wanted.boxes[:0], f.wanted.shortcuts[:0]}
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

// want adds the codes of a set, which may be nil, to f.wanted and returns them.
func (f *Finder) want(set *Set) wanted {
	w, boxes, shortcuts := &f.wanted, len(f.wanted.boxes), len(f.wanted.shortcuts)
	if set != nil {
		w.boxes, w.shortcuts = appendBoxes(w.boxes, f.code, set), appendShortcuts(w.shortcuts, f.code, set)
	}
	return wanted{w.boxes[boxes:], w.shortcuts[shortcuts:]}
}

func (f *Finder) prepareFilter(k kernel) strategy {
	own := f.want(f.set)
	if len(own.boxes) == 0 {
		return findNothing
	}
	f.kernel, f.filter.withNibbles = k, k.readsNibbles()
	if own.boxes[0].length <= 2 && f.next != nil && len(f.next.runs) <= maxHintRuns && (f.gaps == nil || len(f.gaps.runs) <= maxHintRuns) {
		f.filter.buildPhrase(f.code, own, f.want(f.next), f.want(f.gaps))
	} else {
		f.filter.build(f.code, own)
	}
	return byFilter
}

func (f *Finder) preparePatterns() strategy {
	f.patterns = f.patterns[:0]
	add := func(bytes []byte) {
		f.patterns = append(f.patterns, pattern{})
		f.patterns[len(f.patterns)-1].prepare(bytes)
	}
	var room [wordcodec.MaxLen]byte
	for rank := range f.set.All() {
		if int(rank) < f.code.Len() {
			add(f.code.Append(room[:0], rank))
		}
		if f.code.Lends(rank) {
			add(f.code.AppendLender(room[:0], uint8(rank)))
		}
	}
	var lent [256]bool
	for _, cut := range f.want(f.set).shortcuts {
		if !lent[cut.Lender] && !f.set.Has(uint32(cut.Lender)) {
			add(append(room[:0], f.code.Byte(cut.Lender)))
		}
		lent[cut.Lender] = true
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
		if rank, end := f.code.Decode(text, int(start)); f.set.Has(rank) {
			dst = append(dst, Found{Hit{start, uint32(end)}, rank, uint32(number)})
		}
	}
	return dst[:first+f.keepWholeCodes(dst[first:], text, ranges)]
}
