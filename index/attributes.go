package index

import (
	"context"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/internal/base/option"
	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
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

// namesTokens reports whether a name such as match.lemma can only be meant for the tokens of a match.
func namesTokens(fieldNames []string, typed string) bool {
	if strings.HasPrefix(typed, eval.WholeMatch+".") {
		return !slices.Contains(fieldNames, typed)
	}
	field, _ := fields.CutStep(fieldNames, typed)
	_, isField := fields.Resolve(fieldNames, field)
	return !isField && strings.Contains(typed, ".")
}

// findTokenField reads such a name, under a guard.
func findTokenField(s *eval.Search, typed string) (_ eval.TokenField, found bool) {
	label, attribute, _ := strings.Cut(typed, ".")
	if !slices.Contains(s.Labels(), label) && (label != eval.WholeMatch || !namesTokens(s.FieldNames(), typed)) {
		return eval.TokenField{}, false
	}
	meaning, known := s.TokenAttribute(attribute)
	if !known {
		mustAttribute(s, attribute)
	}
	return eval.TokenField{Label: label, Attribute: meaning}, true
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
	tokens, text, r, reader := l.Segment.Tokens(), l.Text(), l.Segment.NewReader(), s.TokenReader(false)
	reader.Open(l.Number)
	// A mark may be inside a token, or after the signs of a gap.
	place := r.Place(text, reader.Back(r.MarkAtOffset(text, from).Pos, 1))
	for token := range reader.Of(segment.Match{Span: segment.Span{Start: place.Pos, End: text.End}}) {
		guard.Alive(s.Context())
		shown := r.MatchOf(token.Place, token.Place, text.Span)
		place = r.PlaceAfter(text, place, shown.Start)
		t := Token{End: r.VisibleEnd(text, place, shown), Word: tokens.Values(segment.WordAttribute, token.ID)[0], Attributes: map[string][]string{}}
		if _, t.Start = r.VisibleStart(text, place, shown); t.Start >= to {
			break
		} else if t.End <= from {
			continue
		}
		for _, name := range tokens.Attributes() {
			if values := tokens.Values(name, token.ID); values != nil {
				t.Attributes[name] = values
			}
		}
		s.Charge(eval.EntryBytes * (2 + len(t.Attributes)))
		found = append(found, t)
	}
	return found
}
