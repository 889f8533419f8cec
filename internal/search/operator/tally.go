package operator

import "github.com/ctsearch/ctsearch/internal/segment"

// Tally is the documents in which a stream has matches, and how many each has.
type Tally struct{ Documents, Counts []uint32 }

// pile is the text of some documents that one scan serves.
type pile struct {
	documents []uint32
	texts     []segment.Span
	spans     []segment.Span // what is scanned of those
	owners    []uint32       // beside the spans: the place of their document
	size      int
}

const (
	// A pile is at most that many documents and bytes, or more bytes if it can have only few hits.
	pileDocuments, pileSize, sparsePileSize = 256, 2 * ScanStep, 8 * ScanStep
	// earlyEnd is the size from which a document is worth leaving at its first match.
	earlyEnd = 8 << 10
)

// Tally adds the matches in the whole texts of some documents, or up to one in each unless all is set.
//
// Waiting for memory is most of what a short text costs, so one scan takes a pile of them.
func (s *Stream) Tally(t Tally, documents []uint32, all bool) Tally {
	var scanning *scanner
	limit, in, p := pileSize, s.reader.Segment, &s.maker.pile
	if phrase, is := s.operator.(*phrase); is && phrase.anchor >= 0 {
		scanning = &phrase.scanner
	} else if pair, is := s.operator.(*pair); is {
		scanning = &pair.scanner
	}
	if scanning != nil && scanning.symbolCount <= pileSize {
		limit = sparsePileSize
	}
	starts, before := in.Documents.Starts.Array(), len(t.Documents)
	p.clear()
	for tried, document := range documents {
		var text segment.Span
		text.Start, text.End = starts.Pair(int(document))
		if len(p.documents) == pileDocuments || p.size >= limit/2 {
			t = s.tallyPile(t, scanning, all)
		}
		if scanning != nil {
			spans, size := p.spans, text.End-text.Start
			if scanning.windows != nil && in.IsLong(size) {
				spans, size = in.AppendWindows(spans, scanning.windows, in.Inside(text))
			} else {
				spans = append(spans, text)
			}
			// While most documents match, most of the longer ones need not be read to their end.
			if size <= earlyEnd || size <= limit && (all || 2*(len(t.Documents)-before) < tried-len(p.documents)) {
				p.add(document, text, spans, size)
				continue
			}
			t = s.tallyPile(t, scanning, all)
		}
		s.maker.host.Alive()
		if count := s.CountIn(in.Inside(text), all); count > 0 {
			t = Tally{append(t.Documents, document), append(t.Counts, uint32(count))}
		}
	}
	return s.tallyPile(t, scanning, all)
}

func (p *pile) clear() {
	*p = pile{p.documents[:0], p.texts[:0], p.spans[:0], p.owners[:0], 0}
}

// add takes a document, with the pile's spans and its own after them.
func (p *pile) add(document uint32, text segment.Span, spans []segment.Span, size int) {
	for len(p.owners) < len(spans) {
		p.owners = append(p.owners, uint32(len(p.documents)))
	}
	p.documents, p.texts, p.spans, p.size = append(p.documents, document), append(p.texts, text), spans, p.size+size
}

func (s *Stream) tallyPile(t Tally, scanning *scanner, all bool) Tally {
	m, p, latest := s.maker, &s.maker.pile, -1
	if len(p.documents) == 0 {
		return t
	}
	m.host.Alive()
	m.hits = s.reader.FindIn(m.hits[:0], &scanning.target, p.spans)
	hits := m.hits
	for i := range hits {
		hits[i].Within = p.owners[hits[i].Within]
	}
	anchored, _ := s.operator.(*phrase)
	if anchored == nil {
		hits = s.operator.(*pair).keepPaired(hits, all)
	}
	for i := range hits {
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
			t, latest = Tally{append(t.Documents, p.documents[at]), append(t.Counts, 0)}, at
		}
		t.Counts[len(t.Counts)-1]++
	}
	p.clear()
	return t
}
