package index

import (
	"context"
	"path/filepath"
	"slices"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/input"
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/segment/scans"
	"github.com/ctsearch/ctsearch/internal/write/known"
)

// Box is where a word stands on a scanned page, in that page's pixels from its top left corner.
type Box struct {
	// Image counts the document's pages from 1. See [Index.Images].
	Image int `json:"image"`
	X     int `json:"x"`
	Y     int `json:"y"`
	W     int `json:"w"`
	H     int `json:"h"`
}

func boxesOf(stored []scans.Box) (boxes []Box) {
	for _, box := range stored {
		boxes = append(boxes, Box(box))
	}
	return boxes
}

// Image is the picture of a scanned page. The store has only what its input said of it, so any
// of this may be missing, and a name may lead anywhere or nowhere.
type Image struct {
	// Offset is where the page's text starts, in bytes, or where the next does if it has none.
	Offset int `json:"offset"`
	// Label is as in [Page].
	Label string `json:"label"`
	// Source is a URL, or a file's path that starts as the document's id does.
	Source string `json:"source,omitempty"`
	// Service is the base URL of a IIIF image service.
	Service string `json:"service,omitempty"`
	// Width and Height are the page's, in the pixels of its boxes. Scale those to an image of another size.
	Width  int `json:"width,omitempty"`
	Height int `json:"height,omitempty"`
	// File is the absolute path of a Source that is no URL, from where the store last saw its input.
	File string `json:"-"`
}

// Images returns one for each page of a scanned document, in order, and none for any other.
func (ix *Index) Images(ctx context.Context, id string) (images []Image, err error) {
	where := ix.filtersAnd("")
	err = ix.root().inspect(ctx, func(s *snapshot) {
		within := s.within(ctx, where)
		l := within.mustLookUp(id)
		if !l.Segment.HasScans {
			return
		}
		search := s.Survey(ctx)
		stored := eval.Ask(search, slices.Index(within.Segments, l.Segment), imagesQuestion{l.Number})
		search.Release()
		inputs, err := known.Decode(s.commit.Manifest.Inputs, s.commit.Manifest.Stretches)
		guard.Expect(err == nil, "its list of paths is invalid")
		for _, image := range stored {
			file := ""
			if image.Source != "" && !input.IsURL(image.Source) {
				file = filepath.FromSlash(inputs.Locate(l.Sequence, image.Source))
			}
			images = append(images, Image{image.Offset, image.Label, image.Source, image.Service, image.Width, image.Height, file})
		}
	})
	return images, err
}

type imagesQuestion struct{ Document int }

func (q imagesQuestion) Answer(s *eval.Searcher) []scans.Image {
	return s.Segment().Scan(q.Document).Images()
}

func init() { eval.Register(imagesQuestion{}) }
