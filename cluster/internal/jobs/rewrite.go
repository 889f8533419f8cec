package jobs

import (
	"context"
	"maps"
	"slices"

	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
	"github.com/ctsearch/ctsearch/internal/write"
	"github.com/ctsearch/ctsearch/internal/write/known"
	"github.com/ctsearch/ctsearch/stem"
	"github.com/ctsearch/ctsearch/store"
)

// Rewrite shares out the segments by language, with about a segment's worth in each job.
func (c *cluster) Rewrite(ctx context.Context, base *commit.Commit, chosen []*segment.Live, stretches known.Stretches) {
	byLanguage := make(map[stem.Language][]int)
	for i, in := range base.Segments {
		if slices.Contains(chosen, in) {
			var language stem.Language // small segments go together
			if in.Bytes >= c.config.OwnSegment {
				language = in.Language
			}
			byLanguage[language] = append(byLanguage[language], i)
		}
	}
	var jobs []job
	for _, language := range slices.Sorted(maps.Keys(byLanguage)) {
		load := c.config.SegmentLoad
		for _, i := range byLanguage[language] {
			in := base.Segments[i]
			if load += in.Bytes; load >= c.config.SegmentLoad {
				jobs, load = append(jobs, job{Merge: &merge{Stretches: stretches}}), in.Bytes
			}
			last := jobs[len(jobs)-1].Merge
			last.Segments = write.AppendLive(last.Segments, base.Infos[i], in)
		}
	}
	for _, r := range c.run(ctx, jobs, nil) {
		c.built = append(c.built, r.Segments...)
	}
}

func (c *cluster) Refield(ctx context.Context, copies []write.Refielding) (made []store.SegmentInfo) {
	var jobs []job
	for _, wanted := range copies {
		next, numbers := &refield{Segment: wanted.Info}, make(map[fields.Layers]int)
		for _, layers := range wanted.Layers {
			number, found := numbers[layers]
			if !found {
				number = len(next.Layers)
				numbers[layers], next.Layers = number, append(next.Layers, layers)
			}
			next.Chosen = append(next.Chosen, number)
		}
		jobs = append(jobs, job{Refield: next})
	}
	for _, r := range c.run(ctx, jobs, nil) {
		made = append(made, r.Segments[0])
	}
	return made
}
