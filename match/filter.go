package match

import (
	"encoding/binary"

	"github.com/ctsearch/ctsearch/wordcodec"
)

const (
	// window is the most bytes from a position on that a filter looks at.
	window = 3
	// buckets is the number of bits in a table entry.
	buckets = 8
)

// filter passes every position where a wanted code starts, and few others.
//
// Codes are shared among eight buckets. Bit k of tables[i][b] says that some code
// in bucket k may have byte b at offset i, and a position passes if one bucket
// accepts all the bytes of its window.
type filter struct {
	tables [window][256]byte
	// nibbles is the coarser form that AVX2 and NEON can look up: for each offset, the
	// buckets that accept a low nibble, then those that accept a high one.
	nibbles [window][32]byte
	// wide says that the third offset counts. A filter for a few rare codes is
	// faster without it, as two bytes tell those from nearly all others.
	wide bool
	// minBefore is the lowest byte that can precede a code. A wide filter tests it too, except
	// at the start of a block.
	minBefore byte
	// withNibbles says whether to fill nibbles, which not every kernel reads.
	withNibbles bool
}

// reset makes a filter that passes nothing.
func (f *filter) reset(wide bool) {
	f.wide = wide
	clear(f.tables[:])
	clear(f.nibbles[:])
}

// accept makes the buckets in mask accept the bytes from low to high at offset.
func (f *filter) accept(offset int, low, high, mask byte) {
	if offset >= window {
		return
	}
	orInto(f.tables[offset][low:int(high)+1], mask)
	if !f.withNibbles {
		return
	}
	nibbles := &f.nibbles[offset]
	orInto(nibbles[16+low>>4:16+high>>4+1], mask)
	switch {
	case high-low >= 15:
		orInto(nibbles[:16], mask)
	case low&15 <= high&15:
		orInto(nibbles[low&15:high&15+1], mask)
	default:
		orInto(nibbles[low&15:16], mask)
		orInto(nibbles[:high&15+1], mask)
	}
}

// acceptBox accepts the bytes of b, placed at offset.
func (f *filter) acceptBox(offset int, b *box, mask byte) {
	for i := range b.length {
		f.accept(offset+i, b.low[i], b.high[i], mask)
	}
}

// acceptAny makes the buckets in mask ignore the byte at offset.
func (f *filter) acceptAny(offset int, mask byte) {
	if mask != 0 {
		f.accept(offset, 0, 0xFF, mask)
	}
}

func orInto(entries []byte, mask byte) {
	if len(entries) < 8 {
		for i := range entries {
			entries[i] |= mask
		}
		return
	}
	wide := uint64(mask) * 0x0101010101010101
	last := entries[len(entries)-8:]
	lastWord := binary.LittleEndian.Uint64(last)
	for ; len(entries) > 8; entries = entries[8:] {
		binary.LittleEndian.PutUint64(entries, binary.LittleEndian.Uint64(entries)|wide)
	}
	binary.LittleEndian.PutUint64(last, lastWord|wide)
}

// byLength has a value for each length of a code.
type byLength[T any] [wordcodec.MaxLen + 1]T

// build makes the filter for the codes in boxes, which are in order of rank.
func (f *filter) build(boxes []box) {
	f.reset(len(boxes) > 2*buckets || boxes[0].length == 1)
	var ended byLength[byte] // buckets that hold a code of each length
	if len(boxes) <= buckets {
		for i := range boxes {
			f.acceptBox(0, &boxes[i], 1<<i)
			ended[boxes[i].length] |= 1 << i
		}
	} else {
		ended = f.share(boxes)
	}
	for offset := 1; offset < window; offset++ {
		ended[offset] |= ended[offset-1]
		f.acceptAny(offset, ended[offset])
	}
}

// share spreads many boxes over the buckets and returns the buckets given to each
// code length. A bucket accepts every mix of its codes' bytes, so it gets codes of
// one length that are neighbours in rank, which differ in the fewest bytes.
func (f *filter) share(boxes []box) (masks byLength[byte]) {
	var count, given byLength[int]
	for i := range boxes {
		count[boxes[i].length]++
	}
	spare := buckets
	for length, n := range count {
		given[length] = min(n, 1)
		spare -= given[length]
	}
	// A false two-byte code is far commoner in text than a false longer one. One-byte
	// codes have no bytes to mix, except as nibbles.
	harm := byLength[int]{2: 64, 3: 4, 4: 1}
	if f.withNibbles {
		harm[1] = 256
	}
	for ; spare > 0; spare-- {
		neediest, worst := 0, 0
		for length, n := range count {
			if n <= given[length] {
				continue
			}
			if need := harm[length] * n / given[length]; need > worst {
				neediest, worst = length, need
			}
		}
		given[neediest]++
	}
	bucket := 0
	for length := 1; length <= wordcodec.MaxLen; length++ {
		for ; given[length] > 0; given[length]-- {
			n := count[length] / given[length]
			for i := range boxes[:n] {
				f.acceptBox(0, &boxes[i], 1<<bucket)
			}
			masks[length] |= 1 << bucket
			boxes, count[length], bucket = boxes[n:], count[length]-n, bucket+1
		}
	}
	return masks
}

// A phrase filter spends its buckets on what follows a code.
const (
	thenShortWord = 1 << iota // one byte, then a one-byte code of the next word
	thenShortGap              // one byte, a one-byte gap, and the first byte of a gap or of the next word
	thenLongWord              // one byte, then the first two of the next word
	thenLongGap               // one byte, then the first two of a gap
	twoByteCodes              // then the first byte of a gap or of the next word; they take turns at two buckets
	_
	longCodes // the window shows nothing after them; likewise

	oneByteCodes = twoByteCodes - 1
)

// buildPhrase makes the filter for the codes in boxes that are followed, as far as
// the window shows, by any number of codes in gaps and then one in next.
func (f *filter) buildPhrase(boxes, next, gaps []box) {
	f.reset(true)
	for i := range boxes {
		turn := i & 1
		f.acceptBox(0, &boxes[i], byLength[byte]{1: oneByteCodes, 2: twoByteCodes << turn, 3: longCodes << turn, 4: longCodes << turn}[boxes[i].length])
	}
	f.acceptFollowers(next, thenShortWord, thenLongWord)
	f.acceptFollowers(gaps, thenShortGap, thenLongGap)
	f.acceptAny(2, thenShortWord)
}

// acceptFollowers accepts what the window shows of followers. After one byte, those of one
// byte go in the bucket short, and the others in long.
func (f *filter) acceptFollowers(followers []box, short, long byte) {
	for i := range followers {
		b := &followers[i]
		if b.length == 1 {
			f.acceptBox(1, b, short)
		} else {
			f.acceptBox(1, b, long)
		}
		f.accept(2, b.low[0], b.high[0], thenShortGap|twoByteCodes|twoByteCodes<<1)
	}
}
