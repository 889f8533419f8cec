package index

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/internal/base/option"
	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/segment"
)

// Attributes returns those that some token of the whole store has: "word", and then the
// annotators' in the order of their names.
func (ix *Index) Attributes(ctx context.Context) (names []string, err error) {
	err = ix.root().survey(ctx, func(_ *snapshot, s *eval.Search) { names = s.Attributes() })
	return names, err
}

// mustAttribute returns the store's name for an attribute, under a guard.
func mustAttribute(s *eval.Search, typed string) string {
	known := s.Attributes()
	name := eval.MeaningOf(typed, known)
	switch {
	case slices.Contains(known, name):
	case len(known) == 1:
		guard.Must(option.Refuse(message.NoAnnotation, message.Brief(typed)))
	default:
		guard.Must(option.Refuse(message.NoAttribute, message.Brief(typed), strings.Join(known, ", ")))
	}
	return name
}

// matchShares divides the matches by an attribute, the most frequent value first.
func matchShares(s *eval.Search, attribute string) []eval.Share {
	words, all := s.Extent().Words, s.MatchValues(attribute)
	shares := all.Values
	guard.Sort(s.Context(), shares, func(a, b eval.Share) int {
		return cmp.Or(cmp.Compare(b.Matches, a.Matches), strings.Compare(a.Value, b.Value))
	})
	if all.Missing.Matches > 0 {
		shares = append(shares, all.Missing)
	}
	for i := range shares {
		shares[i].Words = words
	}
	return shares
}

// Token is a token of a document, with its annotation if it has any.
type Token struct {
	// Start and End are offsets in the document's text. Tokens that share a word, as
	// those of dámelo may, each have all of it.
	Start int    `json:"start"`
	End   int    `json:"end"`
	Word  string `json:"word"`
	// Attributes may have several values for a name.
	Attributes map[string][]string `json:"attributes"`
}

// tokensBetween returns those of a document that show between two offsets.
func tokensBetween(s *eval.Searcher, l commit.Document, from, to int) (found []Token) {
	tokens := l.Segment.Tokens()
	for shown := range l.Segment.NewReader().TokensBetween(l.Text(), from, to) {
		guard.Alive(s.Context())
		t := Token{shown.Start, shown.End, tokens.Values(segment.WordAttribute, shown.Symbol)[0], map[string][]string{}}
		for _, name := range tokens.Attributes() {
			if values := tokens.Values(name, shown.Symbol); values != nil {
				t.Attributes[name] = values
			}
		}
		s.Charge(eval.EntryBytes * (2 + len(t.Attributes)))
		found = append(found, t)
	}
	return found
}
