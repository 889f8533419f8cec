package write

import (
	"context"
	"errors"
	"io"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/input"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/builder"
	"github.com/ctsearch/ctsearch/internal/segment/doctable"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
	"github.com/ctsearch/ctsearch/internal/write/known"
	"github.com/ctsearch/ctsearch/store"
)

// ErrOvertaken means that another writer committed first.
var ErrOvertaken = errors.New("another writer has changed the store in the meantime")

// Backend does a Writer's work on text, on this machine or on a cluster, and decides nothing.
// Its methods run under the Writer's guard, and those without an error fail through it.
type Backend interface {
	// Source's Manifest is the commit that the next one will replace.
	commit.Source
	// Where says how the store lies among the files.
	Where() Whereabouts
	// Configure comes before any work. The Writer may change the limits later.
	Configure(*builder.Config)

	// Add builds a document whose text is head and then rest.
	Add(ctx context.Context, record *doctable.Record, head []byte, rest io.Reader) error
	// Read takes a receiver through some files. What it builds has sequences from first on.
	Read(ctx context.Context, files []Reading, base *commit.Commit, first uint64, to Receiver) error
	// Rewrite builds the live documents of some of the base's segments anew.
	Rewrite(ctx context.Context, base *commit.Commit, segments []*segment.Live, stretches known.Stretches)
	// Finish returns the segments that have been built since it was last called.
	Finish(ctx context.Context) []store.SegmentInfo
	// Refield returns copies of segments whose documents have other fields.
	Refield(ctx context.Context, copies []Refielding) []store.SegmentInfo

	// Commit makes next the state of the store, or returns [ErrOvertaken].
	Commit(ctx context.Context, next store.Manifest) error
	// NeedsCommit reports whether even a commit that changes nothing would mend something.
	NeedsCommit() bool
	// Close discards what has not been committed.
	Close() error
}

// Whereabouts is how a store lies among the files that it takes.
type Whereabouts struct {
	// Name is what messages call it. Folder is "" if it has none on this machine.
	Name, Folder string
	// Owns, unless nil, reports whether a folder is the backend's own, and so no input.
	Owns func(dir string) bool
	// Objects is nil if buckets cannot be read.
	Objects input.Objects
}

// Reading is a file to read, and how.
type Reading struct {
	input.File
	// Real is its path from anywhere.
	Real    string
	Options known.Options
	// Compares is set if the receiver may ask whether a document equals a stored one.
	Compares bool
}

// Receiver is told what is in files, in their order. An error from it ends the reading.
type Receiver interface {
	// Stdin returns standard input, or nil for the process's own.
	Stdin() io.Reader
	// Begin comes before all else of the file with that number.
	Begin(file int)
	Offer(*Offer) error
	Skipped(corpus.Skip) error
	Warned(corpus.Warning)
	// LeftOut is told of a member that the globs leave out, or that is hidden.
	LeftOut(path string, hidden bool)
	// Gathered is told of a file or a member that has gone into a volume.
	Gathered(path string)
}

// Offer is a document that a file has. It is valid only during the call that receives it.
type Offer struct {
	// These are as in [corpus.Document].
	ID, Path string
	Line     int
	Origin   *doctable.Origin
	Fields   fields.Set
	Body
}

// Body is the text of an Offer, with its pages, regions, scan and annotation.
type Body interface {
	// Equals compares it with a stored document's. It may miss that long ones are equal.
	Equals(commit.Document) bool
	// Build puts it in a segment, and fills in the record's Bytes. If that was done beforehand, it
	// sets Sequence and Fields to those that it got. A text that breaks off is a [builder.ReadError].
	Build(*doctable.Record) error
}

// Refielding is a segment, and the fields that each of its documents is to have.
type Refielding struct {
	Segment *segment.Segment
	Info    store.SegmentInfo
	Layers  []fields.Layers
}
