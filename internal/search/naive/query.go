package naive

import (
	"fmt"
	"strings"
)

// Kind says how a Word matches.
type Kind int

// The forms of a single word.
const (
	Plain Kind = iota
	Exact
	Wildcard
	ExactWildcard
	Range
	Regexp
	Fuzzy
	Stem
	Suffix
	Lemma
)

// Word is a word or pattern. The literals of a Regexp must be folded already.
type Word struct {
	Kind     Kind
	Text     string
	To       string // the upper end of a Range; either end may be "*"
	Distance int    // of a Fuzzy word
	Older    bool   // a Plain word, a Stem or a Lemma matches in older spellings too
}

// String returns the word in the query language.
func (w Word) String() string {
	if w.Older {
		w.Older = false
		return "spelling:" + w.String()
	}
	switch w.Kind {
	case Exact, ExactWildcard:
		return "=" + w.Text
	case Range:
		return "[" + w.Text + " TO " + w.To + "]"
	case Regexp:
		return "/" + w.Text + "/"
	case Fuzzy:
		return fmt.Sprintf("%s~%d", w.Text, w.Distance)
	case Stem:
		return "stem:" + w.Text
	case Lemma:
		return "lemma:" + w.Text
	case Suffix:
		return "suffix:" + w.Text
	}
	return w.Text
}

// Op says what a Query matches.
type Op int

// The operations.
const (
	Phrase  Op = iota // Words, one or more
	Near              // two Operands at most N words apart
	And               // all Operands
	Or                // any of them
	Not               // not the one operand
	AtLeast           // N or more of them
	Path              // the ids in which Glob matches a folder's or file's name
)

// Query is a query's tree.
type Query struct {
	Op       Op
	Words    []Word
	Operands []*Query
	N        int
	Glob     string
}

// String returns the query in the query language, fully bracketed.
func (q *Query) String() string {
	switch q.Op {
	case Phrase:
		text := join(q.Words, " ")
		if len(q.Words) > 1 || text == strings.ToUpper(text) { // it might be an operator
			return `"` + text + `"`
		}
		return text
	case Near:
		return "(" + join(q.Operands, fmt.Sprintf(" NEAR/%d ", q.N)) + ")"
	case And:
		return "(" + join(q.Operands, " AND ") + ")"
	case Or:
		return "(" + join(q.Operands, " OR ") + ")"
	case Not:
		return "(NOT " + q.Operands[0].String() + ")"
	case AtLeast:
		return fmt.Sprintf("ATLEAST/%d(%s)", q.N, join(q.Operands, " "))
	}
	return "path:" + q.Glob
}

func join[T fmt.Stringer](items []T, separator string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = item.String()
	}
	return strings.Join(texts, separator)
}
