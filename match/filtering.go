package match

import (
	"math/bits"
	"slices"

	"github.com/ctsearch/ctsearch/wordcodec"
)

// listedTogether is how many blocks of a range are written at once. Most short documents
// have no more, so their number costs no branch.
const listedTogether = 12

// sifting is one search with the filter.
type sifting struct {
	*Finder
	text   []byte
	ranges []Hit
	blocks []block // room for a list of them
	// Each item of the list stands for 1<<shift blocks, which are stride apart.
	shift, stride int
	unseen        uint32 // the first position that toStarts has not given, since both bytes of a code may pass
}

// leastConfirmed is how many positions are worth confirming together.
const leastConfirmed = 30

// passing has the positions that have passed and are yet to be confirmed, each in the form of a block.
type passing struct {
	positions [blockSize + leastConfirmed + 2]block
	count     int
}

// findByFilter keeps its lists on the stack, since a query may have thousands of Finders.
// Clearing long ones would take longer than a short search.
func (f *Finder) findByFilter(dst []Found, text []byte, ranges []Hit) []Found {
	const small, longRange = 3 * listedTogether, 1 << 10
	s := sifting{Finder: f, text: text, ranges: ranges, stride: f.filter.stride(f.kernel)}
	if len(ranges) == 1 && ranges[0].End-ranges[0].Start <= small*wideStride {
		s.blocks = make([]block, small)
		return s.find(dst)
	}
	size := 0
	for _, r := range ranges {
		size += int(r.End - r.Start)
	}
	if f.kernel.takesRuns() && size >= longRange*len(ranges) {
		s.shift, s.blocks = runShift, make([]block, (blocksAhead+8*batchSize)>>runShift)
	} else {
		s.blocks = make([]block, blocksAhead+6*batchSize)
	}
	return s.find(dst)
}

// inner returns the first position at which an item would reach beyond the text.
func (s *sifting) inner() int { return len(s.text) - (1<<s.shift-1)*s.stride - blockReach + 1 }

// find lists the blocks of the ranges for the kernel. That looks around them, so the
// positions at the very ends of the text go without it.
func (s *sifting) find(dst []Found) []Found {
	var p passing
	inner := s.inner()
	for number, at := 0, 0; number < len(s.ranges); {
		r := s.ranges[number]
		switch at = max(at, int(r.Start)); {
		case at >= int(r.End):
			number++
		case at > 0 && at < inner:
			dst, number, at = s.findInside(dst, &p, number, at)
		default:
			if s.filter.tables[1][s.text[at]] != 0 && (at > 0 || !s.filter.narrow) {
				dst = s.take(dst, &p, []block{block(number)<<32 | block(at)}, &passed{1}, 1)
			}
			at++
		}
	}
	return s.confirm(dst, &p)
}

// findInside searches from a position of some range on as far as the kernel can, and returns
// where that is. The list stays ahead of the kernel, so that memory is never left idle.
func (s *sifting) findInside(dst []Found, p *passing, number, at int) (_ []Found, _, _ int) {
	var out passed
	for listed, asked, more := 0, false, true; more; {
		var added int
		added, number, at, more = listBlocks(s.blocks[listed:], s.ranges, number, at, s.inner(), s.stride<<s.shift)
		waiting := s.blocks[:listed+added]
		for len(waiting) > 0 && (!more || len(waiting)<<s.shift >= batchSize+blocksAhead) {
			if some := s.filter.scan(s.kernel, &out, s.text, waiting, asked, s.shift > 0); some != 0 {
				dst = s.take(dst, p, waiting, &out, some)
			}
			waiting, asked = waiting[min(len(waiting), batchSize>>s.shift):], true
		}
		listed = copy(s.blocks, waiting)
	}
	return dst, number, at
}

// listBlocks lists the items that start before inner, from a position in some range on, until
// they fill their room. It returns how many they are, where to go on, and whether there are more.
func listBlocks(room []block, ranges []Hit, number, at, inner, stride int) (listed, _, _ int, more bool) {
	step, perByte := block(stride), (1<<32+uint64(stride)-1)/uint64(stride)
	for end := min(int(ranges[number].End), inner); listed+listedTogether <= len(room); {
		following := Hit{Start: uint32(inner)}
		if number+1 < len(ranges) {
			following = ranges[number+1]
		}
		next, b := (*[listedTogether]block)(room[listed:listed+listedTogether]), block(number)<<32|block(at)
		next[0], next[1], next[2], next[3] = b, b+step, b+2*step, b+3*step
		b += 4 * step
		next[4], next[5], next[6], next[7] = b, b+step, b+2*step, b+3*step
		b += 4 * step
		next[8], next[9], next[10], next[11] = b, b+step, b+2*step, b+3*step
		if end-at > listedTogether*stride {
			listed, at = listed+listedTogether, at+listedTogether*stride
			continue
		}
		count := int(uint64(end-at+stride-1) * perByte >> 32)
		if listed += count; int(following.Start) >= inner {
			return listed, number, min(at+count*stride, int(ranges[number].End)), false
		}
		number, at, end = number+1, int(following.Start), min(int(following.End), inner)
	}
	return listed, number, at, true
}

