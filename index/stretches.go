package index

import (
	"bytes"
	"iter"
	"sort"

	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/doctable"
	"github.com/ctsearch/ctsearch/store"
)

// stretches hold what can change about a document's file while the document stays.
// Segments never change, so they are kept in the manifest.
type stretches []store.Stretch

// at returns the number of the stretch that holds a sequence, or -1.
func (all stretches) at(sequence uint64) int {
	return sort.Search(len(all), func(i int) bool { return all[i].First > sequence }) - 1
}

// get returns a stretch by number. Nothing is known of the documents before the first.
func (all stretches) get(number int) store.Stretch {
	if number < 0 {
		return store.Stretch{}
	}
	return all[number]
}

// with appends a stretch, unless it only continues the last.
func (all stretches) with(next store.Stretch) stretches {
	last := all.get(len(all) - 1)
	if bytes.Equal(last.Name, next.Name) && bytes.Equal(last.Path, next.Path) && bytes.Equal(last.Home, next.Home) && last.Reread == next.Reread {
		return all
	}
	return append(all, next)
}

// origin returns a document's input file as it was last read.
func (all stretches) origin(l commit.Document) doctable.Origin {
	origin := l.Segment.Documents.Origin(l.Number)
	if reread := all.get(all.at(l.Sequence)).Reread; reread.Done {
		origin.Size, origin.ModTime, origin.Settings = reread.Size, reread.ModTime, reread.Settings
		origin.Described = true
	}
	return origin
}

// position is the same for neighbours in a segment that come from one file.
type position struct {
	segment         *segment.Live
	origin, stretch int
}

func (all stretches) position(l commit.Document) position {
	return position{l.Segment, l.Segment.Documents.OriginNumber(l.Number), all.at(l.Sequence)}
}

// filed is what neighbouring documents from one file share.
type filed struct {
	doctable.Origin
	stretch store.Stretch
	// before counts the live documents ahead of the first of them.
	before uint64
}

// files yields the live documents that came from files, in order. Neighbours from
// one file get the same pointer.
func (all stretches) files(segments []*segment.Live) iter.Seq2[commit.Document, *filed] {
	return func(yield func(commit.Document, *filed) bool) {
		var last position
		var file *filed
		var before uint64
		for l := range commit.InOrder(segments) {
			if now := all.position(l); now != last {
				next := filed{all.origin(l), all.get(now.stretch), before}
				if file == nil || next.Origin != file.Origin || now.stretch != last.stretch {
					file = new(next)
				}
				last = now
			}
			if before++; isFile(file.Path) && !yield(l, file) {
				return
			}
		}
	}
}

func isFile(path string) bool { return path != "" && path != "-" }

// afresh returns the stretches for a copy of the live documents whose origins are up
// to date. An archive's documents are renumbered from 0.
func (all stretches) afresh(segments []*segment.Live, renumber bool) (fresh stretches) {
	for l, file := range all.files(segments) {
		next := file.stretch
		if next.First, next.Reread = l.Sequence, (store.Reread{}); renumber {
			next.First = file.before
		}
		fresh = fresh.with(next)
	}
	return fresh
}
