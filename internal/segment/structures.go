package segment

import (
	"slices"
	"sort"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/segment/prose"
	"github.com/ctsearch/ctsearch/internal/segment/regions"
)

// Structure is some regions whose edges are marked on the tokens. Of those that nest, only the
// outermost counts.
type Structure struct {
	// Kind names them. If it is empty, they are the stretches given to Confine.
	Kind string
	// Only, unless nil, has the numbers of the stored regions that count. Then none comes by rule.
	Only bitset.Set
	// ByKinds allows a batch to have no Marks, if all that they would tell is what each token's Kind says of sentences.
	ByKinds bool
}

// Marks has a bit for each structure, counted from the lowest.
type Marks struct {
	// Inside has those that hold a token, and First and Last those that it starts and ends.
	Inside, First, Last uint8
}

// MaxStructures is how many one reader can mark.
const MaxStructures = 8

// layer is a structure in the open document.
type layer struct {
	Structure
	source    source
	stretches Stretches
	listed    [][2]regions.Edge
}

type source uint8

const (
	unknown source = iota
	listed
	byRule
	byRoles
)

// IsDocument reports whether a kind means the whole of a document that has no such region.
func IsDocument(kind string) bool { return kind == "text" || kind == "doc" }

// Confine gives a structure without a Kind its stretches in the open document.
func (t *TokenReader) Confine(structure int, stretches Stretches) {
	t.structures[structure].stretches, t.structures[structure].source = stretches, unknown
}

// kindsServe reports whether annotated tokens of the open document need no Marks.
func (t *TokenReader) kindsServe() bool {
	if t.byKinds == nil {
		t.byKinds = new(len(t.structures) == 0 || !slices.ContainsFunc(t.structures, func(l layer) bool {
			return !l.ByKinds || l.Kind != regions.Sentence || l.Only != nil
		}) && t.hasSentenceRoles())
	}
	return *t.byKinds
}

func (t *TokenReader) findSource(l *layer) source {
	table, bare := t.reader.Regions(), l.Only == nil
	kind, isSentence := table.Kind(l.Kind), bare && l.Kind == regions.Sentence
	l.listed = l.listed[:0]
	switch {
	case l.Kind == "":
		for _, s := range l.stretches {
			t.list(l, s.Start, s.End)
		}
	case kind.Has(t.document, t.Text.Start, t.Text.End):
		for r := range t.reader.RegionsOf(kind, t.document) {
			if bare || l.Only.Has(r.Number) {
				t.list(l, r.Start, r.End)
			}
		}
	case bare && IsDocument(l.Kind):
		whole := t.reader.Whole(t.document)
		t.list(l, whole.Start, whole.End)
	case isSentence && t.hasSentenceRoles():
		return byRoles
	case isSentence, bare && l.Kind == regions.Paragraph && !table.Has(t.document, t.Text.Start, t.Text.End):
		return byRule
	}
	return listed
}

// list adds what a region has beyond those before it.
func (t *TokenReader) list(l *layer, start, end regions.Edge) {
	const edgesBytes = 32
	if last := len(l.listed) - 1; last >= 0 && before(start, l.listed[last][1]) {
		start = l.listed[last][1]
	}
	if !before(start, end) {
		return
	}
	room := cap(l.listed)
	if l.listed = append(l.listed, [2]regions.Edge{start, end}); cap(l.listed) > room {
		t.host.Alive()
		t.host.Hold(edgesBytes * (cap(l.listed) - room))
	}
}

