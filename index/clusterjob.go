package index

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/internal/base/guard"
	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/input"
	"github.com/ctsearch/ctsearch/internal/remote"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/builder"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
	"github.com/ctsearch/ctsearch/store"
)

// DoClusterJob does, on a node, what a Writer from [OpenClusterWriter] asks for. It works in
// dir, which must be missing or empty. Its parameters are internal, so only the cluster module can call it.
func DoClusterJob(ctx context.Context, dir string, node remote.Node, job remote.Job) (result remote.Result, err error) {
	if job.Survey != nil {
		result.Part, err = job.Survey.Survey(ctx, node)
		return result, explainUnseen(err)
	}
	options := Options{Codec: job.Codec, Model: job.Model}
	if job.Build != nil {
		options.Language = job.Build.Language
	}
	w, err := OpenWriter(dir, options)
	if err != nil {
		return result, err
	}
	hold := func(info store.SegmentInfo) *segment.Live {
		whole, err := node.Hold(ctx, info)
		guard.Must(err)
		return whole.Without(info.Deleted)
	}
	err = w.change(func() {
		switch {
		case job.Build != nil:
			result.Events = w.buildFiles(ctx, node, job.Build)
		case job.Compare != nil:
			result.Same = sameDocuments(ctx, hold(job.Compare.New), hold(job.Compare.Old))
		case job.Merge != nil:
			var segments []*segment.Live
			for _, info := range job.Merge.Segments {
				segments = append(segments, hold(info))
			}
			w.addAnew(ctx, segments, job.Merge.Stretches)
		case job.Refield != nil:
			var layers []fields.Layers
			for _, number := range job.Refield.Chosen {
				layers = append(layers, job.Refield.Layers[number])
			}
			w.built = append(w.built, builder.ReplaceFields(ctx, w.files, hold(job.Refield.Segment).Segment, job.Refield.Segment, layers))
		default:
			guard.Must(errors.New("a job of an unknown kind: is this node of an earlier release?"))
		}
		result.Segments = w.finishBuilding(ctx)
		for _, info := range result.Segments {
			built, err := segment.Open(dir, info)
			guard.Must(err)
			path := built.File.Path()
			guard.Must(built.File.Close())
			guard.Must(node.Upload(ctx, path, info))
		}
	})
	return result, cmp.Or(err, w.Close())
}

func explainUnseen(err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%w; every node must see the files at the same paths", err)
	}
	return err
}

// buildFiles adds the documents of some files, and returns what happened in each. What is in
// the store already is for the job's writer to weigh.
func (w *Writer) buildFiles(ctx context.Context, node remote.Node, job *remote.Build) [][]remote.Event {
	all := make([][]remote.Event, len(job.Files))
	var events *[]remote.Event
	note := func(event remote.Event) { *events = append(*events, event) }
	errStrict := errors.New("a skip ends the run")
	options := FileOptions{
		Encoding: job.Encoding, Format: job.Format, Include: job.Include, Exclude: job.Exclude, IDField: job.IDField, TextField: job.TextField,
		Columns: job.Columns, Warned: func(warning corpus.Warning) { note(remote.Event{Warning: &warning}) },
	}
	if job.ChoosesFields {
		options.Fields = append([]string{}, job.Fields...)
	}
	r := &fileRun{w: w, ctx: ctx, options: options, settings: w.settings(options)}
	reading := options.reading()
	reading.Warned, reading.Filtered = options.Warned, func(path string) { note(remote.Event{Filtered: path}) }
	reading.Skipped = func(skip corpus.Skip) error {
		if note(remote.Event{Skip: &skip}); job.Strict {
			return errStrict
		}
		return nil
	}
	w.sequence = job.First
	read, err := corpus.Shared{Options: reading, Objects: node}.Reader(ctx, func(d *corpus.Document) error {
		event := remote.Event{Path: d.Path, Line: d.Line}
		if _, taken := w.added[w.hash(d.ID)]; taken {
			event.Repeat = d.ID
			note(event)
			return nil
		}
		if w.sequence == job.End {
			return fmt.Errorf("%s: it has more documents than bytes, which is too many for a cluster: unpack it first", d.Source.Path)
		}
		_, comparable := d.Rest.(sizedReader)
		event.Documents, event.Streamed = 1, d.Rest != nil && !comparable
		if _, unread := r.write(d); unread != nil {
			event.Unread = unread.Error()
		}
		*events = withDocument(*events, event)
		return ctx.Err()
	})
	for i := 0; i < len(all) && err == nil; i++ {
		events = &all[i]
		err = w.readLocally(ctx, node, job.Files[i], read)
		if unreadable, ok := errors.AsType[*input.UnreadableError](err); ok && job.Files[i].Part == nil {
			err = reading.Skipped(corpus.Skip{Path: job.Files[i].Name, Reason: unreadable.Cause.Error(), Temporary: true})
		}
	}
	if !errors.Is(err, errStrict) {
		guard.Must(explainUnseen(err))
	}
	return all
}

