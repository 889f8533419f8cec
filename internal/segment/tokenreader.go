package segment

import (
	"iter"
	"slices"

	"github.com/ctsearch/ctsearch/internal/segment/notes"
	"github.com/ctsearch/ctsearch/internal/segment/vocab"
)

// TokenPlace is where a token starts: the position of a symbol, and for a sign of plain text
// its offset from there. A sign in a gap lies before the word after it. Places ascend with the
// text, and none is 0.
type TokenPlace int64

const leadBits, leadBias = 9, vocab.MaxGapSize + 1

// PlaceAt returns that of the token which a symbol starts.
func PlaceAt(pos int) TokenPlace { return TokenPlace(pos)<<leadBits + leadBias }

// Pos returns the position of the symbol.
func (p TokenPlace) Pos() int { return int(p >> leadBits) }

func (p TokenPlace) lead() int { return int(p&(1<<leadBits-1)) - leadBias }

// Token is a token in a text. [Tokens.Values] gives the attributes of its id, and of its head's.
type Token struct {
	ID, Head uint32
	Place    TokenPlace
}

// NoHead is the head of a token that has none, or whose head was not asked for.
const NoHead = ^uint32(0)

// Batch is some tokens in a row. All but IDs may be empty, if they were not asked for or there
// is nothing to say. Without Marks and Heads, IDs may also have symbols that are no tokens.
type Batch struct {
	IDs, Heads []uint32
	Places     []TokenPlace
	Marks      []Marks
}

// Token returns one of a batch that has places.
func (b *Batch) Token(i int) Token {
	if len(b.Heads) == 0 {
		return Token{b.IDs[i], NoHead, b.Places[i]}
	}
	return Token{b.IDs[i], b.Heads[i], b.Places[i]}
}

// Host is the work that tokens are read for. Both methods may abandon it, through package guard.
type Host interface {
	// Alive looks at the context.
	Alive()
	// Hold counts memory against the budget.
	Hold(bytes int)
}

// TokenReader reads the tokens of a document, the same under every model. It serves one goroutine.
type TokenReader struct {
	Batch
	// Text is the document's.
	Text Span

	reader     *Reader
	tokens     *Tokens
	host       Host
	withHeads  bool
	structures []layer

	document int
	blocks   int // for ReadSome to take next
	heads    notes.Heads
	byKinds  *bool // see kindsServe; nil until needed
	// Before the position counted, the document has that many annotated tokens.
	counted, annotated int

	symbols, spare []uint32
	layouts        []layout // beside the symbols
	positions      []int
	stops          []int // the symbols that may end a sentence, or follow a gap that may
	text           []byte
	expanded       int // symbols, so far
	room           int // the tokens that have been charged for
}

// NewTokenReader returns one that marks up to MaxStructures, and may find heads.
func (r *Reader) NewTokenReader(host Host, withHeads bool, structures ...Structure) *TokenReader {
	t := &TokenReader{reader: r, tokens: r.Tokens(), host: host, withHeads: withHeads, document: -1}
	for _, s := range structures {
		t.structures = append(t.structures, layer{Structure: s})
	}
	return t
}

// Open starts on a document.
func (t *TokenReader) Open(document int) {
	if document == t.document {
		return
	}
	t.document, t.Text = document, t.reader.Text(document).Span
	if t.counted, t.annotated = t.Text.Start, 0; t.withHeads {
		t.heads = t.tokens.notes.Heads(document)
	}
	for i := range t.structures {
		t.structures[i].source = unknown
	}
	t.byKinds, t.blocks = nil, 1
}

// DocumentAt returns the one that has the code at a position.
func (s *Segment) DocumentAt(pos int) int {
	return s.Documents.Starts.Search(0, s.Documents.Count, pos) - 1
}

// HasHeads reports whether some token of a document has one.
func (s *Segment) HasHeads(document int) bool { return s.Tokens().notes.Heads(document).Any() }

// HasAnyHeads is the same for all the documents, deleted or not.
func (s *Segment) HasAnyHeads() bool { return s.Tokens().notes.HasHeads() }

