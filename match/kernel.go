package match

import "math/bits"

// kernel names a routine that runs a filter over some blocks of a text.
//
// Every kernel writes to out, in order, the blocks in which some position passes, and
// returns their number. It reads a window from each position on, and may overwrite as
// much of out as there are blocks.
//
// One flat list of blocks lets a kernel fetch far ahead across many short documents, with
// no branch that depends on the text.
type kernel uint8

const (
	portable kernel = iota
	avx2
	avx512
	neon
)

// readsNibbles reports whether the kernel uses a filter's coarser tables.
func (k kernel) readsNibbles() bool { return k == avx2 || k == neon }

const (
	// blockSize is the number of positions that a kernel tests at once.
	blockSize = 64
	// blockReach is how many bytes it reads from a block's start on.
	blockReach = blockSize + window - 1
	// batchSize is the most blocks of one call. Their text stays in the processor's cache.
	batchSize = 512
	// blocksAhead is how long before its turn a block is asked for.
	blocksAhead = 96
)

// block has a position of the text in its low half. The high half is the caller's.
type block uint64

// passed is a block with a bit for each of its positions that passes.
type passed struct {
	block     block
	positions uint64
}

func scanPortable(f *filter, out []passed, text []byte, blocks []block) (n int) {
	for _, b := range blocks {
		bytes, positions := (*[blockReach]byte)(text[uint32(b):]), uint64(0)
		for i := range blockSize {
			if mask := f.tables[0][bytes[i]] & f.tables[1][bytes[i+1]]; mask != 0 && (!f.wide || mask&f.tables[2][bytes[i+2]] != 0) {
				positions |= 1 << i
			}
		}
		for rest := positions &^ 1; f.wide && rest != 0; rest &= rest - 1 {
			if i := bits.TrailingZeros64(rest); bytes[i-1] < f.minBefore {
				positions &^= 1 << i
			}
		}
		if positions != 0 {
			out[n] = passed{b, positions}
			n++
		}
	}
	return n
}

// fastest is the choice that Auto makes.
var fastest = supportedKernels()[len(supportedKernels())-1]
