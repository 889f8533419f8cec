package jobs

import (
	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/internal/input"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
	"github.com/ctsearch/ctsearch/internal/write"
	"github.com/ctsearch/ctsearch/internal/write/known"
	"github.com/ctsearch/ctsearch/store"
)

// job is one piece of a writer's work. It changes nothing that a commit lists, and so
// is safe to do twice. One of its pointers is set.
type job struct {
	Codec, Model string
	Survey       *input.File
	Build        *build
	Compare      *compare
	Merge        *merge
	Refield      *refield
}

// build makes segments of the documents in some files. They take the sequences from First on, and may not reach End.
type build struct {
	Files      []write.Reading
	First, End uint64
}

// compare finds the documents of New that equal their namesakes in Old.
type compare struct{ New, Old store.SegmentInfo }

// merge makes new segments of the live documents of old ones.
type merge struct {
	Segments  []store.SegmentInfo
	Stretches known.Stretches
}

// refield copies a segment, and gives each document the Layers that Chosen has the number of.
type refield struct {
	Segment store.SegmentInfo
	Layers  []fields.Layers
	Chosen  []int
}

// result is what came of a job.
type result struct {
	// Segments have been uploaded. Their numbers mean nothing yet.
	Segments []store.SegmentInfo
	// Events has what happened in each file of a build.
	Events [][]event
	// Part answers a survey, and Same a compare, with numbers of documents.
	Part input.Part
	Same []int
}

// event is a step in the reading of a file.
type event struct {
	// Documents counts those that went into the segments, from the file or member Path,
	// one for each line from Line on. Unread says why one broke off.
	Documents, Line int
	Path, Unread    string

	Skip    *corpus.Skip
	Warning *corpus.Warning
	// LeftOut is a member that the globs leave out, or that is Hidden.
	LeftOut string
	Hidden  bool
	// Gathered is a file or a member that has gone into a volume.
	Gathered string
}
