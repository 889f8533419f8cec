package input

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

var errNotRegular = errors.New("not a regular file")

// Entry is something that a listing comes to. It is a file to read, unless Err or Passed is set.
type Entry struct {
	File
	// Real is as in [Argument].
	Real string
	// Argument is the number of the one that led to it, and Scope the key of its rules.
	Argument int
	Scope    string
	// Err says why a file or a folder cannot be read.
	Err    error
	Passed Passed
}

// Passed is why a file or a folder is passed over. Those that globs leave out make no Entry.
type Passed int

// The reasons.
const (
	AsHidden Passed = iota + 1
	AsLink          // that leads outside the arguments
)

// Listing says what to list.
type Listing struct {
	Arguments []Argument
	// Scopes has the rules that hold from some real paths down, among them those of all the
	// arguments. Such a path counts as named wherever the listing meets it.
	Scopes map[string]Rules
	// Ignore, if set, reports whether to stay out of a folder, even one that is named.
	Ignore func(dir string) bool
	// Objects is needed only for arguments that are URLs.
	Objects Objects
}

// List takes the arguments in order and a folder's entries sorted by name. It comes to a
// folder once, however many arguments lead to it, and so to a file that no link leads to.
func (l Listing) List(ctx context.Context, found func(Entry) error) error {
	w := &walker{Listing: l, ctx: ctx, found: found, entered: make(map[string]bool), named: make(map[string]bool)}
	for _, a := range l.Arguments {
		if a.Folder {
			w.folders = append(w.folders, a.Real)
		} else {
			w.named[a.Real] = false
		}
	}
	for i, a := range l.Arguments {
		if err := w.argument(a, Entry{File: File{Path: a.Path, Name: a.Name}, Real: a.Real, Argument: i, Scope: a.Real}); err != nil {
			return err
		}
	}
	return nil
}

// All returns the entries that List comes to.
func (l Listing) All(ctx context.Context) (entries []Entry, err error) {
	err = l.List(ctx, func(entry Entry) error { entries = append(entries, entry); return nil })
	return entries, err
}

type walker struct {
	Listing
	ctx   context.Context
	found func(Entry) error

	// All three hold real paths. Since a folder is entered once, only a file
	// that is also an argument needs remembering.
	folders []string
	named   map[string]bool // true once taken
	entered map[string]bool
}

func (w *walker) argument(a Argument, at Entry) error {
	switch {
	case w.ctx.Err() != nil:
		return w.ctx.Err()
	case IsObject(a.Path):
		return w.objects(a, at)
	case a.Folder:
		return w.folder(at)
	case a.Pipe:
		at.Pipe, at.Included = true, true
		return w.once(at)
	case !w.Scopes[at.Scope].opens(at.Name, ""):
		return nil
	}
	info, err := os.Stat(a.Path)
	if err != nil {
		return w.fail(at, err)
	}
	return w.file(at, StampOf(info))
}

func (w *walker) folder(at Entry) error {
	if w.entered[at.Real] || w.Ignore != nil && w.Ignore(at.Path) {
		return nil
	}
	w.entered[at.Real] = true
	entries, err := os.ReadDir(at.Path)
	if err != nil {
		err = w.fail(at, err)
	}
	for i := 0; i < len(entries) && err == nil; i++ {
		if err = w.ctx.Err(); err == nil {
			err = w.entry(at, entries[i])
		}
	}
	return err
}

