package older

import (
	"bytes"
	"cmp"
	"slices"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/stem"
)

// Spellings is a set of older spellings, which never changes. A long word has millions,
// so it is kept as an automaton without loops.
type Spellings struct {
	arcs  []arc
	last  []int32 // for each node, the latest arc that leaves it, or 0
	first []move  // those that read a word's first letter
}

// arc reads one letter, or with 0 none.
type arc struct {
	letter   rune // an accent on it must be written
	to       int32
	previous int32 // of those that leave the same node
	exact    bool  // and no other may be
	changes  bool  // it departs from the modern spelling
}

// The nodes at which every spelling starts and ends.
const (
	start int32 = iota
	finish
)

// Of returns the spellings that differ from some words by the rules up to a grade, and the
// listed words as they are. Those are as [Letters] gives them.
func Of(language stem.Language, grade Grade, words []Word, listed []string) *Spellings {
	s := &Spellings{arcs: make([]arc, 1), last: make([]int32, 2)}
	tailNodes := make(map[*string]int32) // many forms share one list
	for _, w := range words {
		changes, end := w.Changes(language, grade), finish
		if len(changes) == 0 {
			continue
		}
		if len(w.Tails) > 0 {
			if end = tailNodes[&w.Tails[0]]; end == 0 {
				end = s.addNodes(1)
				tailNodes[&w.Tails[0]] = end
				for _, tail := range w.Tails {
					s.link(end, finish, tail, false)
				}
			}
		}
		s.addWord(w.Text, changes, end)
	}
	for _, word := range listed {
		s.link(start, finish, word, true)
	}
	s.first, _ = s.after([]move{{to: start}})
	return s
}

// addWord gives each letter two nodes, between which something may be put in.
func (s *Spellings) addWord(text string, changes []Change, end int32) {
	base := s.addNodes(2 * (len(text) + 1))
	gap := func(offset int) int32 { return base + 2*int32(offset) }
	s.link(start, gap(0), "", false)
	for at, r := range text {
		s.link(gap(at), gap(at)+1, "", false)
		same := arc{letter: Unaccented(r), to: gap(at + utf8.RuneLen(r))}
		if slices.ContainsFunc(changes, func(c Change) bool { return c.Kept && c.Start == at }) {
			same.letter, same.exact = r, true
		}
		s.addArc(gap(at)+1, same)
	}
	s.link(gap(len(text)), gap(len(text))+1, "", false)
	s.link(gap(len(text))+1, end, "", false)
	for _, c := range changes {
		switch {
		case c.Kept:
		case c.Start == c.End:
			s.link(gap(c.Start), gap(c.Start)+1, c.To, true)
		default:
			s.link(gap(c.Start)+1, gap(c.End), c.To, true)
		}
	}
}

func (s *Spellings) addNodes(count int) (first int32) {
	s.last = append(s.last, make([]int32, count)...)
	return int32(len(s.last) - count)
}

func (s *Spellings) addArc(from int32, a arc) {
	a.previous, s.last[from] = s.last[from], int32(len(s.arcs))
	s.arcs = append(s.arcs, a)
}

// link lets some letters lead from one node to another.
func (s *Spellings) link(from, to int32, letters string, changes bool) {
	var held rune
	for _, r := range letters {
		if held != 0 {
			next := s.addNodes(1)
			s.addArc(from, arc{letter: held, to: next})
			from = next
		}
		held = r
	}
	s.addArc(from, arc{letter: held, to: to, changes: changes})
}

// Bytes estimates the memory that the set takes.
func (s *Spellings) Bytes() int { return 16*(cap(s.arcs)+cap(s.first)) + 4*cap(s.last) }

// move is an arc that may be taken next.
type move struct {
	key, letter rune // folded, and as it must be written
	to          int32
	exact       bool
	changed     bool // by it or before it
}

// after returns the moves that follow some others, by their keys, and whether a spelling may end there.
func (s *Spellings) after(taken []move) (next []move, ends bool) {
	next = make([]move, 0, 4*len(taken))
	reached := make([]move, 0, 16)
	for _, m := range taken {
		reached = append(reached[:0], move{to: m.to, changed: m.changed})
		for i := 0; i < len(reached); i++ {
			at := reached[i]
			ends = ends || at.to == finish && at.changed
			for number := s.last[at.to]; number != 0; number = s.arcs[number].previous {
				a := s.arcs[number]
				if further := (move{Unaccented(a.letter), a.letter, a.to, a.exact, at.changed || a.changes}); a.letter != 0 {
					next = append(next, further)
				} else if at.to == start || !slices.Contains(reached, further) {
					reached = append(reached, further)
				}
			}
		}
	}
	slices.SortFunc(next, func(a, b move) int { return cmp.Compare(a.order(), b.order()) })
	return slices.Compact(next), ends
}

// order sorts moves by their keys, and brings equal ones together.
func (m move) order() uint64 {
	order := uint64(m.key)<<40 | uint64(m.to)<<8 | uint64(m.letter&0x7f)<<1
	if m.changed {
		order++
	}
	return order
}

// Has reports whether a word of a text, as it is spelled there, is in the set.
func (s *Spellings) Has(spelling string) (has bool) {
	moves := s.first
	var taken []move
	for _, written := range Letters(spelling) {
		key := Unaccented(written)
		at, _ := slices.BinarySearchFunc(moves, key, func(m move, key rune) int { return cmp.Compare(m.key, key) })
		for taken = taken[:0]; at < len(moves) && moves[at].key == key; at++ {
			if m := moves[at]; m.letter == key && !m.exact || m.letter == written {
				taken = append(taken, m)
			}
		}
		if len(taken) == 0 {
			return false
		}
		moves, has = s.after(taken)
	}
	return has
}

// Vocabulary is a cursor on sorted, folded words.
type Vocabulary interface {
	// Seek moves to the first word that is not below key, if there is one.
	Seek(key []byte) bool
	Key() []byte
}

// In returns the words of a vocabulary that fold like one of the set, in order. [Spellings.Has]
// tells which of their spellings are in it. It follows only the beginnings that both have.
func (s *Spellings) In(vocabulary Vocabulary) (keys []string) {
	placed := false
	var follow func(prefix []byte, moves []move) (more bool)
	follow = func(prefix []byte, moves []move) bool {
		for len(moves) > 0 {
			count := 1
			for count < len(moves) && moves[count].key == moves[0].key {
				count++
			}
			taken, longer := moves[:count], utf8.AppendRune(prefix, moves[0].key)
			moves = moves[count:]
			if !placed || bytes.Compare(vocabulary.Key(), longer) < 0 {
				if placed = vocabulary.Seek(longer); !placed {
					return false
				}
			}
			if !bytes.HasPrefix(vocabulary.Key(), longer) {
				continue
			}
			next, ends := s.after(taken)
			if ends && len(vocabulary.Key()) == len(longer) {
				keys = append(keys, string(longer))
			}
			if !follow(longer, next) {
				return false
			}
		}
		return true
	}
	follow(make([]byte, 0, longestWord), s.first)
	return keys
}
