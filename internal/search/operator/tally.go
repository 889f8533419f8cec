package operator

import (
	"slices"

	"github.com/ctsearch/ctsearch/internal/guarded/packed"
	"github.com/ctsearch/ctsearch/internal/segment"
)

// Tally is the documents in which a stream has matches, and how many each has.
type Tally struct{ Documents, Counts []uint32 }

// pile is the text of some documents that one scan serves.
type pile struct {
	texts    []segment.Span
	spans    []segment.Span // what is scanned of those
	owners   []uint32       // beside the spans, the place of their text, if windowed
	size     int
	windowed bool // or else the spans are the texts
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
	for tried := 0; tried < len(documents); tried++ {
		if scanning != nil && !p.windowed {
			if tried += p.addShort(documents[tried:], &starts, min(earlyEnd, in.LongDocument-1)); tried == len(documents) {
				break
			}
		}
		if len(p.texts) >= pileDocuments || p.size >= limit/2 || p.size >= pileSize && !p.windowed {
			t, tried = s.tallyPile(t, scanning, documents[:tried], all), tried-1
			continue
		}
		var text segment.Span
		if text.Start, text.End = starts.Pair(int(documents[tried])); scanning != nil {
			spans, size := p.spans, text.End-text.Start
			if scanning.windows != nil && in.IsLong(size) {
				spans, size = in.AppendWindows(spans, scanning.windows, in.Inside(text))
			} else {
				spans = append(spans, text)
			}
			// While most documents match, most of the longer ones need not be read to their end.
			if size <= earlyEnd || size <= limit && (all || 2*(len(t.Documents)-before) < tried-len(p.texts)) {
				p.add(text, spans, size)
				continue
			}
			t = s.tallyPile(t, scanning, documents[:tried], all)
		}
		s.maker.host.Alive()
		if count := s.CountIn(in.Inside(text), all); count > 0 {
			t = Tally{append(t.Documents, documents[tried]), append(t.Counts, uint32(count))}
		}
	}
	return s.tallyPile(t, scanning, documents, all)
}

func (p *pile) clear() { *p = pile{p.texts[:0], p.spans[:0], p.owners[:0], 0, false} }

// addShort takes the first documents, up to one that is longer than longest, and returns how many.
func (p *pile) addShort(documents []uint32, starts *packed.Array, longest int) (count int) {
	texts := slices.Grow(p.texts, pileDocuments)
	room, size := texts[len(texts):][:min(len(documents), max(pileDocuments-len(texts), 0))], p.size
	for ; count < len(room) && size < pileSize; count++ {
		start, end := starts.Pair(int(documents[count]))
		if end-start > longest {
			break
		}
		room[count], size = segment.Span{Start: start, End: end}, size+end-start
	}
	p.texts, p.spans, p.size = texts[:len(texts)+count], append(p.spans, room[:count]...), size
	return count
}

// add takes a document, with the pile's spans and its own after them.
func (p *pile) add(text segment.Span, spans []segment.Span, size int) {
	for len(p.owners) < len(p.spans) {
		p.owners = append(p.owners, uint32(len(p.owners)))
	}
	for len(p.owners) < len(spans) {
		p.owners = append(p.owners, uint32(len(p.texts)))
	}
	p.texts, p.spans, p.size, p.windowed = append(p.texts, text), spans, p.size+size, true
}

// tallyPile empties the pile, which has the last of some documents.
func (s *Stream) tallyPile(t Tally, scanning *scanner, documents []uint32, all bool) Tally {
	m, p, latest := s.maker, &s.maker.pile, -1
	if len(p.texts) == 0 {
		return t
	}
	m.host.Alive()
	m.hits, documents = s.reader.FindIn(m.hits[:0], &scanning.target, p.spans), documents[len(documents)-len(p.texts):]
	hits := m.hits
	for i := 0; i < len(hits) && p.windowed; i++ {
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
	p.clear()
	return t
}
