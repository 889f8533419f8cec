package index

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/internal/base/guard"
	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/input"
	"github.com/ctsearch/ctsearch/internal/remote"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/builder"
	"github.com/ctsearch/ctsearch/internal/segment/doctable"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
	"github.com/ctsearch/ctsearch/store"
)

// delivery is what a node made of some files.
type delivery struct {
	*remote.Build
	remote.Result
	outlines *commit.Commit
	// same has the sequences of the documents whose text the store has already.
	same map[uint64]bool
	// These last while the run goes through it: the documents still to come, and the
	// fields that some are to have in place of those that the node gave them.
	waiting []commit.Document
	amended map[commit.Document]fields.Layers
}

// replayer takes a run through the deliveries of its jobs. A document that the run would
// not have added is marked as deleted.
type replayer struct {
	*fileRun
	deliveries []*delivery
	open       *delivery
	refield    refieldings
	// The last fields that were held against the limits, and what was left of them.
	given, kept fields.Set
}

// replay runs the jobs and goes through the steps. It stops at a file that has to be read
// after all, as one does that has just lost a record to another, and returns the steps from there.
func (r *fileRun) replay(steps []step, entered bool, jobs []remote.Job) (rest []step) {
	p := &replayer{fileRun: r}
	defer func() {
		for _, d := range p.deliveries {
			_ = d.outlines.Release() // they were only read
		}
	}()
	for i, result := range r.w.delegate(r.ctx, jobs, r.jobProgress(jobs)) {
		outlines := commit.Open(r.w.segments, &store.Manifest{Segments: result.Segments}, nil)
		p.deliveries = append(p.deliveries, &delivery{Build: jobs[i].Build, Result: result, outlines: outlines, same: make(map[uint64]bool)})
		guard.Must(outlines.Whole())
	}
	p.compare()
	for i, s := range steps {
		if guard.Alive(r.ctx); s.skip != nil {
			guard.Must(r.skipped(*s.skip))
			continue
		}
		name := s.name
		if i > 0 || !entered {
			name = r.enter(s.file)
		}
		if name != s.name && name != "" {
			if rest = steps[i:]; p.open != nil {
				r.w.sequence = p.open.End
			}
			break
		}
		p.takeFile(s.pieces, name != "")
	}
	p.turnTo(nil)
	p.refield.apply(r.ctx, r.w, r.w.built)
	return rest
}

// jobProgress returns the function that reports the end of each job.
func (r *fileRun) jobProgress(jobs []remote.Job) func(job int) {
	size := func(job remote.Job) int64 { return int64(job.Build.End - job.Build.First - spareSequences) }
	var done, total int64
	for _, job := range jobs {
		total += size(job)
	}
	report := reportProgress(progressOf(r.ctx), total)
	return func(job int) {
		if done += size(jobs[job]); report != nil {
			report(done)
		}
		r.progress()
	}
}

// compare has the nodes find the records that a changed file has given again as they were.
func (p *replayer) compare() {
	var jobs []remote.Job
	var fresh []*segment.Live
	var owners []*delivery
	base := p.w.base
	for _, d := range p.deliveries {
		if p.options.Force || !slices.ContainsFunc(d.Files, func(f input.File) bool { return p.byName[f.Name] != nil }) {
			continue
		}
		for i, in := range d.outlines.Segments {
			for _, old := range p.holdersOfRecords(in) {
				at := slices.Index(base.Segments, old)
				jobs = append(jobs, remote.Job{Compare: &remote.Compare{New: d.Segments[i], Old: base.Infos[at]}})
				fresh, owners = append(fresh, in), append(owners, d)
			}
		}
	}
	for i, result := range p.w.delegate(p.ctx, jobs, nil) {
		for _, number := range result.Same {
			owners[i].same[fresh[i].Documents.Sequence(number)] = true
		}
	}
}

// holdersOfRecords returns the committed segments that may have some record of a new one.
func (p *replayer) holdersOfRecords(in *segment.Live) (holders []*segment.Live) {
	for number := range in.Documents.Count {
		guard.Alive(p.ctx)
		id := in.Documents.ID(number)
		if _, found := commit.Find(holders, id); found || !mayHaveOthers(in.Documents.Origin(number).Path, id) {
			continue
		}
		if old, found := commit.Find(p.w.base.Segments, id); found && old.Segment.Documents.Bytes.Get(old.Number) == in.Documents.Bytes.Get(number) {
			holders = append(holders, old.Segment)
		}
	}
	return holders
}

