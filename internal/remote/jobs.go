package remote

import (
	"context"
	"errors"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/input"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
	"github.com/ctsearch/ctsearch/store"
)

// ErrOvertaken means that another writer committed first.
var ErrOvertaken = errors.New("another writer has changed the store in the meantime")

// Cluster is what a writer has in place of a folder and a builder.
type Cluster interface {
	// Source gives outlines. Its Manifest is the commit that the next one will replace.
	commit.Source
	input.Objects
	// Commit makes next the state of the store, or returns [ErrOvertaken].
	Commit(ctx context.Context, next store.Manifest) error
	// Share returns how many bytes of an input of that size each job should have.
	Share(total int64) int64
	// Run has the nodes do the jobs, and returns their results in the same order. It
	// tells done, which may be nil, the number of each as it ends.
	Run(ctx context.Context, jobs []Job, done func(job int)) ([]Result, error)
	// Owns reports whether a folder is the cluster's own, and so no input.
	Owns(dir string) bool
	Close() error
}

// Node is what a job needs of the machine that does it.
type Node interface {
	input.Objects
	// Hold returns a whole segment, which stays open until the job ends.
	Hold(context.Context, store.SegmentInfo) (*segment.Segment, error)
	// Upload puts a new segment's file where the cluster finds it.
	Upload(ctx context.Context, path string, info store.SegmentInfo) error
}

// Job is one piece of a writer's work. It changes nothing that a commit lists, and so
// is safe to do twice. One of its pointers is set.
type Job struct {
	Codec, Model string
	Survey       *input.File
	Build        *Build
	Compare      *Compare
	Merge        *Merge
	Refield      *Refield
}

// Build makes segments of the documents in some files.
type Build struct {
	Files []input.File
	// Its documents take the sequences from First on, and may not reach End.
	First, End uint64
	// These are as in index.Options and index.FileOptions. Fields counts only if ChoosesFields.
	Language, Encoding, Format, IDField, TextField string
	Include, Exclude, Fields, Columns              []string
	ChoosesFields, Strict                          bool
}

// Compare finds the documents of New that have the text and annotation of their namesakes in Old.
type Compare struct{ New, Old store.SegmentInfo }

// Merge makes new segments of the live documents of old ones.
type Merge struct {
	Segments  []store.SegmentInfo
	Stretches []store.Stretch
}

// Refield copies a segment, and gives each document the Layers that Chosen has the number of.
type Refield struct {
	Segment store.SegmentInfo
	Layers  []fields.Layers
	Chosen  []int
}

// Result is what came of a job.
type Result struct {
	// Segments have been uploaded. Their numbers mean nothing yet.
	Segments []store.SegmentInfo
	// Events has what happened in each file of a Build.
	Events [][]Event
	// Part answers a Survey, and Same a Compare, with numbers of documents.
	Part input.Part
	Same []int
}

// Event is a step in the reading of a file.
type Event struct {
	// Documents counts those that went into the segments, from the file or member Path,
	// one for each line from Line on.
	Documents, Line int
	Path            string
	// Streamed is set for one that was too long to compare. Unread says why one broke off.
	Streamed bool
	Unread   string
	// Repeat is the id of a document at Path and Line that was left out, as the job has had that id.
	Repeat string

	Skip    *corpus.Skip
	Warning *corpus.Warning
	// Filtered is a member that the globs leave out.
	Filtered string
}
