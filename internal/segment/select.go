package segment

import (
	"bytes"
	"iter"
	"slices"
	"sync"

	"golang.org/x/text/unicode/norm"

	"github.com/ctsearch/ctsearch/internal/segment/fields"
	"github.com/ctsearch/ctsearch/internal/segment/notes"
	"github.com/ctsearch/ctsearch/internal/segment/vocab"
	"github.com/ctsearch/ctsearch/tokenize"
)

// Selector is a test of an attribute's values. All but Passes only spare work.
type Selector struct {
	Passes func(value string) bool
	// Like, unless nil, has a string that folds as it does for each value that passes.
	// Exact says that it has the values themselves, in NFC.
	Like  []string
	Exact bool
	// Once folded, each value that passes starts with Prefix and holds Needle, at its end if AtEnd is set.
	Prefix, Needle string
	AtEnd          bool
}

// Select returns the ids of the tokens with a value that passes a test, in any order and perhaps twice.
func (t *Tokens) Select(attribute string, s Selector) []uint32 {
	ids, column := t.noted(attribute, s), t.notes.Column(attribute)
	if attribute != WordAttribute {
		return ids
	}
	var text []byte
	var latest string // a word has many symbols with the same text
	var tried, passes bool
	try := func(id uint32) {
		if !tried || latest != string(text) {
			latest, tried = string(text), true
			passes = s.Passes(latest)
		}
		if passes && (column == nil || t.roles[id]&Annotated == 0 || !column.Has(int(id))) {
			ids = append(ids, id)
		}
	}
	for term := range s.terms(t.segment.Vocabulary()) {
		for _, spelling := range term.Spellings() {
			if t.roles[spelling.Symbol]&StartsToken != 0 {
				text = term.AppendSpelling(text[:0], spelling)
				try(spelling.Symbol)
			}
		}
	}
	if s.Like == nil || slices.ContainsFunc(s.Like, mayBeSeparator) {
		for _, symbol := range t.separators {
			text = t.spell(text, symbol)
			try(symbol)
		}
		for id := uint32(t.symbols); int(id) < len(t.roles); id++ {
			text = t.spell(text, id)
			try(id)
		}
	}
	return ids
}

// terms yields a cursor on each of those that may have a spelling which passes.
func (s *Selector) terms(vocabulary *vocab.Vocabulary) iter.Seq[*vocab.Cursor] {
	return func(yield func(*vocab.Cursor) bool) {
		c, prefix, needle := new(vocab.Cursor), []byte(s.Prefix), []byte(s.Needle)
		switch c.Reset(vocabulary); {
		case s.Like != nil:
			for _, value := range s.Like {
				if c.Find([]byte(tokenize.Fold(value))) && !yield(c) {
					return
				}
			}
		case len(prefix) == 0 && len(needle) > 0:
			for c.NextHolding(needle, s.AtEnd) {
				if !yield(c) {
					return
				}
			}
		default:
			for more := c.Seek(prefix); more && bytes.HasPrefix(c.Key(), prefix); more = c.Next() {
				if bytes.Contains(c.Key(), needle) && !yield(c) {
					return
				}
			}
		}
	}
}

func mayBeSeparator(text string) bool { return len(tokenize.Words(nil, []byte(text))) == 0 }

// noted returns the symbols whose note has a value that passes a test.
func (t *Tokens) noted(attribute string, s Selector) (symbols []uint32) {
	column := t.notes.Column(attribute)
	if column == nil {
		return nil
	}
	find, _ := t.holders.LoadOrStore(attribute, sync.OnceValue(func() *holders { return findHolders(column, t.roles) }))
	h, texts := find.(func() *holders)(), column.Texts()
	try := func(place int) {
		if s.Passes(texts[place]) {
			symbols = append(symbols, h.symbols[h.starts[place]:h.starts[place+1]]...)
		}
	}
	if !s.Exact {
		for place := range texts {
			try(place)
		}
		return symbols
	}
	for _, value := range s.Like {
		if place, found := slices.BinarySearch(texts, value); found {
			try(place)
		}
	}
	for _, place := range h.unnormalized {
		try(place)
	}
	return symbols
}

// holders has the symbols with each value of an attribute, by its place.
type holders struct {
	starts, symbols []uint32
	unnormalized    []int // the places of the values that are not in NFC
}

func findHolders(column *fields.Column, roles []Role) *holders {
	h := &holders{starts: make([]uint32, column.Len()+2)}
	for place, text := range column.Texts() {
		if !norm.NFC.IsNormalString(text) {
			h.unnormalized = append(h.unnormalized, place)
		}
	}
	var places, symbols []uint32
	for symbol, role := range roles {
		if role&Annotated != 0 {
			for places = column.AppendPlaces(places, symbol); len(symbols) < len(places); {
				h.starts[places[len(symbols)]+2]++
				symbols = append(symbols, uint32(symbol))
			}
		}
	}
	for i := 1; i < len(h.starts); i++ {
		h.starts[i] += h.starts[i-1]
	}
	h.symbols = make([]uint32, len(symbols))
	for i, place := range places {
		h.symbols[h.starts[place+1]] = symbols[i]
		h.starts[place+1]++
	}
	return h
}

// WordsOfLemma returns, in order, the words that show a token whose lemma passes a test.
func (t *Tokens) WordsOfLemma(test func(lemma string) bool) []uint32 {
	symbols := append(t.noted(LemmaAttribute, Selector{Passes: test}), t.noted(notes.LentLemma, Selector{Passes: test})...)
	slices.Sort(symbols)
	return slices.DeleteFunc(slices.Compact(symbols), func(symbol uint32) bool { return !t.segment.Vocabulary().IsWord(symbol) })
}
