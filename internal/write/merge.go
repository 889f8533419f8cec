package write

import (
	"context"
	"maps"
	"math/bits"

	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/builder"
	"github.com/ctsearch/ctsearch/internal/segment/doctable"
	"github.com/ctsearch/ctsearch/internal/write/known"
	"github.com/ctsearch/ctsearch/stem"
)

const (
	// mergeWidth is how many segments of like size are merged into one. Each tier is
	// that many times the size of the one below, so text is rewritten once a tier.
	mergeWidth = 4
	// maxRestamps is how many files of a segment may have their stamps in the manifest, which
	// every search reads. Each takes about 60 bytes there.
	maxRestamps = 1024
)

// Compact rewrites the last commit as a fresh build of its documents would be.
func (w *Writer) Compact(ctx context.Context) {
	w.incomplete = StillIncomplete(w.incomplete, w.Base.Segments)
	w.Rewrite(ctx, w.Base.Segments)
	w.inputs = w.inputs.Trimmed(w.Base.Segments, known.ForStore)
	w.Commit(ctx, nil)
}

// StillIncomplete returns the names that some live document came from. Any other file
// is read again anyway, and its name should go with its documents.
func StillIncomplete(names map[string]bool, segments []*segment.Live) map[string]bool {
	unused, used := maps.Clone(names), make(map[string]bool)
	for _, in := range segments {
		for number := in.Set.Next(0); number >= 0 && len(unused) > 0; number = in.Set.Next(number + 1) {
			if path := in.Documents.Origin(number).Path; unused[path] {
				used[path] = true
				delete(unused, path)
			}
		}
	}
	return used
}

// Merge merges the last commit's segments where they have become many or mostly deleted.
func (w *Writer) Merge(ctx context.Context) {
	for {
		before, chosen := len(w.Base.Segments), w.chooseMerge()
		if w.Rewrite(ctx, chosen); len(w.Base.Segments) >= before {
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
// that are a third deleted, those of another codec or model, and those with many restamps.
func (w *Writer) chooseMerge() (chosen []*segment.Live) {
	tiers, restamps := make(map[tier][]*segment.Live), w.restamps()
	for _, in := range w.Base.Segments {
		table := in.Documents
		switch {
		case w.isCodedOtherwise(in), restamps[in] > maxRestamps,
			3*(in.Bytes+in.Count) < 2*(table.TotalBytes+table.Count):
			chosen = append(chosen, in)
		case in.Bytes+in.Fields().Load >= w.Config.SegmentLoad/mergeWidth || in.Count >= doctable.MaxDocuments/2/mergeWidth ||
			in.Symbols() >= builder.LargeVocabulary:
			// It is large enough that merging would only cut the text up anew.
		case in.Bytes < w.Config.OwnSegment:
			tiers[tier{}] = append(tiers[tier{}], in)
		default:
			t := tier{in.Language, (bits.Len(uint(in.Bytes/w.Config.OwnSegment)) + 1) / 2}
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
	return in.Count > 0 && (in.Code.Kind() != w.Config.Codec || in.Model() != w.Config.Model)
}

// restamps counts the files of each segment that have one, if any segment can have too many.
func (w *Writer) restamps() map[*segment.Live]int {
	counts := make(map[*segment.Live]int)
	if w.inputs.Stretches.Restamped() > maxRestamps {
		var last *known.Filed
		for d, file := range w.inputs.Stretches.Files(w.Base.Segments) {
			if file != last && file.Stretch.Restamp.Done {
				counts[d.Segment]++
			}
			last = file
		}
	}
	return counts
}

// Rewrite builds new segments from the live documents of old ones, and commits.
func (w *Writer) Rewrite(ctx context.Context, segments []*segment.Live) {
	if len(segments) == 0 {
		return
	}
	w.backend.Rewrite(ctx, w.Base, segments, w.inputs.Stretches)
	for d := range commit.InOrder(segments) {
		d.Segment.Delete(d.Number)
	}
	w.changed = true
	if w.Commit(ctx, nil); w.inputs.Stretches.Restamped() > 0 { // the new segments have the stamps themselves
		w.inputs = w.inputs.Trimmed(w.Base.Segments, known.ForStore)
		w.Commit(ctx, nil)
	}
}
