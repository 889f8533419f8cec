package vocab

import (
	"cmp"
	"slices"

	"github.com/ctsearch/ctsearch/internal/guarded/packed"
	"github.com/ctsearch/ctsearch/store"
)

const (
	maxRecord = 24
	// maxRecords leaves a quarter of the codes for shortening the frequent ones.
	maxRecords = 3 << codeBits / 4
	// minUses is how often a record must be used to pay for its room in the book.
	minUses = 4
)

// streamWriter gathers the items of a stream in full, and then makes its book.
type streamWriter struct {
	data   []byte
	starts []uint32 // of each item in data
	pages  []int    // the first item of each

	records []record // the first is the escape
	chosen  []uint16 // each item's record
}

type record struct {
	text string
	uses int
	code uint
	bits int
}

func (s *streamWriter) startPage() { s.pages = append(s.pages, len(s.starts)) }

// startItem is called before an item is appended to data.
func (s *streamWriter) startItem() { s.starts = append(s.starts, uint32(len(s.data))) }

// finish ends the last item and page.
func (s *streamWriter) finish() {
	s.records, s.chosen = []record{{uses: len(s.starts)}}, make([]uint16, len(s.starts))
	s.startPage()
	s.startItem()
}

func (s *streamWriter) item(i int) []byte { return s.data[s.starts[i]:s.starts[i+1]] }

// offer has propose name a record, or none, for each item that has none yet. It takes
// into the book, up to that size, those that are named at least that often.
func (s *streamWriter) offer(least, size int, propose func(item int) []byte) {
	var (
		candidates = make([]record, 1)
		numbers    = make(map[string]uint32)
		ofOneByte  [256]uint32 // spares the map most of its work
		proposed   = make([]uint32, len(s.chosen))
	)
	for item, chosen := range s.chosen {
		if chosen != 0 {
			continue
		}
		text, number := propose(item), uint32(0)
		switch {
		case len(text) == 0 || len(text) > maxRecord:
			continue
		case len(text) == 1:
			number = ofOneByte[text[0]]
		default:
			number = numbers[string(text)]
		}
		if number == 0 {
			number, candidates = uint32(len(candidates)), append(candidates, record{text: string(text)})
			if numbers[candidates[number].text] = number; len(text) == 1 {
				ofOneByte[text[0]] = number
			}
		}
		proposed[item] = number
		candidates[number].uses++
	}
	var frequent []int
	for number, candidate := range candidates {
		if candidate.uses >= max(least, minUses) {
			frequent = append(frequent, number)
		}
	}
	slices.SortStableFunc(frequent, func(a, b int) int { return cmp.Compare(candidates[b].uses, candidates[a].uses) })
	taken := make([]uint16, len(candidates))
	for _, number := range frequent[:min(len(frequent), size-len(s.records))] {
		taken[number], s.records = uint16(len(s.records)), append(s.records, candidates[number])
		s.records[0].uses -= candidates[number].uses
	}
	for item, number := range proposed {
		s.chosen[item] |= taken[number]
	}
}

// assignCodes returns the book. All codes start at the longest, and the bits that
// save most for the room that they take in the table are dropped first.
func (s *streamWriter) assignCodes() (book []byte) {
	type step struct{ record, bits, worth int }
	var steps []step
	for i, r := range s.records {
		s.records[i].bits = codeBits
		for bits := codeBits; bits > 1; bits-- {
			steps = append(steps, step{i, bits, r.uses << bits})
		}
	}
	slices.SortFunc(steps, func(a, b step) int { return cmp.Or(b.worth-a.worth, b.bits-a.bits, a.record-b.record) })
	free := 1<<codeBits - len(s.records)
	for _, step := range steps {
		if r, room := &s.records[step.record], 1<<(codeBits-step.bits); r.bits == step.bits && room <= free {
			r.bits, free = r.bits-1, free-room
		}
	}
	used := 0
	for bits := 1; bits <= codeBits; bits++ {
		for i := range s.records {
			if r := &s.records[i]; r.bits == bits {
				r.code, used = uint(used>>(codeBits-bits)), used+1<<(codeBits-bits)
				book = packed.AppendString(packed.AppendInts(book, bits), r.text)
			}
		}
	}
	if free > 0 { // the escape is alone, and has both codes of one bit
		book = append(book, book...)
	}
	return book
}

// huffmanSections encodes a stream whose records say all of an item. One saves about
// that many bits each time that it is used.
func (s *streamWriter) huffmanSections(names streamNames, saving int, propose func(item int) []byte) (items, starts, book store.Content) {
	s.finish()
	// Even the longest code makes all the others longer, by 1.44 bits over the table's size.
	s.offer(3*len(s.chosen)/(2*saving)>>codeBits, maxRecords, propose)
	book = store.Content{Name: names.book, Data: s.assignCodes()}
	var codes []byte
	items, starts = s.encodePages(names, func(data []byte, first, end int) []byte {
		codes = codes[:0]
		pending, filled := uint(0), 0
		for i, number := range s.chosen[first:end] {
			if number == 0 {
				data = append(data, s.item(first+i)...)
			}
			r := &s.records[number]
			for pending, filled = pending<<r.bits|r.code, filled+r.bits; filled >= 8; filled -= 8 {
				codes = append(codes, byte(pending>>(filled-8)))
			}
		}
		if filled > 0 {
			codes = append(codes, byte(pending<<(8-filled)))
		}
		slices.Reverse(codes)
		return append(data, codes...)
	})
	return items, starts, book
}

// encodePages has appendPage encode the items of each page.
func (s *streamWriter) encodePages(names streamNames, appendPage func(data []byte, first, end int) []byte) (items, starts store.Content) {
	data, pageStarts := make([]byte, loadWidth, loadWidth+len(s.data)), []int{loadWidth}
	for page, end := range s.pages[1:] {
		data = appendPage(data, s.pages[page], end)
		pageStarts = append(pageStarts, len(data))
	}
	return store.Content{Name: names.items, Data: packed.Pad(data)}, store.Content{Name: names.starts, Data: packed.AppendColumn(nil, pageStarts)}
}
