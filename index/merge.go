package index

import (
	"context"
	"io"
	"math/bits"
	"slices"

	"github.com/ctsearch/ctsearch/internal/base/guard"
	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/builder"
	"github.com/ctsearch/ctsearch/internal/segment/doctable"
	"github.com/ctsearch/ctsearch/stem"
)

// mergeWidth is how many segments of like size are merged into one. Each tier is
// that many times the size of the one below, so text is rewritten once a tier.
const mergeWidth = 4

// Compact commits, and then rewrites the store as a fresh build of its documents
// would be. It needs room for the new copy beside the old.
func (w *Writer) Compact(ctx context.Context) error {
	return w.change(func() {
		w.commit(ctx)
		listed := w.base.Manifest.Incomplete
		kept := stillInUse(listed, w.base.Segments)
		w.incomplete, w.changed = setOf(kept), len(kept) < len(listed)
		w.stretches = w.stretches.afresh(w.base.Segments, false)
		w.changed = w.changed || len(w.stretches) < len(w.base.Manifest.Stretches)
		w.rewrite(ctx, w.base.Segments)
		w.commit(ctx) // in case there was no segment to rewrite
	})
}

// stillInUse returns the paths that some live document came from. Any other file
// is read again anyway, and its name should go with its documents.
func stillInUse(paths [][]byte, segments []*segment.Live) [][]byte {
	unused := setOf(paths)
	for _, in := range segments {
		for number := in.Set.Next(0); number >= 0 && len(unused) > 0; number = in.Set.Next(number + 1) {
			delete(unused, in.Documents.Origin(number).Path)
		}
	}
	return slices.DeleteFunc(slices.Clone(paths), func(path []byte) bool { return unused[string(path)] })
}

func setOf(paths [][]byte) map[string]bool {
	set := make(map[string]bool, len(paths))
	for _, path := range paths {
		set[string(path)] = true
	}
	return set
}

func (w *Writer) mergeAsNeeded(ctx context.Context) {
	for {
		before, chosen := len(w.base.Segments), w.chooseMerge()
		if w.rewrite(ctx, chosen); len(w.base.Segments) >= before {
			return
		}
	}
}

// tier is a class of segments that are worth merging with each other.
type tier struct {
	language stem.Language
	level    int
}

// chooseMerge returns the segments to rewrite: those of a crowded tier, those
// that are a third deleted, and those of another codec or model.
func (w *Writer) chooseMerge() (chosen []*segment.Live) {
	tiers := make(map[tier][]*segment.Live)
	for _, in := range w.base.Segments {
		table := in.Documents
		switch {
		case w.isCodedOtherwise(in),
			3*(in.Bytes+in.Count) < 2*(table.TotalBytes+table.Count):
			chosen = append(chosen, in)
		case in.Bytes+in.Fields().Load >= w.config.SegmentLoad/mergeWidth || in.Count >= doctable.MaxDocuments/2/mergeWidth ||
			in.Symbols() >= builder.LargeVocabulary:
			// It is large enough that merging would only cut the text up anew.
		case in.Bytes < w.config.OwnSegment:
			tiers[tier{}] = append(tiers[tier{}], in)
		default:
			t := tier{in.Language, (bits.Len(uint(in.Bytes/w.config.OwnSegment)) + 1) / 2}
			tiers[t] = append(tiers[t], in)
		}
	}
	for _, segments := range tiers {
		if len(segments) >= mergeWidth {
			chosen = append(chosen, segments...)
		}
	}
	return chosen
}

// isCodedOtherwise reports whether a segment has live documents in another codec or model.
func (w *Writer) isCodedOtherwise(in *segment.Live) bool {
	return in.Count > 0 && (in.Code.Kind() != w.config.Codec || in.Model() != w.config.Model)
}

// rewrite builds new segments from the live documents of old ones, and commits.
func (w *Writer) rewrite(ctx context.Context, segments []*segment.Live) {
	if len(segments) == 0 {
		return
	}
	if w.changed = true; w.cluster != nil {
		w.rewriteOnNodes(ctx, segments)
	} else {
		w.addAnew(ctx, segments, w.base.Manifest.Stretches)
	}
	w.commit(ctx)
}

// addAnew moves the live documents of some segments to a new builder.
func (w *Writer) addAnew(ctx context.Context, segments []*segment.Live, all stretches) {
	w.builder = builder.New(w.config)
	readers, records := commit.Readers{}, recorder{stretches: all}
	text := textReader{meter: newMeter(ctx, segments)}
	for l := range commit.InOrder(segments) {
		text.stream.Reset(readers.Of(l.Segment), l.Text().Span)
		guard.Must(w.builder.Add(ctx, records.of(l), nil, &text))
		l.Segment.Delete(l.Number)
	}
}

// recorder describes documents for adding them anew. Neighbours share their origin.
type recorder struct {
	stretches stretches
	origin    *doctable.Origin
}

func (r *recorder) of(l commit.Document) *doctable.Record {
	table := l.Segment.Documents
	if own := r.stretches.origin(l); r.origin == nil || own != *r.origin {
		r.origin = &own
	}
	return &doctable.Record{
		ID: l.ID(), Origin: r.origin, Sequence: l.Sequence, Language: table.Language(l.Number), Returns: l.Text().LineEnd == '\r',
		Fields: l.Segment.Fields().Layers(l.Number), Pages: doctable.PackPages(table.Pages(l.Number).All()),
		Tokens: l.Segment.Annotation(l.Number),
	}
}

// textReader reads a stream of text, under the caller's guard.
type textReader struct {
	stream segment.Stream
	piece  []byte
	meter  *meter
}

func (t *textReader) Read(buffer []byte) (int, error) {
	if len(t.piece) == 0 {
		if !t.stream.More() {
			return 0, io.EOF
		}
		t.piece = t.meter.counted(t.stream.Next())
	}
	read := copy(buffer, t.piece)
	t.piece = t.piece[read:]
	return read, nil
}
