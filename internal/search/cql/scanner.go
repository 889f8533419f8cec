package cql

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
)

// Scanner reads a text from its end to its start, on one goroutine.
//
// Its state is a list of threads: the positions at which the token just read may stand
// in the rest of a match, nearest end first. It works out each step once and keeps it in
// a table, so a token takes one look-up, and counting need not know the ends at all.
type Scanner struct {
	*Alphabet
	pivot *Pivot

	state step
	// ends[i] is where the last token of thread i's match starts, counting threads
	// from 1. ends[0] is for a match that ends with the current token.
	ends, spareEnds []int

	// steps has a row for each state, and in it a step for each class, or 0 until needed.
	steps []step
	// moveAt is beside steps, and points into moves. There each step has the thread whose
	// match it completes, the number of new threads, and the one that each comes from.
	moveAt  []uint32
	moves   []uint16
	threads []string // by row: two bytes for each one's position
	rows    map[string]step
	bytes   int

	open bitset.Set
	key  []byte
}

// step is the start of a state's row, and two flags.
type step uint32

const (
	startsMatch step = 1 << iota
	pastPivot        // some thread is at the pivot or before it
	flagBits    = iota
)

// maxTableBytes is the size at which the table starts afresh.
const maxTableBytes = 2 << 20

// NewScanner returns a scanner at the end of a text.
func (a *Alphabet) NewScanner(pivot *Pivot) *Scanner {
	s := &Scanner{Alphabet: a, pivot: pivot, ends: make([]int, a.query.size+1), spareEnds: make([]int, a.query.size+1)}
	s.forget()
	s.Restart()
	return s
}

// forget leaves in the table only a row that is never used, and that of no threads.
func (s *Scanner) forget() {
	s.steps, s.moveAt, s.moves, s.threads = s.steps[:0], s.moveAt[:0], s.moves[:0], s.threads[:0]
	s.rows, s.bytes = make(map[string]step), 0
	s.addRow("")
	s.rows[""] = s.addRow("")
}

func (s *Scanner) addRow(threads string) step {
	const rowBytes = 64
	row := step(len(s.steps)) << flagBits
	s.steps, s.moveAt = append(s.steps, make([]step, len(s.classes))...), append(s.moveAt, make([]uint32, len(s.classes))...)
	s.threads, s.bytes = append(s.threads, threads), s.bytes+rowBytes+8*len(s.classes)+len(threads)
	for i := range len(threads) / 2 {
		if position(threads, i) < s.pivot.end {
			return row | pastPivot
		}
	}
	return row
}

func position(threads string, i int) int { return int(threads[2*i]) | int(threads[2*i+1])<<8 }

// stateOf returns the state with some threads.
func (s *Scanner) stateOf(threads string) step {
	state, known := s.rows[threads]
	if !known {
		state = s.addRow(threads)
		s.rows[threads] = state
	}
	return state
}

func (s *Scanner) threadsOf(state step) string { return s.threads[int(state>>flagBits)/len(s.classes)] }

// learn works out the step from a state on a class, and returns its place in the table.
func (s *Scanner) learn(state step, number uint32) (cell uint32) {
	threads, c := s.threadsOf(state), &s.classes[number]
	if s.bytes > maxTableBytes {
		s.forget()
	}
	cell = uint32(s.stateOf(threads)>>flagBits) + number
	if number == noToken {
		s.steps[cell] = s.stateOf(threads)
		return cell
	}
	move, flags := len(s.moves), step(0)
	s.moves, s.open, s.key = append(s.moves, 0, 0), append(s.open[:0], c.positions...), s.key[:0]
	// The first thread to reach a position has the nearest end, and keeps it.
	reach := func(positions bitset.Set, thread int) {
		for at, word := range positions {
			word &= s.open[at]
			for s.open[at] &^= word; word != 0; word &= word - 1 {
				p := at<<6 + bits.TrailingZeros64(word)
				if flags == 0 && s.query.first.Has(p) {
					flags, s.moves[move] = startsMatch, uint16(thread)
				}
				if s.query.before[p].Next(0) >= 0 {
					s.key, s.moves = binary.LittleEndian.AppendUint16(s.key, uint16(p)), append(s.moves, uint16(thread))
				}
			}
		}
	}
	reach(s.query.last, 0)
	for i := 0; i < len(threads)/2 && !c.stops; i++ {
		reach(s.query.before[position(threads, i)], i+1)
	}
	s.moves[move+1], s.bytes = uint16(len(s.key)/2), s.bytes+4+len(s.key)
	next := s.stateOf(string(s.key))
	s.steps[cell], s.moveAt[cell] = next|flags, uint32(move)
	return cell
}

// Restart forgets what has been read, as at the end of a text.
func (s *Scanner) Restart() { s.state = step(len(s.classes)) << flagBits }

// PastPivot reports whether a match may start earlier in the text without another pivot.
func (s *Scanner) PastPivot() bool { return s.state&pastPivot != 0 }

// Count reads the symbols before those read so far, and counts the matches that start
// among them. After it, List needs a Restart or a Restore.
func (s *Scanner) Count(symbols []uint32) (count int) {
	state, steps, classOf := s.state, s.steps, s.classOf
	for i := len(symbols) - 1; i >= 0; i-- {
		class := classOf[symbols[i]]
		next := steps[uint32(state>>flagBits)+class]
		if next == 0 {
			cell := s.learn(state, class)
			steps, next = s.steps, s.steps[cell]
		}
		state, count = next, count+int(next&startsMatch)
	}
	s.state = state
	return count
}

// Match has the places of a match's first token and of its last.
type Match struct{ First, Last int }

// List is Count, given each symbol's place. It appends the matches, the latest first.
func (s *Scanner) List(dst []Match, symbols []uint32, places []int) []Match {
	for i := len(symbols) - 1; i >= 0; i-- {
		class := s.classOf[symbols[i]]
		if class == noToken {
			continue
		}
		cell := uint32(s.state>>flagBits) + class
		if s.steps[cell] == 0 {
			cell = s.learn(s.state, class)
		}
		move := s.moves[s.moveAt[cell]:]
		if s.state, s.ends[0] = s.steps[cell], places[i]; s.state&startsMatch != 0 {
			dst = append(dst, Match{places[i], s.ends[move[0]]})
		}
		for thread, from := range move[2 : 2+move[1]] {
			s.spareEnds[thread+1] = s.ends[from]
		}
		s.ends, s.spareEnds = s.spareEnds, s.ends
	}
	return dst
}

// Snapshot is what a scanner knows at one place in a text.
type Snapshot struct {
	threads string
	ends    []int
}

// Bytes is about the memory that it takes.
func (s Snapshot) Bytes() int { return len(s.threads) + 8*len(s.ends) }

// Save returns what Restore needs to come back here.
func (s *Scanner) Save() Snapshot {
	threads := s.threadsOf(s.state)
	return Snapshot{threads, slices.Clone(s.ends[1 : 1+len(threads)/2])}
}

// Restore goes back to where a snapshot was saved.
func (s *Scanner) Restore(saved Snapshot) {
	s.state = s.stateOf(saved.threads)
	copy(s.ends[1:], saved.ends)
}

// Bytes is about the memory that the scanner takes.
func (s *Scanner) Bytes() int { return 2*s.bytes + 16*len(s.ends) }
