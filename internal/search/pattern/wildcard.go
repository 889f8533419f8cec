package pattern

import (
	"strings"
	"unicode/utf8"
)

// maxLeadingAny is the most question marks at the start that are worth walking.
// With more, nearly every word needs a seek of its own.
const maxLeadingAny = 3

// wildcard is also an automaton over its head, the part before the first star.
// A state is one more than the offset of the next character of the head.
type wildcard struct {
	text string
	head string
}

// Wildcard returns the pattern in which * stands for any run of characters,
// the empty one included, and ? for any one. The rest is matched as it is.
func Wildcard(text string) *Pattern {
	head, tail, starred := strings.Cut(text, "*")
	if starred && strings.Trim(tail, "*") == "" && !strings.Contains(head, "?") {
		return Prefix(head)
	}
	p := &Pattern{matcher: &wildcard{text, head}}
	unknown := len(head) - len(strings.TrimLeft(head, "?"))
	if starred && unknown == len(head) || unknown > maxLeadingAny {
		last := strings.LastIndexAny(text, "*?")
		for literal := range strings.FieldsFuncSeq(text[:last], func(r rune) bool { return r == '*' || r == '?' }) {
			p.needle.consider(literal, false)
		}
		p.needle.consider(text[last+1:], true)
	}
	return p
}

// match goes back only to the latest star: what an earlier one could absorb,
// the latest can too.
func (w *wildcard) match(key []byte) bool {
	text := w.text
	afterStar, absorbed := -1, 0
	t, k := 0, 0
	for k < len(key) {
		switch {
		case t < len(text) && text[t] == '*':
			if t++; t == len(text) {
				return true
			}
			afterStar, absorbed = t, k
		case t < len(text) && text[t] == '?':
			_, size := utf8.DecodeRune(key[k:])
			t, k = t+1, k+size
		case t < len(text) && text[t] == key[k]:
			t, k = t+1, k+1
		case afterStar >= 0:
			_, size := utf8.DecodeRune(key[absorbed:])
			absorbed += size
			t, k = afterStar, absorbed
		default:
			return false
		}
	}
	return strings.TrimLeft(text[t:], "*") == ""
}

func (w *wildcard) walk(c Cursor, found func()) {
	if len(w.head) == len(w.text) || strings.Contains(w.head, "?") {
		intersect(w, c, found)
		return
	}
	startingWith(w.head).walk(c, func() {
		if w.match(c.Key()) {
			found()
		}
	})
}

func (w *wildcard) start() state { return 1 }

func (w *wildcard) step(s state, r rune) state {
	switch want, size := utf8.DecodeRuneInString(w.text[s-1:]); {
	case want == '*':
		return s
	case size > 0 && (want == '?' || want == r):
		return s + state(size)
	}
	return dead
}

func (w *wildcard) accepts(s state, key []byte) bool {
	return int(s-1) == len(w.head) && w.match(key)
}

func (w *wildcard) appendAbove(dst []byte, s state, r rune) ([]byte, bool) {
	rest := w.head[s-1:]
	want, size := utf8.DecodeRuneInString(rest)
	if want == '?' {
		want = skipSurrogates(r + 1)
	}
	if size == 0 || want <= r || want > utf8.MaxRune {
		return dst, false
	}
	literal, _, _ := strings.Cut(rest[size:], "?")
	return append(utf8.AppendRune(dst, want), literal...), true
}
