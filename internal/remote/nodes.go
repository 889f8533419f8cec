package remote

import (
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/store"
)

// Nodes is a Segments that opens outlines, and has other machines search the segments.
type Nodes interface {
	Segments
	// Holding returns what reaches the segments of one commit.
	Holding(segments []store.SegmentInfo) eval.Remote
}
