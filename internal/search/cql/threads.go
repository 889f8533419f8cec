package cql

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/base/failpoint"
	"github.com/ctsearch/ctsearch/internal/segment"
)

// This file says what one token does to a run of the automaton. All else only spares its work.

// letter is all that a query can tell of a token, unless it compares two.
type letter struct {
	class, headClass uint32
	segment.Marks
}

// token is one that a run has come to.
type token struct {
	segment.Token
	kind   segment.Kind
	marks  segment.Marks
	values bitset.Set // those of the query that it has
}

// labels has the token with each, or nil.
type labels [maxLabels]*token

// thread is a way in which the tokens so far fit the query.
type thread struct {
	position int32
	// whole says that it takes a contraction as one token, and so waits for its other parts.
	whole bool
	// blocked has the structures that have just ended, and whose closing tags it has yet to pass.
	// opened has those that it has entered since its last token, and so cannot leave yet.
	blocked, opened uint8
	labels          labels
}

// stepper takes threads past a token.
type stepper struct {
	*Alphabet
	host   segment.Host
	inside uint8 // the structures that a match lies in

	// These are about the current step. closed has the structures that ended with the previous token.
	closed uint8
	// Unless first is set, threads get no labels, and what depends on those is hoped to hold.
	first, previous, current *token
	started                  bool
	next                     []thread
	ends                     bool
	ending                   labels

	few   []thread
	many  map[thread]bool
	work  int
	texts map[textKey][]string
}

// step appends the threads that take the current token. It sets ends if a match ends before that.
func (s *stepper) step(dst, threads []thread) []thread {
	s.next, s.ends, s.few = dst, false, s.few[:0]
	if len(s.many) > 0 {
		s.many = nil
	}
	for _, th := range threads {
		if th.whole && s.current.kind&segment.KindLaterPart != 0 {
			s.keep(th)
			continue
		}
		s.started, th.whole, th.blocked = th.position != start, false, s.closed&s.positions[th.position].confined
		s.goOn(&th)
	}
	return s.next
}

// goOn follows a thread through tags and lookaheads, up to the current token.
func (s *stepper) goOn(th *thread) {
	from, t := &s.positions[th.position], s.current
	if from.last && s.started && !s.ends && s.passes(s.condition, th) {
		s.ends, s.ending = true, th.labels
	}
	goesOn := th.blocked == 0 && t.kind != endOfText && t.marks.Inside&s.inside == s.inside && (!s.started || s.closed&s.inside == 0)
	for _, p := range from.follow {
		s.tick(1)
		to, next := s.positions[p].expression, *th
		switch next.position = p; {
		case to.op == closeTag && s.closed&^th.opened&to.bit != 0:
			next.blocked &^= to.bit
		case to.op == openTag && goesOn && t.marks.First&to.bit != 0:
			next.opened |= to.bit & to.confined
		case to.op == lookahead && th.blocked == 0 && s.passes(to.test, th):
			s.label(&next, to)
		case to.op == oneToken && goesOn:
			next.opened = 0
			s.take(next, to)
			continue
		default:
			continue
		}
		if s.isNew(next) {
			s.goOn(&next)
		}
	}
}

func (s *stepper) take(th thread, e *expression) {
	asPart := s.passes(e.test, &th)
	asWhole := s.wholes && e.whole != nil && s.current.kind&segment.KindLaterPart == 0 && s.passes(e.whole, &th)
	if s.label(&th, e); asPart {
		s.keep(th)
	}
	if th.whole = true; asWhole {
		s.keep(th)
	}
}

func (s *stepper) label(th *thread, e *expression) {
	if s.first != nil && s.current.kind != endOfText {
		for _, label := range e.labels {
			th.labels[label] = s.current
		}
	}
}

func (s *stepper) keep(th thread) {
	if s.isNew(th) {
		s.next = append(s.next, th)
	}
}

// isNew reports whether this step has yet to meet a thread.
func (s *stepper) isNew(th thread) bool {
	const mostFew = 12
	if slices.Contains(s.few, th) || len(s.few) == mostFew && s.many[th] {
		return false
	}
	if len(s.few) < mostFew {
		s.few = append(s.few, th)
		return true
	}
	if s.many == nil {
		s.many = make(map[thread]bool)
	}
	s.many[th] = true
	return true
}

// tick counts some work, and now and then looks at the context.
func (s *stepper) tick(work int) {
	const workPerLook = 1 << 10
	if s.work += work; s.work >= workPerLook {
		failpoint.Work(s.work)
		s.work = 0
		s.host.Alive()
	}
}

func (s *stepper) passes(t *test, th *thread) bool {
	return t == nil || t.holds(true, func(t *test, hope bool) bool {
		if s.first == nil && (t.op != hasValue || t.of.label != thisToken) {
			return hope
		}
		of := s.labelled(t.of.label, th)
		switch {
		case of == nil:
			return false
		case t.op == hasValue:
			return of.values.Has(t.value)
		case t.op == isSet:
			return true
		}
		other := s.labelled(t.other.label, th)
		if other == nil {
			return false
		}
		own, theirs := s.textsOf(of, t.of), s.textsOf(other, t.other)
		return len(own)+len(theirs) == 0 || slices.ContainsFunc(own, func(text string) bool { return slices.Contains(theirs, text) })
	})
}

func (s *stepper) labelled(label int, th *thread) *token {
	switch label {
	case thisToken:
		return s.current
	case matchStart:
		return s.first
	case matchEnd:
		return s.previous
	}
	return th.labels[label]
}

type textKey struct {
	id    uint32
	lower bool
	name  string
}

// textsOf returns the values of a token's attribute, ready for comparing.
func (s *stepper) textsOf(t *token, r reference) []string {
	const mostKept, entryBytes = 1 << 14, 128
	key := textKey{t.ID, r.Lower, r.Name}
	if s.Heads && s.vocabulary.OfHead(r.Name) {
		key.id = t.Head
	}
	texts, known := s.texts[key]
	if known || key.id == segment.NoHead || t.kind == endOfText {
		return texts
	}
	for _, text := range s.vocabulary.Values(r.Name, key.id) {
		if r.Lower {
			text = strings.ToLower(text)
		}
		texts = append(texts, norm.NFC.String(text))
	}
	if s.texts == nil {
		s.host.Hold(mostKept * entryBytes / 2)
		s.texts = make(map[textKey][]string)
	} else if len(s.texts) == mostKept {
		clear(s.texts)
	}
	s.texts[key] = texts
	return texts
}
