// Package query parses the query language into a tree. The language is
// described in docs/queries.md.
//
// A path: glob is matched name by name with [path.Match]. Only braces and ** are
// handled here, so that their cost has a bound: github.com/bmatcuk/doublestar took
// 0.18 s to match one name against 20 pairs of braces, and anyone may send a query.
package query

import (
	"strconv"
	"strings"

	"github.com/ctsearch/ctsearch/internal/search/cql"
	"github.com/ctsearch/ctsearch/internal/search/pattern"
)

// AllDocuments is the term that matches every document.
const AllDocuments = "*:*"

// Op says what a [Node] matches.
type Op uint8

// The operations of a query.
const (
	Phrase     Op = iota // Words, one or more, consecutive in the text
	Near                 // two Children at most N words apart: each a Phrase, a Near or an Or of Phrases
	And                  // all of two or more Children, none of them an And
	Or                   // any of two or more Children, none of them an Or
	Not                  // the documents that the one child does not match
	AtLeast              // N or more of two or more Children
	Path                 // the documents whose id matches Glob
	Field                // the documents with a value that meets Condition
	Nothing              // no document
	CQL                  // the tokens that a query in CQL matches; it is always the whole query
	Everything           // every document
	InFields             // the documents with the phrase Twin in some fields; it has no syntax
)

// Node is a query or a part of one.
type Node struct {
	Op        Op
	Words     []Word
	Children  []*Node
	N         int
	Glob      string
	Condition *Condition
	CQL       *cql.Query
	Twin      *Node

	compiled []pathGlob
}

// Kind says how a [Word] matches.
type Kind uint8

// The forms of a single word.
const (
	Plain    Kind = iota // cancion
	Exact                // =Canción
	Wildcard             // cant*
	Range                // [lado TO lodo]
	Regexp               // /prob(lema|teina)s?/
	Fuzzy                // casa~1
	Stem                 // stem:cantar
	Suffix               // suffix:aban
	Lemma                // lemma:cantar
	Older                // spelling:mujer

	// alsoOlder is added to the mode in which words are read, to give them [Word.Older].
	alsoOlder Kind = 1 << 7
)

// Word is what one word of the text has to match.
type Word struct {
	Kind Kind
	// Older says that it matches in older spellings too. It is set for that Kind, and may be for Stem and Lemma.
	Older bool
	// Text is the word as typed, in NFC, without its operator. For a Range and
	// a Regexp it is what stands between the brackets or the slashes.
	Text string
	// Folded is set for Plain, Exact, Fuzzy, Stem, Suffix, Lemma and Older.
	Folded string
	// Pattern is set for Wildcard, Range, Regexp and Fuzzy. For Suffix it holds
	// the words that end so, however they segment.
	Pattern *pattern.Pattern
	// Spelling is a further test that a spelling must pass. It is set only for
	// a Wildcard that is to match exactly.
	Spelling func(nfcSpelling string) bool
	// Distance is the edit distance of a Fuzzy word.
	Distance int
	// Start and End are the byte range of Text in the query.
	Start, End int
}

// Inflects reports whether the word stands for its other forms too.
func (w Word) Inflects() bool { return w.Kind == Stem || w.Kind == Lemma }

// String returns the word with its operator.
func (w Word) String() string {
	switch {
	case w.Older:
		w.Older = false
		return olderPrefix + w.String()
	case w.Kind == Exact || w.Spelling != nil:
		return exactPrefix + w.Text
	case w.Kind == Stem:
		return stemPrefix + w.Text
	case w.Kind == Lemma:
		return lemmaPrefix + w.Text
	case w.Kind == Suffix:
		return suffixPrefix + w.Text
	case w.Kind == Range:
		return "[" + w.Text + "]"
	case w.Kind == Regexp:
		return "/" + w.Text + "/"
	case w.Kind == Fuzzy:
		return w.Text + "~" + strconv.Itoa(w.Distance)
	}
	return w.Text
}

// String returns a query that parses to the same tree, given no [Options] but
// FieldNames and CQL. Nothing, which has no syntax, is the empty string.
func (n *Node) String() string {
	switch n.Op {
	case Phrase:
		words := joinWords(n.Words)
		if len(n.Words) == 1 && operatorNamed(words) == tokenOperand {
			return words
		}
		return `"` + words + `"`
	case Near:
		return n.joinChildren(" NEAR/" + strconv.Itoa(n.N) + " ")
	case And:
		return n.joinChildren(" AND ")
	case Or:
		return n.joinChildren(" OR ")
	case Not:
		return "NOT " + n.joinChildren("")
	case AtLeast:
		return "ATLEAST/" + strconv.Itoa(n.N) + "(" + n.joinChildren(" ") + ")"
	case Path:
		if strings.ContainsFunc(n.Glob, endsTerm) {
			return pathPrefix + `"` + n.Glob + `"`
		}
		return pathPrefix + n.Glob
	case Field:
		return n.Condition.String()
	case Everything:
		return AllDocuments
	case CQL:
		return strings.TrimSpace(n.CQL.Text)
	}
	return ""
}

func joinWords(words []Word) string {
	texts := make([]string, len(words))
	for i, word := range words {
		texts[i] = word.String()
	}
	return strings.Join(texts, " ")
}

// joinChildren brackets more than the binding requires, so that a reader need
// not know it.
func (n *Node) joinChildren(separator string) string {
	parts := make([]string, len(n.Children))
	for i, child := range n.Children {
		parts[i] = child.String()
		chained := n.Op == Near && child.Op == Near && i == 0
		infix := child.Op == And || child.Op == Or || child.Op == Near
		if infix && !chained || n.Op == AtLeast && child.Op == Not {
			parts[i] = "(" + parts[i] + ")"
		}
	}
	return strings.Join(parts, separator)
}
