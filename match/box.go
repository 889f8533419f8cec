package match

import (
	"math"

	"github.com/ctsearch/ctsearch/wordcodec"
)

// box is the codes of one length whose every byte lies between the matching
// bytes of low and high. A run of ranks, however long, is a few boxes.
type box struct {
	low, high [wordcodec.MaxLen]byte
	length    int
}

// appendBoxes appends, the shortest first, boxes that hold exactly the codes of set, but for its shortcuts.
func appendBoxes(dst []box, code *wordcodec.Code, set *Set) []box {
	dst = appendOwnBoxes(dst, code, set)
	for _, r := range set.runs {
		if !code.HasShortcuts() || int(r.first) >= code.Stoppers() {
			break
		}
		for rank, own := r.first, len(dst); rank <= r.last && int(rank) < code.Stoppers(); rank++ {
			if !code.Lends(rank) {
				continue
			}
			var b box
			b.length = len(code.AppendLender(b.low[:0], uint8(rank)))
			if b.high = b.low; len(dst) > own && dst[len(dst)-1].extendTo(&b) {
				continue
			}
			dst = append(dst, b)
		}
	}
	return dst
}

// extendTo adds the next code to a box, if they differ only in the last byte.
func (b *box) extendTo(code *box) bool {
	next := b.high
	if next[b.length-1]++; next != code.low || b.length != code.length {
		return false
	}
	b.high = next
	return true
}

// appendShortcuts appends those of the ranks of set.
func appendShortcuts(dst []wordcodec.Shortcut, code *wordcodec.Code, set *Set) []wordcodec.Shortcut {
	for _, r := range set.runs {
		if !code.HasShortcuts() || r.first > math.MaxUint16 {
			break
		}
		dst = append(dst, code.Shortcuts(r.first, r.last)...)
	}
	return dst
}

func appendOwnBoxes(dst []box, code *wordcodec.Code, set *Set) []box {
	counts := code.Counts()
	length, end := 1, uint32(counts[0]) // end is the first rank of a longer code
	for _, r := range set.runs {
		for r.first <= r.last {
			for r.first >= end {
				if length == wordcodec.MaxLen {
					return dst
				}
				end += uint32(counts[length])
				length++
			}
			last := min(r.last, end-1)
			b := box{length: length}
			code.Append(b.low[:0], r.first)
			if last == r.first {
				b.high = b.low
				dst = append(dst, b)
			} else {
				code.Append(b.high[:0], last)
				dst = appendInterval(dst, b, allCodes(code, length))
			}
			r.first = last + 1
		}
	}
	return dst
}

// allCodes returns a box that bounds every byte but the first of any code of this length.
func allCodes(code *wordcodec.Code, length int) box {
	all := box{length: length}
	highest := byte(0xFF - code.Stoppers())
	if code.Kind() == wordcodec.Tagged {
		highest = 0x7F
	}
	for i := range length {
		all.high[i] = highest
	}
	if code.Stoppers() > 0 {
		all.low[length-1], all.high[length-1] = highest+1, 0xFF
	}
	return all
}

// appendInterval appends boxes for the codes that sort from b.low to b.high. In
// decimal, 123 to 456 would be 12[3-9], 1[3-9]x, [2-3]xx, 4[0-4]x and 45[0-6].
func appendInterval(dst []box, b, all box) []box {
	split := 0
	for split < b.length-1 && b.low[split] == b.high[split] {
		split++
	}
	if split == b.length-1 {
		return append(dst, b)
	}
	middle := b
	for i := split + 1; i < b.length; i++ {
		middle.low[i], middle.high[i] = all.low[i], all.high[i]
	}
	head, tail := box{b.low, middle.high, b.length}, box{middle.low, b.high, b.length}
	head.high[split], tail.low[split] = b.low[split], b.high[split]
	hasHead, hasTail := middle.low != b.low, middle.high != b.high
	if hasHead {
		dst = appendInterval(dst, head, all)
		middle.low[split]++
	}
	if hasTail {
		middle.high[split]--
	}
	if middle.low[split] <= middle.high[split] {
		dst = append(dst, middle)
	}
	if hasTail {
		dst = appendInterval(dst, tail, all)
	}
	return dst
}
