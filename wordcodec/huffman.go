package wordcodec

// The Huffman codes are canonical: the codes of one length are consecutive
// numbers, and follow on from the shorter ones, so unused codes come last.

// tagBit marks the first byte of a Tagged code.
const tagBit = 0x80

// digitBits returns how many bits of each byte a Huffman code uses.
func (k Kind) digitBits() uint {
	if k == Tagged {
		return 7
	}
	return 8
}

// newHuffman returns nil if no prefix code has these numbers of codes of each length.
func newHuffman(kind Kind, counts [MaxLen]uint64) *Code {
	c := &Code{kind: kind}
	var rank, code uint64
	for i, count := range counts {
		code <<= kind.digitBits()
		unused := uint64(1)<<(uint(i+1)*kind.digitBits()) - code
		if count > unused || count > MaxSymbols-rank {
			return nil
		}
		c.counts[i], c.firstRank[i], c.firstCode[i] = uint32(count), uint32(rank), uint32(code)
		rank += count
		code += count
	}
	c.symbols = uint32(rank)
	return c
}

// buildHuffman returns nil if the symbols do not fit in MaxLen bytes.
func buildHuffman(kind Kind, frequencies []uint64) *Code {
	degree := 1 << kind.digitBits()
	if uint64(len(frequencies)) > min(MaxSymbols, uint64(1)<<(MaxLen*kind.digitBits())) {
		return nil
	}
	// Only the rarest symbols lie too deep, so raising their weights until the tree
	// fits costs little. Equal weights, the end of this road, always fit.
	for floor := uint64(0); ; floor = saturatingAdd(floor, floor+1) {
		if counts, fits := huffmanCounts(frequencies, floor, degree); fits {
			return newHuffman(kind, counts)
		}
	}
}

// huffmanCounts returns the number of leaves at each depth of the Huffman tree
// in which no symbol weighs less than floor, unless it is deeper than MaxLen.
func huffmanCounts(frequencies []uint64, floor uint64, degree int) (counts [MaxLen]uint64, fits bool) {
	if len(frequencies) <= degree {
		counts[0] = uint64(len(frequencies))
		return counts, true
	}
	type node struct {
		weight, leaves uint64
		parent, depth  int
	}
	// Nodes are made in order of weight, so the lightest subtree is either the
	// last symbol left or the oldest node without a parent.
	nodes := make([]node, (len(frequencies)-2)/(degree-1)+1)
	symbol, orphan := len(frequencies)-1, 0
	children := (len(frequencies)-2)%(degree-1) + 2 // only the deepest node is not full
	for i := range nodes {
		parent := &nodes[i]
		for range children {
			if symbol >= 0 && (orphan == i || max(frequencies[symbol], floor) <= nodes[orphan].weight) {
				parent.weight = saturatingAdd(parent.weight, max(frequencies[symbol], floor))
				parent.leaves++
				symbol--
			} else {
				parent.weight = saturatingAdd(parent.weight, nodes[orphan].weight)
				nodes[orphan].parent = i
				orphan++
			}
		}
		children = degree
	}
	root := len(nodes) - 1
	counts[0] = nodes[root].leaves
	for i := root - 1; i >= 0; i-- {
		n := &nodes[i]
		if n.depth = nodes[n.parent].depth + 1; n.depth >= MaxLen {
			return counts, false
		}
		counts[n.depth] += n.leaves
	}
	return counts, true
}

func (c *Code) appendHuffman(dst []byte, rank uint32) []byte {
	last := 0
	for last < MaxLen-1 && rank >= c.firstRank[last+1] {
		last++
	}
	code := c.firstCode[last] + rank - c.firstRank[last]
	bits := c.kind.digitBits()
	start := len(dst)
	for i := last; i >= 0; i-- {
		dst = append(dst, byte(code>>(uint(i)*bits)&(1<<bits-1)))
	}
	if c.kind == Tagged {
		dst[start] |= tagBit
	}
	return dst
}

func (c *Code) decodeHuffman(text []byte, pos int) (rank uint32, next int) {
	code, degree := uint32(text[pos]), uint32(256)
	if c.kind == Tagged {
		if code < tagBit {
			return invalidRank, pos + 1
		}
		code, degree = code-tagBit, tagBit
	}
	if code < c.counts[0] {
		return code, pos + 1
	}
	pos++
	for i := 1; i < MaxLen && pos < len(text) && uint32(text[pos]) < degree; i++ {
		code = code*degree + uint32(text[pos])
		pos++
		if offset := code - c.firstCode[i]; offset < c.counts[i] {
			return c.firstRank[i] + offset, pos
		}
	}
	return invalidRank, pos
}

// decodeAllHuffman writes the ranks in text to ranks and returns their number.
func (c *Code) decodeAllHuffman(ranks []uint32, text []byte) int {
	n := 0
	for pos := 0; pos < len(text); {
		if ranks[n], pos = c.decodeHuffman(text, pos); ranks[n] != invalidRank {
			n++
		}
	}
	return n
}
