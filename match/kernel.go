package match

import "bytes"

// kernel names a routine that runs a filter over text.
//
// Every kernel writes to out, in order, the positions in [from, to) that pass.
// It may stop early once out is nearly full, and returns how many it wrote and
// where to resume. It reads up to a block before from, one byte before any
// position and a window after, so it needs from > 0, to > block and
// to+window-1 <= len(text).
type kernel uint8

const (
	singlePortable kernel = iota
	setPortable
	singleAVX2
	setAVX2
	setAVX512
)

// block is the number of positions that a vector kernel tests at once.
const block = 64

// batch receives the positions that a kernel passes.
type batch [512]uint32

// batchFull is the count beyond which a batch may lack room for another block.
const batchFull = len(batch{}) - block

func (f *filter) scanPortable(k kernel, out *batch, text []byte, from, to int) (n, resume int) {
	if k == singlePortable {
		return scanSingle(f, out, text, from, to)
	}
	return scanSet(f, out, text, from, to)
}

// scanSingle anchors on bytes.IndexByte, which is vectorized on most platforms.
// A code's last byte is its most evenly spread.
func scanSingle(f *filter, out *batch, text []byte, from, to int) (n, resume int) {
	last := f.width - 1
	for n <= batchFull {
		skip := bytes.IndexByte(text[from+last:to+last], f.single[last])
		if skip < 0 {
			return n, to
		}
		from += skip
		if text[from] == f.single[0] && text[from-1] >= f.minBefore &&
			(last < 2 || bytes.Equal(text[from:from+last], f.single[:last])) {
			out[n] = uint32(from)
			n++
		}
		from++
	}
	return n, from
}

func scanSet(f *filter, out *batch, text []byte, from, to int) (n, resume int) {
	// Two offsets reject nearly everything. A one-byte filter tests its only one twice.
	second := min(1, f.width-1)
	firstTable, secondTable := &f.tables[0], &f.tables[second]
	firstBytes := text[from:to]
	secondBytes := text[from+second:][:len(firstBytes)]
	for i, b := range firstBytes {
		mask := firstTable[b] & secondTable[secondBytes[i]]
		if mask == 0 {
			continue
		}
		pos := from + i
		for offset := 2; offset < f.width; offset++ {
			mask &= f.tables[offset][text[pos+offset]]
		}
		if mask != 0 && text[pos-1] >= f.minBefore {
			out[n] = uint32(pos)
			if n++; n > batchFull {
				return n, pos + 1
			}
		}
	}
	return n, to
}

// kernels is a choice of kernel for one code and for a set of codes.
type kernels struct{ single, set kernel }

// fastest is the choice that Auto makes.
var fastest = supportedKernels()[len(supportedKernels())-1]
