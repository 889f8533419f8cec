package segment

import (
	"cmp"
	"slices"

	"github.com/ctsearch/ctsearch/internal/base/cpu"
	"github.com/ctsearch/ctsearch/internal/base/failpoint"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/segment/vocab"
	"github.com/ctsearch/ctsearch/match"
	"github.com/ctsearch/ctsearch/store"
	"github.com/ctsearch/ctsearch/wordcodec"
)

// Reader moves through a segment's text by symbols, the same under every code
// and model. It serves one goroutine at a time.
//
// Where codes can be read from any point it works on the stored bytes. Plain
// Huffman cannot be read backwards, and the segmented model needs both streams,
// so for those it decodes a block at a time.
type Reader struct {
	*Segment
	code       *wordcodec.Code // with its shortcuts
	vocabulary *vocab.Vocabulary
	direct     bool

	part    *part
	codes   []byte // of the part
	checked Span   // positions of the part that are known to be sound, with what their codes look back at
	copies  *Copies

	block  Span     // the decoded block
	ranks  []uint32 // of its codes
	roots  []uint32 // beside them, in the segmented model
	starts []int    // their positions, then the block's end
	at     int      // the index last looked up there
	joiner *morphs

	spare, rootRanks []uint32
	hits             []match.Found
	ranges           []match.Hit
	wordWeights      *[256]int8
	breaks           Target // finds the separators that break lines
	broken           Span   // the positions that breakHits is about
	breakHits        []Hit
	found            []Hit
	cuts             []int
	gaps             []Span // beside cuts: the offsets of the text that is implied there
	scratch          []byte
}

// NewReader returns a reader of the segment's text.
func (s *Segment) NewReader() *Reader {
	return &Reader{Segment: s, code: s.textCode(), vocabulary: s.Vocabulary(), direct: s.Code.Synchronizing() && !s.Segmented()}
}

// IsWord tells words from separators.
func (r *Reader) IsWord(symbol uint32) bool { return r.vocabulary.IsWord(symbol) }

// reach checks the codes from one position up to another, or to the end of that
// part if it comes first, and returns where it stopped.
func (r *Reader) reach(from, to int) int {
	if from >= r.checked.Start && to <= r.checked.End && from < to {
		return to
	}
	if r.copies != nil && from < to {
		if end, found := r.reachCopy(from, to); found {
			return end
		}
		r.part = nil // it may be a copy's
	}
	if r.part == nil || from < r.part.start || from >= r.part.end {
		r.part = r.parts[r.BlockOf(from)>>r.PartShift]()
	}
	p := r.part
	to = min(to, p.end)
	guard.Expect(from < to, "a position lies outside the text")
	behind := max(from-p.start-wordcodec.LookBehind, 0)
	r.codes = p.codes.Check(behind, to-p.start)
	first, last := p.codes.CheckedAround(to - 1 - p.start)
	if first = min(first, behind&^(store.ChunkSize-1)); first > 0 {
		first += wordcodec.LookBehind
	}
	r.checked = Span{p.start + first, p.start + last}
	return to
}

// Prefetch asks memory for the start of some text, if that is in the part at hand.
func (r *Reader) Prefetch(text Span) {
	const most = 1 << 10
	if p := r.part; p != nil && p.start <= text.Start && text.End <= p.end {
		cpu.Prefetch(r.codes[text.Start-p.start : min(text.End, text.Start+most)-p.start])
	}
}

// Next returns the symbol at a position, and the position after it.
func (r *Reader) Next(pos int) (symbol uint32, next int) {
	if !r.direct {
		i := r.locate(pos)
		return r.symbolAt(i), r.starts[i+1]
	}
	if pos < r.checked.Start || pos+wordcodec.MaxLen > r.checked.End {
		r.reach(pos, pos+wordcodec.MaxLen)
	}
	base := r.part.start
	symbol, next = r.code.Decode(r.codes, pos-base)
	return symbol, next + base
}

// Previous returns the symbol that ends at a position, and where it starts.
func (r *Reader) Previous(pos int) (symbol uint32, start int) {
	if !r.direct {
		i := r.locate(pos - 1)
		return r.symbolAt(i), r.starts[i]
	}
	const lookBack = wordcodec.MaxLen + 1
	if pos-lookBack < r.checked.Start || pos > r.checked.End {
		r.reach(pos-1, pos)
		r.reach(max(pos-lookBack, r.part.start), pos)
	}
	base := r.part.start
	start = r.code.Previous(r.codes, pos-base)
	symbol, _ = r.code.Decode(r.codes, start)
	return symbol, start + base
}

// locate decodes the block that holds a byte, and returns the index of the code
// that the byte is in.
func (r *Reader) locate(pos int) int {
	failpoint.Work(1) // here and not in Next, so that the fast codes pay nothing
	if pos < r.block.Start || pos >= r.block.End {
		r.decodeBlock(r.BlockOf(pos))
	}
	for _, i := range [...]int{r.at + 1, r.at, r.at - 1} {
		if i >= 0 && i < len(r.ranks) && r.starts[i] <= pos && pos < r.starts[i+1] {
			r.at = i
			return i
		}
	}
	i, found := slices.BinarySearch(r.starts, pos)
	if !found {
		i--
	}
	r.at = i
	return i
}