// Batches start and end at *cuts*: at a word that starts a token, or at an end of the document.

func (t *TokenReader) isCut(symbol uint32) bool {
	return t.tokens.roles[symbol]&cut != 0
}

const stepsPerLook = 1 << 12

// Back returns the cut that many before a position, or the first.
func (t *TokenReader) Back(pos, cuts int) int {
	for steps := 1; cuts > 0 && pos > t.Text.Start; steps++ {
		var symbol uint32
		if symbol, pos = t.reader.Previous(pos); t.isCut(symbol) {
			cuts--
		}
		if steps%stepsPerLook == 0 {
			t.host.Alive()
		}
	}
	return pos
}

// Ahead returns the cut that many after the first at or after a position, or the last.
func (t *TokenReader) Ahead(pos, cuts int) int {
	for steps := 1; pos < t.Text.End; steps++ {
		symbol, next := t.reader.Next(pos)
		if t.isCut(symbol) {
			if cuts--; cuts < 0 {
				return pos
			}
		}
		if pos = next; steps%stepsPerLook == 0 {
			t.host.Alive()
		}
	}
	return t.Text.End
}

// CutBefore returns the last cut before which no token at or after a place lies.
func (t *TokenReader) CutBefore(place TokenPlace) int {
	if pos := place.Pos(); place.lead() == 0 && pos < t.Text.End {
		if symbol, _ := t.reader.Next(pos); t.isCut(symbol) {
			return pos
		}
	}
	return t.Back(place.Pos(), 1)
}

// Read fills the batch with the tokens between two cuts. It may leave out places that are not asked for.
func (t *TokenReader) Read(from, to int, places bool) {
	if !t.mayBeAsStored() || !t.readAsStored(from, to, places) {
		t.readExpanded(from, to, places)
	}
}

// ReadSome is Read for the first part of a text of any size, and returns the cut at which that ends.
// The parts grow, but one with tokens that no annotator has made is slow, and so is kept small among others.
func (t *TokenReader) ReadSome(from, goal int, places bool) (to int) {
	for asStored := t.mayBeAsStored(); ; t.blocks = 1 {
		blocks := t.blocks
		if to = goal; goal-from > (blocks+1)<<BlockShift {
			to = min(t.Ahead(t.reader.BlockStart(t.reader.BlockOf(from)+blocks), 0), goal)
		}
		if t.blocks = min(2*blocks, pieceBlocks); asStored && t.readAsStored(from, to, places) {
			return to
		}
		if !asStored || blocks == 1 {
			if t.readExpanded(from, to, places); asStored {
				t.blocks = 1
			}
			return to
		}
	}
}

func (t *TokenReader) mayBeAsStored() bool {
	return t.reader.HasNotes && !t.heads.Any() && t.kindsServe()
}

func (t *TokenReader) begin(size int) {
	t.hold(size)
	t.Places, t.Heads, t.Marks = t.Places[:0], t.Heads[:0], t.Marks[:0]
}

func (t *TokenReader) readExpanded(from, to int, places bool) {
	marked, start := len(t.structures) > 0, from
	if marked {
		start = t.Back(from, 1) // what is between that word and the next tells what starts there
	}
	t.begin(to - start)
	t.symbols, t.positions = t.reader.Symbols(t.symbols[:0], start, to), t.positions[:0]
	if places || marked {
		t.positions = t.reader.Positions(t.positions, t.symbols, start)
	}
	if t.expand(to); marked {
		t.mark(start, to)
	}
	if start < from {
		own, _ := slices.BinarySearch(t.Places, PlaceAt(from))
		t.IDs, t.Places, t.Marks = slices.Delete(t.IDs, 0, own), slices.Delete(t.Places, 0, own), slices.Delete(t.Marks, 0, own)
	}
	if t.heads.Any() {
		t.findHeads(from, to)
	}
}

func (t *TokenReader) hold(tokens int) {
	const tokenBytes = 32
	if tokens > t.room {
		t.host.Hold(tokenBytes * (2*tokens - t.room))
		t.room = 2 * tokens
	}
}

