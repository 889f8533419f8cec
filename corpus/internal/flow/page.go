package flow

import (
	"math"
	"sort"
	"strconv"
	"strings"
)

const (
	// maxPages is how many starts of pages are kept. The text after them has no page.
	maxPages = 250_000
	// maxLabel is where a page's label is cut, in bytes.
	maxLabel = 64
)

// A Page is a printed page. The zero value stands for none.
type Page struct {
	label   string
	counted bool // the label is only the page's place in the file
}

// A pageStart is where the text goes on to a page, or back to one.
type pageStart struct {
	offset int64 // in the output
	Page
}

// paging is what a Writer knows about pages. Like a gap, a page starts only once
// text follows.
type paging struct {
	page     Page
	turned   bool // page may not be the last of starts
	starts   []pageStart
	count    int
	labelled bool
	shift    int64 // from the length written to an offset in the output
}

// NewPage returns the next page of the file, whose label may be missing.
func (w *Writer) NewPage(label string) Page {
	w.count++
	label = strings.ToValidUTF8(strings.Join(strings.Fields(label), " "), "\uFFFD")
	if label == "" {
		return Page{strconv.Itoa(w.count), true}
	}
	w.labelled = true
	return Page{label: string(Whole([]byte(label[:min(len(label), maxLabel)])))}
}

// Label returns the page's, as it is kept.
func (p Page) Label() string { return p.label }

// DropPages leaves all the text so far without any.
func (w *Writer) DropPages() { w.starts = nil }

// Page returns the page of the next text.
func (w *Writer) Page() Page { return w.page }

// TurnTo puts the next text on a page.
func (w *Writer) TurnTo(page Page) { w.page, w.turned = page, w.turned || page != w.page }

func (w *Writer) startPage() {
	start, last := pageStart{w.length() + w.shift, w.page}, Page{}
	if len(w.starts) > 0 {
		last = w.starts[len(w.starts)-1].Page
	}
	if w.turned = false; start.Page == last || w.TooManyPages() {
		return
	}
	if len(w.starts) == maxPages {
		start.Page = Page{}
	}
	w.starts = append(w.starts, start)
}

// TooManyPages reports whether some text was left without its page.
func (w *Writer) TooManyPages() bool { return len(w.starts) > maxPages }

// forgetPages drops the starts in text that was taken back.
func (w *Writer) forgetPages() {
	for len(w.starts) > 0 && w.starts[len(w.starts)-1].offset >= w.length()+w.shift {
		w.starts, w.turned = w.starts[:len(w.starts)-1], true
	}
}

// Discarded tells a closed Writer that the end of its output was thrown away.
func (w *Writer) Discarded(size int) {
	w.shift -= int64(size)
	w.forgetPages()
}

// prefixed moves the pages along for text that went before all the rest.
func (w *Writer) prefixed(size int) {
	w.shift += int64(size)
	for i := range w.starts {
		w.starts[i].offset += int64(size)
	}
}

// Insert is Lines for what another Writer has output from an offset on. That text
// stays on its own pages and spots, and in its own regions.
func (w *Writer) Insert(from *Writer, offset int64, text []byte) {
	defer w.TurnTo(w.page)
	defer w.Within(w.holders)
	defer w.At(w.spot, w.element)
	w.At(nil, 0)
	w.labelled = w.labelled || from.labelled
	for next := sort.Search(len(from.starts), func(i int) bool { return from.starts[i].offset > offset }); len(text) > 0; next++ {
		page, end := Page{}, int64(math.MaxInt64)
		if next > 0 {
			page = from.starts[next-1].Page
		}
		if next < len(from.starts) {
			end = from.starts[next].offset
		}
		size := min(end-offset, int64(len(text)))
		w.TurnTo(page)
		w.insertTokens(from, int(offset), text[:size])
		w.movePieces(from, int(offset), text[:size])
		text, offset = text[size:], end
	}
}

// Pages yields the offset and the label of each start of a page, once w is closed.
// Pages are known by their count only in a file that labels none.
func (w *Writer) Pages(yield func(offset int, label string) bool) {
	last := ""
	for _, start := range w.starts {
		if start.counted && w.labelled {
			start.label = ""
		}
		if start.label != last && !yield(int(start.offset), start.label) {
			return
		}
		last = start.label
	}
}
