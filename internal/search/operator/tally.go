package operator

import (
	"slices"

	"github.com/ctsearch/ctsearch/internal/guarded/packed"
	"github.com/ctsearch/ctsearch/internal/segment"
)

// Tally is the documents in which a stream has matches, and how many each has.
type Tally struct{ Documents, Counts []uint32 }

// pile is the text of some documents that one scan serves. Waiting for memory is most of what each would cost alone.
type pile struct {
	texts []segment.Span
	spans []segment.Span // what is scanned of those
	// owners has the place of each span's text. It may be empty if the two are the same.
	owners []uint32
	size   int // of the spans
}

const (
	// A pile has at most that many documents, and about that many bytes, or more if it can have only few hits.
	pileDocuments, pileSize, sparsePileSize = 256, 2 * scanStep, 4 * scanStep
	// earlyEnd is the size from which a document is worth leaving at its first match.
	earlyEnd = 8 << 10
)

// Tally adds the matches in the whole texts of some documents, or up to one in each unless all is set.
func (s *Stream) Tally(t Tally, documents []uint32, all bool) Tally {
	in, p, scanning := s.reader.Segment, &s.maker.pile, s.pileScanner()
	starts, before := in.Documents.Starts.Array(), len(t.Documents)
	for tried := 0; tried < len(documents); {
		s.maker.host.Alive()
		if scanning != nil {
			// While most documents match, most of the longer ones need not be read to their end.
			whole := all || 2*(len(t.Documents)-before) < tried
			if p.fill(in, scanning, documents[tried:], &starts, whole); len(p.texts) > 0 {
				t, tried = s.tallyPile(t, scanning, documents[tried:], all), tried+len(p.texts)
				continue
			}
		}
		if count := s.CountIn(in.Text(int(documents[tried])).Span, all); count > 0 {
			t = Tally{append(t.Documents, documents[tried]), append(t.Counts, uint32(count))}
		}
		tried++
	}
	return t
}

// pileScanner returns nil unless one scan finds all that the stream's matches depend on.
func (s *Stream) pileScanner() *scanner {
	switch o := s.operator.(type) {
	case *pair:
		return &o.scanner
	case *phrase:
		if o.anchor >= 0 {
			return &o.scanner
		}
	}
	return nil
}

// fill makes a pile of the first documents, which may be none. Unless whole is set, it
// ends before one that is worth leaving early.
func (p *pile) fill(in *segment.Segment, scanning *scanner, documents []uint32, starts *packed.Array, whole bool) {
	documents = documents[:min(len(documents), pileDocuments)]
	p.fillShort(documents, starts, min(earlyEnd, in.LongDocument-1))
	limit, longest := pileSize, earlyEnd
	if scanning.symbolCount <= pileSize {
		limit = sparsePileSize
	}
	if whole {
		longest = 2 * limit
	}
	for len(p.texts) < len(documents) && p.size < limit {
		start, end := starts.Pair(int(documents[len(p.texts)]))
		text := in.Inside(segment.Span{Start: start, End: end})
		spans, size := append(p.spans, text), end-start
		if scanning.windows != nil && in.IsLong(size) {
			spans, size = in.AppendWindows(p.spans, scanning.windows, text)
		}
		if size > longest {
			return
		}
		for len(p.owners) < len(p.spans) {
			p.owners = append(p.owners, uint32(len(p.owners)))
		}
		for len(p.owners) < len(spans) {
			p.owners = append(p.owners, uint32(len(p.texts)))
		}
		p.texts, p.spans, p.size = append(p.texts, text), spans, p.size+size
	}
}

// fillShort is the tight loop that starts a pile. It stops at a document that is longer than longest.
func (p *pile) fillShort(documents []uint32, starts *packed.Array, longest int) {
	texts, count, size := slices.Grow(p.texts[:0], len(documents))[:len(documents)], 0, 0
	for ; count < len(texts) && size < pileSize; count++ {
		start, end := starts.Pair(int(documents[count]))
		if end-start > longest {
			break
		}
		texts[count], size = segment.Span{Start: start, End: end}, size+end-start
	}
	*p = pile{texts[:count], append(p.spans[:0], texts[:count]...), p.owners[:0], size}
}

// tallyPile scans the pile, which has the first of some documents.
func (s *Stream) tallyPile(t Tally, scanning *scanner, documents []uint32, all bool) Tally {
	m, p, latest := s.maker, &s.maker.pile, -1
	m.hits = s.reader.FindIn(m.hits[:0], &scanning.target, p.spans)
	hits := m.hits
	for i := 0; i < len(hits) && len(p.owners) > 0; i++ {
		hits[i].Within = p.owners[hits[i].Within]
	}
	anchored, _ := s.operator.(*phrase)
	if anchored == nil {
		hits = s.operator.(*pair).keepPaired(hits, all)
	}
	for i := range hits {
		if i%hitsPerLook == hitsPerLook-1 {
			m.host.Alive()
		}
		at := int(hits[i].Within)
		if at == latest && !all {
			continue
		}
		if anchored != nil {
			if _, found := anchored.around(hits[i].Span, p.texts[at]); !found {
				continue
			}
		}
		if at != latest {
			t, latest = Tally{append(t.Documents, documents[at]), append(t.Counts, 0)}, at
		}
		t.Counts[len(t.Counts)-1]++
	}
	return t
}