// readAsStored takes the symbols for the ids, and reports whether they are: whether an annotator has made all the tokens.
func (t *TokenReader) readAsStored(from, to int, places bool) bool {
	t.begin(to - from)
	if t.IDs = t.reader.Symbols(t.IDs[:0], from, to); t.tokens.seen&unnoted != 0 {
		roles, seen := t.tokens.roles, Role(0)
		for _, symbol := range t.IDs {
			seen |= roles[symbol]
		}
		if to < t.Text.End { // which may be in the last sentence
			next, _ := t.reader.Next(to)
			seen |= roles[next]
		}
		if seen&unnoted != 0 {
			return false
		}
	}
	if places {
		t.positions = t.reader.Positions(t.positions[:0], t.IDs, from)
		t.Places = slices.Grow(t.Places, len(t.IDs))[:len(t.IDs)]
		for i := range t.Places {
			t.Places[i] = PlaceAt(t.positions[i])
		}
	}
	return true
}

// expand turns the symbols, which end at a position, into tokens. These get places if the symbols have positions.
func (t *TokenReader) expand(to int) {
	count, placed := len(t.symbols), len(t.positions) > 0
	if t.stops = t.stops[:0]; to < t.Text.End { // for the gap before it
		next, _ := t.reader.Next(to)
		t.symbols = append(t.symbols, next)
	}
	// By then the table is worth its making.
	if t.expanded += count; t.expanded > t.tokens.symbols/4 && t.tokens.layouts() != nil {
		t.layouts = t.tokens.layouts().appendOf(t.layouts[:0], t.symbols)
	} else {
		t.layouts = t.layouts[:0]
		for _, symbol := range t.symbols {
			t.layouts = append(t.layouts, t.tokens.layoutOf(symbol))
		}
	}
	if !placed {
		t.expandFast(count)
		return
	}
	ids, places, after := t.IDs[:0], t.Places[:0], layout(NoGap)
	for i, symbol := range t.symbols {
		own := t.layouts[i]
		gap := after & own
		if after = own.after(); gap != layout(vocab.Space) {
			b := &t.tokens.signs.betweens[gap|own>>betweenShift] // a separator has no gap
			t.hold(len(ids) + len(b.signs))
			for _, s := range b.signs {
				ids, places = append(ids, s.id), append(places, PlaceAt(t.positions[i])+TokenPlace(s.lead))
			}
			if b.mayBreak {
				t.stops = append(t.stops, i)
			}
		}
		if i < count && own&isToken != 0 {
			ids, places = append(ids, symbol), append(places, PlaceAt(t.positions[i]))
		}
	}
	t.IDs, t.Places = ids, places
}

// expandFast is expand without places, and without a branch to mispredict at each comma.
func (t *TokenReader) expandFast(count int) {
	ids, after := t.IDs[:0], layout(NoGap)
	for done := 0; ; done++ {
		t.hold(len(ids) + len(t.symbols) - done)
		ids = slices.Grow(ids, (fewSigns+1)*(len(t.symbols)-done))
		size, used := expandFew(ids[len(ids):cap(ids)], t.symbols[done:], t.layouts[done:], t.tokens.signs.few, after)
		if ids, done = ids[:len(ids)+size], done+used; done == len(t.symbols) {
			break
		}
		if done > 0 {
			after = t.layouts[done-1].after()
		}
		own := t.layouts[done]
		for _, s := range t.tokens.signs.betweens[after&own|own>>betweenShift].signs {
			ids = append(ids, s.id)
		}
		if after = own.after(); own&isToken != 0 {
			ids = append(ids, t.symbols[done])
		}
	}
	t.IDs = ids[:len(ids)-(len(t.symbols)-count)] // the word after them is a token
}

