package operator

import (
	"math"
	"slices"

	"github.com/ctsearch/ctsearch/internal/search/cql"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/match"
)

// mostCuts is how many words are read at a time around a pivot.
const mostCuts = 2048

// finder gives a scanner those tokens of a document that a match in CQL may have.
type finder struct {
	TokenPlan
	host    Host
	codes   *segment.Reader
	text    *segment.TokenReader // made when first opened, like the scanner
	scanner *cql.Scanner

	// If confined, a match lies in one of the stretches. Those ahead are the document's.
	confined         bool
	stretches, ahead segment.Stretches

	// The scanner has had the tokens before read. It gets those before goal in any case.
	read, goal int
	cuts       int // to read next
	finished   bool
	found      []cql.Match
	taken      int

	target segment.Target // the pivot's
	hits   []segment.Hit
	passed int // of the hits
	route  route
	// pivot is the latest that has been read. Only a run that started by then may still match.
	pivot segment.TokenPlace
	owed  int // the most cuts that must yet be read for such a run
	held  int
}

func (f *finder) prepare(m *Maker, plan TokenPlan, algorithm match.Algorithm) *finder {
	if f.TokenPlan, f.host, f.codes = plan, m.host, m.Reader(); f.sparse() {
		f.codes.Aim(&f.target, plan.Sparse.Symbols, algorithm)
	}
	return f
}

func (f *finder) sparse() bool { return f.Sparse.Symbols != nil }

func (f *finder) open(document int, labels bool) {
	if f.scanner == nil {
		marked := slices.Clip(f.Marked)
		if f.confined {
			marked = append(marked, segment.Structure{})
		}
		f.text, f.scanner = f.codes.NewTokenReader(f.host, f.Heads, marked...), f.NewScanner(f.host, f.confined)
	}
	f.text.Open(document)
	f.scanner.Open(labels)
	start := f.text.Text.Start
	f.read, f.goal, f.finished, f.owed = start, start, false, 0
	f.route.windows = f.Sparse.Windows
	f.route.start(f.codes.Segment, f.text.Text)
	f.route.step = scanStep
	f.found, f.taken, f.hits, f.passed = f.found[:0], 0, f.hits[:0], 0
	if f.confined {
		f.ahead = f.stretches.Touching(f.text.Text)
		f.text.Confine(len(f.Marked), f.ahead)
		f.finished = len(f.ahead) == 0
	}
}

// peek returns the next match, or nil. To pass it, count it as taken.
func (f *finder) peek() *cql.Match {
	const matchBytes = 48
	for f.taken == len(f.found) {
		if f.finished {
			return nil
		}
		if f.readOn(true) {
			f.scanner.Read(&f.text.Batch, f.read == f.text.Text.End)
		} else {
			f.scanner.Skip()
		}
		f.found, f.taken = f.scanner.Take(f.found[:0]), 0
		f.hold(matchBytes * cap(f.found))
	}
	return &f.found[f.taken]
}

func (f *finder) hold(bytes int) {
	if bytes > f.held {
		f.host.Hold(2 * (bytes - f.held))
		f.held = bytes
	}
}

// countsHits reports whether each hit of the pivot is a match.
func (f *finder) countsHits() bool { return f.sparse() && f.Alone() && !f.confined }

func (f *finder) canCount() bool {
	// Without places, nothing tells whether a run has had the pivot, unless all start with it.
	return f.countsHits() || f.scanner.CanCount() && (!f.sparse() || f.Pivot.Before == 0 || f.Pivot.MostAfter != cql.Unbounded)
}

// countAll counts the document's matches without finding where they are, or up to one unless all is set.
func (f *finder) countAll(all bool) (count int) {
	for byHits := f.countsHits(); !f.finished && (all || count == 0); {
		if byHits {
			f.finished = !f.findHits()
			count += len(f.hits)
		} else if f.readOn(false) {
			count += f.scanner.Count(&f.text.Batch, f.read == f.text.Text.End)
		}
	}
	if !all {
		return min(count, 1)
	}
	return count
}

