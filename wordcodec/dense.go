package wordcodec

// A dense code writes a rank as a row, rank / s, and a stopper, c + rank % s.
// The row comes first, in bijective base c: row 0 takes no bytes, rows 1 to c
// take one, and so on, so that no byte string goes unused.

const etdcStoppers = 128

// newDense returns nil if the symbols do not fit in MaxLen bytes.
func newDense(kind Kind, stoppers uint32, symbols uint64) *Code {
	firstRank := denseFirstRanks(stoppers)
	if symbols > uint64(firstRank[MaxLen]) {
		return nil
	}
	c := &Code{kind: kind, symbols: uint32(symbols), stoppers: stoppers, continuers: 256 - stoppers}
	for i := range MaxLen {
		c.firstRank[i] = firstRank[i]
		c.counts[i] = min(firstRank[i+1], c.symbols) - min(firstRank[i], c.symbols)
	}
	return c
}

// denseFirstRanks returns the lowest rank of each code length, then the capacity.
func denseFirstRanks(stoppers uint32) (firstRank [MaxLen + 1]uint32) {
	for i := range MaxLen {
		firstRank[i+1] = firstRank[i]*(256-stoppers) + stoppers
	}
	return firstRank
}

// bestStoppers returns the s that gives the shortest text. Trying every s costs
// little, and unlike a bisection does not assume that the size has one minimum.
func bestStoppers(frequencies []uint64) uint32 {
	n := len(frequencies)
	fromRank := make([]uint64, n+1) // occurrences of this rank and all higher ones
	for i := n - 1; i >= 0; i-- {
		fromRank[i] = saturatingAdd(fromRank[i+1], frequencies[i])
	}
	best, bestSize, found := uint32(etdcStoppers), uint64(0), false
	for stoppers := uint32(256); stoppers > 0; stoppers-- {
		firstRank := denseFirstRanks(stoppers)
		if int(firstRank[MaxLen]) < n {
			continue
		}
		var size uint64
		for _, rank := range firstRank[:MaxLen] {
			size = saturatingAdd(size, fromRank[min(int(rank), n)])
		}
		if !found || size < bestSize {
			best, bestSize, found = stoppers, size, true
		}
	}
	return best
}

func (c *Code) appendDense(dst []byte, rank uint32) []byte {
	if rank < c.stoppers {
		return append(dst, byte(c.continuers+rank))
	}
	row, stopper := rank/c.stoppers-1, byte(c.continuers+rank%c.stoppers)
	if rank < c.firstRank[2] {
		return append(dst, byte(row), stopper)
	}
	row, third := row/c.continuers-1, byte(row%c.continuers)
	if rank < c.firstRank[3] {
		return append(dst, byte(row), third, stopper)
	}
	return append(dst, byte(row/c.continuers-1), byte(row%c.continuers), third, stopper)
}

// decodeDensePortable writes the ranks in text to ranks, which must be as long
// as text, and returns their number. Code lengths are unpredictable, so it avoids
// branching on them: it writes a rank at every byte and keeps those at stoppers.
func decodeDensePortable(ranks []uint32, text []byte, continuers uint32) int {
	stoppers := 256 - continuers
	n, row := 0, uint32(0)
	for _, b := range text {
		column := uint32(b) - continuers
		ranks[n] = row*stoppers + column
		continues := int32(column) >> 31 // all ones or zero
		n += int(1 + continues)
		row = row*(continuers&uint32(continues)) + (uint32(b)+1)&uint32(continues)
	}
	return n
}
