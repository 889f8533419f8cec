// Package remote has the ends of an index that a cluster replaces.
package remote

import (
	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/store"
)

// Nodes is a Source that opens outlines, and has other machines search the segments.
type Nodes interface {
	commit.Source
	// Holding returns what reaches the segments of one commit.
	Holding(segments []store.SegmentInfo) eval.Remote
}
