package coder

import "slices"

// laneSize is the distance between the places from which a text is restored. Each
// step of restoring misses the cache, and the waits of several lanes overlap.
const laneSize = 500_000

func lanes(size int) int { return (size + laneSize - 1) / laneSize }

// transform sorts the rotations of text. It returns their last bytes, and the row
// that starts at each lane, of which the first is the text itself. The suffixes
// of a text's least rotation sort as its rotations do, so no end mark is needed.
func transform(text []byte) (last []byte, rows []int) {
	shift := leastRotation(text)
	least := slices.Concat(text[shift:], text[:shift])
	order := make([]int32, len(text))
	sortSuffixes(least, order, 256)
	last, rows = make([]byte, len(text)), make([]int, lanes(len(text)))
	for row, start := range order {
		place := int(start) + shift
		if place >= len(text) {
			place -= len(text)
		}
		if place%laneSize == 0 {
			rows[place/laneSize] = row
		}
		if start == 0 {
			start = int32(len(text))
		}
		last[row] = least[start-1]
	}
	return last, rows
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

// untransform undoes transform, and overwrites both its arguments.
func untransform(last []byte, rows []int) []byte {
	var firstRow [256]int32
	for _, b := range last {
		firstRow[b]++
	}
	bucketStarts(firstRow[:], firstRow[:])
	// A link is a row's first byte and, above it, the row that starts a byte later.
	const _ uint32 = (blockSize - 1) << 8 // it must fit
	links := make([]uint32, len(last))
	for next, b := range last {
		links[firstRow[b]] = uint32(next)<<8 | uint32(b)
		firstRow[b]++
	}
	for step := range min(laneSize, len(last)) {
		for lane, place := 0, step; place < len(last); lane, place = lane+1, place+laneSize {
			link := links[rows[lane]]
			last[place], rows[lane] = byte(link), int(link>>8)
		}
	}
	return last
}
