package segment

import "github.com/ctsearch/ctsearch/store"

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
	part   part   // has only bounds, which are those of blocks
	codes  []byte // between the bounds
	buffer []byte
}

// Use lets the reader copy the stretches that nothing has read yet. Readers may
// share Copies if each calls Use whenever it takes over.
func (r *Reader) Use(c *Copies) { r.copies, r.part, r.checked = c, nil, Span{} }

// reachCopy is reach for a stretch that is in the copies, or worth copying.
func (r *Reader) reachCopy(from, to int) (end int, found bool) {
	latest, older := &r.copies[0], &r.copies[1]
	holds := func(c *copied) bool { return c.of == r.Segment && c.part.start <= from && to <= c.part.end }
	if !holds(latest) {
		if !holds(older) {
			if to-from < leastCopy || !r.copy(older, from, to) {
				return 0, false
			}
		}
		*latest, *older = *older, *latest
	}
	r.part, r.codes, r.checked = &latest.part, latest.codes, Span{latest.part.start, latest.part.end}
	return min(to, latest.part.end), true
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
	c.codes = p.codes.Copy(c.buffer, start-p.start, end-p.start)
	c.of, c.part = r.Segment, part{start: start, end: end}
	return true
}
