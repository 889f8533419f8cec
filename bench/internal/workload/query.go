package workload

import "strings"

// Kind is the operator of a query.
type Kind string

// The workers in other languages know the kinds by these names.
const (
	Word   Kind = "word"
	And    Kind = "and"
	Or     Kind = "or"
	Phrase Kind = "phrase"
	Near   Kind = "near" // at most 5 words apart, in either order
	Prefix Kind = "prefix"
	Fuzzy  Kind = "fuzzy" // within one edit
)

// Query is a query in no engine's syntax. Its words have only letters.
type Query struct {
	Kind  Kind
	Words []string
}

// Class is queries of one kind and of like cost, which are timed together.
type Class struct {
	Name    string
	Kind    Kind
	Queries []Query
}

// String returns the query in ctsearch's syntax.
func (q Query) String() string {
	switch q.Kind {
	case Or:
		return strings.Join(q.Words, " OR ")
	case Phrase:
		return `"` + strings.Join(q.Words, " ") + `"`
	case Near:
		return strings.Join(q.Words, " NEAR/5 ")
	case Prefix:
		return q.Words[0] + "*"
	case Fuzzy:
		return q.Words[0] + "~1"
	default:
		return strings.Join(q.Words, " ")
	}
}
