package index

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/internal/base/guard"
	"github.com/ctsearch/ctsearch/internal/segment/doctable"
	"github.com/ctsearch/ctsearch/store"
)

// FileOptions say which files AddFiles reads, and how.
type FileOptions struct {
	// These are as in [corpus.Options].
	Encoding           string
	Include, Exclude   []string
	IDField, TextField string
	Stdin              io.Reader

	// Prune removes the documents, from below the given paths, whose file is gone
	// or no longer holds them.
	Prune bool
	// Strict makes the first skip an error.
	Strict bool
	// Skipped, if set, is told of each file or record that is left out.
	Skipped func(corpus.Skip)
	// Progress, if set, is called after each document and as a long one is read.
	Progress func(Summary)
}

// Summary counts what AddFiles did.
type Summary struct {
	// These count documents. TextOnly are those, among the added and replaced,
	// that keep a file's extracted text and not the file.
	Added, Replaced, Unchanged, Removed, TextOnly int
	// Vanished counts the documents that a file no longer has. Prune would remove them.
	Vanished int
	// Skipped counts files and records.
	Skipped int
	// Bytes is the text read.
	Bytes int64
}

// Build creates or updates the store in dir from files and folders, with the
// default options, and commits.
func Build(ctx context.Context, dir string, paths ...string) (summary Summary, err error) {
	w, err := OpenWriter(dir, Options{})
	if err != nil {
		return summary, err
	}
	if summary, err = w.AddFiles(ctx, paths, FileOptions{}); err == nil {
		err = w.Commit(ctx)
	}
	return summary, cmp.Or(err, w.Close())
}

// AddFiles adds the documents in files and folders, where "-" is standard input.
// A file whose size and time are as they were is not read again, and a document
// replaces one with its id from an earlier call. What cannot be read is skipped,
// and so is a second document with the same id.
func (w *Writer) AddFiles(ctx context.Context, paths []string, options FileOptions) (Summary, error) {
	r := &fileRun{w: w, ctx: ctx, options: options, first: w.sequence, settings: w.settings(options)}
	err := w.change(func() {
		r.sources = w.sources()
		guard.Must(corpus.Walk(ctx, paths, corpus.Options{
			Encoding: options.Encoding, Include: options.Include, Exclude: options.Exclude,
			IDField: options.IDField, TextField: options.TextField, Stdin: options.Stdin,
			Ignore: store.Is, Unchanged: r.unchanged, Skipped: r.skipped, Filtered: r.unread,
		}, r.add))
		r.settle(paths)
	})
	return r.summary, err
}

// fileRun is one call of AddFiles.
type fileRun struct {
	w        *Writer
	ctx      context.Context
	options  FileOptions
	first    uint64 // the sequence of its first document
	settings settings
	summary  Summary

	sources map[string]*source
	reading corpus.Source
	origin  *doctable.Origin
}

func (r *fileRun) add(d *corpus.Document) error {
	w := r.w
	if holder, taken := r.holder(d.ID); taken {
		return r.skip(corpus.Skip{Path: d.Path, Line: d.Line, Reason: fmt.Sprintf("the id %q is taken by %s", d.ID, holder)})
	}
	origin := doctable.Origin{
		Path: d.Source.Path, Size: d.Source.Size, ModTime: d.Source.ModTime,
		Form: doctable.Form{Format: d.Format, Encoding: d.Encoding, Extracted: d.Extracted, Settings: uint32(r.settings.of(d))},
	}
	if r.origin == nil || origin != *r.origin {
		r.origin = new(origin)
	}
	var rest io.Reader
	if r.summary.Bytes += int64(len(d.Text)); d.Rest != nil {
		rest = progressReader{d.Rest, r}
	}
	replaced, unread := w.add(r.ctx, d.ID, r.origin, d.Text, rest)
	switch {
	case unread != nil:
		return cmp.Or(r.ctx.Err(), r.skipped(corpus.Skip{Path: d.ID, Reason: unread.Error()}))
	case replaced:
		r.summary.Replaced++
	default:
		r.summary.Added++
	}
	if d.Extracted {
		r.summary.TextOnly++
	}
	r.progress()
	return nil
}

// holder tells what has an id already, among the documents of this run.
func (r *fileRun) holder(id string) (holder string, taken bool) {
	if sequence, found := r.w.added[r.w.hash(id)]; found {
		return "an earlier document", sequence >= r.first
	}
	if r.summary.Unchanged == 0 {
		return "", false
	}
	l, found := find(r.w.base.Segments, id)
	if !found {
		return "", false
	}
	origin := l.segment.Documents.Origin(l.number)
	s := r.sources[origin.Path]
	return fmt.Sprintf("%q", origin.Path), s != nil && s.unchanged && s.stamp == stampOf(origin)
}

func (r *fileRun) progress() {
	if r.options.Progress != nil {
		guard.Call(func(s Summary) error { r.options.Progress(s); return nil }, r.summary)
	}
}

// skipped notes what could not be read, and whether its file needs another try.
func (r *fileRun) skipped(skip corpus.Skip) error {
	r.unread(skip.Path)
	if skip.Temporary && skip.Path != r.reading.Path && r.isReading(skip.Path) {
		r.w.incomplete[r.reading.Path] = true // its other members would make it pass for unchanged
	}
	if skip.Path == r.reading.Path && skip.Line == 0 && r.origin != nil && r.origin.Path == skip.Path {
		r.w.incomplete[skip.Path] = true // it gave some documents, and then failed
	}
	return r.skip(skip)
}

func (r *fileRun) skip(skip corpus.Skip) error {
	if r.summary.Skipped++; r.options.Strict {
		return errors.New(skip.String())
	}
	if r.options.Skipped != nil {
		guard.Call(func(s corpus.Skip) error { r.options.Skipped(s); return nil }, skip)
	}
	return nil
}

type progressReader struct {
	io.Reader
	run *fileRun
}

func (p progressReader) Read(buffer []byte) (int, error) {
	read, err := p.Reader.Read(buffer)
	p.run.summary.Bytes += int64(read)
	p.run.progress()
	return read, err
}
