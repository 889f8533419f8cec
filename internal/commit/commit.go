// Package commit opens the segments of one commit of a store, and finds documents in them.
package commit

import (
	"errors"
	"io/fs"
	"reflect"
	"sync/atomic"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/store"
)

// Source is where the commits of a store are read from.
type Source interface {
	// Manifest returns the last commit.
	Manifest() (*store.Manifest, error)
	// Open returns a segment, or on a cluster its outline. The caller closes its File.
	Open(store.SegmentInfo) (*segment.Segment, error)
}

// Folder is the Source of a store on this machine.
type Folder string

// Manifest reads the store's.
func (dir Folder) Manifest() (*store.Manifest, error) { return store.ReadManifest(string(dir)) }

// Open opens a whole segment.
func (dir Folder) Open(info store.SegmentInfo) (*segment.Segment, error) {
	return segment.Open(string(dir), info)
}

// Commit is a manifest with its segments open.
type Commit struct {
	Manifest *store.Manifest
	// Segments are those that could be opened, and Infos the manifest's records of them.
	Segments []*segment.Live
	Infos    []store.SegmentInfo
	// Unopened has an error for each of the others.
	Unopened []error
	// Mismeasured is damage to the sizes of deleted documents. The others can be saved, but totals and scores would be wrong.
	Mismeasured error

	files []*sharedSegment // beside Segments
	users atomic.Int64
}

// sharedSegment stays open, with what it has checked and decoded, for as long as
// any Commit has it.
type sharedSegment struct {
	*segment.Segment
	users atomic.Int64
}

// Last opens the last commit, with the segments that previous, which may be nil, has open.
func Last(source Source, previous *Commit) (*Commit, error) {
	manifest, err := source.Manifest()
	for err == nil {
		c := Open(source, manifest, previous)
		if !errors.Is(errors.Join(c.Unopened...), fs.ErrNotExist) {
			return c, nil
		}
		// A writer may have committed and removed the segment in the meantime.
		if manifest, err = source.Manifest(); err == nil && reflect.DeepEqual(manifest, c.Manifest) {
			return c, nil
		}
		err = errors.Join(err, c.Release())
	}
	return nil, err
}

// Open is Last for a given manifest.
func Open(source Source, manifest *store.Manifest, previous *Commit) *Commit {
	c := &Commit{Manifest: manifest}
	c.users.Store(1)
	for _, info := range manifest.Segments {
		file, err := previous.share(source, info)
		if err == nil {
			err = guard.Run(file.File.Path(), func() { c.Segments = append(c.Segments, file.Without(info.Deleted)) })
			if errors.Is(err, store.ErrDamaged) {
				c.Mismeasured = err
				err = guard.Run(file.File.Path(), func() { c.Segments = append(c.Segments, file.WithoutUnmeasured(info.Deleted)) })
			}
			if err == nil {
				c.files, c.Infos = append(c.files, file), append(c.Infos, info)
				continue
			}
			err = errors.Join(err, file.release())
		}
		c.Unopened = append(c.Unopened, err)
	}
	return c
}

// share returns a segment that c, which may be nil, has open, or else opens it.
func (c *Commit) share(source Source, info store.SegmentInfo) (*sharedSegment, error) {
	if c != nil {
		for i, open := range c.Infos {
			if open.Number == info.Number && open.Seed == info.Seed {
				c.files[i].users.Add(1)
				return c.files[i], nil
			}
		}
	}
	opened, err := source.Open(info)
	if err != nil {
		return nil, err
	}
	file := &sharedSegment{Segment: opened}
	file.users.Store(1)
	return file, nil
}

func (f *sharedSegment) release() error {
	if f.users.Add(-1) > 0 {
		return nil
	}
	return f.File.Close()
}

// Acquire adds a user, unless the last has just released the Commit.
func (c *Commit) Acquire() bool {
	for users := c.users.Load(); users > 0; users = c.users.Load() {
		if c.users.CompareAndSwap(users, users+1) {
			return true
		}
	}
	return false
}

// Release undoes the opening or an Acquire. The last one closes the segments.
func (c *Commit) Release() (err error) {
	if c.users.Add(-1) > 0 {
		return nil
	}
	for _, file := range c.files {
		err = errors.Join(err, file.release())
	}
	return err
}

// Whole returns an error if some segment could not be opened.
func (c *Commit) Whole() error {
	if len(c.Unopened) > 0 {
		return c.Unopened[0]
	}
	return nil
}
