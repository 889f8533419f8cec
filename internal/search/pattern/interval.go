package pattern

import (
	"cmp"
	"strings"
)

// aboveAll sorts after any character, as no byte of UTF-8 is 0xff.
const aboveAll = "\xff"

// interval holds the keys from low to high, both included.
type interval struct{ low, high string }

// Prefix returns the pattern of the words that start with folded.
func Prefix(folded string) *Pattern {
	return &Pattern{matcher: startingWith(folded)}
}

// Range returns the pattern of the words from low to high, both included.
// An empty high sets no upper end. Between two numbers lie only numbers.
func Range(low, high string) *Pattern {
	if isNumber(low) && isNumber(high) {
		return &Pattern{matcher: numbers{low, high}}
	}
	if high == "" {
		high = aboveAll
	}
	return &Pattern{matcher: interval{low, high}}
}

func startingWith(prefix string) interval { return interval{prefix, prefix + aboveAll} }

func (v interval) match(key []byte) bool {
	return v.low <= string(key) && string(key) <= v.high
}

func (v interval) walk(c Cursor, found func()) {
	for more := c.Seek([]byte(v.low)); more && string(c.Key()) <= v.high; more = c.Next() {
		found()
	}
}

// RunsBackwards reports whether the high end of a [Range] comes before its low one.
func RunsBackwards(low, high string) bool {
	if isNumber(low) && isNumber(high) {
		return compareNumbers(low, high) > 0
	}
	return high != "" && low > high
}

// numbers holds the keys of digits whose values are from low to high.
type numbers struct{ low, high string }

func isNumber(word string) bool { return word != "" && strings.Trim(word, "0123456789") == "" }

func compareNumbers(a, b string) int {
	a, b = strings.TrimLeft(a, "0"), strings.TrimLeft(b, "0")
	return cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a, b))
}

func (n numbers) match(key []byte) bool {
	word := string(key)
	return isNumber(word) && compareNumbers(n.low, word) <= 0 && compareNumbers(word, n.high) <= 0
}

func (n numbers) walk(c Cursor, found func()) {
	interval{"0", "9" + aboveAll}.walk(c, func() {
		if n.match(c.Key()) {
			found()
		}
	})
}
