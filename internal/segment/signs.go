package segment

import (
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

const fewSigns = 7

type firstSigns struct {
	ids   [fewSigns]uint32
	count uint32
}

// layout has a symbol's vocab.Sides in its low byte, then isToken, and above that the place of its between, or 0.
type layout uint32

const isToken, betweenShift = 1 << 8, 9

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

func (t *Tokens) layOut() []layout {
	if t.segment.Joined && !t.segment.HasNotes {
		t.segment.Vocabulary().Table().ExpectAll()
	}
	all := make([]layout, t.symbols)
	for symbol := range all {
		all[symbol] = t.layoutOf(uint32(symbol))
	}
	return all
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
		t.signs.few[i].count = uint32(len(b.signs))
		for j, s := range b.signs[:min(len(b.signs), fewSigns)] {
			t.signs.few[i].ids[j] = s.id
		}
	}
}
