package ledger

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"

	"golang.org/x/sync/errgroup"

	"github.com/ctsearch/ctsearch/cluster/internal/bucket"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/store"
)

const (
	// parallelUploads is how many segments Push sends at a time.
	parallelUploads = 4
	// ownerOnly is the mode of the folder of a private store's copy.
	ownerOnly = 0o700
)

// Push copies the last commit of a store to a bucket that has never held documents.
// Pushing the same commit again uploads its segments again, which mends them.
func (l *Ledger) Push(ctx context.Context, storeDir string) error {
	manifest, err := store.ReadManifest(storeDir)
	if err != nil {
		return err
	}
	encoded, err := manifest.MarshalBinary()
	if err != nil {
		return err
	}
	current, err := l.read(ctx)
	if err != nil {
		return err
	}
	same := bytes.Equal(encoded, current.store)
	if held := current.commit.Manifest; !same && (len(held.Segments) > 0 || held.NextDocument > 0) {
		return fmt.Errorf("%s holds another store, so it is left alone; push to a new prefix or folder", l)
	}
	if dir, ok := bucket.Folder(l.bucket); ok && !same && store.IsPrivate(storeDir) {
		if err := os.Chmod(dir, ownerOnly); err != nil {
			return fmt.Errorf("%s is private, so its copy must be: %w", storeDir, err)
		}
	}
	uploads, uploading := errgroup.WithContext(ctx)
	uploads.SetLimit(parallelUploads)
	for _, info := range manifest.Segments {
		uploads.Go(func() error {
			if err := uploading.Err(); err != nil {
				return err
			}
			whole, err := segment.Open(storeDir, info)
			if err != nil {
				return err
			}
			return cmp.Or(l.upload(uploading, whole), whole.File.Close())
		})
	}
	if err := uploads.Wait(); err != nil || same {
		return err
	}
	_, err = l.publish(ctx, current.commit, manifest)
	return err
}

// Pull makes a new store of the last commit. If it fails it leaves nothing.
func (l *Ledger) Pull(ctx context.Context, storeDir string) error {
	commit, err := l.Read(ctx)
	if err != nil {
		return err
	}
	if commit.Manifest.Generation == 0 {
		return fmt.Errorf("%s: nothing has been committed to it", l)
	}
	dir, isFolder := bucket.Folder(l.bucket)
	private := !isFolder || store.IsPrivate(dir) // it took credentials to read from a server
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	return store.Restore(storeDir, commit.Manifest, func(info store.SegmentInfo, path string) error {
		if private {
			if err := os.Chmod(storeDir, ownerOnly); err != nil {
				return err
			}
		}
		if ctx.Err() == nil {
			if err := l.Download(ctx, info, path, 0o666); err != nil {
				cancel(err)
			}
		}
		return context.Cause(ctx)
	})
}
