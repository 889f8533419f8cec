package commit

import (
	"iter"
	"path/filepath"
	"slices"
	"sort"

	"golang.org/x/text/unicode/norm"

	"github.com/ctsearch/ctsearch/internal/segment"
)

// Document is where a live document is.
type Document struct {
	Segment  *segment.Live
	Number   int
	Sequence uint64
}

// At returns the document with that number in a segment.
func At(in *segment.Live, number int) Document {
	return Document{in, number, in.Documents.Sequence(number)}
}

// ID returns its id.
func (d Document) ID() string { return d.Segment.Documents.ID(d.Number) }

// Text returns where its codes are.
func (d Document) Text() segment.Text { return d.Segment.Text(d.Number) }

// InOrder yields the live documents of the segments in the order of adding. The one
// that it has just yielded may be deleted.
func InOrder(segments []*segment.Live) iter.Seq[Document] {
	return func(yield func(Document) bool) {
		var heads []Document // the next document of each segment, the earliest last
		enter := func(in *segment.Live, from int) {
			if number := in.Set.Next(from); number >= 0 {
				d := At(in, number)
				at := sort.Search(len(heads), func(i int) bool { return heads[i].Sequence < d.Sequence })
				heads = slices.Insert(heads, at, d)
			}
		}
		for _, in := range segments {
			enter(in, 0)
		}
		for len(heads) > 0 {
			d := heads[len(heads)-1]
			if heads = heads[:len(heads)-1]; !yield(d) {
				return
			}
			enter(d.Segment, d.Number+1)
		}
	}
}

// Find returns the live document with exactly that id.
func Find(segments []*segment.Live, id string) (Document, bool) {
	for _, in := range segments {
		if number, found := in.Find(id); found {
			return At(in, number), true
		}
	}
	return Document{}, false
}

// LookUp finds an id as a person types it, which may differ from a file's name in
// how accents are composed, and from a cleaned path.
func LookUp(segments []*segment.Live, id string) (Document, bool) {
	d, found := Find(segments, id)
	for _, form := range []norm.Form{norm.NFC, norm.NFD} {
		if !found && !form.IsNormalString(id) {
			d, found = Find(segments, form.String(id))
		}
	}
	if cleaned := filepath.ToSlash(filepath.Clean(id)); !found && cleaned != id {
		return LookUp(segments, cleaned)
	}
	return d, found
}

// Readers keeps one goroutine's reader of each segment.
type Readers map[*segment.Live]*segment.Reader

// Of returns the reader of a segment.
func (r Readers) Of(in *segment.Live) *segment.Reader {
	if r[in] == nil {
		r[in] = in.NewReader()
	}
	return r[in]
}
