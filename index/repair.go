package index

import (
	"cmp"
	"context"
	"errors"

	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/write"
	"github.com/ctsearch/ctsearch/store"
)

// Repaired is what a Repair did.
type Repaired struct {
	// Mended has the files that were restored to the bytes once written.
	Mended []string
	// Report has the damage that could not be undone, the documents given up because
	// of it, and the number that the store has now.
	Report
	// Kept has copies of the files as they were, if anything was given up.
	Kept []string
}

// Repair leaves the store in dir sound. It mends the files that it can, and rebuilds
// the others from their whole documents. Check [Report.Complete]: the rest are removed
// from the store, and so are a segment's damaged fields. It is a writer, and gives nothing up after an error of the system.
func Repair(ctx context.Context, dir string) (*Repaired, error) {
	mended, err := store.Mend(ctx, dir)
	if err != nil {
		return nil, err
	}
	done := &Repaired{Mended: mended}
	var unopened []store.SegmentInfo
	w, files, err := openWriter(dir, Options{}, func(last *store.Manifest) (*store.Manifest, error) {
		rest := *last
		rest.Segments = nil
		for _, info := range last.Segments {
			s := commit.Open(commit.Folder(dir), &store.Manifest{Segments: []store.SegmentInfo{info}}, nil)
			switch err := cmp.Or(s.Whole(), s.Release()); {
			case err == nil:
				rest.Segments = append(rest.Segments, info)
			case errors.Is(err, ErrDamaged):
				unopened = append(unopened, info)
				done.addUnopened(err)
			default:
				return nil, err
			}
		}
		return &rest, nil
	})
	if err != nil {
		return nil, err
	}
	err = w.Conclude(func() { done.rebuild(ctx, w, files, unopened) })
	if err = cmp.Or(err, w.Close()); err != nil {
		return nil, err
	}
	return done, nil
}

// rebuild commits the store without the unopened segments, and with the
// whole documents of other damaged ones in new segments.
func (done *Repaired) rebuild(ctx context.Context, w *write.Writer, files *store.Writer, unopened []store.SegmentInfo) {
	var rebuilt []*segment.Live
	damaged, progress := unopened, write.Meter(ctx, w.Base.Segments)
	for i, in := range w.Base.Segments {
		problems := len(done.Problems)
		lost, bare := done.check(ctx, in, progress)
		for _, number := range lost {
			w.GiveUp(in, number)
		}
		if bare != nil {
			w.GiveUpFields(in, bare)
		}
		if len(done.Problems) > problems {
			rebuilt, damaged = append(rebuilt, in), append(damaged, w.Base.Infos[i])
		}
	}
	if len(damaged) == 0 {
		return
	}
	if !done.Complete() {
		var err error
		done.Kept, err = files.SetAside(damaged)
		guard.Must(err)
	}
	w.Rebuild(ctx, rebuilt, done.Unnamed)
}
