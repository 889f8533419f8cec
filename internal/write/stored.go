package write

import (
	"context"
	"io"

	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/guarded/progress"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/doctable"
	"github.com/ctsearch/ctsearch/internal/write/known"
)

// Recorder describes stored documents for adding them anew. Neighbours share their origin.
type Recorder struct {
	Stretches known.Stretches
	origin    *doctable.Origin
}

// Of returns all that a document has but its text.
func (r *Recorder) Of(d commit.Document) *doctable.Record {
	table := d.Segment.Documents
	if own := r.Stretches.Origin(d); r.origin == nil || own != *r.origin {
		r.origin = &own
	}
	return &doctable.Record{
		ID: d.ID(), Origin: r.origin, Sequence: d.Sequence, Language: table.Language(d.Number), Returns: d.Text().LineEnd == '\r',
		Fields: d.Segment.Fields().Layers(d.Number), Pages: pagesOf(d), Regions: d.Segment.RegionList(d.Number),
		Scan: d.Segment.Scan(d.Number).List(), Tokens: d.Segment.Annotation(d.Number),
	}
}

func pagesOf(d commit.Document) doctable.PageList {
	return doctable.PackPages(d.Segment.Documents.Pages(d.Number).All())
}

// Meter returns one for reading all the text of some segments.
func Meter(ctx context.Context, segments []*segment.Live) *progress.Meter {
	var total int64
	for _, in := range segments {
		total += int64(in.Bytes)
	}
	return progress.Start(ctx, total)
}

// storedText reads a stream of text, under the caller's guard.
type storedText struct {
	stream segment.Stream
	piece  []byte
	meter  *progress.Meter // or nil
}

// start turns to a document's text.
func (t *storedText) start(readers commit.Readers, d commit.Document) *storedText {
	t.stream.Reset(readers.Of(d.Segment), d.Text().Span)
	t.piece = nil
	return t
}

// next returns up to that many bytes, and none only at the end.
func (t *storedText) next(limit int) []byte {
	for len(t.piece) == 0 && t.stream.More() {
		if t.piece = t.stream.Next(); t.meter != nil {
			t.meter.Counted(t.piece)
		}
	}
	piece := t.piece[:min(limit, len(t.piece))]
	t.piece = t.piece[len(piece):]
	return piece
}

func (t *storedText) Read(buffer []byte) (int, error) {
	read := copy(buffer, t.next(len(buffer)))
	if read == 0 && len(buffer) > 0 {
		return 0, io.EOF
	}
	return read, nil
}
