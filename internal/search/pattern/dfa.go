package pattern

import (
	"encoding/binary"
	"regexp/syntax"
	"slices"
	"sort"
	"unicode"
	"unicode/utf8"
)

const (
	// maxDFABytes is about how much memory a dfa takes before it starts afresh,
	// so that an expression with exponentially many states only costs time.
	maxDFABytes = 2 << 20
	nodeBytes   = 700
	edgeBytes   = 40

	// maxLookahead is how many characters a seek target is extended by. Loops
	// would extend it for ever.
	maxLookahead = 12

	firstNode state = 1

	unknown int32 = -1 // a transition not worked out yet
)

// dfa is the subset automaton of a program, built only as far as keys lead.
// A state is an index into nodes.
type dfa struct {
	program   *syntax.Prog
	asserts   bool // whether the program looks at the previous character
	nodes     []*node
	byThreads map[string]state
	wideEdges map[edge]state // transitions on characters beyond ASCII
	bytes     int

	visited          []bool
	pending, reached []uint32
	name             []byte
}

type node struct {
	ascii     [utf8.RuneSelf]int32
	threads   []uint32 // instructions, before following those that read nothing
	readers   []uint32 // instructions that could read the next character
	previous  rune     // stands for the last character read, in assertions
	accepting bool
}

type edge struct {
	from state
	r    rune
}

func newDFA(program *syntax.Prog) *dfa {
	d := &dfa{
		program:   program,
		asserts:   slices.ContainsFunc(program.Inst, func(i syntax.Inst) bool { return i.Op == syntax.InstEmptyWidth }),
		byThreads: map[string]state{},
		wideEdges: map[edge]state{},
		visited:   make([]bool, len(program.Inst)),
	}
	d.reset()
	return d
}

// reset forgets all states but the first.
func (d *dfa) reset() {
	clear(d.byThreads)
	clear(d.wideEdges)
	clear(d.nodes)
	d.nodes, d.bytes = append(d.nodes[:0], nil), 0
	d.intern([]uint32{uint32(d.program.Start)}, noRune)
}

// intern returns the state of a sorted set of threads, adding it if it is new.
func (d *dfa) intern(threads []uint32, previous rune) state {
	if len(threads) == 0 {
		return dead
	}
	d.name = append(d.name[:0], byte(previous))
	for _, pc := range threads {
		d.name = binary.LittleEndian.AppendUint32(d.name, pc)
	}
	if s, ok := d.byThreads[string(d.name)]; ok {
		return s
	}
	n := &node{threads: slices.Clone(threads), previous: previous}
	for i := range n.ascii {
		n.ascii[i] = unknown
	}
	_, n.accepting = d.follow(n.threads, syntax.EmptyOpContext(previous, noRune))
	readers, _ := d.follow(n.threads, ^syntax.EmptyOp(0))
	n.readers = slices.Clone(readers)
	s := state(len(d.nodes))
	d.nodes = append(d.nodes, n)
	d.byThreads[string(d.name)] = s
	d.bytes += nodeBytes + 2*len(d.name) + 4*len(readers)
	return s
}

// follow runs threads as far as they go without reading, given the assertions
// that hold. The readers it returns are valid until the next call.
func (d *dfa) follow(threads []uint32, holding syntax.EmptyOp) (readers []uint32, matched bool) {
	clear(d.visited)
	pending := append(d.pending[:0], threads...)
	readers = d.reached[:0]
	for len(pending) > 0 {
		pc := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if d.visited[pc] {
			continue
		}
		d.visited[pc] = true
		switch inst := &d.program.Inst[pc]; inst.Op {
		case syntax.InstAlt, syntax.InstAltMatch:
			pending = append(pending, inst.Out, inst.Arg)
		case syntax.InstCapture, syntax.InstNop:
			pending = append(pending, inst.Out)
		case syntax.InstEmptyWidth:
			if syntax.EmptyOp(inst.Arg)&^holding == 0 {
				pending = append(pending, inst.Out)
			}
		case syntax.InstMatch:
			matched = true
		case syntax.InstFail:
		default:
			readers = append(readers, pc)
		}
	}
	d.pending, d.reached = pending, readers
	return readers, matched
}

func (d *dfa) start() state {
	if d.bytes > maxDFABytes {
		d.reset()
	}
	return firstNode
}

func (d *dfa) step(s state, r rune) state {
	n := d.nodes[s]
	if r < utf8.RuneSelf {
		if n.ascii[r] == unknown {
			n.ascii[r] = int32(d.advance(n, r))
		}
		return state(n.ascii[r])
	}
	next, ok := d.wideEdges[edge{s, r}]
	if !ok {
		next = d.advance(n, r)
		d.wideEdges[edge{s, r}] = next
		d.bytes += edgeBytes
	}
	return next
}

func (d *dfa) advance(n *node, r rune) state {
	readers, previous := n.readers, ' '
	if d.asserts {
		readers, _ = d.follow(n.threads, syntax.EmptyOpContext(n.previous, r))
		if syntax.IsWordChar(r) {
			previous = 'a'
		}
	}
	threads := d.reached[:0]
	for _, pc := range readers {
		if inst := &d.program.Inst[pc]; inst.MatchRune(r) {
			threads = append(threads, inst.Out)
		}
	}
	slices.Sort(threads)
	return d.intern(slices.Compact(threads), previous)
}

func (d *dfa) accepts(s state, _ []byte) bool { return d.nodes[s].accepting }

func (d *dfa) appendAbove(dst []byte, s state, r rune) ([]byte, bool) {
	start := len(dst)
	for range maxLookahead {
		least := rune(utf8.MaxRune + 1)
		for _, pc := range d.nodes[s].readers {
			least = min(least, leastReadable(&d.program.Inst[pc], r+1))
		}
		if least = skipSurrogates(least); least > utf8.MaxRune {
			break
		}
		dst = utf8.AppendRune(dst, least)
		// After a NUL, which no word holds, a longer target skips nothing more.
		if s, r = d.step(s, least), noRune; least == 0 || s == dead || d.nodes[s].accepting {
			break
		}
	}
	return dst, len(dst) > start
}

// leastReadable returns the least character from floor on that inst reads, or
// one above [utf8.MaxRune].
func leastReadable(inst *syntax.Inst, floor rune) rune {
	least := rune(utf8.MaxRune + 1)
	ranges := inst.Rune
	if len(ranges) > 1 {
		i := 2 * sort.Search(len(ranges)/2, func(i int) bool { return ranges[2*i+1] >= floor })
		if i < len(ranges) {
			least = max(ranges[i], floor)
		}
		return least
	}
	for _, first := range ranges {
		for r := first; ; {
			if r >= floor {
				least = min(least, r)
			}
			if r = unicode.SimpleFold(r); r == first || syntax.Flags(inst.Arg)&syntax.FoldCase == 0 {
				break
			}
		}
	}
	return least
}

func (d *dfa) match(key []byte) bool {
	s := d.start()
	for _, r := range string(key) {
		if s = d.step(s, r); s == dead {
			return false
		}
		if d.bytes > maxDFABytes {
			current := d.nodes[s]
			d.reset()
			s = d.intern(current.threads, current.previous)
		}
	}
	return d.nodes[s].accepting
}
