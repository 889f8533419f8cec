package corpus

import (
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"
	"syscall"

	"github.com/ctsearch/ctsearch/corpus/internal/charset"
)

const defaultIDField = "id"

var errNotRegular = errors.New("not a regular file")

// Walk calls visit for each document in the files and folders named by paths,
// where "-" is standard input. It takes the paths in order and a folder's
// entries sorted by name, and reads a file once however many paths lead to it.
// It does not check that ids are distinct.
//
// Bad options or a missing path are an error before anything is visited. Walk
// stops at the first error from ctx, visit or o.Skipped, and returns it as it is.
func Walk(ctx context.Context, paths []string, o Options, visit func(*Document) error) error {
	w, err := newWalker(ctx, o, visit)
	if err != nil {
		return err
	}
	arguments, err := w.newArguments(paths)
	for i := 0; i < len(arguments) && err == nil; i++ {
		err = w.walkArgument(arguments[i])
	}
	return err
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
	return &walker{
		ctx: ctx, options: o, encoding: encoding, visit: visit, namesText: namesText,
		entered: map[string]bool{}, namedFiles: map[string]bool{},
	}, nil
}

func (w *walker) newArguments(paths []string) (arguments []argument, err error) {
	arguments = make([]argument, len(paths))
	for i, name := range paths {
		if arguments[i], err = newArgument(name); err != nil {
			return nil, err
		}
		if a := arguments[i]; a.info != nil && a.info.IsDir() {
			w.namedFolders = append(w.namedFolders, a.real)
		} else {
			w.namedFiles[a.real] = false
		}
	}
	return arguments, nil
}

// A walker is the state of one call to Walk. Its methods return only the errors
// that end the walk; trouble with the input goes to skip.
type walker struct {
	ctx      context.Context
	options  Options
	encoding charset.Encoding
	visit    func(*Document) error
	buffers  buffers
	budget   budget // of the file being read
	// namesText is set if Options.TextField was given, which makes records of a table's rows.
	namesText bool
	// listed, if set, is given each regular file in place of its being read.
	listed func(place, fs.FileInfo)

	// All three hold real paths. Since a folder is entered once, only a file
	// that is also an argument can come up twice and needs remembering.
	namedFolders []string
	namedFiles   map[string]bool // true once taken
	entered      map[string]bool
}

func (w *walker) walkArgument(a argument) error {
	if err := w.ctx.Err(); err != nil {
		return err
	}
	switch {
	case a.info == nil:
		return w.readPipe(a.place, func() (io.ReadCloser, error) { return io.NopCloser(w.options.Stdin), nil })
	case a.info.IsDir():
		return w.walkFolder(a.place)
	case !a.info.Mode().IsRegular():
		return w.readPipe(a.place, func() (io.ReadCloser, error) { return os.Open(a.path) })
	case w.options.wantsFile(a.place):
		return w.readFile(a.place, a.info)
	}
	return nil
}

func (w *walker) walkFolder(at place) error {
	if w.entered[at.real] || w.options.Ignore != nil && w.options.Ignore(at.path) {
		return nil
	}
	w.entered[at.real] = true
	entries, err := os.ReadDir(at.path)
	if err != nil {
		if err := w.skip(at.id, 0, err); err != nil {
			return err
		}
	}
	for _, entry := range entries {
		if err := w.ctx.Err(); err != nil {
			return err
		}
		if err := w.walkEntry(at, entry); err != nil {
			return err
		}
	}
	return nil
}

func (w *walker) walkEntry(parent place, entry fs.DirEntry) error {
	at := parent.child(entry.Name())
	info, err := os.Stat(at.path)
	if entry.IsDir() || err == nil && info.IsDir() {
		if isVersionControl(entry.Name()) || matchesAny(w.options.Exclude, at) {
			return nil
		}
		if !entry.IsDir() {
			if at.real = resolve(at.path); !w.follows(parent, at.real) {
				return nil
			}
		}
		return w.walkFolder(at)
	}
	_, named := w.namedFiles[at.real]
	switch {
	case !w.options.wantsFile(at):
		return nil
	case err != nil:
		return w.skip(at.id, 0, err)
	case info.Mode().IsRegular():
		return w.readFile(at, info)
	case named: // a pipe, which is read in its turn
		return nil
	}
	return w.skip(at.id, 0, errNotRegular)
}

// follows reports whether to follow a link to the folder target. A link upwards
// is a loop, and a folder within an argument is better read under its own name.
func (w *walker) follows(parent place, target string) bool {
	holdsTarget := func(named string) bool { return contains(named, target) }
	return !contains(target, parent.real) && !slices.ContainsFunc(w.namedFolders, holdsTarget)
}

func isVersionControl(name string) bool {
	switch name {
	case ".git", ".hg", ".svn", ".bzr", ".jj", ".pijul":
		return true
	}
	return false
}

// take reports whether this is the first time the walk comes to a file.
func (w *walker) take(at place) bool {
	taken, named := w.namedFiles[at.real]
	if named {
		w.namedFiles[at.real] = true
	}
	return !taken
}

func (w *walker) readFile(at place, info fs.FileInfo) error {
	if !w.take(at) {
		return nil
	}
	if w.listed != nil {
		w.listed(at, info)
		return nil
	}
	included := w.options.includes(at)
	if w.options.Rename != nil {
		at.id = w.options.Rename(at.id)
	}
	source := Source{Path: at.id, Size: info.Size(), ModTime: info.ModTime().UnixNano()}
	if w.options.Unchanged != nil && w.options.Unchanged(source) {
		return nil
	}
	return w.open(at.path, stream{name: at.id, clue: at.id, below: at.below, source: source, included: included})
}

// open reads a stream from the file at path.
func (w *walker) open(path string, s stream) error {
	// Opening must not wait if a pipe has just taken the file's place.
	file, err := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	if err != nil {
		return w.skip(s.name, 0, err)
	}
	defer file.Close() //nolint:errcheck // only read
	w.budget = budget{packed: s.source.Size}
	s.rest, s.file = file, file
	return w.read(s)
}

// readPipe reads from something that can keep its reader waiting for ever. The
// waiting is left to another goroutine, so that cancelling ends the walk.
func (w *walker) readPipe(at place, open func() (io.ReadCloser, error)) error {
	if !w.take(at) {
		return nil
	}
	out, in := io.Pipe()
	defer out.Close() //nolint:errcheck // never fails
	defer context.AfterFunc(w.ctx, func() { in.CloseWithError(w.ctx.Err()) })()
	go func() {
		r, err := open()
		if err == nil {
			_, err = io.Copy(in, r)
			_ = r.Close()
		}
		in.CloseWithError(err)
	}()
	w.budget = budget{}
	return w.read(stream{
		name: at.id, clue: at.id, source: Source{Path: at.id},
		rest: counter{out, &w.budget.packed}, piped: true, included: true,
	})
}

// skip reports something left out, unless the real cause is that the walk was
// cancelled.
func (w *walker) skip(name string, line int, reason error) error {
	if err := w.ctx.Err(); err != nil || w.options.Skipped == nil {
		return err
	}
	return w.options.Skipped(Skip{Path: name, Line: line, Reason: cause(reason).Error(), Temporary: isTemporary(reason)})
}

func isTemporary(err error) bool {
	_, fromSystem := errors.AsType[syscall.Errno](err)
	return fromSystem || errors.Is(err, errNoPDFTool) || errors.Is(err, errStalled)
}
