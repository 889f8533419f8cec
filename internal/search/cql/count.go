package cql

import (
	"math"
	"slices"

	"github.com/ctsearch/ctsearch/internal/segment"
)

// This file counts matches without finding where they start.

// CanCount reports whether the matches are as many as the tokens with which some run ends first.
func (s *Scanner) CanCount() bool {
	return !s.labelling && s.hasGate() && s.limit == math.MaxInt && (s.strategy == standard || s.least == s.most && !s.wholes)
}

// Busy reports whether Count has left some run under way.
func (s *Scanner) Busy() bool { return s.gate&isIdle == 0 }

// Count is Read for a scanner that CanCount, and needs no places. It returns how many matches it has found.
func (s *Scanner) Count(b *segment.Batch, last bool) (count int) {
	const fewForLanes = 128
	letters := s.lettersOf(b)
	if len(letters) >= fewForLanes && !s.outran {
		if at, found := countInLanes(s.steps, letters, s.gate); at != 0 {
			s.gate, count, letters = at, found, letters[len(letters)-len(letters)%lanes:]
		}
	}
	s.outran = false
	if count += s.countByGate(letters); last {
		count += s.countByGate([]uint32{endOfText})
	}
	return count
}

func (s *Scanner) countByGate(letters []uint32) (count int) {
	at, steps := s.gate, s.steps
	for i, number := range letters {
		next := steps[uint32(at>>flagBits)+number]
		if next == 0 {
			if !s.mayLearn() {
				s.gate = at
				return count + s.countByRuns(letters[i:])
			}
			next = s.learnStep(at, number)
			steps = s.steps
		}
		at, count = next, count+int(next&endsMatch)
	}
	s.gate = at
	return count
}

// countByRuns does the gate's work without keeping its steps.
func (s *Scanner) countByRuns(letters []uint32) (count int) {
	const lettersPerLook = 16
	states := append(s.spare[:0], s.statesAt(s.gate)...)
	for some := range slices.Chunk(letters, lettersPerLook) {
		if s.isFull() {
			s.forget()
		}
		var ends int
		states, ends = s.stepAll(states, some)
		count += ends
	}
	s.outran = true
	s.gate, s.spare = s.row(states), states
	return count
}

const lanes = 4

// countInLanes takes the gate past some tokens, but for those that do not divide among the lanes.
// It returns the state 0 if it meets a step that is not known, since that row leads only to itself.
//
// Each step waits for the one before, so it works on several parts at once. All but the first start in
// a guessed state, and are then done again from the true one until the two agree, as they soon do.
func countInLanes(steps []step, letters []uint32, guess step) (at step, count int) {
	size := len(letters) / lanes
	first, second, third, fourth := letters[:size], letters[size:][:size], letters[2*size:][:size], letters[3*size:][:size]
	a, b, c, d := guess, guess, guess, guess
	for i, number := range first {
		a = steps[uint32(a>>flagBits)+number]
		b = steps[uint32(b>>flagBits)+second[i]]
		c = steps[uint32(c>>flagBits)+third[i]]
		d = steps[uint32(d>>flagBits)+fourth[i]]
		count += int(a&endsMatch + b&endsMatch + c&endsMatch + d&endsMatch)
	}
	at = a
	for lane, end := range [...]step{b, c, d} {
		guessed := guess
		for _, number := range letters[(lane+1)*size:][:size] {
			if at == guessed {
				at = end
				break
			}
			at, guessed = steps[uint32(at>>flagBits)+number], steps[uint32(guessed>>flagBits)+number]
			count += int(at&endsMatch) - int(guessed&endsMatch)
		}
	}
	return at, count
}
