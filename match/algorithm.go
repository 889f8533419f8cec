package match

import (
	"fmt"
	"slices"
	"strings"
)

// Algorithm chooses how a Finder searches. It changes the speed, never the answer.
//
// BoyerMoore, Sunday and KMP search for the bytes of each code in turn and merge
// the results. For a set of more than 16 codes, where that many passes would cost
// more than reading every symbol, they decode the text as ShiftOr does.
type Algorithm uint8

const (
	// Auto scans with the fastest kernel that the processor has.
	Auto Algorithm = iota
	// BoyerMoore skips by the bad-character and good-suffix rules.
	BoyerMoore
	// Sunday skips by the byte that follows the window.
	Sunday
	// KMP is Knuth-Morris-Pratt, which reads each byte once.
	KMP
	// ShiftOr works on symbols instead of bytes: a Finder decodes and tests each
	// one, and a Phrase matches sequences of them.
	ShiftOr
)

var algorithmNames = [...]string{
	Auto: "auto", BoyerMoore: "boyer-moore", Sunday: "sunday", KMP: "kmp", ShiftOr: "shift-or",
}

// ParseAlgorithm returns the Algorithm whose String is name.
func ParseAlgorithm(name string) (Algorithm, error) {
	if i := slices.Index(algorithmNames[:], name); i >= 0 {
		return Algorithm(i), nil
	}
	return 0, fmt.Errorf("unknown algorithm %q: choose one of %s", name, strings.Join(algorithmNames[:], ", "))
}

// String returns "auto", "boyer-moore", "sunday", "kmp" or "shift-or".
func (a Algorithm) String() string {
	if int(a) < len(algorithmNames) {
		return algorithmNames[a]
	}
	return fmt.Sprintf("Algorithm(%d)", uint8(a))
}
