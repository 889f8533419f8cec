package segment

import (
	"slices"
	"sort"
	"strconv"
	"strings"

	"github.com/ctsearch/ctsearch/internal/segment/doctable"
	"github.com/ctsearch/ctsearch/internal/segment/regions"
)

// maxHeading is the most bytes of a heading that name a volume.
const maxHeading = 80

// volume is a stretch of a document through which the pages' numbers rise.
type volume struct {
	start int
	name  string
}

// Cite returns the label of the page that holds an offset of a document. Where its labels
// start again, it also returns the title of the volume or part, or else its number.
func (s *Segment) Cite(document, offset int) (page, part string) {
	if page = s.Documents.Pages(document).LabelAt(offset); page == "" {
		return "", ""
	}
	known, found := s.volumes.Load(document)
	if !found {
		known = s.findVolumes(document)
	}
	volumes, _ := known.([]volume)
	if !found && (volumes != nil || s.Documents.Bytes.Get(document) > 1<<14) { // a short one is soon read again
		s.volumes.Store(document, volumes)
	}
	if after := sort.Search(len(volumes), func(i int) bool { return volumes[i].start > offset }); after > 0 {
		part = volumes[after-1].name
	}
	return page, part
}

// findVolumes returns none unless there are several.
func (s *Segment) findVolumes(document int) []volume {
	pages, exact := s.Documents.Pages(document).All(), false
	if len(restarts(pages, true)) == 0 {
		return nil
	}
	// A page comes again where a note has been moved past its end.
	if images := s.Scan(document).Images(); images != nil {
		pages, exact = nil, true
		for _, image := range images {
			pages = append(pages, doctable.Page{Offset: image.Offset, Label: image.Label})
		}
	} else if text := s.Text(document); s.Regions().Has(document, text.Start, text.End) {
		notes := s.extents(document, "note")
		pages, exact = slices.DeleteFunc(pages, func(page doctable.Page) bool {
			after := sort.Search(len(notes), func(i int) bool { return notes[i].start > page.Offset })
			return after > 0 && page.Offset < notes[after-1].end
		}), true
	}
	starts := restarts(pages, exact)
	if len(starts) == 0 {
		return nil
	}
	starts = slices.Concat([]int{0}, starts, []int{s.Documents.Bytes.Get(document)})
	volumes, uses := make([]volume, len(starts)-1), make(map[string]int)
	for i, title := range s.titles(document, starts) {
		volumes[i] = volume{starts[i], title}
		uses[title]++
	}
	for i, v := range volumes {
		if v.name == "" || uses[v.name] > 1 {
			volumes[i].name = strconv.Itoa(i + 1)
		}
	}
	return volumes
}

// restarts returns the offsets at which the numbers fall far back, and go on from there. A
// misprint does not, nor does a page that comes again for a note, which exact rules out.
func restarts(pages []doctable.Page, exact bool) (offsets []int) {
	type numbered struct{ number, offset int }
	var all []numbered
	front := -1 // where the pages without a number before the next start
	for _, page := range pages {
		if front < 0 {
			front = page.Offset
		}
		if number, err := strconv.Atoi(page.Label); err == nil {
			all, front = append(all, numbered{number, front}), -1
		}
	}
	for i, first, reached := 1, 0, 0; i < len(all); i++ {
		number := all[i].number
		if before := all[i-1].number; number >= before || i == 1 {
			reached = max(reached, min(before, number))
		} else if i-1 == first || before <= reached+maxLeap {
			reached = max(reached, before)
		}
		goesOn := number == 1
		if i+1 < len(all) {
			next := all[i+1].number
			goesOn = next >= number && (next < reached || exact && next == reached)
		}
		if goesOn && number < all[i-1].number && number < reached && (number <= reached/2 || number <= all[first].number) {
			offsets, first, reached = append(offsets, all[i].offset), i, number
		}
	}
	return offsets
}

// maxLeap is how far beyond the others a number may be before it is taken for a misprint.
const maxLeap = 16

// extent is a region in bytes of the text.
type extent struct{ start, end, number int }

func (s *Segment) extents(document int, kind string) (all []extent) {
	starts, ends := s.NewReader().Offsets(document), s.NewReader().Offsets(document)
	for r := range s.RegionsOf(s.Regions().Kind(kind), document) {
		all = append(all, extent{starts.Of(r.Start), ends.Of(r.End), r.Number})
	}
	return all
}

// titles returns, for each stretch between two edges, that of the division which is most nearly the same.
func (s *Segment) titles(document int, edges []int) []string {
	titles, likeness := make([]string, len(edges)-1), make([]float64, len(edges)-1)
	heads := s.extents(document, "head")
	for _, name := range []string{"text", "div", "div1"} {
		divisions := s.extents(document, name)
		for j, d := range divisions {
			i := min(sort.SearchInts(edges, (d.start+d.end)/2+1), len(titles)) - 1
			from, to := edges[i], edges[i+1]
			like := float64(min(to, d.end)-max(from, d.start)) / float64(max(to, d.end)-min(from, d.start))
			if like <= max(likeness[i], 0.5) {
				continue
			}
			if j+1 < len(divisions) { // a later heading is that of a division inside it
				d.end = min(d.end, divisions[j+1].start)
			}
			if title := s.title(document, s.Regions().Kind(name), d, heads); title != "" {
				titles[i], likeness[i] = title, like
			}
		}
	}
	return titles
}

// title returns a division's attribute of that name, or else its first heading.
func (s *Segment) title(document int, kind *regions.Kind, division extent, heads []extent) string {
	if titles := kind.Attributes().Layers(division.number).Own.Get(".title"); len(titles) > 0 {
		return titles[0]
	}
	at := sort.Search(len(heads), func(i int) bool { return heads[i].start >= division.start })
	if at == len(heads) || heads[at].start >= division.end {
		return ""
	}
	reader, text, head := s.NewReader(), s.Text(document), heads[at]
	mark, end := reader.MarkAtOffset(text, head.start), min(head.end, head.start+maxHeading)
	var stream Stream
	var decoded []byte
	for stream.Reset(reader, Span{Start: mark.Pos, End: text.End}); stream.More() && mark.Offset+len(decoded) < end; {
		decoded = append(decoded, stream.Next()...)
	}
	words := strings.Fields(strings.ToValidUTF8(string(decoded[head.start-mark.Offset:end-mark.Offset]), ""))
	if end < head.end && len(words) > 1 {
		words[len(words)-1] = "…"
	}
	return strings.Join(words, " ")
}
