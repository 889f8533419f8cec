package pattern

import (
	"math/bits"
	"unicode/utf8"
)

// MaxDistance is the greatest edit distance of a fuzzy pattern.
const MaxDistance = 2

// The automaton is the bit-parallel one of Wu and Manber, cut down to the band
// around the diagonal, so that words of any length fit and nothing is built
// beforehand. The low three bytes of a state are the places in the word that
// can be reached with at least two, one and no edits to spare. Bit b of each
// stands for the place depth+b-MaxDistance, where depth, the number of
// characters read, fills the rest of the state.
const (
	bandWidth = 2*MaxDistance + 1
	bandMask  = 1<<bandWidth - 1

	spareOneShift  = 8
	spareNoneShift = 16
	depthShift     = 24
	everyLevel     = 1 | 1<<spareOneShift | 1<<spareNoneShift
)

type levenshtein struct {
	word     string
	letters  []letter // the word's characters, padded so that the band never leaves them
	length   int      // in characters
	distance int
	first    state
}

type letter struct {
	r      rune
	offset int32
}

// Fuzzy returns the pattern of the words that are at most distance insertions,
// deletions and substitutions away from folded. The distance is clamped to
// the range from 0 to [MaxDistance].
func Fuzzy(folded string, distance int) *Pattern {
	l := &levenshtein{word: folded, length: utf8.RuneCountInString(folded), distance: min(max(distance, 0), MaxDistance)}
	l.letters = make([]letter, MaxDistance+l.length+bandWidth)
	for i := range l.letters {
		l.letters[i] = letter{noRune, int32(len(folded))}
	}
	place := MaxDistance
	for offset, r := range folded {
		l.letters[place] = letter{r, int32(offset)}
		place++
	}
	spent := MaxDistance - l.distance
	l.first = l.settle(everyLevel<<MaxDistance<<(spent*spareOneShift), 0)
	return &Pattern{matcher: l}
}

// settle adds the places reached by deleting characters of the word, and drops
// those past its end.
func (l *levenshtein) settle(places state, depth int) state {
	places |= places << (spareOneShift + 1)
	places |= places << (spareOneShift + 1)
	inside := uint(min(max(l.length-depth+MaxDistance+1, 0), bandWidth))
	places &= (1<<inside - 1) * everyLevel
	if places == 0 {
		return dead
	}
	return places | state(depth)<<depthShift
}

func (l *levenshtein) start() state { return l.first }

func (l *levenshtein) step(s state, r rune) state {
	depth := int(s >> depthShift)
	band := (*[bandWidth]letter)(l.letters[depth:])
	equal := bit(band[0].r == r) | bit(band[1].r == r)<<1 | bit(band[2].r == r)<<2 |
		bit(band[3].r == r)<<3 | bit(band[4].r == r)<<4
	substituted := (s & (1<<spareNoneShift - 1)) << spareOneShift
	inserted := substituted >> 1
	return l.settle(s&(equal*everyLevel)|substituted|inserted, depth+1)
}

func bit(set bool) state {
	if set {
		return 1
	}
	return 0
}

func (l *levenshtein) accepts(s state, _ []byte) bool {
	end := l.length - int(s>>depthShift) + MaxDistance
	return uint(end) < bandWidth && s>>(spareNoneShift+end)&1 != 0
}

func (l *levenshtein) appendAbove(dst []byte, s state, r rune) ([]byte, bool) {
	if !hasSpareEdit(s) {
		rest, ok := l.leastRest(s, r)
		return append(dst, rest...), ok
	}
	if r == utf8.MaxRune {
		return dst, false
	}
	r = skipSurrogates(r + 1)
	dst = utf8.AppendRune(dst, r)
	if s = l.step(s, r); !hasSpareEdit(s) && !l.accepts(s, nil) {
		rest, _ := l.leastRest(s, noRune)
		dst = append(dst, rest...)
	}
	return dst, true
}

func hasSpareEdit(s state) bool { return s>>spareOneShift&bandMask != 0 }

// leastRest returns the least way to finish from a state without spare edits,
// where only tails of the word are left, among those that start above r.
func (l *levenshtein) leastRest(s state, r rune) (least string, ok bool) {
	band := l.letters[s>>depthShift:]
	for places := uint8(s >> spareNoneShift); places != 0; places &= places - 1 {
		next := band[bits.TrailingZeros8(places)]
		if rest := l.word[next.offset:]; next.r > r && (!ok || rest < least) {
			least, ok = rest, true
		}
	}
	return least, ok
}

func (l *levenshtein) match(key []byte) bool {
	s := l.first
	for _, r := range string(key) {
		if s = l.step(s, r); s == dead {
			return false
		}
	}
	return l.accepts(s, nil)
}

func (l *levenshtein) walk(c Cursor, found func()) { intersect(l, c, found) }
