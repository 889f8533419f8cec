// Package tally counts words, keywords and runs of words. Its Unit says what one
// word is, for these lists and for those of the other packages.
package tally

import (
	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/tokenize"
)

// Unit says what a list counts. The spellings that have one key are one word.
type Unit struct {
	// KeepAccents leaves the accents in the keys, which are otherwise folded.
	KeepAccents bool
	// Stopwords is a text whose words are left out.
	Stopwords string
	// Attribute, unless "", is the store's name for that of the tokens whose values are counted.
	Attribute string
	// Pos, unless "", leaves out the tokens that lack that value of PosAttribute, as if they were stop words.
	Pos, PosAttribute string
}

// Key returns that of a spelling. An annotator's value is its own key, since a tag's
// case and a lemma's accents are meant.
func (u Unit) Key(spelling string) string {
	if u.isNoted() {
		return spelling
	}
	return u.fold(spelling)
}

func (u Unit) isNoted() bool { return u.Attribute != "" && u.Attribute != segment.WordAttribute }

func (u Unit) fold(spelling string) string {
	if u.KeepAccents {
		return tokenize.FoldKeepingAccents(spelling)
	}
	return tokenize.Fold(spelling)
}

// indexed reports whether the keys are the terms of the postings, which can then
// count them without reading the text.
func (u Unit) indexed(s *eval.Search) bool {
	return !u.KeepAccents && u.Attribute == "" && u.Pos == "" && !s.ChoosesStretches()
}

// stopped returns the folded words that are left out.
func (u Unit) stopped() map[string]bool {
	keys := make(map[string]bool)
	for _, word := range tokenize.Words(nil, []byte(u.Stopwords)) {
		keys[u.fold(u.Stopwords[word.Start:word.End])] = true
	}
	return keys
}

// Form is a word as it is written, and the key under which it is counted.
type Form struct{ Spelling, Key string }

// Forms tells what the symbols of one segment count as. Every list asks it, so it
// alone knows what a symbol holds.
//
// Lists count items. An item is a symbol or, under an annotator's attribute, one value
// of a token. So a contraction is the items of its parts, in their order.
type Forms struct {
	unit    Unit
	segment *segment.Live
	tokens  *segment.Tokens      // nil without an attribute
	reader  *segment.TokenReader // likewise
	stopped map[string]bool
	ofPos   bitset.Set // the symbols that have the unit's, if it has one
	text    []byte

	// These are set for an annotator's attribute. A token without it has the value "", and
	// one of another part of speech has the item after the last value.
	values  []string
	itemsOf [][]uint32 // by symbol
}

// In returns the forms of a searcher's segment.
func (u Unit) In(s *eval.Searcher) *Forms {
	f := &Forms{unit: u, segment: s.Segment(), stopped: u.stopped()}
	if u.Attribute != "" {
		f.tokens, f.reader = f.segment.Tokens(), s.TokenReader(false)
	}
	if u.Pos != "" {
		f.ofPos = bitset.New(f.segment.Tokens().Count())
		for _, id := range f.segment.Tokens().Select(u.PosAttribute, segment.Selector{Passes: func(value string) bool { return value == u.Pos }}) {
			f.ofPos.Add(int(id))
		}
	}
	if u.isNoted() {
		f.values, f.itemsOf = f.tokens.Numbered(u.Attribute)
		s.Charge(16*len(f.values) + 24*len(f.itemsOf))
		other := []uint32{uint32(len(f.values))}
		for symbol := 0; u.Pos != "" && symbol < len(f.itemsOf); symbol++ {
			if items := f.itemsOf[symbol]; len(items) > 0 && f.HasValue(items[0]) && !f.ofPos.Has(symbol) {
				f.itemsOf[symbol] = other
			}
		}
	}
	return f
}

// kinds is how many different items there may be.
func (f *Forms) kinds() int {
	if f.unit.isNoted() {
		return len(f.values) + 1
	}
	if f.tokens != nil {
		return f.tokens.Count()
	}
	return f.segment.Vocabulary().Symbols()
}

// AppendItems appends those of some symbols.
func (f *Forms) AppendItems(items []uint32, symbols ...uint32) []uint32 {
	if !f.unit.isNoted() {
		return append(items, symbols...)
	}
	for _, symbol := range symbols {
		items = append(items, f.itemsOf[symbol]...)
	}
	return items
}

// Steps reports whether a window takes a step at a symbol, which is at each word or,
// under an attribute, at each token.
func (f *Forms) Steps(symbol uint32) bool {
	if f.tokens != nil {
		return f.tokens.Role(symbol)&segment.StartsToken != 0
	}
	return f.segment.Vocabulary().IsWord(symbol)
}

// takesPlace reports whether an item is one of the words in a run. A stop word is.
func (f *Forms) takesPlace(item uint32) bool { return f.unit.isNoted() || f.Steps(item) }

// HasValue reports whether an item counts towards the size of the text. A stop word does.
func (f *Forms) HasValue(item uint32) bool {
	if f.unit.isNoted() {
		return int(item) == len(f.values) || f.values[item] != ""
	}
	return f.Steps(item)
}

// Of returns the form of an item that takes a place, and false if it is left out.
func (f *Forms) Of(item uint32) (form Form, counted bool) {
	switch {
	case f.unit.isNoted() && int(item) == len(f.values), !f.unit.isNoted() && f.unit.Pos != "" && !f.ofPos.Has(int(item)):
		return form, false
	case f.unit.isNoted():
		value := f.values[item]
		return Form{value, value}, value != "" && !f.stopped[f.unit.fold(value)]
	case f.tokens != nil:
		form.Spelling = f.tokens.Values(segment.WordAttribute, item)[0]
	default:
		f.text = f.segment.AppendWord(f.text[:0], item)
		form.Spelling = string(f.text)
	}
	form.Key = f.unit.fold(form.Spelling)
	return form, !f.stopped[form.Key]
}
