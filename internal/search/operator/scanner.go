package operator

import (
	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/segment"
)

const (
	// ScanStep is the most coded bytes that are scanned between two looks at the
	// context. It also bounds the hits that are held at once.
	ScanStep = 64 << 10
	// FirstStep is less, since the first match is often all that is wanted.
	FirstStep = 2 << 10
)

// scanner is a stream that scans a document from its start for some symbols.
type scanner struct {
	Stream
	target segment.Target
	absent bool
	// windows, unless nil, say where to look in a long document.
	windows bitset.Set
	// The scan is at pos and stops at end, which is the document's or earlier.
	pos, end, step int
}

func (s *scanner) rewind() {
	s.pos, s.end, s.step = s.document.Start, s.document.End, FirstStep
	s.done = s.pos >= s.document.End || s.absent
}

// nextStretch returns what to scan next. In a long document it passes over the
// windows that the postings rule out.
func (s *scanner) nextStretch() (from, to int) {
	in, end := s.maker.segment, s.end
	long := s.document.End-s.document.Start >= in.LongDocument
	if end-s.pos <= FirstStep && !long {
		return s.pos, end
	}
	if long && s.windows != nil {
		window := s.windows.Next(in.BlockOf(s.pos) >> in.WindowShift)
		if window < 0 {
			return end, end
		}
		return max(in.BlockStart(window<<in.WindowShift), s.pos), min(in.BlockStart((window+1)<<in.WindowShift), end)
	}
	to = min(in.BlockStart((s.pos+s.step)>>segment.BlockShift), end)
	s.step = min(4*s.step, ScanStep)
	return s.pos, to
}

// CanTally reports whether one scan can serve many short documents.
func (s *Stream) CanTally() bool {
	_, paired := s.operator.(*pair)
	return paired || s.Anchor() >= 0
}

// Tally counts the matches in the whole texts of some documents, or up to one in each unless
// all is set. It appends those that have any to matched, and their numbers to counts.
func (s *Stream) Tally(matched, counts, documents []uint32, texts []segment.Span, all bool) (_, _ []uint32) {
	m, latest := s.maker, -1
	var hits []segment.Hit
	anchored, _ := s.operator.(*phrase)
	if anchored != nil {
		m.hits = s.reader.FindIn(m.hits[:0], &anchored.target, texts)
		hits = m.hits
	} else {
		p := s.operator.(*pair)
		m.hits = s.reader.FindIn(m.hits[:0], &p.target, texts)
		hits = p.keepPaired(m.hits, all)
	}
	for i := range hits {
		at := int(hits[i].Within)
		if at == latest && !all {
			continue
		}
		if anchored != nil {
			if _, found := anchored.around(hits[i].Span, texts[at]); !found {
				continue
			}
		}
		if at != latest {
			matched, counts, latest = append(matched, documents[at]), append(counts, 0), at
		}
		counts[len(counts)-1]++
	}
	return matched, counts
}
