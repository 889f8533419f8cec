// Package door lets the cluster module make the types of package index from parts that are
// not public. Package index sets these functions, and the results are its *Index and *Writer.
package door

import (
	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/write"
	"github.com/ctsearch/ctsearch/store"
)

// Nodes is a source that opens outlines, and has other machines search the segments.
type Nodes interface {
	commit.Source
	// Holding returns what reaches the segments of one commit.
	Holding(segments []store.SegmentInfo) eval.Remote
}

var (
	// OpenIndex opens a store that errors call by that name. The methods that pass on whole texts or lines fail.
	OpenIndex func(name string, nodes Nodes) (any, error)
	// Writer gives a writer its public face.
	Writer func(*write.Writer) any
)
