package corpus

import (
	"cmp"

	"github.com/ctsearch/ctsearch/corpus/internal/markup"
)

const originalReading = "original"

// readTEI visits the text of a decoded stream of TEI, or each text of its corpus.
func (w *walker) readTEI(s stream, encoding string) error {
	var size int64
	r := markup.NewTEIReader(counter{s.reader(), &size}, w.options.Reading == originalReading)
	ids, visited, skipped := usedIDs{}, false, false
	for text := r.Next(); text != nil; text = r.Next() {
		d := Document{ID: s.name + ids.suffix(text.ID, text.Number), Line: text.Number, Format: formatTEI, Encoding: encoding}
		if s.markupSize = nil; text.Number == 0 {
			s.markupSize = &size
		}
		unread, err := w.visitFlow(s, &d, text.Facts, r.Extract)
		if unread != nil {
			err, skipped = w.skip(s.name, text.Number, unread), true
		}
		// A fault in a text is that text's, and has been reported with it.
		if visited = visited || unread == nil; err != nil || r.Err() != nil {
			return err
		}
	}
	if r.Err() == nil && (visited || skipped) {
		return nil
	}
	return w.skip(s.name, 0, cmp.Or(r.Err(), errNoText))
}
