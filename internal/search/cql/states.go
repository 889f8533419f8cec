package cql

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/segment"
)

// maxTableBytes is the size at which a machine forgets the steps that it has worked out.
const maxTableBytes = 2 << 20

// machine keeps the steps of threads without labels. It does so twice over: for the state of
// one run, and in the *gate* for those of all runs together, which takes one look-up for a token.
type machine struct {
	stepper

	// Letters have numbers. The first are the classes, with no head and the marks of their kinds.
	letters []letter
	tokens  []*token            // beside them, once needed
	numbers map[letter][]uint32 // by all but the class, and then by that
	states  map[string]*state
	serial  uint32
	fresh   *state // of a run that has yet to start, after a token that ended no structure

	// steps has a row for each of the gate's states, and in it a step for each letter, or 0 until needed.
	steps  []step
	stride int
	rows   [][]*state
	rowOf  map[string]step

	bytes, held    int
	given, learned int // the tokens, and the steps of the gate
	ordinal        int // of the current step of some runs
	key            []byte
	from, to       []thread
}

// state is the threads of a run, and the structures that ended with its last token.
type state struct {
	positions string // two bytes for each
	closed    uint8
	serial    uint32
	edges     []edge // by letter
	// In the step with that ordinal, the run in that slot has come here.
	step, slot int
}

type edge struct {
	to          *state // nil if no thread is left
	known, ends bool
}

// step is the start of a row of the gate, and two flags.
type step uint32

const (
	endsMatch step = 1 << iota // before the token
	isIdle                     // no run is left after it
	flagBits  = iota
)

func (m *machine) start() {
	m.letters, m.numbers = make([]letter, len(m.classes)), make(map[letter][]uint32)
	for number, c := range m.classes {
		l := &m.letters[number]
		if l.class = uint32(number); c.kind&segment.KindInSentence != 0 {
			l.Inside = m.sentence
		}
		if c.kind&segment.KindEndsSentence != 0 {
			l.Last = m.sentence
		}
	}
	m.forget()
}

// forget drops all steps. A state that a run is in stays good.
func (m *machine) forget() {
	for _, s := range m.states {
		s.edges = nil
	}
	m.states, m.rowOf, m.bytes = make(map[string]*state), make(map[string]step), 0
	m.stride = len(m.letters)
	if len(m.letters) > len(m.classes) {
		m.stride *= 2
	}
	m.steps, m.rows = append(m.steps[:0], make([]step, m.stride)...), append(m.rows[:0], nil) // so that no step is 0
	m.fresh = m.stateOf([]thread{{}}, 0)
	m.row(nil)
}

// hasGate reports whether it can be used: it knows nothing of the token before a run.
func (m *machine) hasGate() bool { return m.behind == 0 }

// mayLearn reports whether the gate's steps have repeated often enough for one more to be worth keeping.
func (m *machine) mayLearn() bool {
	const freeSteps, tokensPerStep = 1024, 512
	return m.learned < freeSteps+m.given/tokensPerStep
}

// idle returns the gate's state without runs.
func (m *machine) idle() step { return step(m.stride)<<flagBits | isIdle }

func (m *machine) grow(bytes int) {
	if m.bytes += bytes; m.bytes > m.held {
		m.host.Hold(2*m.bytes - m.held)
		m.held = 2 * m.bytes
	}
}

func (m *machine) isFull() bool { return m.bytes > max(maxTableBytes, 256*len(m.letters)) }

// number appends that of the letter of each token of a batch.
func (m *machine) number(dst []uint32, b *segment.Batch) []uint32 {
	const letterBytes = 64
	var key letter
	var byClass []uint32
	for i, id := range b.IDs {
		class := m.byID.of(id)
		own := letter{Marks: m.letters[class].Marks}
		if len(b.Marks) > 0 {
			own.Marks = b.Marks[i]
		}
		if m.byHead != nil && len(b.Heads) > 0 && b.Heads[i] != segment.NoHead {
			own.headClass = m.byHead.of(b.Heads[i])
		}
		if own != key || byClass == nil {
			if key, byClass = own, m.numbers[own]; byClass == nil {
				m.host.Hold(letterBytes + 4*len(m.classes))
				byClass = make([]uint32, len(m.classes))
				m.numbers[own] = byClass
			}
		}
		if byClass[class] == 0 {
			m.host.Hold(letterBytes)
			own.class = class
			byClass[class], m.letters = uint32(len(m.letters)), append(m.letters, own)
		}
		dst = append(dst, byClass[class])
	}
	return dst
}

// tokenOf returns what all the tokens of a letter have in common.
func (m *machine) tokenOf(number uint32) *token {
	const tokenBytes = 64
	if int(number) >= len(m.tokens) {
		m.tokens = append(m.tokens, make([]*token, len(m.letters)-len(m.tokens))...)
	}
	if m.tokens[number] == nil {
		l := m.letters[number]
		m.host.Hold(tokenBytes + len(m.Values)/8)
		m.tokens[number] = &token{kind: m.classes[l.class].kind, marks: l.Marks, values: bitset.New(len(m.Values))}
		m.addValues(m.tokens[number].values, l.class)
		m.addValues(m.tokens[number].values, l.headClass)
	}
	return m.tokens[number]
}

