package index

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/maphash"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/internal/base/guard"
	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/output/filename"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/store"
)

// ExtractOptions adjust an Extract.
type ExtractOptions struct {
	// Force replaces files that exist and differ. Without it they are failures.
	Force bool
}

// Extraction is what an Extract did.
type Extraction struct {
	// Written counts the documents that are now in the folder, and TextOnly those
	// of them that are extracted text and not the original file.
	Written, TextOnly int
	// Renamed maps to its file, below the folder, each id that could not be a path there.
	// On a disk that ignores case, "a.txt" cannot be one beside "A.txt".
	Renamed map[string]string
	// Failures has an error for each document or segment that was not written.
	Failures []error
}

// Extract writes each document to dir/id, and never outside dir. Plain-text files
// come back byte for byte, in their own encoding. It goes on past a document
// that it cannot read or write, and then returns an error as well as what it did.
func (ix *Index) Extract(ctx context.Context, dir string, options ExtractOptions) (*Extraction, error) {
	if store.Is(dir) {
		return nil, fmt.Errorf("%s is a store; extract to another folder", dir)
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	root, err := os.OpenRoot(dir)
	if err != nil {
		return nil, err
	}
	e := &extractor{ctx: ctx, root: root, force: options.Force, readers: commit.Readers{}}
	e.Renamed = make(map[string]string)
	err = errors.Join(ix.inspect(ctx, e.run), root.Close())
	if err == nil && len(e.Failures) > 0 {
		err = fmt.Errorf("not everything was extracted: %w", e.Failures[0])
	}
	return &e.Extraction, err
}

type extractor struct {
	Extraction
	ctx     context.Context
	root    *os.Root
	force   bool
	readers commit.Readers
	stream  segment.Stream
	meter   *meter
	folder  string // the last one made
}

func (e *extractor) run(s *snapshot) {
	e.meter = newMeter(e.ctx, s.Segments)
	e.Failures = append(e.Failures, s.commit.Unopened...)
	var documents []commit.Document
	var ids []string
	for _, in := range s.Segments {
		var unnamed error
		for number := in.Set.Next(0); number >= 0; number = in.Set.Next(number + 1) {
			unnamed = cmp.Or(guard.Run(in.File.Path(), func() {
				ids = append(ids, in.Documents.ID(number))
				documents = append(documents, commit.Document{Segment: in, Number: number})
			}), unnamed)
		}
		if unnamed != nil {
			e.Failures = append(e.Failures, fmt.Errorf("documents without a readable id: %w", unnamed))
		}
	}
	for i, name := range filename.Assign(ids, filename.Probe(e.root)) {
		err := guard.Run(documents[i].Segment.File.Path(), func() { e.extract(documents[i], name) })
		guard.Alive(e.ctx)
		if err != nil {
			e.Failures = append(e.Failures, fmt.Errorf("%q: %w", ids[i], err))
			clear(e.readers)
		} else if name != ids[i] && "/"+name != ids[i] {
			e.Renamed[ids[i]] = name
		}
	}
}

func (e *extractor) extract(l commit.Document, name string) {
	origin := l.Segment.Documents.Origin(l.Number)
	if folder := path.Dir(name); folder != e.folder {
		guard.Must(e.root.MkdirAll(folder, 0o777))
		e.folder = folder
	}
	restore := func(w io.Writer) error {
		return guard.Run(l.Segment.File.Path(), func() { e.restore(w, l, origin.Encoding, origin.Extracted) })
	}
	_, err := e.root.Lstat(name)
	switch {
	case errors.Is(err, fs.ErrNotExist), err == nil && e.force:
		guard.Must(e.create(name, restore))
	case err == nil:
		guard.Must(e.compare(name, restore))
	default:
		guard.Must(err)
	}
	if e.Written++; origin.Extracted {
		e.TextOnly++
	}
}

func (e *extractor) restore(w io.Writer, l commit.Document, encoding string, extracted bool) {
	if extracted {
		encoding = plainEncoding
	}
	encoder, err := corpus.Restore(w, encoding)
	guard.Must(err)
	for e.stream.Reset(e.readers.Of(l.Segment), l.Text().Span); e.stream.More(); {
		guard.Alive(e.ctx)
		write(encoder, e.meter.counted(e.stream.Next()))
	}
	guard.Must(encoder.Close())
}

// create writes a file under another name first, so that a file with a document's
// name is always the whole document.
func (e *extractor) create(name string, restore func(io.Writer) error) error {
	draft := path.Join(path.Dir(name), fmt.Sprintf(".ctsearch-%d.part", os.Getpid()))
	file, err := e.root.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if err = cmp.Or(restore(file), file.Close()); err == nil {
		err = e.root.Rename(draft, name)
	}
	if err != nil {
		_ = e.root.Remove(draft) // err already says that the document was not written
	}
	return err
}

// compare accepts a file that is there already only if it is the document.
func (e *extractor) compare(name string, restore func(io.Writer) error) error {
	differs := fmt.Errorf("%s: %w and differs, so it is left alone", filepath.Join(e.root.Name(), name), fs.ErrExist)
	if info, err := e.root.Stat(name); err != nil || !info.Mode().IsRegular() {
		return differs
	}
	file, err := e.root.Open(name)
	if err != nil {
		return err
	}
	var present, wanted maphash.Hash
	wanted.SetSeed(present.Seed())
	_, err = io.Copy(&present, file)
	if err = cmp.Or(err, file.Close(), restore(&wanted)); err == nil && present.Sum64() != wanted.Sum64() {
		return differs
	}
	return err
}