// withDocument appends the event of one document, or lengthens the last if it goes on from that.
func withDocument(events []remote.Event, next remote.Event) []remote.Event {
	if last := len(events) - 1; last >= 0 && events[last].Documents > 0 {
		following := events[last]
		if following.Line, following.Documents = following.Line+following.Documents, 1; following == next {
			events[last].Documents++
			return events
		}
	}
	return append(events, next)
}

// readLocally fetches a whole object before it is read. So trouble with a bucket, like a
// file that this node lacks, fails the job and does not pass for a flaw of the input.
func (w *Writer) readLocally(ctx context.Context, node remote.Node, file input.File, read func(input.File) error) error {
	if file.Part != nil {
		return read(file)
	}
	if !input.IsObject(file.Path) {
		info, err := os.Stat(file.Path)
		if err != nil {
			return err
		}
		// One that is newer has changed since, and the next run reads it again.
		if info.Size() != file.Size && info.ModTime().UnixNano() <= file.ModTime {
			return fmt.Errorf("%s: %w", file.Path, input.ErrChanged)
		}
		return read(file)
	}
	object, err := file.Open(ctx, node, 0)
	if err != nil {
		return err
	}
	defer func() { _ = object.Close() }() // it was only read
	scratch, err := w.files.Scratch()
	if err != nil {
		return err
	}
	defer func() { _ = os.Remove(scratch.Name()) }() // or else it goes with the job's folder
	size, err := io.Copy(scratch, object)
	if err = cmp.Or(err, scratch.Close()); err == nil && size != file.Size {
		err = input.ErrChanged
	}
	if err != nil {
		return fmt.Errorf("%s: %w", file.Path, err)
	}
	file.Path = scratch.Name()
	return read(file)
}

// sameDocuments returns the numbers of the documents of one segment that the other has too,
// with the same id, text and annotation.
func sameDocuments(ctx context.Context, fresh, old *segment.Live) (same []int) {
	readers, hash := commit.Readers{}, sha256.New()
	var stream segment.Stream
	digest := func(l commit.Document) []byte {
		hash.Reset()
		for stream.Reset(readers.Of(l.Segment), l.Text().Span); stream.More(); {
			hash.Write(stream.Next())
		}
		return hash.Sum(nil)
	}
	for number := range fresh.Documents.Count {
		guard.Alive(ctx)
		namesake, found := old.Find(fresh.Documents.ID(number))
		if !found || old.Documents.Bytes.Get(namesake) != fresh.Documents.Bytes.Get(number) {
			continue
		}
		var d corpus.Document
		if source := fresh.Annotation(number); source != nil {
			d.Tokens = func() (tokens []corpus.Token) {
				for _, token := range source(math.MaxInt) {
					tokens = append(tokens, corpus.Token(token))
				}
				return tokens
			}
		}
		if l := commit.At(old, namesake); bytes.Equal(digest(l), digest(commit.At(fresh, number))) && hasAnnotation(l, &d) {
			same = append(same, number)
		}
	}
	return same
}