func (r *Reader) decodeBlock(block int) {
	bounds := Span{r.BlockStart(block), r.BlockStart(block + 1)}
	r.block = Span{}
	r.reach(bounds.Start, bounds.End)
	r.ranks, r.at = r.code.DecodeAll(r.ranks[:0], r.codes[bounds.Start-r.part.start:bounds.End-r.part.start]), 0
	r.starts = r.code.AppendEnds(append(r.starts[:0], bounds.Start), r.ranks, nil, bounds.Start) // which has no shortcuts
	guard.Expect(r.starts[len(r.ranks)] == bounds.End, "a block does not hold whole codes")
	if r.Segmented() {
		r.joiner = r.morphs()
		r.rootRanks = r.joiner.code.DecodeAll(r.rootRanks[:0], r.blockRoots(block))
		r.roots = r.joiner.spread(r.roots, r.ranks, r.rootRanks)
	}
	r.block = bounds
}

// Positions appends those of the Symbols from a position on, and then their end.
func (r *Reader) Positions(dst []int, symbols []uint32, pos int) []int {
	if r.HasShortcuts {
		return r.positionsInText(append(dst, pos), symbols)
	}
	if !r.Segmented() {
		return r.code.AppendEnds(append(dst, pos), symbols, nil, pos)
	}
	for range symbols {
		at := r.locate(pos)
		dst, pos = append(dst, pos), r.starts[at+1]
	}
	return append(dst, pos)
}

// positionsInText goes on from the last of dst. With shortcuts only the text tells a code's length.
func (r *Reader) positionsInText(dst []int, symbols []uint32) []int {
	for len(symbols) > 0 {
		known, pos := len(dst), dst[len(dst)-1]
		end := r.reach(pos, pos+min(len(symbols)+wordcodec.MaxLen, 1<<16)) // no further than they are sure to go, and a code
		dst = r.code.AppendEnds(dst, symbols, r.codes[pos-r.part.start:end-r.part.start], pos)
		guard.Expect(len(dst) > known, "a code has no end")
		symbols = symbols[len(dst)-known:]
	}
	return dst
}

// symbolAt returns a symbol of the decoded block. Roots and suffixes are joined
// only here, since a search looks at few of a block's words.
func (r *Reader) symbolAt(i int) uint32 {
	if r.joiner == nil {
		return r.ranks[i]
	}
	return r.joiner.join(r.roots[i], r.ranks[i])
}

// blockRoots returns the codes of the roots of a block's words.
func (r *Reader) blockRoots(block int) []byte {
	p, to := r.parts[block>>r.PartShift](), r.RootSize
	if block+1 < r.Blocks() {
		to = r.markRoots.Get(block + 1)
	}
	from, to := r.markRoots.Get(block)-p.rootStart, to-p.rootStart
	return p.roots.Check(from, to)[from:to]
}

// Symbols appends the symbols between two positions.
func (r *Reader) Symbols(dst []uint32, from, to int) []uint32 {
	for from < to {
		if !r.Segmented() {
			end := r.reach(from, to)
			dst, from = r.code.DecodeFrom(dst, r.codes[:end-r.part.start], from-r.part.start), end
			continue
		}
		first, last := r.locate(from), len(r.ranks)
		if to < r.block.End {
			last = r.locate(to-1) + 1
		}
		for i := first; i < last; i++ {
			dst = append(dst, r.symbolAt(i))
		}
		from = r.starts[last]
	}
	return dst
}

// WordAfter returns the first word that starts in [pos, limit).
func (r *Reader) WordAfter(pos, limit int) (symbol uint32, word Span, found bool) {
	for pos < limit {
		symbol, next := r.Next(pos)
		if r.vocabulary.IsWord(symbol) {
			return symbol, Span{pos, next}, true
		}
		pos = next
	}
	return 0, Span{}, false
}

// WordBefore returns the last word that lies in [limit, pos).
func (r *Reader) WordBefore(pos, limit int) (symbol uint32, word Span, found bool) {
	for pos > limit {
		symbol, start := r.Previous(pos)
		if r.vocabulary.IsWord(symbol) {
			return symbol, Span{start, pos}, true
		}
		pos = start
	}
	return 0, Span{}, false
}

// HasFewerWords reports whether fewer than count words lie between two positions. It is
// for a small count.
func (r *Reader) HasFewerWords(count, from, to int) bool {
	return to-from < count || r.WordsUpTo(count, from, to) < count // every word takes a byte at least
}

// WordsUpTo counts the words between two positions, up to a small limit.
func (r *Reader) WordsUpTo(limit, from, to int) int {
	// Most pairs are far apart, which a sum tells without a mispredicted branch at each word.
	if end := from + 2*limit + 6; r.direct && end <= to {
		if r.reach(from, end) == end && r.leastWords(r.codes[from-r.part.start:end-r.part.start]) >= limit {
			return limit
		}
	}
	for count := range limit {
		_, word, found := r.WordAfter(from, to)
		if !found {
			return count
		}
		from = word.End
	}
	return limit
}

// leastWords returns no more than the number of words that start in some codes.
func (r *Reader) leastWords(codes []byte) (words int) {
	if r.wordWeights == nil {
		r.wordWeights = r.weighBytes()
	}
	weights := r.wordWeights
	for _, b := range codes {
		words += int(weights[b])
	}
	return words
}

// weighBytes gives 1 to the bytes of which each code has one, and takes 1 from those that a
// separator may start with.
func weighBytes(code *wordcodec.Code, separators *match.Set) (weights *[256]int8) {
	var room [wordcodec.MaxLen]byte
	weights = new([256]int8)
	for symbol := range separators.All() {
		weights[code.Append(room[:0], symbol)[0]] = -1
	}
	for b := 256 - cmp.Or(code.Stoppers(), 128); b < 256; b++ { // Tagged Huffman has 128 first bytes
		weights[b]++
	}
	return weights
}
