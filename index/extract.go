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
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/internal/base/filename"
	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/internal/base/owners"
	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/guarded/progress"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/write"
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
	// Renamed maps to its file, below the folder, each id that could not have its usual path there.
	// On a disk that ignores case, "a.txt" cannot be one beside "A.txt".
	Renamed map[string]string
	// Failures has an error for each document or segment that was not written.
	Failures []error
}

// textSuffix keeps a document's text from passing for the file that it came from.
const textSuffix = ".txt"

// Extract writes each document to dir/id, and never outside dir. Plain-text files
// come back byte for byte, in their own encoding. A document of which only the text
// was kept goes to dir/id.txt. If the store is closed to other users, so are the new
// files and folders. It goes on past a document that it cannot read or write, and
// then returns an error as well as what it did.
func (ix *Index) Extract(ctx context.Context, dir string, options ExtractOptions) (*Extraction, error) {
	if store.Is(dir) {
		return nil, fmt.Errorf("%s is a store; extract to another folder", dir)
	}
	allowed := fs.ModePerm
	if store.IsPrivate(ix.dir) {
		allowed = 0o700
	}
	if err := os.MkdirAll(dir, allowed); err != nil {
		return nil, err
	}
	root, err := os.OpenRoot(dir)
	if err != nil {
		return nil, err
	}
	e := &extractor{ctx: ctx, root: root, force: options.Force, allowed: allowed, readers: commit.Readers{}}
	e.Renamed = make(map[string]string)
	err = errors.Join(ix.inspect(ctx, func(s *snapshot) {
		ix.mustBeWhole(ctx, s, message.ExtractOfParts)
		e.run(s)
	}), root.Close())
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
	allowed fs.FileMode // the most that a new file or folder permits
	readers commit.Readers
	stream  segment.Stream
	meter   *progress.Meter
	folder  string // the last one made
}

func (e *extractor) run(s *snapshot) {
	e.meter = write.Meter(e.ctx, s.Segments)
	e.Failures = append(e.Failures, s.commit.Unopened...)
	documents := e.list(s.Segments)
	for i, name := range assignNames(documents, filename.Probe(e.root)) {
		d := documents[i]
		err := guard.Run(d.Segment.File.Path(), func() { e.extract(d.Document, name) })
		guard.Alive(e.ctx)
		if err != nil {
			e.Failures = append(e.Failures, fmt.Errorf("%q: %w", d.id, err))
			clear(e.readers)
		} else if usual := d.usualName(); name != usual && "/"+name != usual {
			e.Renamed[d.id] = name
		}
	}
}

// outgoing is a document to be extracted.
type outgoing struct {
	commit.Document
	id, source string
	textOnly   bool
}

func (d outgoing) usualName() string {
	if d.textOnly {
		return d.id + textSuffix
	}
	return d.id
}

// list returns the originals first, so that they have the first choice of names.
func (e *extractor) list(segments []*segment.Live) []outgoing {
	var originals, texts []outgoing
	for _, in := range segments {
		var unnamed error
		for number := in.Set.Next(0); number >= 0; number = in.Set.Next(number + 1) {
			d := outgoing{Document: commit.Document{Segment: in, Number: number}}
			err := guard.Run(in.File.Path(), func() {
				d.id = in.Documents.ID(number)
				origin := in.Documents.Origin(number)
				d.source, d.textOnly = origin.Path, origin.Extracted
			})
			switch {
			case err != nil && d.id == "":
				unnamed = cmp.Or(unnamed, err)
			case d.textOnly:
				texts = append(texts, d)
			default: // writing it meets any damage again, and reports it
				originals = append(originals, d)
			}
		}
		if unnamed != nil {
			e.Failures = append(e.Failures, fmt.Errorf("documents without a readable id: %w", unnamed))
		}
	}
	return append(originals, texts...)
}

// assignNames gives no text the name of an input file, as record "a" of "a.txt" would have.
func assignNames(documents []outgoing, disk filename.Disk) []string {
	var wanted []string
	for _, d := range documents {
		if d.textOnly && strings.EqualFold(path.Ext(d.source), textSuffix) {
			wanted = append(wanted, d.source)
		}
	}
	wanted = slices.Compact(wanted)
	reserved := len(wanted)
	for _, d := range documents {
		wanted = append(wanted, d.usualName())
	}
	return filename.Assign(wanted, disk)[reserved:]
}

func (e *extractor) extract(l commit.Document, name string) {
	origin := l.Segment.Documents.Origin(l.Number)
	if folder := path.Dir(name); folder != e.folder {
		guard.Must(e.root.MkdirAll(folder, e.allowed))
		e.folder = folder
	}
	restore := func(w io.Writer) error {
		return guard.Run(l.Segment.File.Path(), func() { e.restore(w, l, origin.Encoding, origin.Extracted) })
	}
	present, err := e.root.Lstat(name)
	switch {
	case errors.Is(err, fs.ErrNotExist), err == nil && e.force && !present.Mode().IsRegular():
		guard.Must(e.create(name, nil, restore))
	case err == nil && e.force:
		guard.Must(e.create(name, present, restore))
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
		encoding = "utf-8"
	}
	encoder, err := corpus.Restore(w, encoding)
	guard.Must(err)
	for e.stream.Reset(e.readers.Of(l.Segment), l.Text().Span); e.stream.More(); {
		guard.Alive(e.ctx)
		mustWrite(encoder, e.meter.Counted(e.stream.Next()))
	}
	guard.Must(encoder.Close())
}

// create writes a file under another name first, so that a file with a document's
// name is always the whole document. It is open to no more users than any that it replaces.
func (e *extractor) create(name string, replaced fs.FileInfo, restore func(io.Writer) error) error {
	mode := 0o666 & e.allowed
	if replaced != nil {
		mode = 0o600
	}
	draft := path.Join(path.Dir(name), fmt.Sprintf(".ctsearch-%d.part", os.Getpid()))
	file, err := e.root.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	if replaced != nil {
		_ = owners.Inherit(file, replaced, replaced.Mode()&e.allowed) // some file systems have no modes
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
