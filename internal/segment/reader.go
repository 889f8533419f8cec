package segment

import (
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
	classes          *byteClasses
	breaks           Target // finds the separators that break lines
	broken           Span   // the positions that breakHits is about
	breakHits        []Hit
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
func (r *Reader) reach(from, to int) int { return r.reachWith(wordcodec.LookBehind, from, to) }

// reachToDecode is reach for decoding, which unlike a scan looks back only from a byte that may
// be a shortcut. So other text loses nothing to damage in the chunk before it.
func (r *Reader) reachToDecode(from, to int) int {
	end := r.reachWith(0, from, to)
	if from < r.checked.Start && r.code.Lends(uint32(r.codes[from-r.part.start]-r.code.Byte(0))) {
		return r.reach(from, to)
	}
	return end
}

func (r *Reader) reachWith(lookBehind, from, to int) int {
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
	behind := max(from-p.start-lookBehind, 0)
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
	r.reachToDecode(bounds.Start, bounds.End)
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
			end := r.reachToDecode(from, to)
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
