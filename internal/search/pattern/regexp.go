package pattern

import (
	"errors"
	"regexp/syntax"
	"sync"

	"golang.org/x/text/unicode/norm"
)

// MaxRegexpSize limits a regular expression, both in bytes and in characters
// and operators once its counted repetitions are written out.
const MaxRegexpSize = 4096

// errTooLarge is returned for a regular expression above [MaxRegexpSize].
var errTooLarge = errors.New("regular expression too large")

type expression struct {
	program *syntax.Prog
	idle    sync.Pool // of *dfa, which grow as they are used and so cannot be shared
}

// Regexp returns the pattern of the words that source, in RE2 syntax, matches
// from end to end. The characters that source spells out are folded, inside
// brackets too. The error is [errTooLarge] or a [*syntax.Error].
func Regexp(source string) (*Pattern, error) {
	if len(source) > MaxRegexpSize {
		return nil, errTooLarge
	}
	// Parsing before folding lets errors quote what was typed.
	source = norm.NFC.String(source)
	tree, err := syntax.Parse(source, syntax.Perl)
	if err != nil {
		return nil, err
	}
	folded, err := foldExpression(source)
	if err != nil {
		return nil, err
	}
	if folded != source {
		if tree, err = syntax.Parse(folded, syntax.Perl); err != nil {
			return nil, err
		}
	}
	if ExpandedSize(tree) > MaxRegexpSize {
		return nil, errTooLarge
	}
	program, err := syntax.Compile(tree.Simplify())
	if err != nil {
		return nil, err
	}
	return &Pattern{matcher: &expression{program: program}, needle: needleOf(tree)}, nil
}

// ExpandedSize is the size of an expression that [MaxRegexpSize] limits.
func ExpandedSize(tree *syntax.Regexp) int {
	if tree.Op == syntax.OpLiteral {
		return len(tree.Rune)
	}
	size := 0
	for _, sub := range tree.Sub {
		size += ExpandedSize(sub)
	}
	if tree.Op == syntax.OpRepeat {
		size *= max(tree.Min, tree.Max, 1)
	}
	return size + 1
}

// needleOf finds a required literal in an expression that can start with
// nearly anything.
func needleOf(tree *syntax.Regexp) (n needle) {
	parts := appendSequence(nil, tree)
	if len(parts) == 0 || !absorbsMostWords(parts[0]) {
		return n
	}
	for i, part := range parts {
		if part.Op == syntax.OpLiteral && part.Flags&syntax.FoldCase == 0 {
			n.consider(string(part.Rune), i == len(parts)-1)
		}
	}
	return n
}

// appendSequence appends the parts that a match of tree consumes in turn.
func appendSequence(parts []*syntax.Regexp, tree *syntax.Regexp) []*syntax.Regexp {
	switch tree.Op {
	case syntax.OpConcat, syntax.OpCapture:
		for _, sub := range tree.Sub {
			parts = appendSequence(parts, sub)
		}
	case syntax.OpBeginText, syntax.OpEndText, syntax.OpWordBoundary, syntax.OpEmptyMatch:
	default:
		parts = append(parts, tree)
	}
	return parts
}

func absorbsMostWords(part *syntax.Regexp) bool {
	const mostLetters = 20
	if part.Op != syntax.OpStar && part.Op != syntax.OpPlus && (part.Op != syntax.OpRepeat || part.Max >= 0) {
		return false
	}
	repeated := part.Sub[0]
	if repeated.Op != syntax.OpCharClass {
		return repeated.Op == syntax.OpAnyChar || repeated.Op == syntax.OpAnyCharNotNL
	}
	letters := rune(0)
	for i := 0; i < len(repeated.Rune); i += 2 {
		letters += max(min(repeated.Rune[i+1], 'z')-max(repeated.Rune[i], 'a')+1, 0)
	}
	return letters >= mostLetters
}

func (e *expression) borrow() *dfa {
	if d, ok := e.idle.Get().(*dfa); ok {
		return d
	}
	return newDFA(e.program)
}

// giveBack keeps an automaton small while it is idle, since a query may have dozens.
func (e *expression) giveBack(d *dfa) {
	if d.bytes > maxDFABytes/8 {
		d.reset()
	}
	e.idle.Put(d)
}

func (e *expression) match(key []byte) bool {
	d := e.borrow()
	defer e.giveBack(d)
	return d.match(key)
}

func (e *expression) walk(c Cursor, found func()) {
	d := e.borrow()
	defer e.giveBack(d)
	intersect(d, c, found)
}
