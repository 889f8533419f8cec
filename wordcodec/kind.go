package wordcodec

import (
	"fmt"
	"slices"
	"strings"
)

// Kind names a family of byte codes. Its values are part of the stored format.
type Kind uint8

const (
	// SCDC is the (s,c)-Dense Code: s byte values end a code and the other c
	// continue it, with s chosen for the vocabulary.
	SCDC Kind = iota
	// ETDC is the End-Tagged Dense Code, which is SCDC with s = 128.
	ETDC
	// Tagged is canonical Huffman of degree 128. The top bit marks a code's first byte.
	Tagged
	// Plain is canonical Huffman of degree 256: the smallest, but a code's
	// boundaries cannot be told from the bytes around them.
	Plain
)

var kindNames = [...]string{SCDC: "scdc", ETDC: "etdc", Tagged: "tagged", Plain: "plain"}

// ParseKind returns the Kind whose String is name.
func ParseKind(name string) (Kind, error) {
	if i := slices.Index(kindNames[:], name); i >= 0 {
		return Kind(i), nil
	}
	return 0, fmt.Errorf("unknown codec %q: choose one of %s", name, strings.Join(kindNames[:], ", "))
}

// String returns "scdc", "etdc", "tagged" or "plain".
func (k Kind) String() string {
	if int(k) < len(kindNames) {
		return kindNames[k]
	}
	return fmt.Sprintf("Kind(%d)", uint8(k))
}

func (k Kind) dense() bool { return k <= ETDC }
