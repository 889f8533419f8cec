package known

import (
	"iter"
	"sort"

	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/input"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/doctable"
)

// Stretches hold what can change about a document's file while the document stays,
// since segments never change.
type Stretches []Stretch

// Stretch describes the files of the documents from the sequence First up to the next.
type Stretch struct {
	First uint64 `json:"first"`
	// Path counts [Inputs.Paths] from 1. Without one, only an absolute name says where a file is.
	Path    int     `json:"path,omitempty"`
	Restamp Restamp `json:"restamp,omitzero"`
}

// Restamp replaces, if Done, what a segment says of a file that gave its documents again as they were.
type Restamp struct {
	Done       bool `json:"done"`
	Remembered bool `json:"remembered"`
	input.Stamp
	Settings Settings
}

func (r Restamp) over(origin doctable.Origin) doctable.Origin {
	if r.Done {
		origin.Size, origin.ModTime, origin.Changed = r.Size, r.ModTime, r.Changed
		origin.Settings, origin.Described, origin.Remembered = uint32(r.Settings), true, r.Remembered
	}
	return origin
}

// at returns the stretch that holds a sequence. Nothing is known of the documents before the first.
func (all Stretches) at(sequence uint64) Stretch {
	if after := sort.Search(len(all), func(i int) bool { return all[i].First > sequence }); after > 0 {
		return all[after-1]
	}
	return Stretch{}
}

// With appends a stretch, unless it only continues the last.
func (all Stretches) With(next Stretch) Stretches {
	if last := all.at(next.First); last.Path == next.Path && last.Restamp == next.Restamp {
		return all
	}
	return append(all, next)
}

// PathAt returns the number of the path of the document with that sequence.
func (all Stretches) PathAt(sequence uint64) int { return all.at(sequence).Path }

// Origin returns a document's file as it was last read.
func (all Stretches) Origin(d commit.Document) doctable.Origin {
	return all.at(d.Sequence).Restamp.over(d.Segment.Documents.Origin(d.Number))
}

// Filed is what neighbouring documents from one file share.
type Filed struct {
	doctable.Origin
	Stretch Stretch
	// before counts the live documents ahead of the first of them.
	before uint64
}

// IsFile reports whether the path of an origin is that of a file.
func IsFile(path string) bool { return path != "" && path != input.Stdin }

// MayHaveOthers reports whether a document is a record or a member of the file at path.
func MayHaveOthers(path, id string) bool { return path != "" && path != id }

// Files yields the live documents that came from files, in order. Neighbours from
// one file get the same pointer. The restamp of a stretch is left out where it changes nothing.
func (all Stretches) Files(segments []*segment.Live) iter.Seq2[commit.Document, *Filed] {
	type position struct {
		segment *segment.Live
		origin  int
		first   uint64
	}
	return func(yield func(commit.Document, *Filed) bool) {
		var last position
		var file *Filed
		var before uint64
		for d := range commit.InOrder(segments) {
			stretch := all.at(d.Sequence)
			if now := (position{d.Segment, d.Segment.Documents.OriginNumber(d.Number), stretch.First}); now != last {
				own := d.Segment.Documents.Origin(d.Number)
				next := Filed{stretch.Restamp.over(own), stretch, before}
				if next.Origin == own {
					next.Stretch.Restamp = Restamp{}
				}
				if file == nil || next.Origin != file.Origin || next.Stretch != file.Stretch {
					file = new(next)
				}
				last = now
			}
			if before++; IsFile(file.Path) && !yield(d, file) {
				return
			}
		}
	}
}

// Restamped counts the stretches with a restamp.
func (all Stretches) Restamped() (count int) {
	for _, s := range all {
		if s.Restamp.Done {
			count++
		}
	}
	return count
}

// Keeping says what a copy of some inputs is for.
type Keeping int

const (
	// ForStore keeps what bears on the documents, and every path that was given.
	ForStore Keeping = iota
	// ForArchive does so for documents that are numbered from 0, and have their origins up to date.
	ForArchive
	// ForExcerpt is ForArchive for a subcorpus, which must not tell of the other documents' paths.
	ForExcerpt
)

// Trimmed returns a copy with only what the live documents need.
func (in *Inputs) Trimmed(segments []*segment.Live, purpose Keeping) *Inputs {
	out, used := &Inputs{Catalogues: in.Catalogues}, make([]bool, len(in.Paths)+1)
	var last *Filed
	for d, file := range in.Stretches.Files(segments) {
		if file == last {
			continue
		}
		next := file.Stretch
		if last, next.First = file, d.Sequence; purpose != ForStore {
			next.First, next.Restamp = file.before, Restamp{}
		}
		out.Stretches, used[next.Path] = out.Stretches.With(next), true
	}
	numbers := make([]int, len(used))
	for i, path := range in.Paths {
		if used[i+1] || path.Given && purpose != ForExcerpt {
			out.Paths = append(out.Paths, path)
			numbers[i+1] = len(out.Paths)
		}
	}
	for i := range out.Stretches {
		out.Stretches[i].Path = numbers[out.Stretches[i].Path]
	}
	if purpose != ForExcerpt {
		out.Yielding = in.Yielding
	}
	return out
}
