package corpus

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"syscall"

	"github.com/ctsearch/ctsearch/corpus/internal/charset"
	"github.com/ctsearch/ctsearch/internal/input"
)

const defaultIDField = "id"

// A File is one for a [Reader]. Its Path opens it, its Name is that of its documents, and its
// Size bounds what it may unpack to. Unless Included is set, only an archive's members are read.
type File = input.File

// A Reader is [Walk] for a program that finds the files itself.
type Reader struct{ w *walker }

// NewReader returns a Reader that passes documents to visit, or else what is wrong with the options.
func NewReader(ctx context.Context, o Options, visit func(*Document) error) (*Reader, error) {
	w, err := newWalker(ctx, o, visit)
	return &Reader{w}, err
}

// Read visits the documents of a file. Its errors are those of Walk.
func (r *Reader) Read(file File) error { return r.w.readFile(file) }

// ReadVolume is Read for a file with a Volume, whose members come from elsewhere.
func (r *Reader) ReadVolume(file File, open func(File) (io.ReadCloser, error)) error {
	r.w.budget = budget{packed: file.Bytes()}
	return r.w.readVolume(streamOf(file), file.Volume, open)
}

// ReadFrom is Read for a file whose bytes, or those of its Part, come from elsewhere.
func (r *Reader) ReadFrom(file File, in io.Reader) error {
	s := streamOf(file)
	if s.rest, r.w.budget = in, (budget{packed: file.Size}); file.Part != nil {
		return r.w.readPart(s, file.Part)
	}
	return r.w.read(s)
}

// A walker is the state of a Reader. Its methods return only the errors
// that end the walk; trouble with the input goes to skip.
type walker struct {
	ctx      context.Context
	options  Options
	rules    input.Rules
	encoding charset.Encoding
	visit    func(*Document) error
	buffers  buffers
	budget   budget // of the file being read
	// namesText is set if Options.TextField was given, which makes records of a table's rows.
	namesText bool
}

func newWalker(ctx context.Context, o Options, visit func(*Document) error) (*walker, error) {
	if err := o.validate(); err != nil {
		return nil, err
	}
	encoding, err := charset.Parse(o.Encoding)
	if err != nil {
		return nil, err
	}
	namesText := o.TextField != ""
	o.IDField, o.TextField = cmp.Or(o.IDField, defaultIDField), cmp.Or(o.TextField, "text")
	if o.Format == "auto" {
		o.Format = ""
	}
	if o.Stdin == nil {
		o.Stdin = os.Stdin
	}
	return &walker{ctx: ctx, options: o, rules: o.rules(), encoding: encoding, visit: visit, namesText: namesText}, nil
}

func sourceOf(file File) Source {
	return Source{Path: file.Name, Size: file.Size, ModTime: file.ModTime}
}

func streamOf(file File) stream {
	return stream{name: file.Name, clue: file.Name, below: file.Below, source: sourceOf(file), included: file.Included, piped: file.Pipe}
}

func (w *walker) readFile(file File) error {
	if file.Volume != nil {
		return (&Reader{w}).ReadVolume(file, openFile)
	}
	if file.Pipe {
		return w.readPipe(file)
	}
	// Opening must not wait if a pipe has just taken the file's place.
	opened, err := os.OpenFile(file.Path, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	if err != nil {
		return w.skip(file.Name, 0, err)
	}
	defer opened.Close() //nolint:errcheck // only read
	s := streamOf(file)
	s.rest, s.file, s.beside, w.budget = opened, opened, besideFile(file), budget{packed: file.Size}
	return w.read(s)
}

func openFile(file File) (io.ReadCloser, error) {
	return os.OpenFile(file.Path, os.O_RDONLY|syscall.O_NONBLOCK, 0)
}

// readPipe reads from something that can keep its reader waiting for ever. The
// waiting is left to another goroutine, so that cancelling ends the walk.
func (w *walker) readPipe(file File) error {
	out, in := io.Pipe()
	defer out.Close() //nolint:errcheck // never fails
	defer context.AfterFunc(w.ctx, func() { in.CloseWithError(w.ctx.Err()) })()
	go func() {
		var err error
		r := io.NopCloser(w.options.Stdin)
		if file.Path != input.Stdin {
			r, err = os.Open(file.Path)
		}
		if err == nil {
			_, err = io.Copy(in, r)
			_ = r.Close()
		}
		in.CloseWithError(err)
	}()
	s := streamOf(file)
	s.rest, w.budget = counter{out, &w.budget.packed}, budget{}
	return w.read(s)
}

// skip reports something left out, unless the real cause is that the walk was
// cancelled.
func (w *walker) skip(name string, line int, reason error) error {
	if err := w.ctx.Err(); err != nil || w.options.Skipped == nil {
		return err
	}
	return w.options.Skipped(Skip{Path: name, Line: line, Reason: input.Cause(reason).Error(), Temporary: isTemporary(reason)})
}

func isTemporary(err error) bool {
	_, fromSystem := errors.AsType[syscall.Errno](err)
	return fromSystem || errors.Is(err, errNoPDFTool) || errors.Is(err, errStalled)
}
