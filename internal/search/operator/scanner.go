package operator

import (
	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/segment"
)

const (
	// scanStep is the most coded bytes that a stream scans between two looks at the
	// context. It also bounds the hits that are held at once.
	scanStep = 64 << 10
	// FirstStep is less, since the first match is often all that is wanted.
	FirstStep = 2 << 10
)

// route is what is still to be scanned of a document.
type route struct {
	// windows, unless nil, say where to look in a long document.
	windows bitset.Set
	common  bitset.Set // room for those of several words
	long    bool
	rest    segment.Span
	step    int
	spans   []segment.Span
}

// keepTo leaves only those windows that a word has too.
func (r *route) keepTo(w Word) {
	switch {
	case r.windows == nil:
		r.windows = w.Windows
	case w.Windows != nil:
		r.common = append(r.common[:0], r.windows...)
		r.common.And(w.Windows)
		r.windows = r.common
	}
}

func (r *route) start(in *segment.Segment, text segment.Span) {
	r.rest, r.step, r.long = text, FirstStep, r.windows != nil && in.IsLong(text.End-text.Start)
}

func (r *route) ended() bool { return r.rest.Start >= r.rest.End }

// next returns what to scan next, which may be nothing.
func (r *route) next(in *segment.Segment) []segment.Span {
	part := r.rest
	if r.long && !r.ended() {
		part.Start = in.NextWindow(r.windows, part)
	}
	if part.End-part.Start > r.step {
		part.End = min(in.BlockStart((part.Start+r.step)>>segment.BlockShift), part.End)
	}
	if r.rest.Start, r.step, r.spans = part.End, min(4*r.step, scanStep), r.spans[:0]; r.long {
		r.spans, _ = in.AppendWindows(r.spans, r.windows, part)
	} else if part.Start < part.End {
		r.spans = append(r.spans, part)
	}
	return r.spans
}

// scanner is a stream that scans a document from its start for some symbols.
type scanner struct {
	Stream
	route
	target segment.Target
	absent bool
	// symbolCount is how often the segment has those of the target.
	symbolCount int
}

func (s *scanner) rewind() {
	s.start(s.reader.Segment, s.document)
	s.done = s.ended() || s.absent
}

// scanOn appends the hits in the next stretch.
func (s *scanner) scanOn(hits []segment.Hit) []segment.Hit {
	hits = s.reader.FindIn(hits, &s.target, s.next(s.reader.Segment))
	s.done = s.ended()
	return hits
}
