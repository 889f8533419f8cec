package match

import "math/bits"

// listedTogether is how many blocks of a range are written at once. Most short documents
// have no more, so their number costs no branch.
const listedTogether = 12

// batch is room for some blocks, and for the answer of one call of a kernel.
type batch struct {
	blocks []block
	passed []passed
}

// findByFilter keeps its batch on the stack, since a query may have thousands of Finders.
// Clearing a whole one would take longer than a short search.
func (f *Finder) findByFilter(dst []Found, text []byte, ranges []Hit) []Found {
	const small = 3 * listedTogether
	if len(ranges) == 1 && ranges[0].End-ranges[0].Start <= small*blockSize {
		return f.findInBatches(dst, text, ranges, batch{make([]block, small), make([]passed, small)})
	}
	return f.findInBatches(dst, text, ranges, batch{make([]block, blocksAhead+4*batchSize), make([]passed, batchSize)})
}

// findInBatches lists the blocks of the ranges for the kernel. That looks around them, so the
// positions at the very ends of the text go without it.
func (f *Finder) findInBatches(dst []Found, text []byte, ranges []Hit, room batch) []Found {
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
func (f *Finder) findInside(dst []Found, text []byte, ranges []Hit, room batch, number, at int) (_ []Found, _, _ int) {
	inner := len(text) - blockReach + 1
	for listed, asked, more := 0, 0, true; more; {
		var added int
		added, number, at, more = listBlocks(room.blocks[listed:], ranges, number, at, inner)
		waiting := room.blocks[:listed+added]
		for len(waiting) > 0 && (!more || len(waiting) >= batchSize+blocksAhead) {
			count := min(len(waiting), len(room.passed))
			dst = f.confirm(dst, text, ranges, room.passed[:f.filter.scan(f.kernel, room.passed, text, waiting, count, asked)])
			waiting, asked = waiting[count:], blocksAhead
		}
		listed = copy(room.blocks, waiting)
	}
	return dst, number, at
}

// listBlocks lists the blocks that start before inner, from a position in some range on, until
// they fill their room. It returns how many they are, where to go on, and whether there are more.
func listBlocks(room []block, ranges []Hit, number, at, inner int) (listed, _, _ int, more bool) {
	for end := min(int(ranges[number].End), inner); listed+listedTogether <= len(room); {
		following := Hit{Start: uint32(inner)} // read before the stores, which may hold up a load
		if number+1 < len(ranges) {
			following = ranges[number+1]
		}
		next, b := (*[listedTogether]block)(room[listed:listed+listedTogether]), block(number)<<32|block(at)
		next[0], next[1], next[2], next[3] = b, b+blockSize, b+2*blockSize, b+3*blockSize
		next[4], next[5], next[6], next[7] = b+4*blockSize, b+5*blockSize, b+6*blockSize, b+7*blockSize
		next[8], next[9], next[10], next[11] = b+8*blockSize, b+9*blockSize, b+10*blockSize, b+11*blockSize
		switch count := int(uint(end-at+blockSize-1) / blockSize); {
		case count > listedTogether:
			listed, at = listed+listedTogether, at+listedTogether*blockSize
		case int(following.Start) >= inner:
			return listed + count, number, min(at+count*blockSize, int(ranges[number].End)), false
		default:
			listed, number, at, end = listed+count, number+1, int(following.Start), min(int(following.End), inner)
		}
	}
	return listed, number, at, true
}

// confirm appends those positions of some blocks that have a code of the set.
func (f *Finder) confirm(dst []Found, text []byte, ranges []Hit, blocks []passed) []Found {
	first, code, set := len(dst), f.code, f.set
	for _, p := range blocks {
		at, number := uint32(p.block), uint32(p.block>>32)
		for rest := p.positions & (1<<(ranges[number].End-at) - 1); rest != 0; rest &= rest - 1 {
			start := at + uint32(bits.TrailingZeros64(rest))
			if rank, end := code.Decode(text, int(start)); set.Has(rank) { // appendAt, without the call
				dst = append(dst, Found{Hit{start, uint32(end)}, rank, number})
			}
		}
	}
	return dst[:first+f.keepWholeCodes(dst[first:], text, ranges)]
}

// appendAt appends what starts at a position, if that reads as a code of the set.
func (f *Finder) appendAt(dst []Found, text []byte, pos, number int) []Found {
	if rank, end := f.code.Decode(text, pos); f.set.Has(rank) {
		return append(dst, Found{Hit{uint32(pos), uint32(end)}, rank, uint32(number)})
	}
	return dst
}

// findAtEdge searches [pos, to), a few positions of one range, without a kernel.
func (f *Finder) findAtEdge(dst []Found, text []byte, ranges []Hit, number, pos, to int) []Found {
	first := len(dst)
	for ; pos < to; pos++ {
		if f.filter.tables[1][text[pos]] != 0 {
			dst = f.appendAt(dst, text, pos, number)
		}
	}
	return dst[:first+f.keepWholeCodes(dst[first:], text, ranges)]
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
