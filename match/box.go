package match

import "github.com/ctsearch/ctsearch/wordcodec"

// box is the codes of one length whose every byte lies between the matching
// bytes of low and high. A run of ranks, however long, is a few boxes.
type box struct {
	low, high [wordcodec.MaxLen]byte
	length    int
}

// appendBoxes appends, in order of rank, boxes that hold exactly the codes of set.
func appendBoxes(dst []box, code *wordcodec.Code, set *Set) []box {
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
