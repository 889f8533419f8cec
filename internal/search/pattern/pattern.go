// Package pattern finds the words of a sorted vocabulary that match a prefix,
// a range, a wildcard, a regular expression or an edit distance.
//
// Keys are folded words in valid UTF-8 and in bytewise order, which is also
// the order of their code points. A character is a code point.
package pattern

// Cursor moves forward over a sorted vocabulary.
type Cursor interface {
	// Seek moves to the first key at or above key, and reports whether there
	// is one. It must not keep key.
	Seek(key []byte) bool
	// Next moves to the following key, and reports whether there is one.
	Next() bool
	// Key returns the current key, which is valid until the next move.
	Key() []byte
}

// Pattern is a set of folded words. It is safe for concurrent use.
type Pattern struct {
	matcher matcher
	needle  needle
}

type matcher interface {
	match(key []byte) bool
	walk(c Cursor, found func())
}

// needle is a literal that every match contains, or ends with.
type needle struct {
	literal []byte
	atEnd   bool
}

// consider keeps the longer literal, and of two equally long the one at the
// end, which is cheaper to test.
func (n *needle) consider(literal string, atEnd bool) {
	if literal != "" && (len(literal) > len(n.literal) || atEnd && len(literal) == len(n.literal)) {
		*n = needle{[]byte(literal), atEnd}
	}
}

// Match reports whether key belongs to the pattern.
func (p *Pattern) Match(key []byte) bool { return p.matcher.match(key) }

// Walk calls found with c on each matching key, in ascending order. It starts
// with a Seek and only ever moves c forward; found must not move it.
func (p *Pattern) Walk(c Cursor, found func()) { p.matcher.walk(c, found) }

// OneEditFrom returns the word of a fuzzy pattern whose distance is 1.
func (p *Pattern) OneEditFrom() (word string, is bool) {
	if l, fuzzy := p.matcher.(*levenshtein); fuzzy && l.distance == 1 {
		return l.word, true
	}
	return "", false
}

// Needle returns a literal that every match contains, or ends with if atEnd
// is set, when Walk could skip next to nothing. Filtering the vocabulary by it
// and calling Match on what is left is then faster. Otherwise it returns nil.
func (p *Pattern) Needle() (literal []byte, atEnd bool) {
	return p.needle.literal, p.needle.atEnd
}
