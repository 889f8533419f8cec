package segment

import (
	"math/bits"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/segment/postings"
)

// WindowMargin is how many words apart two may be, and still lie only in windows that both list.
const WindowMargin = postings.Margin

// IsLong reports whether a document of that many coded bytes has windows.
func (h *Header) IsLong(size int) bool { return size >= h.LongDocument }

// LongText returns a document's range if it is long, and else an empty one.
func (h *Header) LongText(start, end int) (_, _ int) {
	if !h.IsLong(end - start) {
		return 0, 0
	}
	return start, end
}

// NextWindow returns the first position of some text that lies in a set of the finest windows, or else its end.
func (s *Segment) NextWindow(windows bitset.Set, text Span) int {
	window := windows.Next(s.BlockOf(text.Start) >> s.WindowShift)
	if window < 0 {
		return text.End
	}
	return min(max(s.BlockStart(window<<s.WindowShift), text.Start), text.End)
}

// AppendWindows appends the parts of some text that lie in such a set, and returns their size.
func (s *Segment) AppendWindows(dst []Span, windows bitset.Set, text Span) (_ []Span, size int) {
	if text.Start >= text.End {
		return dst, 0
	}
	shift, slack := BlockShift+s.WindowShift, s.slack()
	first, last, inside, start := text.Start>>shift, (text.End-1)>>shift, uint64(0), 0
	for at := first >> 6; at <= last>>6; at++ {
		word := windows[at]
		if at == first>>6 {
			word &^= 1<<(first&63) - 1
		}
		if at == last>>6 {
			word &= 2<<(last&63) - 1
		}
		for edges := word ^ (word<<1 | inside); edges != 0; edges, inside = edges&(edges-1), inside^1 {
			pos := (at<<6 + bits.TrailingZeros64(edges)) << (shift & 63)
			if pos < text.End {
				pos += slack.Get(pos >> BlockShift)
			}
			pos = min(pos, text.End)
			if inside == 0 {
				start = max(pos, text.Start)
			} else if start < pos {
				dst, size = append(dst, Span{start, pos}), size+pos-start
			}
		}
	}
	if inside != 0 && start < text.End {
		dst, size = append(dst, Span{start, text.End}), size+text.End-start
	}
	return dst, size
}
