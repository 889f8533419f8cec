package segment

import (
	"strings"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/segment/notes"
)

// symbolToken is what a symbol adds to a list of tokens.
type symbolToken struct {
	size             int // of its text
	word, attributes string
}

// Annotation returns the tokens of a document, from which a builder makes the same notes
// again, or nil in a segment without any. Reading them needs a guard too. It touches no
// code outside the document, so damage to a neighbour does not stop it.
func (s *Segment) Annotation(document int) notes.Source {
	if !s.HasNotes {
		return nil
	}
	var r *Reader
	var found []notes.Token
	var decoded, waiting []uint32
	rest, offset, afterWord, ordinal := s.Text(document).Span, 0, false, 0
	return func(upTo int) []notes.Token {
		if found = make([]notes.Token, 0, len(found)); r == nil {
			r = s.NewReader()
		}
		tokens := s.Tokens()
		heads := tokens.notes.Heads(document)
		for len(waiting) > 0 || rest.Start < rest.End {
			if len(waiting) == 0 {
				end := min(s.BlockStart(s.BlockOf(rest.Start)+1), rest.End)
				decoded = r.Symbols(decoded[:0], rest.Start, end)
				waiting, rest.Start = decoded, end
			}
			symbol := waiting[0]
			role, isWord := tokens.roles[symbol], r.IsWord(symbol)
			if offset > upTo && role&ContinuesToken == 0 {
				break
			}
			if afterWord && isWord { // a segment with notes has no gap but the space
				offset++
			}
			own := tokens.describe(symbol)
			if role&Annotated != 0 && role&StartsToken != 0 {
				found = append(found, notes.Token{
					Start: offset, Word: own.word, Attributes: own.attributes, Head: heads.Of(ordinal),
					InSentence: role&InSentence != 0, EndsSentence: role&EndsSentence != 0,
				})
				ordinal++
			}
			if waiting, offset, afterWord = waiting[1:], offset+own.size, isWord; role&Annotated != 0 && len(found) > 0 {
				found[len(found)-1].End = offset
			}
		}
		return found
	}
}

// describe reads a symbol's note once.
func (t *Tokens) describe(symbol uint32) *symbolToken {
	known := &t.described()[symbol]
	if own := known.Load(); own != nil {
		return own
	}
	own := &symbolToken{size: len(t.segment.Vocabulary().Table().AppendSymbol(nil, symbol))}
	if t.roles[symbol]&Annotated != 0 {
		var attributes []byte
		for _, name := range t.notes.Names {
			for _, value := range t.notes.Values(name, symbol) {
				attributes = notes.AppendValue(attributes, name, value)
			}
		}
		own.attributes = string(attributes)
		own.word = strings.Join(t.Values(WordAttribute, symbol), "")
	}
	known.Store(own)
	return own
}

// CheckNotes reads all of the notes, and no text.
func (s *Segment) CheckNotes() {
	if !s.HasNotes {
		return
	}
	for _, section := range s.Group(GroupNotes).Sections() {
		guard.Must(section.Check(0, len(section.Unchecked())))
	}
	tokens := s.Tokens()
	tokens.notes.Check()
	tokens.notes.ReadCounts(make([]uint32, tokens.symbols))
	for symbol, stored := 0, tokens.notes.Roles(); symbol < tokens.symbols; symbol++ {
		role := Role(stored.Get(symbol))
		guard.Expect(role == 0 || role == StartsToken || role == Annotated|ContinuesToken ||
			role&^(InSentence|EndsSentence) == Annotated|StartsToken, "a symbol has an impossible role")
	}
}

// WithoutNotes returns the segment as if its documents were plain text, for rebuilding it.
func (s *Segment) WithoutNotes() *Segment {
	bare := *s
	bare.HasNotes = false
	return &bare
}
