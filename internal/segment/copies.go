package segment

import (
	"github.com/ctsearch/ctsearch/store"
	"github.com/ctsearch/ctsearch/wordcodec"
)

const (
	// A stretch is copied if it has at least leastCopy bytes, up to mostCopy of them,
	// with a margin on each side for the lines of the matches near its ends.
	leastCopy  = 1 << 10
	mostCopy   = 72 << 10
	copyMargin = 2 << 10
)

// Copies holds the last two stretches of codes that were read from the file
// instead of through its mapping. For text that is passed over once, that is two
// to three times as fast as mapping its pages. It serves one goroutine.
type Copies [2]copied

type copied struct {
	of     *Segment
	blocks Span
	part   part   // has only bounds, which take in what the first code looks back at
	codes  []byte // between those
	buffer []byte
}

// Use lets the reader copy the stretches that nothing has read yet. Readers may
// share Copies if each calls Use whenever it takes over.
func (r *Reader) Use(c *Copies) { r.copies, r.part, r.checked = c, nil, Span{} }

// reachCopy is reach for a stretch that is in the copies, or worth copying.
func (r *Reader) reachCopy(from, to int) (end int, found bool) {
	latest, older := &r.copies[0], &r.copies[1]
	holds := func(c *copied) bool { return c.of == r.Segment && c.blocks.Start <= from && to <= c.blocks.End }
	if !holds(latest) {
		if !holds(older) {
			if to-from < leastCopy || !r.copy(older, from, to) {
				return 0, false
			}
		}
		*latest, *older = *older, *latest
	}
	r.part, r.codes, r.checked = &latest.part, latest.codes, latest.blocks
	return min(to, latest.part.end), true
}

// copyTogether copies the first spans in one go, as far as they lie close.
func (r *Reader) copyTogether(spans []Span) {
	const near = 12 << 10 // bytes that are copied in the time of one more call
	whole := spans[0]
	for _, span := range spans[1:] {
		if span.Start-whole.End > near || span.End-whole.Start > mostCopy-lookAhead {
			break
		}
		whole.End = span.End
	}
	if whole != spans[0] && (whole.Start < r.checked.Start || spans[0].End > r.checked.End) {
		r.reachCopy(whole.Start, whole.End+lookAhead)
	}
}

func (r *Reader) copy(c *copied, from, to int) (worthwhile bool) {
	p := r.parts[r.BlockOf(from)>>r.PartShift]()
	if to = min(to, from+mostCopy, p.end); from >= to || p.codes.Checked(to-1-p.start) {
		return false
	}
	if c.buffer == nil {
		c.buffer = make([]byte, mostCopy+2*copyMargin+4*store.ChunkSize)
	}
	start := r.BlockStart(r.BlockOf(max(from-copyMargin, p.start)))
	end := r.BlockStart(r.BlockOf(min(to+copyMargin, p.end)-1) + 1)
	c.of, r.part, r.checked = nil, nil, Span{} // in case it fails halfway
	c.blocks, c.part = Span{start, end}, part{start: max(start-wordcodec.LookBehind, p.start), end: end}
	c.codes, c.of = p.codes.Copy(c.buffer, c.part.start-p.start, end-p.start), r.Segment
	return true
}
