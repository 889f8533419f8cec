package segment

import (
	"cmp"
	"iter"
	"slices"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/segment/regions"
)

// RegionsOf yields a document's regions of one kind, which may be nil, in order.
func (s *Segment) RegionsOf(kind *regions.Kind, document int) iter.Seq[regions.Region] {
	text := s.Text(document)
	return kind.Touching(document, text.Start, text.End)
}

// Offsets finds the offsets of edges in one document's text. It decodes least when they ascend.
type Offsets struct {
	reader *Reader
	text   Text
	size   int
	known  Place
}

// Offsets starts on a document.
func (r *Reader) Offsets(document int) *Offsets {
	text := r.Text(document)
	return &Offsets{r, text, r.Documents.Bytes.Get(document), Place{Pos: text.Start}}
}

// Of returns the byte of the text at which an edge is.
func (o *Offsets) Of(edge regions.Edge) int {
	guard.Expect(o.text.Start <= edge.Pos && edge.Pos <= o.text.End, "a region lies outside its document")
	pos, offset := edge.Pos, o.size
	if pos == o.text.Start {
		_, word, found := o.reader.WordAfter(pos, o.text.End)
		if pos = word.Start; !found {
			pos = o.text.End
		}
	}
	if pos < o.text.End {
		o.known = o.reader.PlaceAfter(o.text, o.known, pos)
		offset = o.known.Offset
	}
	return max(offset-edge.Back, 0)
}

// RegionList returns a document's regions, from which a builder makes the same again.
func (s *Segment) RegionList(document int) regions.List {
	if !s.HasRegions {
		return ""
	}
	text := s.Text(document)
	list := regions.Pack(s.RegionsTouching(document, Span{Start: text.Start, End: text.End}))
	guard.Expect(list.Within(int64(s.Documents.Bytes.Get(document))), "a region is invalid")
	return list
}

// RegionsTouching returns those of every kind that touch a span of a document, in bytes of its text.
func (s *Segment) RegionsTouching(document int, span Span) []regions.Given {
	type end struct {
		regions.Edge
		number int // twice its region's, and one more for an end
	}
	var all []regions.Given
	var ends []end
	for _, kind := range s.Regions().Kinds {
		for r := range kind.Touching(document, span.Start, span.End) {
			ends = append(ends, end{r.Start, len(ends)}, end{r.End, len(ends) + 1})
			all = append(all, regions.Given{Kind: kind.Name, Attributes: kind.Attributes().Layers(r.Number).Own})
		}
	}
	if len(all) == 0 {
		return nil
	}
	slices.SortFunc(ends, func(a, b end) int { return cmp.Compare(a.Pos, b.Pos) })
	offsets := s.NewReader().Offsets(document)
	for _, e := range ends {
		if r := &all[e.number/2]; e.number%2 == 0 {
			r.Start = offsets.Of(e.Edge)
		} else {
			r.End = offsets.Of(e.Edge)
		}
	}
	return all
}

// CheckRegions reads all of the regions, and no text.
func (s *Segment) CheckRegions() {
	if !s.HasRegions {
		return
	}
	for _, section := range s.Group(GroupRegions).Sections() {
		guard.Must(section.Check(0, len(section.Unchecked())))
	}
	for _, kind := range s.Regions().Kinds {
		kind.Attributes().Check()
		count := 0
		for range kind.Touching(0, 0, s.CodeSize+s.Documents.Count) {
			count++
		}
		guard.Expect(count == kind.Count, "some regions are missing")
	}
}

// WithoutRegions returns the segment as if its documents had none, for rebuilding it.
func (s *Segment) WithoutRegions() *Segment {
	bare := *s
	bare.HasRegions, bare.Regions = false, func() *regions.Table { return regions.Open(nil) }
	return &bare
}