func (w *walker) entry(parent Entry, entry fs.DirEntry) error {
	name, at, rules := entry.Name(), parent, w.Scopes[parent.Scope]
	at.Path, at.Real = filepath.Join(at.Path, name), path.Join(at.Real, name)
	at.Name, at.Below = fileName(path.Join(at.Name, name)), path.Join(at.Below, name)
	info, err := os.Stat(at.Path)
	isFolder := entry.IsDir() || err == nil && info.IsDir()
	if isFolder && (IsVersionControl(name) || rules.Excludes(at.Name, at.Below)) || !isFolder && !rules.opens(at.Name, at.Below) {
		return nil
	}
	isLink := entry.Type()&(fs.ModeSymlink|fs.ModeIrregular) != 0 && err == nil // Windows has irregular ones
	if _, named := w.Scopes[at.Real]; !named && !rules.Hidden && (IsHidden(name) || err == nil && markedHidden(info)) {
		return w.pass(at, AsHidden)
	}
	if isLink {
		at.Real = Resolve(at.Path)
		_, inside := w.named[at.Real]
		inside = inside || slices.ContainsFunc(w.folders, func(folder string) bool { return Within(at.Real, folder) })
		switch {
		case at.Real == path.Join(parent.Real, name): // it only looked like a link
		case isFolder && (inside || Within(parent.Real, at.Real)):
			return nil // it is better read under its own name, or a loop
		case !inside && !rules.Follow:
			return w.pass(at, AsLink)
		}
	}
	if _, named := w.Scopes[at.Real]; named {
		at.Scope, at.Below = at.Real, ""
	}
	_, isArgument := w.named[at.Real]
	switch {
	case isFolder:
		return w.folder(at)
	case err != nil:
		return w.fail(at, err)
	case info.Mode().IsRegular():
		return w.file(at, StampOf(info))
	case isArgument: // a pipe, which is read in its turn
		return nil
	}
	return w.fail(at, errNotRegular)
}

func (w *walker) file(at Entry, stamp Stamp) error {
	at.Size, at.ModTime, at.Changed = stamp.Size, stamp.ModTime, stamp.Changed
	at.Included = w.Scopes[at.Scope].Includes(at.Name, at.Below)
	return w.once(at)
}

func (w *walker) once(at Entry) error {
	taken, isArgument := w.named[at.Real]
	if taken {
		return nil
	}
	if isArgument {
		w.named[at.Real] = true
	}
	return w.found(at)
}

func (w *walker) fail(at Entry, err error) error {
	at.Err = Cause(err)
	return w.found(at)
}

func (w *walker) pass(at Entry, reason Passed) error {
	at.Passed = reason
	return w.found(at)
}

// objects takes those below a URL as if their keys were paths in a folder.
func (w *walker) objects(a Argument, top Entry) error {
	if w.Objects == nil {
		return fmt.Errorf("%s: only a cluster reads objects in a bucket", a.Name)
	}
	objects, err := w.Objects.List(w.ctx, a.Name)
	if err == nil && len(objects) == 0 {
		err = fmt.Errorf("%s: no such object or prefix", a.Name)
	}
	slices.SortFunc(objects, func(a, b File) int {
		return strings.Compare(strings.ReplaceAll(a.Path, "/", "\x00"), strings.ReplaceAll(b.Path, "/", "\x00"))
	})
	for i := 0; i < len(objects) && err == nil; i++ {
		if !strings.HasSuffix(objects[i].Path, "/") { // consoles mark a folder with an empty object
			err = w.object(top, objects[i])
		}
	}
	return err
}

// object goes down to an object one part of its key at a time.
func (w *walker) object(at Entry, object File) error {
	for rest := object.Path[len(at.Name):]; rest != ""; {
		name, _, isFolder := strings.Cut(rest[1:], "/")
		at.Name, at.Below, rest = at.Name+"/"+name, path.Join(at.Below, name), rest[1+len(name):]
		at.Path, at.Real = at.Name, at.Name
		rules := w.Scopes[at.Scope]
		if isFolder && (IsVersionControl(name) || rules.Excludes(at.Name, at.Below)) || w.entered[at.Real] {
			return nil
		}
		if _, named := w.Scopes[at.Real]; named {
			at.Scope, at.Below = at.Real, ""
		} else if !rules.Hidden && IsHidden(name) {
			w.entered[at.Real] = true // to count it once
			return w.pass(at, AsHidden)
		}
	}
	if at.Path = object.Path; !w.Scopes[at.Scope].opens(at.Name, at.Below) {
		return nil
	}
	return w.file(at, object.Stamp())
}