// hasSentenceRoles reports whether an annotator has put some token of the open document in a
// sentence. To find that there is none takes a pass over it, so the segment remembers long ones.
func (t *TokenReader) hasSentenceRoles() bool {
	if t.tokens.seen&InSentence == 0 {
		return false
	}
	if symbol, _ := t.reader.Next(t.Text.Start); t.tokens.roles[symbol]&InSentence != 0 {
		return true
	}
	if known, found := t.tokens.sentenced.Load(t.document); found {
		return known.(bool)
	}
	has, from := false, t.Text.Start
	for from < t.Text.End && !has {
		t.host.Alive()
		to := min(t.reader.BlockStart(t.reader.BlockOf(from)+2), t.Text.End)
		t.spare, from = t.reader.Symbols(t.spare[:0], from, to), to
		has = slices.ContainsFunc(t.spare, func(symbol uint32) bool { return t.tokens.roles[symbol]&InSentence != 0 })
	}
	if from-t.Text.Start > pieceBlocks<<BlockShift {
		t.tokens.sentenced.Store(t.document, has)
	}
	return has
}

// mark gives the tokens between two cuts their marks. Unless they start the document, First may be wrong for the first.
func (t *TokenReader) mark(from, to int) {
	t.Marks = append(t.Marks, make([]Marks, len(t.IDs))...)
	for i := range t.structures {
		l, bit := &t.structures[i], uint8(1)<<i
		if l.source == unknown {
			l.source = t.findSource(l)
		}
		switch l.source {
		case listed:
			t.markListed(l.listed, bit, from, to)
		case byRule:
			t.markByRule(l.Kind == regions.Paragraph, bit, to)
		default:
			t.markByRoles(bit)
		}
	}
}

// markRun marks the tokens from one up to another as a region, which may go on after the batch.
func (t *TokenReader) markRun(first, end int, bit uint8, ends bool) {
	if first >= end {
		return
	}
	for i := first; i < end; i++ {
		t.Marks[i].Inside |= bit
	}
	if t.Marks[first].First |= bit; ends {
		t.Marks[end-1].Last |= bit
	}
}

func (t *TokenReader) markListed(all [][2]regions.Edge, bit uint8, from, to int) {
	for _, r := range all[sort.Search(len(all), func(i int) bool { return all[i][1].Pos >= from }):] {
		start, end := t.atItsWord(r[0], from), t.atItsWord(r[1], from)
		if start.Pos > to {
			return
		}
		first := t.tokensBefore(start)
		if end.Pos > to {
			t.markRun(first, len(t.IDs), bit, false)
		} else {
			t.markRun(first, t.tokensBefore(end), bit, true)
		}
	}
}

// atItsWord moves an edge at the document's start to its first word, if that matters to a batch.
func (t *TokenReader) atItsWord(edge regions.Edge, from int) regions.Edge {
	if edge.Pos == t.Text.Start && from == edge.Pos {
		_, word, found := t.reader.WordAfter(from, t.Text.End)
		if edge.Pos = word.Start; !found {
			edge.Pos = t.Text.End
		}
	}
	return edge
}

// tokensBefore counts those of the batch that start before an edge, which is not beyond its end.
func (t *TokenReader) tokensBefore(edge regions.Edge) int {
	count, _ := slices.BinarySearch(t.Places, PlaceAt(edge.Pos))
	for pos, size := edge.Pos, 0; count > 0 && edge.Back > 0; count-- { // size is that of the text from pos to the edge's word
		id, place := t.IDs[count-1], t.Places[count-1]
		lead := place.lead()
		if int(id) < t.tokens.symbols {
			if t.reader.IsWord(id) || t.reader.isBlank(id) {
				break
			}
			lead, _ = visible(t.reader.spell(id))
		}
		t.text, _ = t.reader.AppendText(t.text[:0], place.Pos(), pos, NoGap)
		if pos, size = place.Pos(), size+len(t.text); size-lead > edge.Back {
			break
		}
	}
	return count
}

// markByRoles takes a sign that is no annotator's to be where the token before it left off.
func (t *TokenReader) markByRoles(bit uint8) {
	open := false
	for i, id := range t.IDs {
		role, marks := t.tokens.roles[id], &t.Marks[i]
		inside := role&InSentence != 0 || open && int(id) >= t.tokens.symbols
		if inside {
			if marks.Inside |= bit; !open {
				marks.First |= bit
			}
			if role&EndsSentence != 0 {
				marks.Last |= bit
			}
		}
		open = inside && role&EndsSentence == 0
	}
}

