package jobs

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"

	"github.com/ctsearch/ctsearch/cluster/internal/cache"
	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/write"
	"github.com/ctsearch/ctsearch/store"
)

// doing is a job on a node, which has the backend of a scratch store do it.
type doing struct {
	*worker
	ctx   context.Context
	local *write.Local
	held  []*cache.Entry
}

func (d *doing) run(j job) (r result, err error) {
	if j.Survey != nil {
		r.Part, err = j.Survey.Survey(d.ctx, d.objects)
		return r, explainUnseen(err)
	}
	config, err := write.Options{Codec: j.Codec, Model: j.Model}.Config(&store.Manifest{})
	if err != nil {
		return r, err
	}
	if d.local, err = write.OpenLocal(d.dir); err != nil {
		return r, err
	}
	d.local.Configure(&config)
	err = guard.Run(d.dir, func() {
		switch {
		case j.Build != nil:
			r.Events = d.build(j.Build)
		case j.Compare != nil:
			r.Same = d.compare(d.hold(j.Compare.New), d.hold(j.Compare.Old))
		case j.Merge != nil:
			var segments []*segment.Live
			for _, info := range j.Merge.Segments {
				segments = append(segments, d.hold(info))
			}
			d.local.Rewrite(d.ctx, nil, segments, j.Merge.Stretches)
		case j.Refield != nil:
			wanted := write.Refielding{Segment: d.hold(j.Refield.Segment).Segment, Info: j.Refield.Segment}
			for _, number := range j.Refield.Chosen {
				wanted.Layers = append(wanted.Layers, j.Refield.Layers[number])
			}
			r.Segments = d.local.Refield(d.ctx, []write.Refielding{wanted})
		}
		r.Segments = append(r.Segments, d.local.Finish(d.ctx)...)
		for _, info := range r.Segments {
			built, err := d.local.Open(info)
			guard.Must(err)
			path := built.File.Path()
			guard.Must(built.File.Close())
			guard.Must(d.ledger.Upload(d.ctx, path, info))
		}
	})
	return r, cmp.Or(err, d.local.Close())
}

func explainUnseen(err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%w; every node must see the files at the same paths", err)
	}
	return err
}

// hold returns a whole segment, which stays open until the job ends.
func (d *doing) hold(info store.SegmentInfo) *segment.Live {
	entry, err := d.cache.Get(d.ctx, info)
	guard.Must(err)
	d.held = append(d.held, entry)
	return entry.Segment.Without(info.Deleted)
}

func (d *doing) compare(fresh, old *segment.Live) (same []int) {
	readers := commit.Readers{}
	for number := range fresh.Documents.Count {
		guard.Alive(d.ctx)
		if namesake, found := old.Find(fresh.Documents.ID(number)); found && write.Equal(readers, commit.At(fresh, number), commit.At(old, namesake)) {
			same = append(same, number)
		}
	}
	return same
}
