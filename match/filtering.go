package match

import "math/bits"

// listedTogether is how many blocks of a range are written at once. Most short documents
// have no more, so their number costs no branch.
const listedTogether = 12

// findByFilter keeps its list of blocks on the stack, since a query may have thousands of Finders.
// Clearing a whole one would take longer than a short search.
func (f *Finder) findByFilter(dst []Found, text []byte, ranges []Hit) []Found {
	const small = 3 * listedTogether
	if len(ranges) == 1 && ranges[0].End-ranges[0].Start <= small*wideStride {
		return f.findInBatches(dst, text, ranges, make([]block, small))
	}
	return f.findInBatches(dst, text, ranges, make([]block, blocksAhead+6*batchSize))
}

// findInBatches lists the blocks of the ranges for the kernel. That looks around them, so the
// positions at the very ends of the text go without it.
func (f *Finder) findInBatches(dst []Found, text []byte, ranges []Hit, room []block) []Found {
	inner := len(text) - blockReach + 1
	for number, at := 0, 0; number < len(ranges); {
		r := ranges[number]
		switch at = max(at, int(r.Start)); {
		case at >= int(r.End):
			number++
		case at == 0:
			dst, at = f.findAtEdge(dst, text, ranges, number, 0, 1), 1
		case at >= inner:
			dst, at = f.findAtEdge(dst, text, ranges, number, at, int(r.End)), int(r.End)
		default:
			dst, number, at = f.findInside(dst, text, ranges, room, number, at)
		}
	}
	return dst
}

// findInside searches from a position of some range on as far as the kernel can, and returns
// where that is. The list stays ahead of the kernel, so that memory is never left idle.
func (f *Finder) findInside(dst []Found, text []byte, ranges []Hit, room []block, number, at int) (_ []Found, _, _ int) {
	inner := len(text) - blockReach + 1
	var out passed
	for listed, asked, more := 0, 0, true; more; {
		var added int
		added, number, at, more = listBlocks(room[listed:], ranges, number, at, inner, f.filter.stride(f.kernel))
		waiting := room[:listed+added]
		for len(waiting) > 0 && (!more || len(waiting) >= batchSize+blocksAhead) {
			if some := f.filter.scan(f.kernel, &out, text, waiting, asked); some != 0 {
				dst = f.confirm(dst, text, ranges, waiting, &out, some)
			}
			waiting, asked = waiting[min(len(waiting), batchSize):], blocksAhead
		}
		listed = copy(room, waiting)
	}
	return dst, number, at
}

// listBlocks lists the blocks that start before inner, from a position in some range on, until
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

// confirm appends those positions of some blocks that have a code of the set.
func (f *Finder) confirm(dst []Found, text []byte, ranges []Hit, blocks []block, out *passed, some uint64) []Found {
	first, code, set, narrow := len(dst), f.code, f.set, f.filter.narrow
	continuers := uint32(256 - code.Stoppers())
	for ; some != 0; some &= some - 1 {
		n := bits.TrailingZeros64(some) % batchSize
		at, number := uint32(blocks[n]), uint32(blocks[n]>>32)
		r := ranges[number]
		for rest := out[n] & (1<<(r.End-at) - 1); rest != 0; rest &= rest - 1 {
			pos := at + uint32(bits.TrailingZeros64(rest))
			start := pos
			if narrow {
				start -= (uint32(text[pos-1]) - continuers) >> 31
			}
			rank, end := code.Decode(text, int(start))
			if set.Has(rank) && (!narrow || start >= r.Start && min(uint32(end), start+2) == pos+1) {
				dst = append(dst, Found{Hit{start, uint32(end)}, rank, number})
			}
		}
	}
	return dst[:first+f.keepWholeCodes(dst[first:], text, ranges)]
}

// findAtEdge searches [pos, to), a few positions of one range, without a kernel.
func (f *Finder) findAtEdge(dst []Found, text []byte, ranges []Hit, number, pos, to int) []Found {
	var out passed
	for out[0] = 1; pos < to; pos++ {
		if f.filter.tables[1][text[pos]] != 0 && (pos > 0 || !f.filter.narrow) {
			dst = f.confirm(dst, text, ranges, []block{block(number)<<32 | block(pos)}, &out, 1)
		}
	}
	return dst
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
