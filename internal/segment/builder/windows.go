package builder

import (
	"math"

	"github.com/ctsearch/ctsearch/internal/base/bigslice"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/postings"
)

const (
	// mostWindows is how many a term's list can tell apart.
	mostWindows = 1 << 16
	// coveredPercent is postings.Grid.Covered, as a share of the codes. More takes less room, and leaves more to scan.
	coveredPercent = 48
)

// windowLists collects the windows of long documents that each term is in or near, for the terms
// rare enough that the list saves scanning.
type windowLists struct {
	grid    postings.Grid
	terms   []term
	states  []windowState // by term number; made for the first long document
	windows []uint16
	recent  [postings.Margin]occurrence // the latest words, in order
}

// windowState is a term's room in the windows. One that fills it gets no list.
type windowState struct {
	at, end uint32
	// next is the first block of the window after the last that is listed.
	next, shift uint32
}

type occurrence struct{ term, block uint32 }

// roomFor returns that of a term. Few occurrences are near a second window.
func (l *windowLists) roomFor(t term) uint32 {
	if !l.grid.Lists(t.count) {
		return 0
	}
	return uint32(t.count + t.count/4 + 3)
}

func (l *windowLists) start() {
	l.states = bigslice.Make[windowState](len(l.terms) + 1)
	size := uint32(0)
	for i, t := range l.terms {
		l.states[i+1] = windowState{at: size, end: size + l.roomFor(t), shift: uint32(l.grid.Shift(t.count) - segment.BlockShift)}
		size += l.roomFor(t)
	}
	l.windows = bigslice.Make[uint16](int(size))
}

// note lists the windows for some tokens, which lie in one block.
func (l *windowLists) note(terms, tokens []uint32, block uint32) {
	if l.states == nil {
		l.start()
	}
	for i, words := 0, 0; i < len(tokens) && words < len(l.recent); i++ {
		if term := terms[tokens[i]]; term != noTerm {
			for _, earlier := range l.recent[words:] {
				l.add(term, earlier.block)
			}
			words++
		}
	}
	for _, earlier := range l.recent {
		l.add(earlier.term, block)
	}
	for _, token := range tokens {
		l.add(terms[token], block)
	}
	var latest [postings.Margin]occurrence
	older := len(latest)
	for i := len(tokens) - 1; i >= 0 && older > 0; i-- {
		if term := terms[tokens[i]]; term != noTerm {
			older--
			latest[older] = occurrence{term, block}
		}
	}
	copy(latest[:older], l.recent[len(l.recent)-older:])
	l.recent = latest
}

func (l *windowLists) add(term, block uint32) {
	if s := &l.states[term]; block >= s.next {
		window := block >> (s.shift & 31)
		if s.at == s.end || window >= mostWindows {
			s.at, s.next = s.end, math.MaxUint32
			return
		}
		l.windows[s.at], s.at, s.next = uint16(window), s.at+1, (window+1)<<(s.shift&31)
	}
}

// list returns the windows of a term, numbered from 1, or none if they are not known.
func (l *windowLists) list(number int) []uint16 {
	if l.states == nil || l.states[number].at == l.states[number].end {
		return nil
	}
	return l.windows[l.states[number-1].end:l.states[number].at]
}