func (t *TokenReader) markByRule(paragraphs bool, bit uint8, to int) {
	r, first, next := t.reader, 0, -1 // next is the word after the latest stop
	for _, stop := range t.stops {
		if stop <= next {
			continue
		}
		previous := stop - 1
		for previous >= 0 && !r.IsWord(t.symbols[previous]) {
			previous--
		}
		for next = stop; next < len(t.symbols) && !r.IsWord(t.symbols[next]); {
			next++
		}
		if previous < 0 || next == len(t.symbols) {
			continue
		}
		if level, back := t.breakBetween(t.symbols[previous : next+1]); level == prose.Paragraph || level == prose.Sentence && !paragraphs {
			end := t.tokensBefore(regions.Edge{Pos: t.positions[next], Back: back})
			t.markRun(first, end, bit, true)
			first = end
		}
	}
	t.markRun(first, len(t.IDs), bit, to == t.Text.End)
}

// breakBetween returns what ends between the first of some symbols and the last, and how many bytes before that.
func (t *TokenReader) breakBetween(symbols []uint32) (_ prose.Level, back int) {
	table, last := t.reader.vocabulary.Table(), symbols[len(symbols)-1]
	text := t.reader.AppendWord(t.text[:0], symbols[0])
	from := len(text)
	text, after := table.Append(text, symbols[1:len(symbols)-1], table.Sides(symbols[0]).After())
	text = append(text, table.GapBefore(last, after)...)
	to := len(text)
	t.text = table.AppendSymbol(text, last)
	between := t.text[from:to]
	level, at := prose.Break(t.text[:from], between, t.text[to:])
	return level, len(between) - at
}

// Around returns the first and the last token of the region that holds the token at a place, if
// one does. The structure goes by its number among the reader's, and must not be ByKinds.
func (t *TokenReader) Around(structure int, place TokenPlace) (first, last TokenPlace, found bool) {
	const firstCuts, mostCuts = 16, 2048
	bit, start := uint8(1)<<structure, t.CutBefore(place)
	for from, cuts := start, firstCuts; last == 0 && from < t.Text.End; cuts = min(2*cuts, mostCuts) {
		to := t.Ahead(from, cuts)
		t.host.Alive()
		t.Read(from, to, true)
		for i, marks := range t.Marks {
			switch own := t.Places[i]; {
			case own == place && marks.Inside&bit == 0:
				return 0, 0, false
			case own <= place && marks.First&bit != 0:
				first = own
			}
			if t.Places[i] >= place && marks.Last&bit != 0 && last == 0 {
				last = t.Places[i]
			}
		}
		from = to
	}
	for to, cuts := start, firstCuts; first == 0 && to > t.Text.Start; cuts = min(2*cuts, mostCuts) {
		from := t.Back(to, cuts)
		t.host.Alive()
		t.Read(from, to, true)
		for i, marks := range t.Marks {
			if marks.First&bit != 0 {
				first = t.Places[i]
			}
		}
		to = from
	}
	return first, last, first != 0 && last != 0
}

// Widen returns a match of the open document from the start of the region that holds its first
// token to the end of the one that holds its last. An end outside any stays. For the sentence around
// a match, use a reader whose first structure has the Kind regions.Sentence.
func (t *TokenReader) Widen(structure int, m Match) Match {
	first, last := m.First, m.Last
	if first == 0 {
		for token := range t.Of(m) {
			if last = token.Place; first == 0 {
				first = last
			}
		}
	}
	if first == 0 {
		return m
	}
	start, end, found := t.Around(structure, first)
	if found {
		first = start
	}
	if !found || end < last {
		_, end, found = t.Around(structure, last)
	}
	if found {
		last = end
	}
	return t.reader.MatchOf(first, last, t.Text)
}
