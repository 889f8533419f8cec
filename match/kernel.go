package match

import "bytes"

// kernel names a routine that runs a filter over some blocks of a text.
//
// Every kernel tests the first blocks, up to batchSize. It writes to out a bit for each of their positions that
// passes, and returns a bit for each block that has some. Meanwhile it asks memory for the later
// blocks. It is told whether an earlier call has asked for the first ones.
//
// One flat list of blocks lets a kernel fetch far ahead across many short documents, with
// no branch that depends on the text. Nor does a store's address, since later loads may wait for that.
type kernel uint8

const (
	portable kernel = iota
	avx2
	avx512
	neon
)

// readsNibbles reports whether the kernel uses a filter's coarser tables.
func (k kernel) readsNibbles() bool { return k == avx2 || k == neon }

// takesRuns reports whether an item of the kernel's list may stand for a run of blocks, which spares
// long ranges most of the listing.
func (k kernel) takesRuns() bool { return k == avx2 || k == avx512 }

// stride returns how many positions of a block the kernel tests. With AVX-512, one load for all
// the places of a wide window is worth the last few.
func (f *filter) stride(k kernel) int {
	if k == avx512 && !f.narrow {
		return wideStride
	}
	return blockSize
}

const (
	// blockSize is the most positions that a kernel tests at once.
	blockSize  = 64
	wideStride = blockSize - window + 1
	// blockReach is how many bytes it reads from a block's start on.
	blockReach = blockSize + window - 2
	// batchSize is the most blocks of one call. The next ones arrive while its answer is confirmed.
	batchSize = 64
	// runShift gives the blocks of a run, as a power of two.
	runShift = 2
	// blocksAhead is how long before its turn a block is asked for.
	blocksAhead = 224
)

// block has a position of the text in its low half. The high half is the caller's.
type block uint64

// passed has a bit for each position of each block.
type passed [batchSize]uint64

func scanPortable(f *filter, out *passed, text []byte, blocks []block) (some uint64) {
	offset, only, single := f.onlyByte()
	for n, b := range blocks[:min(len(blocks), batchSize)] {
		window, positions := (*[1 + blockReach]byte)(text[uint32(b)-1:]), uint64(0)
		for i := 0; i < blockSize; i++ {
			if single { // the standard library has assembly for this on most processors
				skipped := bytes.IndexByte(window[offset+i:offset+blockSize], only)
				if skipped < 0 {
					break
				}
				i += skipped
			}
			if mask := f.tables[0][window[i]] & f.tables[1][window[i+1]]; mask != 0 && (f.narrow || mask&f.tables[2][window[i+2]]&f.tables[3][window[i+3]] != 0) {
				positions |= 1 << i
			}
		}
		if out[n] = positions; positions != 0 {
			some |= 1 << n
		}
	}
	return some
}

// onlyByte returns the place in the window of one of a code's first two bytes at which a single byte passes, if there is one.
func (f *filter) onlyByte() (offset int, only byte, found bool) {
	last := 2
	if f.narrow {
		last = 1
	}
	for _, offset := range [...]int{last, last - 1} { // a code's later bytes are the rarer
		if table := f.tables[offset][:]; bytes.Count(table, []byte{0}) == len(table)-1 {
			return offset, byte(len(table) - len(bytes.TrimLeft(table, "\x00"))), true
		}
	}
	return 0, 0, false
}

// fastest is the choice that Auto makes.
var fastest = supportedKernels()[len(supportedKernels())-1]
