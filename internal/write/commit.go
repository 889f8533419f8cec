package write

import (
	"bytes"
	"context"
	"maps"
	"slices"
	"sort"

	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
	"github.com/ctsearch/ctsearch/store"
)

// Labeller looks at the segments of a commit in the making, and returns the function that gives
// each of their live documents its catalogue's fields, in place of those that it has.
type Labeller func(segments []*segment.Live) func(d commit.Document, had fields.Set) fields.Set

// Commit makes the changes so far durable and visible, all at once. labeller may be nil.
func (w *Writer) Commit(ctx context.Context, labeller Labeller) {
	last, err := w.backend.Manifest() // a repair starts from less
	guard.Must(err)
	next := store.Manifest{Codec: w.Config.Codec.String(), Model: string(w.Config.Model), NextDocument: w.sequence, Inputs: w.inputs.Encode()}
	if slices.ContainsFunc(w.Base.Segments, w.isCodedOtherwise) {
		next.Codec, next.Model = last.Codec, last.Model // until the rewriting has succeeded
	}
	for i, in := range w.Base.Segments {
		next.Segments = AppendLive(next.Segments, w.Base.Infos[i], in)
	}
	next.Segments = w.appendBuilt(next.Segments, w.backend.Finish(ctx))
	next.Fields, next.Regions = w.relabel(ctx, next.Segments, labeller)
	for _, path := range slices.Sorted(maps.Keys(w.incomplete)) {
		next.Incomplete = append(next.Incomplete, []byte(path))
	}
	if !w.changed && next.Codec == last.Codec && next.Model == last.Model && bytes.Equal(next.Inputs, last.Inputs) &&
		slices.EqualFunc(next.Incomplete, last.Incomplete, bytes.Equal) && !w.backend.NeedsCommit() {
		w.reopen = nil
		clear(w.relabelled)
		return
	}
	guard.Alive(ctx)
	w.reopen = nil // even a commit that fails may have been made
	guard.Must(w.backend.Commit(ctx, next))
	committed, err := w.backend.Manifest()
	guard.Must(err)
	guard.Must(w.rebase(committed))
}

// AppendLive lists a segment with its deletions, unless nothing in it is left.
func AppendLive(segments []store.SegmentInfo, info store.SegmentInfo, in *segment.Live) []store.SegmentInfo {
	if in.Count == 0 {
		return segments
	}
	info.Deleted = in.Deleted()
	return append(segments, info)
}

// open opens some segments, which the caller releases.
func (w *Writer) open(segments []store.SegmentInfo) *commit.Commit {
	listed := commit.Open(w.backend, &store.Manifest{Segments: segments}, w.Base)
	if err := listed.Whole(); err != nil {
		_ = listed.Release() // they were only read
		guard.Must(err)
	}
	return listed
}

// appendBuilt lists new segments, less the documents dropped since their adding.
func (w *Writer) appendBuilt(segments, built []store.SegmentInfo) []store.SegmentInfo {
	if len(w.dropped) == 0 {
		return append(segments, built...)
	}
	opened := w.open(built)
	defer func() { _ = opened.Release() }() // they were only read
	for i, in := range opened.Segments {
		table := in.Documents
		for _, gone := range w.dropped {
			number := sort.Search(table.Count, func(i int) bool { return table.Sequence(i) >= gone.first })
			for ; number < table.Count && table.Sequence(number) < gone.end; number++ {
				if changed := w.changed; in.Set.Has(number) {
					w.Delete(commit.At(in, number), "")
					w.changed = changed // it was never there
				}
			}
		}
		segments = AppendLive(segments, built[i], in)
	}
	return segments
}

// relabel replaces, in a commit's list, the segments whose fields change. It returns
// the names of all the fields, and of all the regions, that the store has then had.
func (w *Writer) relabel(ctx context.Context, segments []store.SegmentInfo, labeller Labeller) (fieldNames, regionNames []string) {
	listed := w.open(segments)
	defer func() { _ = listed.Release() }() // they were only read
	names := make(map[string]bool)
	note := func(some []string) {
		for _, name := range some {
			names[name] = true
		}
	}
	note(w.Base.Manifest.Fields)
	regionNames = slices.Clone(w.Base.Manifest.Regions)
	for _, in := range slices.Concat(w.Base.Segments, listed.Segments) {
		note(in.Fields().Names())
		regionNames = append(regionNames, in.Regions().Names()...)
		slices.Sort(regionNames)
		regionNames = slices.Compact(regionNames)
	}
	label := func(_ commit.Document, had fields.Set) fields.Set { return had }
	if labeller != nil {
		label = labeller(listed.Segments)
	} else if len(w.relabelled) == 0 {
		return slices.Sorted(maps.Keys(names)), regionNames
	}
	var copies []Refielding
	var places []int
	for i, in := range listed.Segments {
		if layers := w.layersOf(ctx, in, label, names); layers != nil {
			copies, places, w.changed = append(copies, Refielding{in.Segment, segments[i], layers}), append(places, i), true
		}
	}
	for i, info := range w.backend.Refield(ctx, copies) {
		segments[places[i]] = info
	}
	return slices.Sorted(maps.Keys(names)), regionNames
}

// layersOf returns the fields that a segment's documents are to have, or nil if they have them.
// A deleted one has none.
func (w *Writer) layersOf(ctx context.Context, in *segment.Live, label func(commit.Document, fields.Set) fields.Set, names map[string]bool) []fields.Layers {
	layers, changed := make([]fields.Layers, in.Documents.Count), false
	var noted fields.Layers
	for number := in.Set.Next(0); number >= 0; number = in.Set.Next(number + 1) {
		guard.Alive(ctx)
		d, old := commit.At(in, number), in.Fields().Layers(number)
		next, given := old, w.relabelled[d.Sequence]
		if given.own {
			next.Own = given.Own
		}
		if given.catalogue {
			next.Catalogue = given.Catalogue
		}
		next.Catalogue = label(d, next.Catalogue)
		if layers[number] = next; next != old && next != noted {
			noted = next
			for name := range next.Merged().All() {
				names[name] = true
			}
		}
		changed = changed || next != old
	}
	if !changed {
		return nil
	}
	return layers
}