// turnTo hands the open delivery's segments to the writer, and opens the next, if any.
func (p *replayer) turnTo(next *delivery) {
	d := p.open
	if d == next {
		return
	}
	if p.open = next; next != nil {
		next.waiting, next.amended = slices.Collect(commit.InOrder(next.outlines.Segments)), make(map[commit.Document]fields.Layers)
	}
	if d == nil {
		return
	}
	for _, l := range d.waiting {
		l.Segment.Delete(l.Number)
	}
	for i, in := range d.outlines.Segments {
		p.w.built = appendLive(p.w.built, d.Segments[i], in)
		if layers := d.layersOf(in); layers != nil {
			last := len(p.w.built) - 1
			p.refield.add(last, p.w.built[last], layers)
		}
	}
	d.waiting, d.amended, d.same, d.Events = nil, nil, nil, nil
}

// layersOf returns the fields that a segment's documents are to have, or nil if it has them.
func (d *delivery) layersOf(in *segment.Live) (layers []fields.Layers) {
	for l := range d.amended {
		if l.Segment == in {
			layers = make([]fields.Layers, in.Documents.Count)
			break
		}
	}
	for number := in.Set.Next(0); number >= 0 && layers != nil; number = in.Set.Next(number + 1) {
		var amended bool
		if layers[number], amended = d.amended[commit.At(in, number)]; !amended {
			layers[number] = in.Fields().Layers(number)
		}
	}
	return layers
}

// takeFile goes through what happened in the pieces of the current file.
func (p *replayer) takeFile(pieces []piece, wanted bool) {
	doubts := make(map[corpus.Warning]int)
	for _, at := range pieces {
		p.turnTo(p.deliveries[at.job])
		for _, event := range p.open.Events[at.file] {
			guard.Alive(p.ctx)
			documents := p.open.waiting[:event.Documents]
			p.open.waiting = p.open.waiting[event.Documents:]
			for i, l := range documents {
				if !wanted || !p.takeDocument(l, &event, event.Line+i) {
					l.Segment.Delete(l.Number)
				}
				p.w.sequence = l.Sequence + 1
			}
			if event.Warning != nil && len(pieces) > 1 {
				needed := 1
				if strings.HasPrefix(event.Warning.Reason, input.MissingField) {
					needed = len(pieces)
				}
				if doubts[*event.Warning]++; doubts[*event.Warning] != needed {
					continue
				}
			}
			if wanted {
				p.takeNotice(&event)
			}
		}
	}
}

func (p *replayer) takeNotice(event *remote.Event) {
	switch {
	case event.Skip != nil:
		guard.Must(p.skipped(*event.Skip))
	case event.Warning != nil:
		p.warned(*event.Warning)
	case event.Filtered != "":
		p.unread(event.Filtered)
	case event.Repeat != "":
		d := &corpus.Document{ID: event.Repeat, Path: event.Path, Line: event.Line, Source: p.reading}
		admitted, err := p.admit(d, func(commit.Document, *filed) bool { return false })
		if guard.Must(err); admitted {
			guard.Must(fmt.Errorf("%s: the id %q is in two files, of which one changed during the run; run it again", d.Path, d.ID))
		}
	}
}

// takeDocument is fileRun.add for a document that is in a segment already. It reports whether it stays there.
func (p *replayer) takeDocument(l commit.Document, event *remote.Event, line int) bool {
	table := l.Segment.Documents
	origin, built := table.Origin(l.Number), l.Segment.Fields().Layers(l.Number)
	d := &corpus.Document{
		ID: l.ID(), Path: event.Path, Source: p.reading, Line: line, Format: origin.Format, Encoding: origin.Encoding, Extracted: origin.Extracted,
	}
	own := func() fields.Set {
		if built.Own != p.given {
			p.given, p.kept = built.Own, p.withinLimits(built.Own, d)
		}
		return p.kept
	}
	p.w.sequence = l.Sequence
	admitted, err := p.admit(d, func(old commit.Document, file *filed) bool {
		return p.open.same[l.Sequence] && !event.Streamed && event.Unread == "" && p.isDescribedAlike(d, own(), old, file)
	})
	if guard.Must(err); !admitted {
		return false
	}
	p.noteAdding()
	p.summary.Bytes += int64(table.Bytes.Get(l.Number))
	record := &doctable.Record{ID: d.ID, Origin: &origin, Fields: fields.Layers{Own: own()}}
	replaced, unread := p.w.enter(record, func() error {
		if event.Unread != "" {
			return &builder.ReadError{Err: errors.New(event.Unread)}
		}
		return nil
	})
	if record.Fields != built {
		p.open.amended[l] = record.Fields
	}
	guard.Must(p.count(d, replaced, unread))
	return true
}
