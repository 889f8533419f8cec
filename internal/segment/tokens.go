package segment

import (
	"bytes"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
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
	t := &Tokens{segment: s, notes: notes.Open(group, vocabulary.Symbols()), roles: make([]Role, vocabulary.Symbols())}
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
	for _, bit := range []Role{StartsToken, Annotated, InSentence, EndsSentence} {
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

// spell returns in room the word of a token whose note does not give it.
func (t *Tokens) spell(room []byte, symbol uint32) []byte {
	if t.segment.Vocabulary().IsWord(symbol) {
		return t.segment.AppendWord(room[:0], symbol)
	}
	text, _ := t.segment.Vocabulary().Table().Append(room[:0], []uint32{symbol}, false)
	return bytes.TrimSpace(text)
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

// SelectValue is Select for one value, and does not read the whole vocabulary.
func (t *Tokens) SelectValue(attribute, value string) bitset.Set {
	return t.SelectLike(attribute, []string{value}, func(own string) bool { return own == value })
}

// SelectLike is SelectValue for a test that passes only values which fold as one of some do.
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
	set, column := t.noted(attribute, func(value *fields.Value) bool { return test(value.Text) }), t.notes.Column(attribute)
	if attribute != WordAttribute {
		return set
	}
	var text []byte
	candidates(func(symbol uint32) {
		if t.roles[symbol]&StartsToken == 0 {
			return
		}
		if text = t.spell(text, symbol); test(string(text)) && (column == nil || len(column.Of(int(symbol))) == 0) {
			set.Add(int(symbol))
		}
	})
	return set
}

// noted returns the symbols whose note has a value that passes a test.
func (t *Tokens) noted(attribute string, test func(*fields.Value) bool) bitset.Set {
	column := t.notes.Column(attribute)
	if column == nil {
		return bitset.New(len(t.roles))
	}
	set := bitset.Full(len(t.roles))
	column.Keep(set, test)
	return set
}

// HasLemmas reports whether some token has a lemma.
func (t *Tokens) HasLemmas() bool { return slices.Contains(t.notes.Names, LemmaAttribute) }
