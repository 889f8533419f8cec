package segment

import (
	"math"
	"slices"

	"github.com/ctsearch/ctsearch/internal/segment/prose"
	"github.com/ctsearch/ctsearch/internal/segment/vocab"
)

// signs is the punctuation that no annotator has made a token of. It has no symbols of its
// own: a separator or a gap may hold several signs. So they are numbered after the symbols.
type signs struct {
	texts []string
	// betweens starts with that of each gap, and inSeparator has the places of the others.
	betweens    []between
	inSeparator map[uint32]layout
	few         []firstSigns // beside betweens
}

const fewSigns = 3

// firstSigns has the ids of a between's, and last their number.
type firstSigns [fewSigns + 1]uint32

// layout has a symbol's vocab.Sides in its low byte, then isToken, and above that the place of its between, or 0.
type layout uint32

const isToken, betweenShift = 1 << 8, 9

// after returns the gap that the symbol asks for before a word.
func (l layout) after() layout { return layout(vocab.Sides(l).After()) }

func (t *Tokens) layoutOf(symbol uint32) layout {
	own := layout(t.roles[symbol]&StartsToken) * isToken
	switch vocabulary := t.segment.Vocabulary(); {
	case !vocabulary.IsWord(symbol):
		return own | t.signs.inSeparator[symbol]<<betweenShift
	case t.segment.Joined && !t.segment.HasNotes:
		return own | layout(vocabulary.Table().Sides(symbol))
	}
	return own | layout(vocab.PlainSides)
}

// layouts has that of each symbol by its place among the distinct ones, which keeps the table small enough for the processor's cache.
type layouts struct {
	places   []uint16
	distinct []layout
}

// layOut returns nil if they are too many.
func (t *Tokens) layOut() *layouts {
	const ofWords = 1 << betweenShift // which are their own places
	if ofWords+len(t.signs.betweens) > math.MaxUint16 {
		return nil
	}
	if t.segment.Joined && !t.segment.HasNotes {
		t.segment.Vocabulary().Table().ExpectAll()
	}
	all := &layouts{make([]uint16, t.symbols), make([]layout, ofWords)}
	for own := range all.distinct {
		all.distinct[own] = layout(own)
	}
	for symbol := range all.places {
		own := t.layoutOf(uint32(symbol))
		if all.places[symbol] = uint16(own); own >= ofWords {
			all.places[symbol], all.distinct = uint16(len(all.distinct)), append(all.distinct, own)
		}
	}
	return all
}

// appendOf appends those of some symbols.
func (l *layouts) appendOf(dst []layout, symbols []uint32) []layout {
	dst = slices.Grow(dst, len(symbols))
	own, places, distinct := dst[len(dst):][:len(symbols)], l.places, l.distinct
	for i, symbol := range symbols {
		own[i] = distinct[places[symbol]]
	}
	return dst[:len(dst)+len(symbols)]
}

// between is what a separator or a gap has.
type between struct {
	signs    []sign
	mayBreak bool // it may end a sentence
}

type sign struct {
	id uint32
	// lead is its offset from the start of its separator, or of the word after its gap.
	lead int
}

func (t *Tokens) findSigns() {
	table, numbers := t.segment.Vocabulary().Table(), make(map[string]uint32)
	read := func(text []byte, offset int, hasSigns bool) (b between) {
		if b.mayBreak = prose.MayBreak(text); !hasSigns {
			return b
		}
		for start, end := range prose.Signs(text) {
			id, known := numbers[string(text[start:end])]
			if !known {
				id, t.signs.texts = uint32(t.symbols+len(t.signs.texts)), append(t.signs.texts, string(text[start:end]))
				numbers[t.signs.texts[len(t.signs.texts)-1]], t.roles = id, append(t.roles, StartsToken)
			}
			b.signs = append(b.signs, sign{id, start + offset})
		}
		return b
	}
	for gap := range vocab.Space + 1 {
		t.signs.betweens = append(t.signs.betweens, read(table.GapText(gap), -len(table.GapText(gap)), true))
	}
	var text []byte
	t.signs.inSeparator = make(map[uint32]layout)
	for symbol := range t.segment.Vocabulary().Separators().All() {
		text = table.AppendSymbol(text[:0], symbol)
		b := read(text, 0, t.roles[symbol] == 0)
		if b.mayBreak || b.signs != nil {
			t.signs.inSeparator[symbol], t.signs.betweens = layout(len(t.signs.betweens)), append(t.signs.betweens, b)
		}
		if b.signs != nil {
			t.roles[symbol] = unnoted
		}
	}
	t.signs.few = make([]firstSigns, len(t.signs.betweens))
	for i, b := range t.signs.betweens {
		t.signs.few[i][fewSigns] = uint32(len(b.signs))
		for j, s := range b.signs[:min(len(b.signs), fewSigns)] {
			t.signs.few[i][j] = s.id
		}
	}
}
