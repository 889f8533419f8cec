package segment

import (
	"github.com/ctsearch/ctsearch/internal/segment/prose"
	"github.com/ctsearch/ctsearch/internal/segment/vocab"
)

// signs is the punctuation that no annotator has made a token of. It has no symbols of its
// own: a separator or a gap may hold several signs. So they are numbered after the symbols.
type signs struct {
	texts       []string
	inSeparator map[uint32]*between
	inGap       [vocab.Space]between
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
	var text []byte
	t.signs.inSeparator = make(map[uint32]*between)
	for symbol := range t.segment.Vocabulary().Separators().All() {
		text = table.AppendSymbol(text[:0], symbol)
		if b := read(text, 0, t.roles[symbol] == 0); b.mayBreak || b.signs != nil {
			t.signs.inSeparator[symbol] = &b
			t.roles[symbol] |= hasBetween
		}
	}
	for gap := range vocab.Space {
		t.signs.inGap[gap] = read(table.GapText(gap), -len(table.GapText(gap)), true)
	}
}
