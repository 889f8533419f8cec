package segment

import (
	"bytes"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/ctsearch/ctsearch/internal/segment/notes"
	"github.com/ctsearch/ctsearch/store"
)

// Role is what a symbol is to the tokens of its text.
type Role = notes.Role

// The bits of a Role. A word or a sign of plain text has only StartsToken.
const (
	StartsToken    = notes.StartsToken
	ContinuesToken = notes.ContinuesToken
	Annotated      = notes.Annotated
	InSentence     = notes.InSentence
	EndsSentence   = notes.EndsSentence
	// LaterPart is a part of a contraction that is not its first. Like the next two, it is not stored.
	LaterPart = EndsSentence << 1
	// unnoted is a symbol with tokens that no annotator has made.
	unnoted = LaterPart << 1
	// cut is a word that starts a token.
	cut = unnoted << 1
)

// The attributes that mean something to the engine. Every token has a word.
const (
	WordAttribute        = notes.Word
	LemmaAttribute       = notes.Lemma
	ContractionAttribute = notes.Contraction
)

// Tokens tells what a segment's tokens are. It is safe for concurrent use.
//
// A token is a symbol that starts one and those that continue it, or a sign of plain text.
// Its id is that first symbol, which has its attributes, or the number of the sign. A
// separator that is part of a token includes the white space beside it.
type Tokens struct {
	segment    *Segment
	notes      *notes.Table
	symbols    int
	roles      []Role   // by id
	separators []uint32 // that start a token
	signs      signs
	// seen has the bits of all the roles.
	seen Role

	census    func() *Census
	layouts   func() *layouts
	described func() []atomic.Pointer[symbolToken]
	holders   sync.Map // a func() *holders for each attribute
	sentenced sync.Map // see hasSentenceRoles
}

func openTokens(s *Segment) *Tokens {
	vocabulary := s.Vocabulary()
	var group *store.Group
	if s.HasNotes {
		group = s.Group(GroupNotes)
	}
	t := &Tokens{segment: s, symbols: vocabulary.Symbols()}
	t.notes, t.roles = notes.Open(group, t.symbols, s.Documents.Count), make([]Role, t.symbols)
	t.described = sync.OnceValue(func() []atomic.Pointer[symbolToken] { return make([]atomic.Pointer[symbolToken], t.symbols) })
	t.census, t.layouts = sync.OnceValue(t.takeCensus), sync.OnceValue(t.layOut)
	if s.HasNotes {
		stored := t.notes.Roles()
		for symbol := range t.roles {
			t.roles[symbol] = Role(stored.Get(symbol)) & (LaterPart - 1)
		}
	}
	contractions := t.notes.Column(ContractionAttribute)
	for symbol, role := range t.roles {
		if word := vocabulary.IsWord(uint32(symbol)); word && role == 0 {
			t.roles[symbol] = StartsToken | unnoted | cut
		} else if word && role&StartsToken != 0 {
			t.roles[symbol] |= cut
		} else if role&StartsToken != 0 {
			t.separators = append(t.separators, uint32(symbol))
			if contractions != nil && contractions.Has(symbol) && len(t.spell(nil, uint32(symbol))) == 0 {
				t.roles[symbol] |= LaterPart
			}
		}
	}
	t.findSigns()
	for _, role := range t.roles {
		t.seen |= role
	}
	return t
}

// Attributes returns the names, beside word, that some token has, in order. It may be
// one of a deleted document.
func (t *Tokens) Attributes() []string { return t.notes.Names }

// Count returns how many ids there are, of which the symbols come first.
func (t *Tokens) Count() int { return len(t.roles) }

// Role returns that of an id.
func (t *Tokens) Role(id uint32) Role { return t.roles[id] &^ (unnoted | cut) }

// Values returns an attribute of a token.
func (t *Tokens) Values(attribute string, id uint32) (values []string) {
	if t.roles[id]&Annotated != 0 {
		values = t.notes.Values(attribute, id)
	}
	switch {
	case t.roles[id]&StartsToken == 0:
		return nil
	case values == nil && attribute == WordAttribute:
		return []string{string(t.spell(nil, id))}
	}
	return values
}

// Numbered returns the values of an attribute other than word, and the numbers of each
// id's. The last value is "", which a token has if it has no other.
func (t *Tokens) Numbered(attribute string) (values []string, bySymbol [][]uint32) {
	column, bySymbol := t.notes.Column(attribute), make([][]uint32, len(t.roles))
	if column != nil {
		values = slices.Clip(column.Texts())
	}
	var places []uint32
	none := []uint32{uint32(len(values))}
	for symbol, role := range t.roles {
		if role&StartsToken == 0 {
			continue
		}
		if column != nil && role&Annotated != 0 {
			start := len(places)
			places = column.AppendPlaces(places, symbol)
			bySymbol[symbol] = slices.Clip(places[start:])
		}
		if len(bySymbol[symbol]) == 0 {
			bySymbol[symbol] = none
		}
	}
	return append(values, ""), bySymbol
}

// spell returns in room the word of a token whose note does not give it.
func (t *Tokens) spell(room []byte, id uint32) []byte {
	switch {
	case int(id) >= t.symbols:
		return append(room[:0], t.signs.texts[int(id)-t.symbols]...)
	case t.segment.Vocabulary().IsWord(id):
		return t.segment.AppendWord(room[:0], id)
	}
	return bytes.TrimSpace(t.segment.Vocabulary().Table().AppendSymbol(room[:0], id))
}

// Lemmatized reports whether some token of a document has a lemma. Its other words then have
// none, though they have the same symbols as in plain text.
func (s *Segment) Lemmatized(document int) bool {
	return s.HasNotes && s.Tokens().notes.Lemmatized(document)
}
