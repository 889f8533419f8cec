package index

import (
	"errors"
	"io"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/internal/segment/doctable"
)

// Page is where a document's text goes on to a printed page.
type Page struct {
	// Offset is in bytes of the document's UTF-8 text.
	Offset int `json:"offset"`
	// Label, such as "12" or "xii", is "" for a page that has none.
	Label string `json:"label"`
}

// withPages gives a record the pages of its document as soon as they are known,
// which is at the end of rest. It returns what to read in place of rest.
func withPages(record *doctable.Record, d *corpus.Document, rest io.Reader) io.Reader {
	if d.Pages == nil {
		return rest
	}
	keep := func() {
		var pages []doctable.Page
		for _, page := range d.Pages() {
			pages = append(pages, doctable.Page(page))
		}
		record.Pages = doctable.PackPages(pages)
	}
	if rest == nil {
		keep()
		return nil
	}
	return watchedEnd{rest, keep}
}

// watchedEnd calls ended before it reports the end of a reader.
type watchedEnd struct {
	r     io.Reader
	ended func()
}

func (w watchedEnd) Read(buffer []byte) (int, error) {
	n, err := w.r.Read(buffer)
	if errors.Is(err, io.EOF) {
		w.ended()
	}
	return n, err
}