const wholeBit = 1 << 15

func (m *machine) stateOf(threads []thread, closed uint8) *state {
	const stateBytes = 128
	slices.SortFunc(threads, func(a, b thread) int { return int(codeOf(a)) - int(codeOf(b)) })
	m.key = append(m.key[:0], closed)
	for _, th := range threads {
		m.key = binary.LittleEndian.AppendUint16(m.key, codeOf(th))
	}
	s := m.states[string(m.key)]
	if s == nil {
		key := string(m.key)
		m.serial++
		s = &state{positions: key[1:], closed: closed, serial: m.serial}
		m.states[key] = s
		m.grow(stateBytes + len(key))
	}
	return s
}

func codeOf(th thread) uint16 {
	if th.whole {
		return uint16(th.position) | wholeBit
	}
	return uint16(th.position)
}

// edge returns what a letter does to a run.
func (m *machine) edge(from *state, number uint32) edge {
	if int(number) < len(from.edges) && from.edges[number].known {
		return from.edges[number]
	}
	return m.learnEdge(from, number)
}

func (m *machine) learnEdge(from *state, number uint32) edge {
	const edgeBytes = 16
	m.from = m.from[:0]
	for rest := from.positions; rest != ""; rest = rest[2:] {
		code := uint16(rest[0]) | uint16(rest[1])<<8
		m.from = append(m.from, thread{position: int32(code &^ wholeBit), whole: code&wholeBit != 0})
	}
	m.first, m.current, m.closed = nil, m.tokenOf(number), from.closed
	m.to = m.step(m.to[:0], m.from)
	e := edge{known: true, ends: m.ends}
	if len(m.to) > 0 {
		e.to = m.stateOf(m.to, m.current.marks.Last)
	}
	if missing := int(number) + 1 - len(from.edges); missing > 0 {
		from.edges = append(from.edges, make([]edge, missing)...)
		m.grow(edgeBytes * missing)
	}
	from.edges[number] = e
	return e
}

// row returns the gate's state for runs in some states, which it sorts.
func (m *machine) row(states []*state) step {
	const rowBytes = 64
	slices.SortFunc(states, func(a, b *state) int { return int(a.serial) - int(b.serial) })
	m.key = m.key[:0]
	for _, s := range states {
		m.key = binary.LittleEndian.AppendUint32(m.key, s.serial)
	}
	row, known := m.rowOf[string(m.key)]
	if !known {
		if row = step(len(m.steps)) << flagBits; len(states) == 0 {
			row |= isIdle
		}
		m.rowOf[string(m.key)], m.rows, m.steps = row, append(m.rows, slices.Clone(states)), append(m.steps, make([]step, m.stride)...)
		m.grow(rowBytes + 4*m.stride + 12*len(states))
	}
	return row
}

// renew forgets all steps if there is no room for more, or for the latest letters. It returns a
// state of the gate as it is then called.
func (m *machine) renew(at step) step {
	if !m.isFull() && len(m.letters) <= m.stride {
		return at
	}
	states := m.statesAt(at)
	m.forget()
	return m.row(states)
}

func (m *machine) statesAt(at step) []*state { return m.rows[int(at>>flagBits)/m.stride] }

// learnStep works out the gate's step on a letter.
func (m *machine) learnStep(from step, number uint32) step {
	from = m.renew(from)
	m.learned++
	states, ends := m.stepAll(slices.Clone(m.statesAt(from)), []uint32{number})
	next := m.row(m.dropOutlasted(states)) | step(ends)*endsMatch
	m.steps[uint32(from>>flagBits)+number] = next
	return next
}

// dropOutlasted keeps, of the runs that are only in the query's slack, the one that has used least of it.
// That ends whenever another would, and the gate is spared a state for each of their combinations.
func (m *machine) dropOutlasted(states []*state) []*state {
	used := func(s *state) int {
		if len(s.positions) == 2 && !m.wholes {
			if p := int(s.positions[0]) | int(s.positions[1])<<8; p >= m.slackFrom && m.positions[p].expression == m.slack {
				return p
			}
		}
		return 0
	}
	least := len(m.positions)
	for _, s := range states {
		least = min(least, cmp.Or(used(s), least))
	}
	return slices.DeleteFunc(states, func(s *state) bool { return used(s) > least })
}

// stepAll starts a run at each of some letters, and takes those and the runs in some states past them. It overwrites
// the states with the new ones, each once, and counts the letters before which some run ends, and so is over.
func (m *machine) stepAll(states []*state, letters []uint32) (_ []*state, count int) {
	work := 0
	for _, number := range letters {
		if number == noToken {
			continue
		}
		states, m.ordinal = append(states, m.fresh), m.ordinal+1
		kept, ends, ordinal := 0, 0, m.ordinal
		for _, from := range states {
			if e := m.edge(from, number); e.ends {
				ends = 1
			} else if e.to != nil && e.to.step != ordinal {
				e.to.step, states[kept], kept = ordinal, e.to, kept+1
			}
		}
		states, count, work = states[:kept], count+ends, work+len(states)
	}
	m.tick(work)
	return states, count
}