// take lists the positions that have passed in some blocks.
func (s *sifting) take(dst []Found, p *passing, blocks []block, out *passed, some uint64) []Found {
	for ; some != 0; some &= some - 1 {
		if p.count > leastConfirmed {
			dst = s.confirm(dst, p)
		}
		n := bits.TrailingZeros64(some) % batchSize
		b := blocks[n>>(s.shift&3)] + block(n&(1<<(s.shift&3)-1)*s.stride)
		rest := out[n] & (1<<max(int(s.ranges[b>>32].End)-int(uint32(b)), 0) - 1)
		// Two are written whatever the block has, since its number cannot be predicted.
		room := p.positions[p.count:]
		for p.count += bits.OnesCount64(rest); ; room = room[2:] {
			second := rest & (rest - 1)
			room[0], room[1] = b+block(bits.TrailingZeros64(rest)), b+block(bits.TrailingZeros64(second))
			if rest = second & (second - 1); rest == 0 {
				break
			}
		}
	}
	return dst
}

// confirm appends those of the listed positions that have a code of the set.
func (s *sifting) confirm(dst []Found, p *passing) []Found {
	positions := p.positions[:p.count]
	if p.count = 0; s.company > 0 {
		positions = withCompany(positions, uint32(s.company)+1) // a narrow filter may pass a code a byte late
	}
	if s.filter.narrow {
		positions = s.toStarts(positions)
	}
	var reads [len(p.positions)]wordcodec.Read
	wordcodec.DecodeEach(s.code, reads[:], s.text, positions)
	dst = slices.Grow(dst, len(positions))
	found, count := dst[len(dst):][:len(positions)], 0
	for i, at := range positions {
		found[count] = Found{Hit{uint32(at), uint32(at) + reads[i].Length}, reads[i].Rank, uint32(at >> 32)}
		count += s.set.count(reads[i].Rank)
	}
	if !s.code.Synchronizing() {
		count = s.keepWholeCodes(found[:count], s.text, s.ranges)
	}
	return dst[:len(dst)+count]
}

// toStarts moves the positions that pass a narrow filter at a code's second byte to its first.
func (s *sifting) toStarts(positions []block) []block {
	continuers, kept := uint32(256-s.code.Stoppers()), 0
	for _, at := range positions {
		if at -= block((uint32(s.text[uint32(at)-1]) - continuers) >> 31); uint32(at) >= max(s.ranges[at>>32].Start, s.unseen) {
			positions[kept], kept, s.unseen = at, kept+1, uint32(at)+1
		}
	}
	return positions[:kept]
}

// withCompany keeps the first and the last of some positions, and those that have another within reach.
func withCompany(positions []block, reach uint32) []block {
	kept, closeBehind := 0, uint32(1)
	for i, at := range positions {
		closeAhead := uint32(1)
		if i+1 < len(positions) {
			closeAhead = (uint32(positions[i+1]-at) - reach - 1) >> 31
		}
		positions[kept] = at
		kept, closeBehind = kept+int(closeBehind|closeAhead), closeAhead
	}
	return positions[:kept]
}

// keepWholeCodes moves to the front of found, whose starts ascend, those that do not start inside
// another code, and returns their number. In Plain Huffman only decoding up to them can tell.
func (f *Finder) keepWholeCodes(found []Found, text []byte, ranges []Hit) (kept int) {
	// A dense code follows a stopper. For Huffman codes this wraps to 0: any byte.
	synchronizing, least := f.code.Synchronizing(), byte(256-f.code.Stoppers())
	for _, h := range found {
		first := ranges[h.Range].Start
		whole := h.Start == first || text[h.Start-1] >= least
		if !synchronizing {
			for f.boundary = max(f.boundary, int(first)); f.boundary < int(h.Start); {
				_, f.boundary = f.code.Decode(text, f.boundary)
			}
			whole = f.boundary == int(h.Start)
		}
		if whole {
			found[kept] = h
			kept++
		}
	}
	return kept
}
