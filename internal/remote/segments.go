// Package remote has the ends of an index that a cluster replaces: where its segments
// come from, and who works on them.
package remote

import (
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/store"
)

// Segments is where the commits of a store are read from.
type Segments interface {
	// Manifest returns the last commit.
	Manifest() (*store.Manifest, error)
	// Open returns a segment or its outline. The caller closes its File.
	Open(store.SegmentInfo) (*segment.Segment, error)
}

// Folder is the Segments of a store on this machine.
type Folder string

// Manifest reads the store's.
func (dir Folder) Manifest() (*store.Manifest, error) { return store.ReadManifest(string(dir)) }

// Open opens a whole segment.
func (dir Folder) Open(info store.SegmentInfo) (*segment.Segment, error) {
	return segment.Open(string(dir), info)
}
