package pattern

import (
	"bytes"
	"unicode/utf8"
)

// state is a place in an automaton, in whatever encoding that one chooses.
type state uint64

const (
	dead state = 0 // no word with the characters read so far can match

	noRune rune = -1

	// maxTrail is the length in bytes of the longest key whose states are kept.
	// Longer keys are too rare to be worth seeking from.
	maxTrail = 48
)

// automaton reads a key a character at a time, and knows where to look next
// when the key cannot match.
type automaton interface {
	start() state
	step(s state, r rune) state
	// accepts reports whether key, which led to s, matches.
	accepts(s state, key []byte) bool
	// appendAbove appends a lower bound of the matching continuations from s
	// whose first character is above r. It reports false if there are none.
	appendAbove(dst []byte, s state, r rune) ([]byte, bool)
	match(key []byte) bool
}

// visit is the state in which the character r, at offset in a key, was read.
type visit struct {
	state  state
	r      rune
	offset int32
}

// intersect lets the automaton and the cursor overtake each other: a key that
// dies gives the least string above it that could match, and seeking that
// gives the next key worth reading.
func intersect(a automaton, c Cursor, found func()) {
	var trail [maxTrail]visit
	target := make([]byte, 0, 2*maxTrail)
	first := a.start()
	if !a.accepts(first, nil) {
		target, _ = a.appendAbove(target, first, noRune)
	}
	for more := c.Seek(target); more; {
		key := c.Key()
		if len(key) > maxTrail {
			if a.match(key) {
				found()
			}
			more = c.Next()
			continue
		}
		s, depth := a.start(), 0
		for offset := 0; offset < len(key) && s != dead; depth++ {
			r, size := utf8.DecodeRune(key[offset:])
			trail[depth] = visit{s, r, int32(offset)}
			s = a.step(s, r)
			offset += size
		}
		if s != dead {
			if a.accepts(s, key) {
				found()
			}
			more = c.Next()
			continue
		}
		if target, more = nextViable(a, target, key, trail[:depth]); !more {
			return
		}
		if bytes.Compare(target, key) > 0 {
			more = c.Seek(target)
		} else {
			more = c.Next() // a key that is not UTF-8 must not make the walk loop
		}
	}
}

// nextViable raises the last character of the trail that can be raised, and
// returns the result in buffer.
func nextViable(a automaton, buffer, key []byte, trail []visit) ([]byte, bool) {
	buffer = append(buffer[:0], key...)
	for depth := len(trail) - 1; depth >= 0; depth-- {
		at := trail[depth]
		if target, ok := a.appendAbove(buffer[:at.offset], at.state, at.r); ok {
			return target, true
		}
	}
	return nil, false
}

// skipSurrogates returns the least code point from r on that UTF-8 can encode.
func skipSurrogates(r rune) rune {
	if 0xd800 <= r && r < 0xe000 {
		return 0xe000
	}
	return r
}
