package cql

import (
	"math"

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
	ids, numbers := s.lettersOf(b)
	if len(ids) >= fewForLanes {
		if at, found := countInLanes(s.steps, numbers, ids, s.gate); at != 0 {
			s.gate, count, ids = at, found, ids[len(ids)-len(ids)%lanes:]
		}
	}
	if count += s.countByGate(ids, numbers); last {
		count += s.countByGate([]uint32{0}, []uint32{endOfText})
	}
	return count
}

func (s *Scanner) countByGate(ids, numbers []uint32) (count int) {
	at, steps := s.gate, s.steps
	for i, id := range ids {
		next := steps[uint32(at>>flagBits)+numbers[id]]
		if next == 0 {
			if !s.mayLearn() {
				s.gate = at
				return count + s.countByRuns(ids[i:], numbers)
			}
			next = s.learnStep(at, numbers[id])
			steps = s.steps
		}
		at, count = next, count+int(next&endsMatch)
	}
	s.gate = at
	return count
}

// countByRuns does the gate's work without keeping its steps.
func (s *Scanner) countByRuns(ids, numbers []uint32) (count int) {
	states := append(s.spare[:0], s.statesAt(s.gate)...)
	for _, id := range ids {
		if number := numbers[id]; number != noToken {
			if s.isFull() {
				s.forget()
			}
			var ends step
			states, ends = s.stepAll(states, number)
			count += int(ends)
		}
	}
	s.gate, s.spare = s.row(states), states
	return count
}

const lanes = 4

// countInLanes takes the gate past some tokens, but for those that do not divide among the lanes.
// It returns the state 0 if it meets a step that is not known, since that row leads only to itself.
//
// Each step waits for the one before, so it works on several parts at once. All but the first start in
// a guessed state, and are then done again from the true one until the two agree, as they soon do.
func countInLanes(steps []step, numbers, ids []uint32, guess step) (at step, count int) {
	size := len(ids) / lanes
	first, second, third, fourth := ids[:size], ids[size:][:size], ids[2*size:][:size], ids[3*size:][:size]
	a, b, c, d := guess, guess, guess, guess
	for i, id := range first {
		a = steps[uint32(a>>flagBits)+numbers[id]]
		b = steps[uint32(b>>flagBits)+numbers[second[i]]]
		c = steps[uint32(c>>flagBits)+numbers[third[i]]]
		d = steps[uint32(d>>flagBits)+numbers[fourth[i]]]
		count += int(a&endsMatch + b&endsMatch + c&endsMatch + d&endsMatch)
	}
	at = a
	for lane, end := range [...]step{b, c, d} {
		guessed := guess
		for _, id := range ids[(lane+1)*size:][:size] {
			if at == guessed {
				at = end
				break
			}
			at, guessed = steps[uint32(at>>flagBits)+numbers[id]], steps[uint32(guessed>>flagBits)+numbers[id]]
			count += int(at&endsMatch) - int(guessed&endsMatch)
		}
	}
	return at, count
}