// readOn reads the next batch, unless it finds that it has finished.
func (f *finder) readOn(places bool) bool {
	f.host.Alive()
	from := f.read
	if from == f.goal && from < f.text.Text.End {
		if f.sparse() {
			from, f.goal = f.aroundPivot(places)
		} else {
			from, f.goal = f.inStretches()
		}
	}
	if f.finished = from >= f.goal; f.finished {
		return false
	}
	if from > f.read {
		f.scanner.Skip()
	}
	f.read = f.text.ReadSome(from, f.goal, places)
	return true
}

// inStretches returns the next of them that lie close together, with a word on each side.
func (f *finder) inStretches() (from, to int) {
	const near = 64
	if !f.confined {
		return f.read, f.text.Text.End
	}
	if len(f.ahead) == 0 {
		return f.read, f.read
	}
	from, to = f.ahead[0].Start.Pos, f.ahead[0].End.Pos
	for ; len(f.ahead) > 0 && f.ahead[0].Start.Pos <= to+near; f.ahead = f.ahead[1:] {
		to = f.ahead[0].End.Pos
	}
	if to = f.text.Ahead(to, 1); to <= f.read {
		return f.inStretches()
	}
	return max(f.text.Back(from, 1), f.read), to
}

// aroundPivot returns more tokens while a run that has had a pivot goes on, and else those around the next.
func (f *finder) aroundPivot(places bool) (from, to int) {
	const fewAfter = 4
	more := f.hasHit()
	for ; more && f.hits[f.passed].Start < f.read; more = f.hasHit() {
		f.passHit()
	}
	if f.owed > 0 && (places && f.scanner.Earliest() <= f.pivot || !places && f.scanner.Busy()) {
		f.cuts = min(2*f.cuts, mostCuts, f.owed)
		f.owed -= f.cuts
		return f.read, f.text.Ahead(f.read, f.cuts)
	}
	if !more {
		return f.read, f.read
	}
	hit, after := f.passHit(), 1+min(f.Pivot.After, fewAfter)
	if f.owed <= 1+fewAfter {
		after = f.owed
	}
	f.cuts, f.owed = 2, f.owed-after
	return max(f.startBefore(hit.Start), f.read), f.text.Ahead(hit.End, after)
}

// hasHit passes the hits that no match can have, and reports whether another is left.
func (f *finder) hasHit() bool {
	for ; f.passed < len(f.hits) || f.findHits(); f.passed++ {
		if f.Pivot.MayMatch(f.codes, f.hits[f.passed].Span, f.text.Text) {
			return true
		}
	}
	return false
}

func (f *finder) passHit() segment.Span {
	hit := f.hits[f.passed]
	// A match is known to end only at the token after it.
	if f.pivot, f.passed, f.owed = segment.PlaceAt(hit.Start), f.passed+1, f.Pivot.MostAfter+1; f.Pivot.MostAfter == cql.Unbounded {
		f.owed = math.MaxInt
	}
	return hit.Span
}

// startBefore returns a cut before which no match with a pivot starts, or one that has been read.
func (f *finder) startBefore(pivot int) int {
	const fewCuts = 16
	reach, to := f.scanner.Reach(f.Pivot.Pivot), f.text.CutBefore(segment.PlaceAt(pivot))
	if reach != cql.Unbounded && reach <= fewCuts {
		return f.text.Back(to, reach)
	}
	for cuts, back := 4, 0; to > f.read && (reach == cql.Unbounded || back < reach); cuts = min(2*cuts, mostCuts) {
		f.host.Alive()
		from := f.text.Back(to, cuts)
		f.text.Read(from, to, false)
		if to, back = from, back+cuts; f.scanner.HasBarrier(&f.text.Batch) {
			break
		}
	}
	return to
}

// findHits scans on for the pivot until it has some, and reports whether it has.
func (f *finder) findHits() bool {
	for f.hits, f.passed = f.hits[:0], 0; len(f.hits) == 0 && !f.route.ended(); {
		f.host.Alive()
		f.hits = f.codes.FindIn(f.hits, &f.target, f.route.next(f.codes.Segment))
		f.hold(2 * spanBytes * cap(f.hits))
	}
	return len(f.hits) > 0
}
