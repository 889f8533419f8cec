package ingest

import (
	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/doctable"
	"github.com/ctsearch/ctsearch/internal/write/known"
)

// keeper lets the unchanged documents of a changed file stay where they are.
type keeper struct {
	kept   map[*segment.Live]bitset.Set
	next   []commit.Document // in each segment with a kept document, the one after the last
	buffer []byte
	// These describe the file of the last document that isFiled was asked about.
	origin originNumber
	form   doctable.Form
	filed  bool
}

type originNumber struct {
	segment *segment.Live
	number  int
}

// isFiled reports whether a document came from a file.
func (k *keeper) isFiled(d commit.Document) bool {
	if at := (originNumber{d.Segment, d.Segment.Documents.OriginNumber(d.Number)}); at != k.origin {
		origin := d.Segment.Documents.Origin(d.Number)
		k.origin, k.form, k.filed = at, origin.Form, known.IsFile(origin.Path)
	}
	return k.filed
}

func (k *keeper) has(d commit.Document) bool {
	set, found := k.kept[d.Segment]
	return found && set.Has(d.Number)
}

// find looks first where a file that keeps its order has its next record.
func (k *keeper) find(segments []*segment.Live, id string) (commit.Document, bool) {
	for _, d := range k.next {
		if d.Number >= 0 && d.Segment.Set.Has(d.Number) {
			if k.buffer = d.Segment.Documents.AppendID(k.buffer[:0], d.Number); string(k.buffer) == id {
				return commit.At(d.Segment, d.Number), true
			}
		}
	}
	return commit.Find(segments, id)
}

func (k *keeper) keep(d commit.Document) {
	if k.kept[d.Segment] == nil {
		k.kept[d.Segment], k.next = bitset.New(d.Segment.Documents.Count), append(k.next, d)
	}
	k.kept[d.Segment].Add(d.Number)
	for i := range k.next {
		if k.next[i].Segment == d.Segment {
			k.next[i].Number = d.Segment.Set.Next(d.Number + 1)
		}
	}
}
