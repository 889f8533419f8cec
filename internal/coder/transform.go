package coder

import "slices"

// transform sorts the rotations of text. It returns their last bytes, and the row
// that is the text itself. The suffixes of a text's least rotation sort as its
// rotations do, so it takes linear time and needs no end mark.
func transform(text []byte) (last []byte, row int) {
	shift := leastRotation(text)
	least := slices.Concat(text[shift:], text[:shift])
	order := make([]int32, len(text))
	sortSuffixes(least, order, 256)
	row = slices.Index(order, int32((len(text)-shift)%len(text)))
	last = make([]byte, len(text))
	for i, start := range order {
		if start == 0 {
			start = int32(len(text))
		}
		last[i] = least[start-1]
	}
	return last, row
}

// leastRotation returns where it starts. When two candidates first differ, no
// start within the greater one's matched bytes can be the least.
func leastRotation(text []byte) int {
	at := func(i int) byte {
		if i >= len(text) {
			i -= len(text)
		}
		return text[i]
	}
	best, rival := 0, 1
	for matched := 0; rival < len(text) && matched < len(text); {
		switch a, b := at(best+matched), at(rival+matched); {
		case a == b:
			matched++
		case a < b:
			rival, matched = rival+matched+1, 0
		default:
			best = max(best+matched+1, rival)
			rival, matched = best+1, 0
		}
	}
	return best
}

// untransform undoes transform, in the place of last.
func untransform(last []byte, row int) []byte {
	var firstRow [256]int32
	for _, b := range last {
		firstRow[b]++
	}
	bucketStarts(firstRow[:], firstRow[:])
	// A link is a row's first byte and, above it, the row that starts a byte later.
	const _ uint32 = (blockSize - 1) << 8
	links := make([]uint32, len(last))
	for next, b := range last {
		links[firstRow[b]] = uint32(next)<<8 | uint32(b)
		firstRow[b]++
	}
	for i := range last {
		last[i], row = byte(links[row]), int(links[row]>>8)
	}
	return last
}