// expandFew writes the ids of some symbols, up to the first that has more than a few signs.
func expandFew(ids, symbols []uint32, layouts []layout, few []firstSigns, after layout) (size, used int) {
	symbols = symbols[:len(layouts)]
	for i, own := range layouts {
		signs := &few[after&own|own>>betweenShift]
		count := signs[fewSigns]
		if count > fewSigns {
			return size, i
		}
		room := (*firstSigns)(ids[size : size+fewSigns+1])
		*room = *signs
		room[count] = symbols[i]
		size, after = size+int(count)+int(own&isToken/isToken), own.after()
	}
	return size, len(layouts)
}

// findHeads fills them in for the batch between two cuts.
func (t *TokenReader) findHeads(from, to int) {
	for t.counted != from {
		next := min(from, t.reader.BlockStart(t.reader.BlockOf(t.counted)+pieceBlocks))
		t.host.Alive()
		t.spare = t.reader.Symbols(t.spare[:0], min(t.counted, next), max(t.counted, next))
		if count := len(slices.DeleteFunc(t.spare, t.isBare)); next < t.counted {
			t.annotated -= count
		} else {
			t.annotated += count
		}
		t.counted = next
	}
	var earlier []uint32 // the annotated tokens before the batch, the nearest first
	own, place := slices.DeleteFunc(append(t.spare[:0], t.IDs...), t.isBare), 0
	t.counted = to
	for _, id := range t.IDs {
		head, offset := NoHead, 0
		if !t.isBare(id) {
			offset, place = t.heads.Of(t.annotated+place), place+1
		}
		at := place - 1 + offset
		for offset > 0 && at >= len(own) && to < t.Text.End {
			if id, to = t.reader.Next(to); !t.isBare(id) {
				own = append(own, id)
			}
		}
		for offset < 0 && -at > len(earlier) && from > t.Text.Start {
			if id, from = t.reader.Previous(from); !t.isBare(id) {
				earlier = append(earlier, id)
			}
		}
		if offset != 0 && at >= 0 && at < len(own) {
			head = own[at]
		} else if offset != 0 && at < 0 && -at <= len(earlier) {
			head = earlier[-at-1]
		}
		t.Heads = append(t.Heads, head)
	}
	t.spare, t.annotated = own, t.annotated+place
}

// isBare reports whether an id is anything but an annotated token.
func (t *TokenReader) isBare(id uint32) bool {
	return t.tokens.roles[id]&(StartsToken|Annotated) != StartsToken|Annotated
}

// Between yields the tokens of the open document from one place to another, both included.
func (t *TokenReader) Between(first, last TokenPlace) iter.Seq[Token] {
	return func(yield func(Token) bool) {
		end := t.Ahead((last + 1).Pos(), 0) // the last place of a span is no token's
		if PlaceAt(end) == last {
			end = t.Ahead(end, 1)
		}
		t.blocks = 1
		for from := t.CutBefore(first); from < end; {
			if from = t.ReadSome(from, end, true); from < end {
				t.host.Alive()
			}
			for i, place := range t.Places {
				if first <= place && place <= last && t.tokens.roles[t.IDs[i]]&StartsToken != 0 && !yield(t.Token(i)) {
					return
				}
			}
		}
	}
}

// Of yields the tokens of a match in the open document. For any span, such as a stretch's,
// give a Match with only that.
func (t *TokenReader) Of(m Match) iter.Seq[Token] { return t.Between(t.placesOf(m)) }

func (t *TokenReader) placesOf(m Match) (first, last TokenPlace) {
	if m.First != 0 {
		return m.First, m.Last
	}
	for m.Start > t.Text.Start && m.Start < m.End { // the word may be in the middle of a token
		if symbol, _ := t.reader.Next(m.Start); t.tokens.roles[symbol]&ContinuesToken == 0 {
			break
		}
		_, m.Start = t.reader.Previous(m.Start)
	}
	for m.End < t.Text.End { // or be a contraction
		symbol, next := t.reader.Next(m.End)
		if t.tokens.roles[symbol]&LaterPart == 0 {
			break
		}
		m.End = next
	}
	return PlaceAt(m.Start), PlaceAt(m.End) - leadBias - 1
}
