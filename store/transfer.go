package store

import (
	"cmp"
	"fmt"
	"path/filepath"

	"golang.org/x/sync/errgroup"
)

// parallelFetches is how many files Restore asks for at a time.
const parallelFetches = 4

// UnmarshalBinary reads the bytes of a manifest's file.
func (m *Manifest) UnmarshalBinary(data []byte) error {
	decoded, err := decodeManifest(filepath.Join("store", manifestName), data)
	if err == nil {
		*m = *decoded
	}
	return err
}

// After returns m as the commit that follows base, in this package's format.
func (m *Manifest) After(base *Manifest) Manifest {
	next := *m
	next.Generation, next.version = base.Generation+1, FormatVersion
	return next
}

// Restore makes a new store in dir whose last commit is manifest. It calls fetch, from
// several goroutines, to write each segment's file. If it fails it leaves nothing.
func Restore(dir string, manifest *Manifest, fetch func(info SegmentInfo, path string) error) (err error) {
	exists := fmt.Errorf("%s is a store already, so it is left alone", dir)
	// A store without a commit is what an interrupted attempt leaves.
	if last, err := ReadManifest(dir); err == nil && last.Generation > 0 {
		return exists
	}
	w, err := OpenWriter(dir)
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, w.Close()) }()
	if w.manifest.Generation > 0 {
		return exists
	}
	var fetches errgroup.Group
	fetches.SetLimit(parallelFetches)
	for _, info := range manifest.Segments {
		path := filepath.Join(dir, info.fileName())
		fetches.Go(func() error {
			if err := fetch(info, path); err != nil {
				return err
			}
			return syncFile(path)
		})
	}
	if err := fetches.Wait(); err != nil {
		return err
	}
	return w.publish(manifest)
}
