package index

import (
	"math"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/segment/notes"
)

// annotationOf returns the tokens of a document that is being read.
func annotationOf(d *corpus.Document) notes.Source {
	if d.Tokens == nil {
		return nil
	}
	return func(int) []notes.Token {
		given := d.Tokens()
		tokens := make([]notes.Token, len(given))
		for i, t := range given {
			tokens[i] = notes.Token(t)
		}
		return tokens
	}
}

// hasAnnotation reports whether l, which has all the text of d, has its tokens too. They
// can still be read from d.
func hasAnnotation(l commit.Document, d *corpus.Document) bool {
	var stored []notes.Token
	if source := l.Segment.Annotation(l.Number); source != nil {
		stored = source(math.MaxInt)
	}
	if d.Tokens == nil {
		return len(stored) == 0
	}
	given := d.Tokens()
	unread := given
	d.Tokens = func() (tokens []corpus.Token) {
		tokens, unread = unread, nil
		return tokens
	}
	values := func(attributes string) []string { return slices.Compact(slices.Sorted(strings.Lines(attributes))) }
	return slices.EqualFunc(given, stored, func(a corpus.Token, b notes.Token) bool {
		return a.Word == b.Word && a.InSentence == b.InSentence && a.EndsSentence == b.EndsSentence &&
			slices.Equal(values(a.Attributes), values(b.Attributes))
	})
}
