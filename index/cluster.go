package index

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/ctsearch/ctsearch/internal/base/guard"
	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/remote"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
	"github.com/ctsearch/ctsearch/stem"
	"github.com/ctsearch/ctsearch/store"
)

var errOnlyFiles = errors.New("a cluster takes documents only from files")

// OpenClusterWriter returns a Writer that decides everything as on one machine, from the
// outlines of segments, and leaves all work on text to a cluster, which it closes with
// itself. Its parameters are internal, so only the cluster module can call it.
func OpenClusterWriter(name string, cluster remote.Cluster, options Options) (*Writer, error) {
	w := newWriter(name, cluster)
	w.cluster = cluster
	base, err := cluster.Manifest()
	if err == nil {
		w.nextSegment = max(base.NextSegment, 1)
		err = cmp.Or(w.configure(options, base), w.rebase(base))
	}
	if err != nil {
		return nil, errors.Join(err, w.Close())
	}
	return w, nil
}

// delegate has the nodes do some jobs, and numbers the segments that they make.
func (w *Writer) delegate(ctx context.Context, jobs []remote.Job, done func(job int)) []remote.Result {
	if len(jobs) == 0 {
		return nil
	}
	for i := range jobs {
		jobs[i].Codec, jobs[i].Model = w.config.Codec.String(), string(w.config.Model)
	}
	results, err := w.cluster.Run(ctx, jobs, done)
	guard.Must(err)
	for _, result := range results {
		for i := range result.Segments {
			result.Segments[i].Number = w.nextSegment
			w.nextSegment++
		}
	}
	return results
}

// rewriteOnNodes shares out a rewriting by language, with about a segment's worth in each job.
func (w *Writer) rewriteOnNodes(ctx context.Context, chosen []*segment.Live) {
	byLanguage := make(map[stem.Language][]int)
	for i, in := range w.base.Segments {
		if slices.Contains(chosen, in) {
			var language stem.Language // small segments go together
			if in.Bytes >= w.config.OwnSegment {
				language = in.Language
			}
			byLanguage[language] = append(byLanguage[language], i)
		}
	}
	var jobs []remote.Job
	for _, language := range slices.Sorted(maps.Keys(byLanguage)) {
		load := w.config.SegmentLoad
		for _, i := range byLanguage[language] {
			in := w.base.Segments[i]
			if load += in.Bytes; load >= w.config.SegmentLoad {
				jobs, load = append(jobs, remote.Job{Merge: &remote.Merge{Stretches: w.base.Manifest.Stretches}}), in.Bytes
			}
			merge := jobs[len(jobs)-1].Merge
			merge.Segments = appendLive(merge.Segments, w.base.Infos[i], in)
		}
	}
	for _, result := range w.delegate(ctx, jobs, nil) {
		w.built = append(w.built, result.Segments...)
	}
	for l := range commit.InOrder(chosen) {
		l.Segment.Delete(l.Number)
	}
}

// refieldings are the jobs that give other fields to the segments at some places in a list.
type refieldings struct {
	jobs   []remote.Job
	places []int
}

func (r *refieldings) add(place int, info store.SegmentInfo, layers []fields.Layers) {
	job, numbers := &remote.Refield{Segment: info}, make(map[fields.Layers]int)
	for _, layer := range layers {
		number, known := numbers[layer]
		if !known {
			number = len(job.Layers)
			numbers[layer], job.Layers = number, append(job.Layers, layer)
		}
		job.Chosen = append(job.Chosen, number)
	}
	r.jobs, r.places = append(r.jobs, remote.Job{Refield: job}), append(r.places, place)
}

func (r *refieldings) apply(ctx context.Context, w *Writer, list []store.SegmentInfo) {
	for i, result := range w.delegate(ctx, r.jobs, nil) {
		list[r.places[i]] = result.Segments[0]
	}
}
