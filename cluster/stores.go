package main

import (
	"cmp"
	"context"

	"github.com/ctsearch/ctsearch/cluster/internal/bus"
	"github.com/ctsearch/ctsearch/cluster/internal/jobs"
	"github.com/ctsearch/ctsearch/cluster/internal/ledger"
	"github.com/ctsearch/ctsearch/cluster/internal/scratch"
	"github.com/ctsearch/ctsearch/cluster/internal/search"
	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/cli"
	"github.com/ctsearch/ctsearch/store"
)

// These methods make a cluster a cli.Opener.

// Write runs work with a writer whose segments the nodes build.
func (c *cluster) Write(ctx context.Context, location string, create bool, options index.Options, work func(*index.Writer) error) error {
	open := ledger.OpenExisting
	if create {
		open = ledger.Open
	}
	return c.joined(ctx, open, location, func(b *bus.Bus, l *ledger.Ledger) error {
		return scratch.With(func(dir string) error {
			w, err := jobs.OpenWriter(ctx, b, l, dir, options, c.trouble)
			if err != nil {
				return err
			}
			return cmp.Or(work(w), w.Close())
		})
	})
}

// Read runs work with an index whose segments the nodes search.
func (c *cluster) Read(ctx context.Context, location string, work func(*index.Index) error) error {
	return c.joined(ctx, ledger.OpenExisting, location, func(b *bus.Bus, l *ledger.Ledger) error {
		// The requests under way at a signal may finish.
		ctx, cancel := context.WithCancel(context.WithoutCancel(ctx))
		defer cancel()
		roster, err := b.Watch(ctx)
		if err != nil {
			return err
		}
		return scratch.With(func(dir string) error {
			ix, err := search.Open(ctx, b, l, roster, dir)
			if err != nil {
				return err
			}
			return cmp.Or(work(ix), ix.Close())
		})
	})
}

// Size needs no node.
func (*cluster) Size(ctx context.Context, location string) (cli.Size, error) {
	l, err := ledger.OpenExisting(ctx, location)
	if err != nil {
		return cli.Size{}, err
	}
	held, err := measure(ctx, l)
	return held.total, err
}

// holdings are the sizes of a commit.
type holdings struct {
	manifest *store.Manifest
	total    cli.Size
	segments []cli.Size
}

// measure reads the outlines of the last commit.
func measure(ctx context.Context, l *ledger.Ledger) (held holdings, err error) {
	err = scratch.With(func(dir string) (err error) {
		outlines := l.Outlines(ctx, dir)
		if held.manifest, err = outlines.Manifest(); err != nil {
			return err
		}
		held.total.StoreBytes = held.manifest.StoredSize()
		for _, info := range held.manifest.Segments {
			size, err := measureSegment(outlines, info)
			if err != nil {
				return err
			}
			held.segments = append(held.segments, size)
			held.total.Documents += size.Documents
			held.total.TextBytes += size.TextBytes
		}
		return nil
	})
	return held, err
}

func measureSegment(outlines *ledger.Outlines, info store.SegmentInfo) (size cli.Size, err error) {
	outline, err := outlines.Open(info)
	if err != nil {
		return size, err
	}
	live := outline.Without(info.Deleted)
	return cli.Size{Documents: live.Count, TextBytes: int64(live.Bytes), StoreBytes: info.Size}, outline.File.Close()
}
