// Package notes ties the tokens of an annotated text to its words and separators.
//
// Outside a segment, annotation is a list of tokens beside plain text. Inside one it is
// a note on each symbol, and the same text with another note is one more symbol.
package notes

import (
	"iter"
	"strings"
)

// The attributes that mean something to the engine.
const (
	Word  = "word"
	Lemma = "lemma"
	// Contraction gives each of its parts the whole, as it is written.
	Contraction = "contraction"
	// LentLemma holds the lemmas of the tokens that share a word but do not start on
	// it, such as the pronoun of dámelo, so that a search for words finds them.
	LentLemma = "+lemma"
)

// Token is a token of an annotated text.
type Token struct {
	// Start and End are offsets in the document's text. Tokens ascend and do not overlap.
	Start, End int
	Word       string
	// Attributes has a line "name=value" for each value.
	Attributes               string
	InSentence, EndsSentence bool
	// Head is how many tokens later the one is that it depends on, or 0 for none.
	Head int
}

// startsBy reports whether a token belongs to the text before an offset. An empty one
// goes with what it follows.
func (t *Token) startsBy(offset int) bool { return t.Start < offset || t.End <= offset }

// WholeWord returns the word without the line ends that cut it.
func (t *Token) WholeWord() string { return strings.ReplaceAll(t.Word, "\n", "") }

// Source returns the next tokens of a text: at least those that start by an offset, up to
// which the text has been read. The caller may keep them.
type Source func(offset int) []Token

// Role is what a symbol is to the tokens of its text. White space has none.
type Role uint8

// The bits of a Role. Those of sentences are on a token's first symbol.
const (
	StartsToken    Role = 1 << iota
	ContinuesToken      // as the hyphen and the second name of Gómez-Urquijo do
	Annotated           // it has a note, unlike a word of plain text
	InSentence
	EndsSentence
)

// Note is a symbol's Role in one byte, and then lines as in Token.Attributes. A symbol
// of plain text has the empty one.
type Note string

// Role returns the note's first byte.
func (n Note) Role() Role {
	if n == "" {
		return 0
	}
	return Role(n[0])
}

// Attributes yields each value with its name.
func (n Note) Attributes() iter.Seq2[string, string] { return Values(string(n[min(len(n), 1):])) }

// Values yields each value of Token.Attributes with its name.
func Values(attributes string) iter.Seq2[string, string] {
	return func(yield func(string, string) bool) {
		for line := range strings.Lines(attributes) {
			name, value, _ := strings.Cut(strings.TrimSuffix(line, "\n"), "=")
			if value != "" && !yield(name, value) {
				return
			}
		}
	}
}

// AppendValue adds a line to some attributes.
func AppendValue(dst []byte, name, value string) []byte {
	return append(append(append(append(dst, name...), '='), value...), '\n')
}

// HasLemma reports whether a token has one.
func HasLemma(t Token) bool {
	if !strings.Contains(t.Attributes, Lemma) {
		return false
	}
	for name := range Values(t.Attributes) {
		if name == Lemma {
			return true
		}
	}
	return false
}
