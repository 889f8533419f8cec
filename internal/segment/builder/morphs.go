package builder

import (
	"cmp"
	"slices"

	"github.com/ctsearch/ctsearch/internal/guarded/packed"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/stem"
	"github.com/ctsearch/ctsearch/store"
	"github.com/ctsearch/ctsearch/wordcodec"
)

// morphs are the two vocabularies of the segmented model. An ending is a
// suffix, which may be empty, or a separator.
type morphs struct {
	roots, endings   *ranking
	rootOf, endingOf []int // by dictionary item; separators have no root
}

// tally numbers morphs as they come, and counts them.
type tally struct {
	numbers map[morph]int
	counts  []uint64
}

// morph is a root or an ending. Symbols that differ only in their notes have variants of
// one ending, since a root and an ending must name one symbol.
type morph struct {
	text    string
	variant int
}

func (t *tally) add(m morph, count uint64) int {
	number, known := t.numbers[m]
	if !known {
		number = len(t.counts)
		t.numbers[m], t.counts = number, append(t.counts, 0)
	}
	t.counts[number] += count
	return number
}

func splitWords(d *dictionary, language stem.Language, kind wordcodec.Kind) (m *morphs, err error) {
	m = &morphs{rootOf: make([]int, d.words), endingOf: make([]int, len(d.items))}
	roots, endings := tally{numbers: map[morph]int{}}, tally{numbers: map[morph]int{}}
	noted := make(map[string]int) // the symbols so far with that text and a note
	for i, it := range d.items {
		text, variant := string(d.appendText(nil, it)), 0
		if d.note(it) != "" {
			noted[text]++
			variant = noted[text]
		}
		if i >= d.words {
			// Its key starts with a byte that no suffix has.
			m.endingOf[i] = endings.add(morph{string(d.key(it)), variant}, d.counts[i])
			continue
		}
		root, suffix := stem.Split(language, text)
		m.rootOf[i], m.endingOf[i] = roots.add(morph{text: root}, d.counts[i]), endings.add(morph{suffix, variant}, d.counts[i])
	}
	if m.roots, err = rank(kind, roots.counts); err == nil {
		m.endings, err = rank(kind, endings.counts)
	}
	return m, err
}

// sections encodes the ways between roots and endings and the symbols of the
// vocabulary, which are given by dictionary item.
func (m *morphs) sections(symbols []uint32) []store.Content {
	type form struct{ root, ending, symbol uint32 }
	forms := make([]form, len(m.rootOf))
	rootOf, separatorOf := make([]uint32, len(symbols)), make([]uint32, len(m.endings.ranks))
	for i, symbol := range symbols {
		if ending := m.endings.ranks[m.endingOf[i]]; i < len(forms) {
			forms[i] = form{m.roots.ranks[m.rootOf[i]], ending, symbol}
			rootOf[symbol] = forms[i].root
		} else {
			separatorOf[ending] = symbol + 1
		}
	}
	slices.SortFunc(forms, func(a, b form) int { return cmp.Or(cmp.Compare(a.root, b.root), cmp.Compare(a.ending, b.ending)) })
	starts := make([]int, len(m.roots.ranks)+1)
	formEndings, formSymbols := make([]uint32, len(forms)), make([]uint32, len(forms))
	for i, f := range forms {
		starts[f.root+1], formEndings[i], formSymbols[i] = i+1, f.ending, f.symbol
	}
	return []store.Content{
		{Name: segment.SectionRootOf, Data: packed.AppendColumn(nil, rootOf)},
		{Name: segment.SectionFormStarts, Data: packed.AppendColumn(nil, starts)},
		{Name: segment.SectionFormEndings, Data: packed.AppendColumn(nil, formEndings)},
		{Name: segment.SectionFormSymbols, Data: packed.AppendColumn(nil, formSymbols)},
		{Name: segment.SectionSeparatorOf, Data: packed.AppendColumn(nil, separatorOf)},
	}
}
