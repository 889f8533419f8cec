package index

import (
	"cmp"
	"context"
	"errors"
	"io"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/base/guard"
	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/doctable"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
	"github.com/ctsearch/ctsearch/store"
)

// FileOptions say which files AddFiles reads, and how.
type FileOptions struct {
	// These are as in [corpus.Options].
	Encoding, Format   string
	Include, Exclude   []string
	IDField, TextField string
	Fields, Columns    []string
	Stdin              io.Reader

	// Except has files to pass over where a folder holds them, such as its catalogue.
	Except []string
	// Prune removes the documents, from below the given paths, whose file is gone
	// or no longer holds them.
	Prune bool
	// Force reads files again even if they have not changed.
	Force bool
	// Strict makes the first skip an error.
	Strict bool
	// Skipped, if set, is told of each file or record that is left out.
	Skipped func(corpus.Skip)
	// Unplaced, if set, is told the id of each document that [Summary] counts as such.
	Unplaced func(id string)
	// Warned, if set, is told of each file that went in, but was probably misread.
	Warned func(corpus.Warning)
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
	// Moved counts the documents whose file was found in a new place.
	Moved int
	// Unplaced counts the documents that Prune left because the store, as one of
	// format 1, cannot tell that their file was below the paths.
	Unplaced int
	// Skipped counts files and records.
	Skipped int
	// Warnings counts the signs that a file was misread.
	Warnings int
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
// and so is a second document with the same id. A file keeps its first name by
// whatever path it is reached. Taking an id from another file of the same name is
// [ErrClash].
func (w *Writer) AddFiles(ctx context.Context, paths []string, options FileOptions) (Summary, error) {
	r := &fileRun{w: w, ctx: ctx, options: options, first: w.sequence, settings: w.settings(options)}
	err := w.change(func() {
		r.disk, r.records = newDisk(w.dir, paths), keeper{kept: make(map[*segment.Live]bitset.Set), readers: commit.Readers{}}
		r.findSources()
		for _, path := range options.Except {
			if real := r.disk.resolveArgument(path); !r.disk.arguments[real] {
				r.except = append(r.except, real)
			}
		}
		if len(paths) > 0 && w.reached == nil {
			w.reached = make(map[string]bool)
		}
		if w.cluster != nil {
			r.readOnNodes(paths, options.reading())
		} else {
			r.read(paths, options.reading())
		}
		r.settle()
	})
	return r.summary, err
}

// reading returns the options that say how files are read.
func (o FileOptions) reading() corpus.Options {
	return corpus.Options{
		Encoding: o.Encoding, Format: o.Format, Include: o.Include, Exclude: o.Exclude,
		IDField: o.IDField, TextField: o.TextField, Fields: o.Fields, Stdin: o.Stdin, Columns: o.Columns, Tokens: true,
	}
}

func (r *fileRun) read(paths []string, reading corpus.Options) {
	reading.Ignore, reading.Rename, reading.Unchanged = store.Is, r.identify, r.unchanged
	reading.Skipped, reading.Warned, reading.Filtered = r.skipped, r.warned, r.unread
	if report := progressOf(r.ctx); report != nil {
		if size := corpus.Size(r.ctx, paths, reading); size > 0 {
			r.input.report, reading.Consumed = reportProgress(report, size), r.input.advance
		}
	}
	guard.Must(corpus.Walk(r.ctx, paths, reading, r.add))
}

// fileRun is one call of AddFiles.
type fileRun struct {
	w        *Writer
	ctx      context.Context
	options  FileOptions
	first    uint64 // the sequence of its first document
	settings settings
	summary  Summary
	input    inputMeter

	disk    *disk
	sources map[sourceKey]*source
	byName  map[string][]*source
	byPlace map[string]*source // by path without links
	records keeper
	own     ownFields
	except  []string // without links

	reading corpus.Source
	current *source // the same file
	origin  *doctable.Origin
	// The file of the last old document that was looked at.
	old struct {
		position position
		file     filed
		source   *source
	}
}

func (r *fileRun) add(d *corpus.Document) error {
	w := r.w
	if d.Source.Path != r.reading.Path { // a pipe
		r.reading, r.current = d.Source, &source{name: d.Source.Path, root: r.disk.rootFor(d.Source.Path)}
		w.reached[d.Source.Path] = true
	}
	if admitted, err := r.admit(d, func(l commit.Document, old *filed) bool { return r.isUnchanged(d, l, old) }); !admitted {
		return err
	}
	r.noteAdding()
	replaced, unread := r.write(d)
	return r.count(d, replaced, unread)
}

// write gives a document to the builder.
func (r *fileRun) write(d *corpus.Document) (replaced bool, unread error) {
	origin := doctable.Origin{
		Path: d.Source.Path, Size: d.Source.Size, ModTime: d.Source.ModTime,
		Form: doctable.Form{Format: d.Format, Encoding: d.Encoding, Extracted: d.Extracted, Settings: uint32(r.settings.of(d)), Described: true},
	}
	if r.origin == nil || origin != *r.origin {
		r.origin = new(origin)
	}
	var rest io.Reader
	if r.summary.Bytes += int64(len(d.Text)); d.Rest != nil {
		rest = progressReader{d.Rest, r}
	}
	record := &doctable.Record{ID: d.ID, Origin: r.origin, Fields: fields.Layers{Own: r.fieldsOf(d)}, Tokens: annotationOf(d)}
	return r.w.add(r.ctx, record, d.Text, withPages(record, d, rest))
}

// count notes what came of adding a document.
func (r *fileRun) count(d *corpus.Document, replaced bool, unread error) error {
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

// noteAdding records where the file of the next document is.
func (r *fileRun) noteAdding() {
	w, s := r.w, r.current
	if isFile(s.name) && s.end <= r.first {
		at := cmp.Or(s.root, r.disk.rootFor(s.name))
		s.first, w.addedStretches = w.sequence, w.addedStretches.with(at.stretch(w.sequence, store.Reread{}))
		w.addedFiles = append(w.addedFiles, s)
	}
	s.end = w.sequence + 1
}

func (r *fileRun) warned(warning corpus.Warning) {
	if r.summary.Warnings++; r.options.Warned != nil {
		guard.Call(func(w corpus.Warning) error { r.options.Warned(w); return nil }, warning)
	}
}

// skipped notes what could not be read, and whether its file needs another try.
func (r *fileRun) skipped(skip corpus.Skip) error {
	r.unread(skip.Path)
	if skip.Temporary && skip.Path != r.reading.Path && r.isReading(skip.Path) {
		r.w.incomplete[r.reading.Path] = true // its other members would make it pass for unchanged
	}
	if r.current != nil && skip.Path == r.reading.Path && skip.Line == 0 && (r.current.end > r.first || r.current.reread.Done) {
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
