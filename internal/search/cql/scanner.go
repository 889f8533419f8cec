package cql

import (
	"cmp"
	"math"
	"slices"

	"github.com/ctsearch/ctsearch/internal/segment"
)

// Scanner finds the matches in one text after another, on one goroutine. It is given the tokens
// in batches, and gives the matches in the order of their starts.
type Scanner struct {
	machine
	// labelling says that threads carry labels, so that no step can be kept.
	labelling bool
	limit     int

	runs     []run
	ended    uint8 // the structures that did so with the token before it
	latest   segment.Token
	gate     step // for Count
	numbered []uint32
	spare    []*state
	outran   bool // the latest batch went beyond the steps that the gate keeps

	// waiting has the matches that an earlier run may yet precede or overrule.
	waiting  []Match
	best     Match // of those that end with the latest token
	kept     segment.TokenPlace
	released segment.TokenPlace
	room     int // the matches that have been charged for

	labelledLast *token
	unused       []*more
	usable       []bool // by class: its tokens may be in a match
}

// run is the automaton, started at a token.
type run struct {
	first   segment.Token
	ordinal int
	state   *state
	more    *more // nil for most runs
}

type more struct {
	// others are the starts of the runs that have joined it, if each is to be a match.
	others []segment.Token
	// These stand in for the state while labelling.
	first   *token
	threads []thread
}

// Match is a run of tokens.
type Match struct {
	First, Last segment.Token
	labels      *labels
}

// Labelled returns the token with one of Query.Labels, if the match has one and labels were asked for.
func (m *Match) Labelled(label int) (segment.Token, bool) {
	if m.labels == nil || m.labels[label] == nil {
		return segment.Token{}, false
	}
	return m.labels[label].Token, true
}

// NewScanner returns one for batches that mark the query's Structures. If confined, they mark one more,
// in which the matches must lie too.
func (a *Alphabet) NewScanner(host segment.Host, confined bool) *Scanner {
	s := &Scanner{limit: math.MaxInt}
	if s.Alphabet, s.host, s.inside = a, host, a.within; confined {
		s.inside |= 1 << len(a.Structures)
	}
	if a.limit != Unbounded && (a.most == Unbounded || a.most > a.limit || a.wholes) {
		s.limit = a.limit
	}
	s.start()
	return s
}

// Open starts on a text, and may be asked for the labels of its matches.
func (s *Scanner) Open(withLabels bool) {
	s.labelling = s.conditional || withLabels && len(s.Labels) > 0
	s.waiting, s.kept, s.released = s.waiting[:0], 0, 0
	s.Skip()
}

// Skip goes on at a later token. No run that is under way may be able to match.
func (s *Scanner) Skip() { s.runs, s.ended, s.gate = s.runs[:0], 0, s.idle() }

// Earliest returns the place at which the oldest run started, or one after all others.
func (s *Scanner) Earliest() segment.TokenPlace {
	earliest := segment.TokenPlace(math.MaxInt64)
	for i := range s.runs {
		earliest = min(earliest, s.runs[i].first.Place)
	}
	return earliest
}

// lettersOf returns the number of each token of a batch.
func (s *Scanner) lettersOf(b *segment.Batch) []uint32 {
	if s.given += len(b.IDs); len(b.Marks) > 0 || len(b.Heads) > 0 && s.byHead != nil {
		s.numbered = s.number(s.numbered[:0], b)
		s.gate = s.renew(s.gate)
		return s.numbered
	}
	s.numbered = s.byID.ofAll(s.numbered, b.IDs)
	return s.numbered
}

// Read takes the next tokens, which may be the last of the text.
func (s *Scanner) Read(b *segment.Batch, last bool) {
	letters := s.lettersOf(b)
	for i, until := 0, -1; i < len(letters); i++ {
		if len(s.runs) == 0 && i > until && s.hasGate() {
			if i, until = s.pass(letters, i); i == len(letters) {
				break
			}
		}
		if number := letters[i]; number != noToken {
			s.advance(b.Token(i), number)
		}
	}
	if last {
		s.advance(segment.Token{ID: segment.NoHead, Head: segment.NoHead}, endOfText)
		s.runs = s.runs[:0]
	}
}

// pass lets the gate go on until some match ends, or the tokens or its known steps do. It returns
// the first token from which a run may have come that far, and where it has stopped.
func (s *Scanner) pass(letters []uint32, from int) (first, until int) {
	at, steps := s.idle(), s.steps
	for i := from; i < len(letters); i++ {
		next := steps[uint32(at>>flagBits)+letters[i]]
		if next == 0 {
			if !s.mayLearn() {
				return from, i
			}
			next = s.learnStep(at, letters[i])
			steps = s.steps
		}
		if next&endsMatch != 0 {
			return from, i
		}
		if at = next; next&isIdle != 0 {
			from = i + 1
		}
	}
	return from, len(letters)
}

// advance starts a run at a token, and takes all the runs past it.
func (s *Scanner) advance(t segment.Token, number uint32) {
	if s.ordinal++; s.labelling {
		s.advanceLabelling(t, number)
	} else {
		s.advanceStates(t, number)
	}
	if s.best.First.Place != 0 {
		s.settle()
	}
	s.latest, s.ended = t, s.letters[number].Last
}

