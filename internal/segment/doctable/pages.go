package doctable

import (
	"math"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/guarded/packed"
	"github.com/ctsearch/ctsearch/store"
)

// The sections of pages, which a segment without any lacks.
const (
	sectionPaged       = "paged"
	sectionPageFirsts  = "page-firsts"
	sectionPageOffsets = "page-offsets"
	sectionPageLabels  = "page-labels"
	sectionLabelStarts = "label-starts"
	sectionLabels      = "labels"
)

// encodePages returns what ends the table's summary, and the sections.
func encodePages(records []*Record) (summary []byte, sections []store.Content) {
	var paged, firsts, offsets, labelOf, starts []int
	var labels []byte
	numbers := make(map[string]int)
	for document, record := range records {
		pages, _ := record.Pages.unpack()
		if len(pages) > 0 {
			paged, firsts = append(paged, document), append(firsts, len(offsets))
		}
		for _, page := range pages {
			number, known := numbers[page.Label]
			if !known {
				number, numbers[page.Label] = len(starts), len(starts)
				starts, labels = append(starts, len(labels)), append(labels, page.Label...)
			}
			offsets, labelOf = append(offsets, page.Offset), append(labelOf, number)
		}
	}
	if len(paged) == 0 {
		return nil, nil
	}
	return packed.AppendInts(nil, len(paged), len(offsets), len(starts)), []store.Content{
		{Name: sectionPaged, Data: packed.AppendColumn(nil, paged)},
		{Name: sectionPageFirsts, Data: packed.AppendColumn(nil, append(firsts, len(offsets)))},
		{Name: sectionPageOffsets, Data: packed.AppendColumn(nil, offsets)},
		{Name: sectionPageLabels, Data: packed.AppendColumn(nil, labelOf)},
		{Name: sectionLabelStarts, Data: packed.AppendColumn(nil, append(starts, len(labels)))},
		{Name: sectionLabels, Data: labels},
	}
}

type pageTable struct {
	documents, count, distinct              int
	paged, firsts, offsets, labelOf, starts packed.Column
	labels                                  packed.Bytes
}

// openPages returns nil if nothing is left of the summary.
func openPages(group *store.Group, summary packed.Fields) *pageTable {
	if len(summary) == 0 {
		return nil
	}
	t := &pageTable{documents: summary.Int(), count: summary.Int(), distinct: summary.Int()}
	t.paged = packed.OpenColumn(group, sectionPaged, t.documents)
	t.firsts = packed.OpenColumn(group, sectionPageFirsts, t.documents+1)
	t.offsets = packed.OpenColumn(group, sectionPageOffsets, t.count)
	t.labelOf = packed.OpenColumn(group, sectionPageLabels, t.count)
	t.starts = packed.OpenColumn(group, sectionLabelStarts, t.distinct+1)
	t.labels = packed.OpenBytes(group, sectionLabels)
	return t
}

func (t *pageTable) label(page int) []byte {
	number := t.labelOf.Get(page)
	guard.Expect(number < t.distinct, "a page has no label")
	from, to := t.starts.Get(number), t.starts.Get(number+1)
	if from == to {
		return nil
	}
	return t.labels.Check(from, to)[from:to]
}

// Pages reads one document's pages in place.
type Pages struct {
	table            *pageTable
	first, end, size int
}

// Pages returns those of a document, which may be none.
func (t *Table) Pages(document int) Pages {
	p := t.pages
	if p == nil {
		return Pages{}
	}
	after := p.paged.Search(0, p.documents, document)
	if after == 0 || p.paged.Get(after-1) != document {
		return Pages{}
	}
	first, end := p.firsts.Get(after-1), p.firsts.Get(after)
	guard.Expect(first < end && end <= p.count && end-first <= maxPages, "an impossible number of pages")
	return Pages{p, first, end, t.Bytes.Get(document)}
}

// after returns the first page that starts after an offset.
func (p Pages) after(offset int) int {
	if p.table == nil {
		return 0
	}
	return p.table.offsets.Search(p.first, p.end, offset)
}

// LabelAt returns the label of the page that holds an offset of the text, or "".
func (p Pages) LabelAt(offset int) string {
	if after := p.after(offset); after > p.first {
		return string(p.table.label(after - 1))
	}
	return ""
}

// Between returns the pages that start from one offset up to another.
func (p Pages) Between(from, to int) []Page { return p.read(p.after(from-1), p.after(to-1)) }

// All returns every page, and so checks them.
func (p Pages) All() []Page { return p.read(p.first, p.end) }

func (p Pages) read(first, end int) (pages []Page) {
	for i, least := first, 0; i < end; i++ {
		page := Page{p.table.offsets.Get(i), string(p.table.label(i))}
		guard.Expect(page.Offset >= least && page.Offset < p.size && len(page.Label) <= maxLabel, "a page lies outside its document")
		pages, least = append(pages, page), page.Offset+1
	}
	return pages
}

// Find returns the offset of the page with a label that is nearest to another offset.
func (p Pages) Find(label string, near int) (offset int, found bool) {
	least := math.MaxInt
	for page := p.first; page < p.end; page++ {
		if string(p.table.label(page)) != label {
			continue
		}
		start, end := p.table.offsets.Get(page), p.size
		if page+1 < p.end {
			end = p.table.offsets.Get(page + 1)
		}
		if distance := max(start-near, near-end+1, 0); distance < least {
			offset, found, least = start, true, distance
		}
	}
	return offset, found
}
