package segment

import (
	"bytes"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/segment/notes"
	"github.com/ctsearch/ctsearch/internal/segment/vocab"
	"github.com/ctsearch/ctsearch/store"
	"github.com/ctsearch/ctsearch/tokenize"
)

// Role is what a symbol is to the tokens of its text.
type Role = notes.Role

// The bits of a Role. A word of plain text has only StartsToken.
const (
	StartsToken    = notes.StartsToken
	ContinuesToken = notes.ContinuesToken
	Annotated      = notes.Annotated
	InSentence     = notes.InSentence
	EndsSentence   = notes.EndsSentence
)

// The attributes that mean something to the engine. Every token has a word.
const (
	WordAttribute  = notes.Word
	LemmaAttribute = notes.Lemma
)

// Tokens reads a segment's symbols as tokens. It is safe for concurrent use.
//
// A token is a symbol that starts one and those that continue it. The first has its
// attributes. A separator that is part of a token includes the white space beside it.
type Tokens struct {
	segment    *Segment
	notes      *notes.Table
	roles      []Role
	separators []uint32 // that start a token
	withRole   func() map[Role]bitset.Set
	described  func() []atomic.Pointer[symbolToken]
}

func openTokens(s *Segment) *Tokens {
	vocabulary := s.Vocabulary()
	var group *store.Group
	if s.HasNotes {
		group = s.Group(GroupNotes)
	}
	t := &Tokens{segment: s, notes: notes.Open(group, vocabulary.Symbols(), s.Documents.Count), roles: make([]Role, vocabulary.Symbols())}
	t.described = sync.OnceValue(func() []atomic.Pointer[symbolToken] { return make([]atomic.Pointer[symbolToken], len(t.roles)) })
	t.withRole = sync.OnceValue(t.sortByRole)
	if s.HasNotes {
		stored := t.notes.Roles()
		for symbol := range t.roles {
			t.roles[symbol] = Role(stored.Get(symbol))
		}
	}
	for symbol, role := range t.roles {
		if word := vocabulary.IsWord(uint32(symbol)); word && role == 0 {
			t.roles[symbol] = StartsToken
		} else if !word && role&StartsToken != 0 {
			t.separators = append(t.separators, uint32(symbol))
		}
	}
	return t
}

// Attributes returns the names, beside word, that some token has, in order. It may be
// one of a deleted document.
func (t *Tokens) Attributes() []string { return t.notes.Names }

// Role returns that of a symbol.
func (t *Tokens) Role(symbol uint32) Role { return t.roles[symbol] }

// Roles returns that of every symbol, and must not be changed.
func (t *Tokens) Roles() []Role { return t.roles }

// WithRole returns the symbols that start a token and have one bit of a Role. The set
// must not be changed.
func (t *Tokens) WithRole(bit Role) bitset.Set { return t.withRole()[bit] }

func (t *Tokens) sortByRole() map[Role]bitset.Set {
	sets := make(map[Role]bitset.Set)
	for _, bit := range []Role{StartsToken, InSentence, EndsSentence} {
		set := bitset.New(len(t.roles))
		for symbol, role := range t.roles {
			if role&StartsToken != 0 && role&bit != 0 {
				set.Add(symbol)
			}
		}
		sets[bit] = set
	}
	return sets
}

// Values returns an attribute of the token that a symbol starts. A contraction has several.
func (t *Tokens) Values(attribute string, symbol uint32) []string {
	if t.roles[symbol]&StartsToken == 0 {
		return nil
	}
	values := t.notes.Values(attribute, symbol)
	if values == nil && attribute == WordAttribute {
		return []string{string(t.spell(nil, symbol))}
	}
	return values
}

// Numbered returns the values of an attribute other than word, and the numbers of each
// symbol's. The last value is "", which a token has if it has no other.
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
		if column != nil {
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
func (t *Tokens) spell(room []byte, symbol uint32) []byte {
	if t.segment.Vocabulary().IsWord(symbol) {
		return t.segment.AppendWord(room[:0], symbol)
	}
	return bytes.TrimSpace(t.segment.Vocabulary().Table().AppendSymbol(room[:0], symbol))
}

// Select returns the symbols that start a token with a value that passes a test.
func (t *Tokens) Select(attribute string, test func(value string) bool) bitset.Set {
	return t.selectAmong(attribute, test, func(try func(uint32)) {
		t.segment.Vocabulary().Table().ExpectAll()
		for symbol := range t.roles {
			try(uint32(symbol))
		}
	})
}

// SelectLike is Select for a test that passes only values which fold as one of some do. It
// does not read the whole vocabulary.
func (t *Tokens) SelectLike(attribute string, values []string, test func(value string) bool) bitset.Set {
	return t.selectAmong(attribute, test, func(try func(uint32)) {
		var terms vocab.Cursor
		for _, value := range values {
			if terms.Reset(t.segment.Vocabulary()); terms.Find([]byte(tokenize.Fold(value))) {
				for _, spelling := range terms.Spellings() {
					try(spelling.Symbol)
				}
			}
		}
		for _, symbol := range t.separators {
			try(symbol)
		}
	})
}

// selectAmong tests the notes, and for the word also the text of some candidates.
func (t *Tokens) selectAmong(attribute string, test func(string) bool, candidates func(try func(uint32))) bitset.Set {
	set, column := t.noted(attribute, test), t.notes.Column(attribute)
	if attribute != WordAttribute {
		return set
	}
	var text []byte
	candidates(func(symbol uint32) {
		if t.roles[symbol]&StartsToken == 0 {
			return
		}
		if text = t.spell(text, symbol); test(string(text)) && (column == nil || !column.Has(int(symbol))) {
			set.Add(int(symbol))
		}
	})
	return set
}

// noted returns the symbols whose note has a value that passes a test.
func (t *Tokens) noted(attribute string, test func(value string) bool) bitset.Set {
	column := t.notes.Column(attribute)
	if column == nil {
		return bitset.New(len(t.roles))
	}
	return column.Select(test)
}

// WordsOfLemma returns the words that show a token whose lemma passes a test.
func (t *Tokens) WordsOfLemma(test func(lemma string) bool) (symbols []uint32) {
	set := t.noted(LemmaAttribute, test)
	set.Or(t.noted(notes.LentLemma, test))
	for symbol := set.Next(0); symbol >= 0; symbol = set.Next(symbol + 1) {
		if t.segment.Vocabulary().IsWord(uint32(symbol)) {
			symbols = append(symbols, uint32(symbol))
		}
	}
	return symbols
}

// Lemmatized reports whether some token of a document has a lemma. Its other words then have
// none, though they have the same symbols as in plain text.
func (s *Segment) Lemmatized(document int) bool {
	return s.HasNotes && s.Tokens().notes.Lemmatized(document)
}