func (s *Scanner) advanceStates(t segment.Token, number uint32) {
	if s.isFull() {
		s.forget()
		s.gate = s.idle()
	}
	fresh := s.fresh
	if closed := s.ended & s.behind; closed != 0 {
		fresh = s.stateOf([]thread{{}}, closed)
	}
	runs := append(s.runs, run{first: t, ordinal: s.ordinal, state: fresh})
	s.runs = runs[:0]
	for i := range runs {
		r := &runs[i]
		s.tick(1)
		e := s.edge(r.state, number)
		if e.ends && !s.propose(r, nil) || e.to == nil || s.ordinal-r.ordinal >= s.limit {
			continue
		}
		if e.to.step == s.ordinal && s.limit == math.MaxInt {
			s.join(&s.runs[e.to.slot], r)
			continue
		}
		e.to.step, e.to.slot, r.state = s.ordinal, len(s.runs), e.to
		s.runs = append(s.runs, *r)
	}
}

// join makes one of two runs that will end together, and keeps the starts that can still count.
func (s *Scanner) join(earlier, later *run) {
	switch s.strategy {
	case shortest:
		if later.first.Place > earlier.first.Place {
			earlier.first = later.first
		}
	case traditional:
		if earlier.more == nil || later.more != nil && len(later.more.others) > len(earlier.more.others) {
			earlier.more, later.more = cmp.Or(later.more, new(more)), earlier.more
		}
		if earlier.more.others = append(earlier.more.others, later.first); later.more != nil {
			earlier.more.others = append(earlier.more.others, later.more.others...)
		}
		s.hold(len(earlier.more.others) / 2)
	}
}

func (s *Scanner) advanceLabelling(t segment.Token, number uint32) {
	current := *s.tokenOf(number)
	current.Token, s.previous, s.current = t, s.labelledLast, &current
	s.labelledLast = &current
	fresh := s.reuse()
	fresh.first, fresh.threads = &current, append(fresh.threads[:0], thread{})
	runs, threads := append(s.runs, run{first: t, ordinal: s.ordinal, more: fresh}), 0
	s.runs = runs[:0]
	for _, r := range runs {
		s.first, s.closed = r.more.first, s.ended
		r.more.threads, s.to = s.step(s.to[:0], r.more.threads), r.more.threads
		if s.ends && !s.propose(&r, &s.ending) || len(r.more.threads) == 0 || s.ordinal-r.ordinal >= s.limit {
			s.unused = append(s.unused, r.more)
			continue
		}
		s.runs, threads = append(s.runs, r), threads+2+cap(r.more.threads)
		s.hold(4 * threads)
	}
}

func (s *Scanner) reuse() (m *more) {
	if last := len(s.unused) - 1; last >= 0 {
		m, s.unused = s.unused[last], s.unused[:last]
		return m
	}
	return new(more)
}

// propose notes that a run has a match that ends with the latest token. It reports whether the run goes on.
func (s *Scanner) propose(r *run, set *labels) bool {
	better := s.best.First.Place == 0 || s.strategy == shortest == (r.first.Place > s.best.First.Place)
	if !better && s.strategy != traditional {
		return s.strategy == longest
	}
	m := Match{First: r.first, Last: s.latest}
	if set != nil && len(s.Labels) > 0 {
		m.labels = new(labels)
		*m.labels = *set
	}
	if s.strategy != traditional {
		s.best = m
		return s.strategy == longest
	}
	if s.wait(m); r.more != nil {
		for _, m.First = range r.more.others {
			s.wait(m)
		}
	}
	return false
}

// settle takes the one match that counts of those with the same end.
func (s *Scanner) settle() {
	m := s.best
	switch s.best = (Match{}); s.strategy {
	case shortest:
		if m.First.Place <= s.kept {
			return // it contains an earlier one
		}
		s.kept = m.First.Place
	case longest:
		for len(s.waiting) > 0 && s.waiting[len(s.waiting)-1].First.Place >= m.First.Place {
			s.waiting = s.waiting[:len(s.waiting)-1]
		}
	}
	s.wait(m)
}

func (s *Scanner) wait(m Match) {
	if s.waiting = append(s.waiting, m); m.labels == nil {
		s.hold(len(s.waiting))
	} else {
		s.hold(8 * len(s.waiting))
	}
}

// hold charges for that many matches, unless it has for as many.
func (s *Scanner) hold(matches int) {
	const matchBytes = 48
	if matches > s.room {
		s.host.Hold(matchBytes * (2*matches - s.room))
		s.room = 2 * matches
	}
}

// Take appends the matches that are sure, and that no later one can precede.
func (s *Scanner) Take(dst []Match) []Match {
	sure := s.Earliest()
	if s.strategy == shortest {
		sure = math.MaxInt64
	} else if sure == s.released && len(s.runs) > 0 {
		return dst
	}
	had, waiting := len(dst), s.waiting
	s.waiting, s.released = waiting[:0], sure
	for _, m := range waiting {
		if m.First.Place < sure {
			dst = append(dst, m)
		} else {
			s.waiting = append(s.waiting, m)
		}
	}
	slices.SortFunc(dst[had:], func(a, b Match) int { return cmp.Compare(a.First.Place, b.First.Place) })
	return dst
}

// Reach returns the most tokens that must be read before a pivot, or Unbounded.
func (s *Scanner) Reach(pivot *Pivot) int {
	if s.limit != math.MaxInt && greater(pivot.Before, s.limit) != s.limit {
		return s.limit
	}
	return pivot.Before
}

// HasBarrier reports whether a batch has a token that no match goes on from.
func (s *Scanner) HasBarrier(b *segment.Batch) bool {
	if s.usable == nil {
		s.usable = s.passing(s.Query.tokens)
	}
	for i, id := range b.IDs {
		class := s.byID.of(id)
		marks := s.letters[class].Marks
		if len(b.Marks) > 0 {
			marks = b.Marks[i]
		}
		if kind := s.classes[class].kind; kind != noToken &&
			(!s.usable[class] && kind&segment.KindLaterPart == 0 || marks.Last&s.inside != 0 || marks.Inside&s.inside != s.inside) {
			return true
		}
	}
	return false
}
