package write

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/ctsearch/ctsearch/internal/archive"
	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/guarded/progress"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/doctable"
	"github.com/ctsearch/ctsearch/internal/write/known"
)

// Pack writes an archive of a commit's segments, in which fewer documents may be live. It runs under a guard.
func Pack(ctx context.Context, out io.Writer, whole *commit.Commit, segments []*segment.Live) archive.Summary {
	manifest := whole.Manifest
	inputs, err := known.Decode(manifest.Inputs, manifest.Stretches)
	guard.Expect(err == nil, "its list of paths is invalid")
	summary := archive.Summary{Codec: manifest.Codec, Model: manifest.Model, Fields: manifest.Fields, Regions: manifest.Regions}
	incomplete, purpose := setOf(manifest.Incomplete), known.ForArchive
	for i, in := range segments {
		summary.Documents, summary.TextBytes = summary.Documents+in.Count, summary.TextBytes+int64(in.Bytes)
		all := whole.Segments[i]
		for number := all.Set.Next(0); number >= 0 && all.Count > in.Count; number = all.Set.Next(number + 1) {
			summary.Fields, summary.Regions, purpose = nil, nil, known.ForExcerpt
			if path := in.Documents.Origin(number).Path; !in.Set.Has(number) && known.MayHaveOthers(path, in.Documents.ID(number)) {
				incomplete[path] = true
			}
		}
	}
	for _, path := range slices.Sorted(maps.Keys(StillIncomplete(incomplete, segments))) {
		summary.Incomplete = append(summary.Incomplete, []byte(path))
	}
	summary.Inputs = inputs.Trimmed(segments, purpose).Encode()

	w := archive.NewWriter(ctx, out, summary, archive.MaxPiece)
	defer w.Close()
	w.Progress = progress.Start(ctx, summary.TextBytes).Set
	var text segment.Stream
	readers, records := commit.Readers{}, Recorder{Stretches: inputs.Stretches}
	for d := range commit.InOrder(segments) {
		record := records.Of(d)
		record.Bytes = d.Segment.Documents.Bytes.Get(d.Number)
		guard.Must(w.Begin(record))
		for text.Reset(readers.Of(d.Segment), d.Text().Span); text.More(); {
			piece := text.Next()
			record.Bytes -= len(piece)
			guard.Must(w.Text(piece))
		}
		guard.Expect(record.Bytes == 0, "a document has the wrong size")
	}
	guard.Must(w.Finish())
	return summary
}

// Unpack adds an archive's documents, and counts them. With salvage it goes on past damage,
// and reports whether some documents or ids are then missing.
func (w *Writer) Unpack(ctx context.Context, r *archive.Reader, salvage bool) (documents int, partial bool) {
	nameless, containers := 0, map[string]bool{}
	r.Progress = progress.Start(ctx, r.TextBytes).Set
	for w.changed = true; ; {
		record, text, err := r.Next()
		ended := errors.Is(err, io.EOF)
		if len(r.Problems) > 0 && (!salvage || ended && documents == 0) {
			guard.Must(r.Problems[0])
		}
		if ended {
			break
		}
		guard.Must(err)
		var added Added
		if record == nil {
			nameless++
			var head []byte
			if head, added.Unread = io.ReadAll(io.LimitReader(text, HeadSize)); added.Unread == nil {
				added = w.AddText(ctx, fmt.Sprint("lost+found/", nameless), "", head, text)
			}
		} else {
			if salvage && known.MayHaveOthers(record.Origin.Path, record.ID) {
				containers[record.Origin.Path] = true
			}
			w.sequence = record.Sequence // the stretches count the lost documents too
			added = w.enter(record, func(record *doctable.Record) error { return w.backend.Add(ctx, record, nil, text) })
		}
		if added.Replaced {
			guard.Must(r.Damaged("two documents have the same id"))
		}
		if !errors.Is(added.Unread, archive.ErrLost) {
			guard.Must(added.Unread)
			documents++
		}
	}
	w.sequence = max(w.sequence, uint64(r.Documents))
	if partial = documents != r.Documents || nameless > 0; partial { // any of them may have lost a document
		maps.Copy(w.incomplete, containers)
	}
	return documents, partial
}
