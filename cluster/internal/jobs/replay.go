package jobs

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/guarded/progress"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/builder"
	"github.com/ctsearch/ctsearch/internal/segment/doctable"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
	"github.com/ctsearch/ctsearch/internal/write"
	"github.com/ctsearch/ctsearch/store"
)

// delivery is what a node made of some files.
type delivery struct {
	result
	outlines *commit.Commit
	// same has the sequences of the documents that equal their namesakes in the store.
	same map[uint64]bool
	// waiting has the documents that are still to be offered.
	waiting []commit.Document
}

// Read has the nodes build every document, and then takes the receiver through what they
// found as if it were being read. A document that it does not take is marked as deleted.
func (c *cluster) Read(ctx context.Context, files []write.Reading, base *commit.Commit, first uint64, to write.Receiver) error {
	files = slices.Clone(files)
	for i, file := range files {
		if files[i].Path = file.Real; file.Pipe {
			return fmt.Errorf("%s: a cluster cannot read standard input or a pipe; save it as a file that every node sees", file.Name)
		}
	}
	jobs, pieces := c.shareOut(ctx, files, first)
	var deliveries []*delivery
	defer func() {
		for _, d := range deliveries {
			_ = d.outlines.Release() // they were only read
		}
	}()
	for _, r := range c.run(ctx, jobs, jobProgress(ctx, jobs)) {
		d := &delivery{result: r, outlines: commit.Open(c, &store.Manifest{Segments: r.Segments}, nil), same: make(map[uint64]bool)}
		deliveries = append(deliveries, d)
		guard.Must(d.outlines.Whole())
	}
	c.compare(ctx, jobs, deliveries, base)
	for i := range files {
		to.Begin(i)
		if err := replay(ctx, deliveries, pieces[i], to); err != nil {
			return err
		}
	}
	for _, d := range deliveries {
		for i, in := range d.outlines.Segments {
			c.built = write.AppendLive(c.built, d.Segments[i], in)
		}
	}
	return nil
}

// jobProgress returns the function that reports the end of each job.
func jobProgress(ctx context.Context, jobs []job) func(int) {
	size := func(j job) int64 { return int64(j.Build.End - j.Build.First - spareSequences) }
	var total int64
	for _, j := range jobs {
		total += size(j)
	}
	meter := progress.Start(ctx, total)
	return func(number int) { meter.Add(size(jobs[number])) }
}

// compare has the nodes find the documents that a file has given again as they were.
func (c *cluster) compare(ctx context.Context, builds []job, deliveries []*delivery, base *commit.Commit) {
	var jobs []job
	var fresh []*segment.Live
	var owners []*delivery
	for number, d := range deliveries {
		if !slices.ContainsFunc(builds[number].Build.Files, func(file write.Reading) bool { return file.Compares }) {
			continue
		}
		for i, in := range d.outlines.Segments {
			for _, old := range holders(ctx, in, base) {
				jobs = append(jobs, job{Compare: &compare{New: d.Segments[i], Old: base.Infos[slices.Index(base.Segments, old)]}})
				fresh, owners = append(fresh, in), append(owners, d)
			}
		}
	}
	for i, r := range c.run(ctx, jobs, nil) {
		for _, number := range r.Same {
			owners[i].same[fresh[i].Documents.Sequence(number)] = true
		}
	}
}

// holders returns the committed segments that may have some document of a new one.
func holders(ctx context.Context, in *segment.Live, base *commit.Commit) (found []*segment.Live) {
	for number := range in.Documents.Count {
		guard.Alive(ctx)
		id := in.Documents.ID(number)
		if _, known := commit.Find(found, id); known {
			continue
		}
		if old, ok := commit.Find(base.Segments, id); ok && old.Segment.Documents.Bytes.Get(old.Number) == in.Documents.Bytes.Get(number) {
			found = append(found, old.Segment)
		}
	}
	return found
}

// replay goes through what happened in the pieces of one file.
func replay(ctx context.Context, deliveries []*delivery, pieces []piece, to write.Receiver) (err error) {
	doubts := make(map[corpus.Warning]int)
	for _, at := range pieces {
		d := deliveries[at.job]
		if at.file == 0 {
			d.waiting = slices.Collect(commit.InOrder(d.outlines.Segments))
		}
		for _, e := range d.Events[at.file] {
			switch guard.Alive(ctx); {
			case e.Skip != nil:
				err = to.Skipped(*e.Skip)
			case e.LeftOut != "":
				to.LeftOut(e.LeftOut, e.Hidden)
			case e.Gathered != "":
				to.Gathered(e.Gathered)
			case e.Warning != nil:
				doubts[*e.Warning]++
				if count := doubts[*e.Warning]; len(pieces) == 1 || count == 1 && !e.Warning.Absence || count == len(pieces) && e.Warning.Absence {
					to.Warned(*e.Warning)
				}
			}
			for i := 0; i < e.Documents && err == nil; i++ {
				err = d.offer(&e, e.Line+i, to)
			}
			if err != nil {
				return err
			}
		}
		if at.file == len(d.Events)-1 {
			d.waiting, d.same = nil, nil
		}
	}
	return nil
}

func (d *delivery) offer(e *event, line int, to write.Receiver) error {
	b := &built{Document: d.waiting[0], unread: e.Unread, same: d.same[d.waiting[0].Sequence]}
	b.fields, d.waiting = b.Segment.Fields().Layers(b.Number), d.waiting[1:]
	origin := b.Segment.Documents.Origin(b.Number)
	err := to.Offer(&write.Offer{ID: b.ID(), Path: e.Path, Line: line, Origin: &origin, Fields: b.fields.Own, Body: b})
	if !b.taken {
		b.Segment.Delete(b.Number)
	}
	return err
}

// built is the body of a document that is in a segment already.
type built struct {
	commit.Document
	fields      fields.Layers
	unread      string
	same, taken bool
}

func (b *built) Equals(commit.Document) bool { return b.same && b.unread == "" }

func (b *built) Build(record *doctable.Record) error {
	record.Sequence, record.Fields, record.Bytes, b.taken = b.Sequence, b.fields, b.Segment.Documents.Bytes.Get(b.Number), true
	if b.unread != "" {
		return &builder.ReadError{Err: errors.New(b.unread)}
	}
	return nil
}
