package index

import (
	"cmp"
	"context"
	"io"
	"slices"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/internal/ingest"
	"github.com/ctsearch/ctsearch/internal/write"
	"github.com/ctsearch/ctsearch/internal/write/known"
)

// FileOptions say which files AddFiles reads, and how.
type FileOptions struct {
	// These are the reading options of [corpus.Options]. The store remembers them for each
	// path, and one that is left at its zero value stays as it was.
	Encoding, Format   string
	Reading            string
	Include, Exclude   []string
	Hidden, Follow     bool
	Volumes, NoBoxes   bool
	IDField, TextField string
	Fields, Columns    []string

	// Catalogues are files, or "-", whose rows become the fields of the documents below the paths
	// at the next commit. They are remembered too, and read again by each run. See [Writer.CommitCatalogue].
	Catalogues []string
	// CatalogueKeys, unless empty, takes the place of CatalogueOptions.Key: one for all the Catalogues, or one for each.
	CatalogueKeys []string
	// CatalogueOptions say how to read them. Its Warned is not used.
	CatalogueOptions corpus.CatalogueOptions
	// Forget names options that go back to their defaults, as their flags do: "exclude", "text-field", "metadata".
	Forget []string

	// Stdin is what the path "-" reads. It defaults to os.Stdin.
	Stdin io.Reader
	// Except has files to pass over where a folder holds them.
	Except []string
	// Prune removes the documents, from below the given paths, whose file is gone or no longer
	// holds them. It returns [ErrEmptied] sooner than remove every document of a path.
	Prune bool
	// Force reads files again even if they have not changed.
	Force bool
	// Replace lets a document take the id of one from another file.
	Replace bool
	// Strict makes the first skip an error.
	Strict bool

	// Skipped, if set, is told of each file or record that is left out.
	Skipped func(corpus.Skip)
	// Warned, if set, is told of each file that went in, but was probably misread.
	Warned func(corpus.Warning)
	// Noted, if set, is told when a path's options change, and when a file makes the store private.
	Noted func(corpus.Warning)
	// Unplaced, if set, is told the id of each document that [Summary] counts as such.
	Unplaced func(id string)
	// Paired, if set, is called after the commit that applies a catalogue.
	Paired func(CatalogueSummary)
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
	// Hidden and Links count the files and folders that were passed over for want of Hidden and Follow.
	Hidden, Links int
	// Warnings counts the signs that a file was misread.
	Warnings int
	// Bytes is the text added.
	Bytes int64
}

// Build creates or updates the store in dir from files and folders, with the
// options that it remembers or else the defaults, and commits.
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
// A file that has not changed is not read again, and a file keeps its first name by
// whatever path it is reached. What cannot be read is skipped, and so is a second
// document with the same id. Taking an id from another file that still has it is [ErrClash].
// If others may not read a file, the store is closed to them too.
func (w *Writer) AddFiles(ctx context.Context, paths []string, options FileOptions) (Summary, error) {
	return w.run(ctx, ingest.Request{Paths: paths}, options)
}

// Update is AddFiles for every path that the store has been given. One that is missing is skipped.
func (w *Writer) Update(ctx context.Context, options FileOptions) (Summary, error) {
	return w.run(ctx, ingest.Request{All: true}, options)
}

func (w *Writer) run(ctx context.Context, r ingest.Request, o FileOptions) (summary Summary, err error) {
	reading, detected := known.Reading.Of(&o)
	pairing, detectedInCatalogue := known.Pairing.Of(&o.CatalogueOptions)
	if len(o.CatalogueKeys) > 0 {
		pairing[ingest.KeyOption] = o.CatalogueKeys
	}
	r.Reading, r.Pairing, r.Forget = reading, pairing, slices.Concat(o.Forget, detected, detectedInCatalogue)
	r.Catalogues, r.Except, r.Prune, r.Force, r.Replace = o.Catalogues, o.Except, o.Prune, o.Force, o.Replace
	listener := ingest.Listener{Stdin: o.Stdin, Strict: o.Strict, Skipped: o.Skipped, Warned: o.Warned, Noted: o.Noted, Unplaced: o.Unplaced}
	err = w.inTurn(ctx, func(s *ingest.Session) error {
		if language, _ := write.ParseLanguage(s.Options.Language); language != nil { // opening has checked it
			r.Reading[known.Language] = []string{language.String()}
		} else if s.Options.Language != "" {
			r.Forget = append(r.Forget, known.Language)
		}
		done, err := s.Run(ctx, r, listener, tellPaired(o.Paired))
		summary = Summary(done)
		return err
	})
	return summary, err
}
