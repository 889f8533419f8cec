package match

import (
	"encoding/binary"

	"github.com/ctsearch/ctsearch/wordcodec"
)

const (
	// window is how many bytes a filter looks at: the one before a position, and the first from there on.
	window = 4
	// before is the offset of that one.
	before = -1
	// buckets is the number of bits in a table entry.
	buckets = 8
)

// filter passes every position where a wanted code starts, and few others.
//
// Codes are shared among eight buckets. Bit k of tables[i][b] says that some code
// in bucket k may have byte b at place i of the window, and a position passes if one bucket
// accepts all those bytes.
type filter struct {
	tables [window][256]byte
	// nibbles is the coarser form that AVX2 and NEON can look up: for each place, the
	// buckets that accept a low nibble, then those that accept a high one.
	nibbles [window][32]byte
	// narrow says that only the first two places count, which is twice as fast. They have a
	// shortcut with the byte before it, or else a code's first two bytes, so that it passes at its second.
	narrow bool
	// withNibbles says whether to fill nibbles, which not every kernel reads.
	withNibbles bool
}

// wanted is all the ways in which the ranks of a set may be written.
type wanted struct {
	boxes     []box
	shortcuts []wordcodec.Shortcut
}

// reset makes a filter that passes nothing.
func (f *filter) reset(narrow bool) {
	f.narrow = narrow
	clear(f.tables[:])
	clear(f.nibbles[:])
}

// accept makes the buckets in mask accept the bytes from low to high at an offset from a code's start.
func (f *filter) accept(offset int, low, high, mask byte) {
	if offset++; offset >= window {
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

func (f *filter) acceptByte(offset int, b, mask byte) {
	f.tables[offset+1][b] |= mask
	f.nibbles[offset+1][b&15] |= mask
	f.nibbles[offset+1][16+b>>4] |= mask
}

// acceptStarts makes the buckets in mask accept what can precede a code. For a dense code
// that is a stopper, and for a Huffman code the sum wraps to 0.
func (f *filter) acceptStarts(code *wordcodec.Code, mask byte) {
	f.accept(before, byte(256-code.Stoppers()), 0xFF, mask)
}

// byLength has a value for each length of a code, and at 0 for the shortcuts.
type byLength[T any] [wordcodec.MaxLen + 1]T

// build makes the filter for some codes.
//
// A bucket accepts every mix of its codes' bytes, so it gets codes of one length that are
// neighbours in rank, which differ in the fewest bytes, or else shortcuts with one lender.
func (f *filter) build(code *wordcodec.Code, w wanted) {
	var count byLength[int]
	var lenders [256]uint8 // numbered from 1
	for _, cut := range w.shortcuts {
		if lenders[cut.Lender] == 0 {
			count[0]++
			lenders[cut.Lender] = uint8(count[0])
		}
	}
	for i := range w.boxes {
		count[w.boxes[i].length]++
	}
	f.reset(count[1] == 0 && count[0]+len(w.boxes) <= 2*buckets) // two bytes tell a few rare codes from nearly all others
	given, boxes := f.share(count), w.boxes
	for _, cut := range w.shortcuts {
		mask := byte(1) << ((int(lenders[cut.Lender]) - 1) % given[0])
		f.acceptByte(before, code.Byte(cut.After), mask)
		f.acceptByte(0, code.Byte(cut.Lender), mask)
	}
	bucket, first := given[0], before
	if !f.narrow {
		f.acceptStarts(code, 0xFF<<bucket)
		first = 0
	}
	for length := 1; length <= wordcodec.MaxLen; length++ {
		for ; given[length] > 0; given[length]-- {
			n := count[length] / given[length]
			for i := range boxes[:n] {
				f.acceptBox(first, &boxes[i], 1<<bucket)
			}
			boxes, count[length], bucket = boxes[n:], count[length]-n, bucket+1
		}
		if !f.narrow {
			f.acceptAny(length, byte(1<<bucket-1))
		}
	}
}

// share returns how many buckets each length gets, given its number of boxes or lenders.
func (f *filter) share(count byLength[int]) (given byLength[int]) {
	spare := buckets
	for length, n := range count {
		given[length] = min(n, 1)
		spare -= given[length]
	}
	// A false short code is far commoner in text than a false longer one. One-byte
	// codes have no bytes to mix, except as nibbles.
	harm := byLength[int]{0: 256, 2: 64, 3: 2, 4: 1}
	if f.withNibbles {
		harm[1] = 1024
	}
	for ; spare > 0; spare-- {
		neediest, worst := 0, 0
		for length, n := range count {
			if n > given[length] && harm[length]*n/given[length] > worst {
				neediest, worst = length, harm[length]*n/given[length]
			}
		}
		if worst == 0 {
			break
		}
		given[neediest]++
	}
	return given
}

// A phrase filter spends its buckets on what follows a code.
const (
	thenShortWord = 1 << iota // one byte, then a one-byte code of the next word
	thenShortGap              // one byte, a one-byte gap, and the first byte of a gap or of the next word
	thenLongWord              // one byte, then the first two of the next word
	thenLongGap               // one byte, then the first two of a gap
	twoByteCodes              // then the first byte of a gap or of the next word; they take turns at two buckets
	_
	shortcutCodes // likewise followed
	longCodes     // the window shows nothing after them

	oneByteCodes = twoByteCodes - 1
)

// buildPhrase makes the filter for the codes of own that are followed, as far as
// the window shows, by any number of codes of gaps and then one of next.
func (f *filter) buildPhrase(code *wordcodec.Code, own, next, gaps wanted) {
	f.reset(false)
	f.acceptStarts(code, 0xFF&^shortcutCodes)
	for i := range own.boxes {
		f.acceptBox(0, &own.boxes[i], byLength[byte]{1: oneByteCodes, 2: twoByteCodes << (i & 1), 3: longCodes, 4: longCodes}[own.boxes[i].length])
	}
	for _, cut := range own.shortcuts {
		f.acceptByte(before, code.Byte(cut.After), shortcutCodes)
		f.acceptByte(0, code.Byte(cut.Lender), shortcutCodes)
	}
	f.acceptFollowers(code, gaps, thenShortGap, thenLongGap)
	f.acceptFollowers(code, next, thenShortWord, thenLongWord)
	f.acceptAny(2, thenShortWord|shortcutCodes)
}

// acceptFollowers accepts what the window shows of followers. After one byte, those of one
// byte go in the bucket short, and the others in long.
func (f *filter) acceptFollowers(code *wordcodec.Code, followers wanted, short, long byte) {
	for i := range followers.boxes {
		b := &followers.boxes[i]
		if b.length == 1 {
			f.acceptBox(1, b, short)
		} else {
			f.acceptBox(1, b, long)
		}
		f.accept(1, b.low[0], b.high[0], shortcutCodes)
		f.accept(2, b.low[0], b.high[0], thenShortGap|twoByteCodes|twoByteCodes<<1)
	}
	for _, cut := range followers.shortcuts { // which only a code of one byte leads to
		leader, lender := code.Byte(cut.After), code.Byte(cut.Lender)
		if f.tables[1][leader]&oneByteCodes != 0 {
			f.acceptByte(1, lender, short)
		}
		if short == thenShortGap || f.tables[2][leader]&thenShortGap != 0 {
			f.acceptByte(2, lender, thenShortGap)
		}
	}
}
