package ingest

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"io"
	"io/fs"
	"iter"
	"os"
	"path"
	"path/filepath"
	"slices"
	"syscall"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/input"
	"github.com/ctsearch/ctsearch/internal/write"
	"github.com/ctsearch/ctsearch/store"
)

// disk is all that a plan can ask of the world. Its paths are absolute, and have "/".
type disk interface {
	// working is the working folder, and home the one that holds the store. Neither has links.
	working() string
	home() string
	// written is when the store last changed, in nanoseconds since 1970, or 0 if that is unknown.
	written() int64
	argument(typed string) (input.Argument, error)
	list(input.Listing) ([]input.Entry, error)
	// gather makes one entry of each volume. It is not told how to open files.
	gather([]input.Entry, input.Shelving) []input.Entry
	// resolve takes the links out of a path, as far as it exists.
	resolve(place string) string
	// look knows of an object only once it has been listed.
	look(place string) (presence, input.Stamp)
	identity(folder string) string
	sameBytes(a, b string) bool
	holdsStore(folder string) bool
}

// presence is what is at a path.
type presence int

const (
	outOfReach presence = iota // so it may be there
	absent
	aFile
	aFolder
)

// lacksFile reports whether a file is surely not there.
func lacksFile(d disk, place string) bool {
	what, _ := d.look(place)
	return what == absent || what == aFolder
}

func isAbsent(d disk, place string) bool {
	what, _ := d.look(place)
	return what == absent
}

// above yields, without links, a place and the folders that lead to it, the nearest first. The way
// may go through a link, so these are followed by the folders above where it really is.
func above(d disk, place string) iter.Seq[string] {
	return func(yield func(string) bool) {
		real := d.resolve(place)
		for _, start := range slices.Compact([]string{place, real}) {
			for at, more := start, start != ""; more; at, more = parent(at) {
				if at == start && !yield(real) || at != start && !yield(d.resolve(at)) {
					return
				}
			}
		}
	}
}

// machine is the disk of this machine, and the buckets that it reaches, as one run sees them.
type machine struct {
	ctx context.Context
	write.Whereabouts
	workingFolder, homeFolder string
	changed                   int64
	resolved                  map[string]string
	// listed has the URLs that were listed, and objects what was at or below them.
	listed  []string
	objects map[string]input.Stamp
}

func newMachine(ctx context.Context, where write.Whereabouts) *machine {
	m := &machine{ctx: ctx, Whereabouts: where, homeFolder: "/", resolved: make(map[string]string), objects: make(map[string]input.Stamp)}
	// Without a working folder only absolute paths work, and they do not need it.
	if working, err := os.Getwd(); err == nil {
		m.workingFolder = input.Resolve(working)
	}
	if where.Folder != "" {
		m.Folder = input.Resolve(where.Folder)
		m.homeFolder, _ = parent(m.Folder)
	}
	return m
}

func (m *machine) working() string                               { return m.workingFolder }
func (m *machine) home() string                                  { return m.homeFolder }
func (m *machine) argument(typed string) (input.Argument, error) { return input.NewArgument(typed) }
func (m *machine) identity(folder string) string                 { return input.Identity(folder) }

func (m *machine) written() int64 {
	if m.changed == 0 && m.Folder != "" {
		if info, err := os.Stat(m.Folder); err == nil {
			m.changed = info.ModTime().UnixNano()
		}
	}
	return m.changed
}

func (m *machine) list(listing input.Listing) ([]input.Entry, error) {
	listing.Ignore = func(dir string) bool { return store.Is(dir) || m.Owns != nil && m.Owns(dir) }
	if m.Objects != nil {
		listing.Objects = notedObjects{m.Objects, m}
	}
	return listing.All(m.ctx)
}

func (m *machine) gather(entries []input.Entry, shelving input.Shelving) []input.Entry {
	shelving.Open = func(file input.File) (io.ReadCloser, error) {
		opened, err := file.Open(m.ctx, m.Objects, 0)
		if _, unreadable := errors.AsType[*input.UnreadableError](err); input.IsObject(file.Path) && !unreadable {
			guard.Must(err) // or else trouble with a bucket would part a volume from its pages
		}
		return opened, err
	}
	return corpus.Gather(m.ctx, entries, shelving)
}

// notedObjects tells a machine of the objects that are listed, even those that globs leave out.
type notedObjects struct {
	input.Objects
	m *machine
}

func (n notedObjects) List(ctx context.Context, url string) ([]input.File, error) {
	objects, err := n.Objects.List(ctx, url)
	for _, object := range objects {
		n.m.objects[object.Path] = object.Stamp()
	}
	if err == nil {
		n.m.listed = append(n.m.listed, url)
	}
	return objects, err
}

func (m *machine) resolve(place string) string {
	folder, more := parent(place)
	if !more || place == "" || input.IsObject(place) {
		return place
	}
	real, found := m.resolved[place]
	if !found {
		real = path.Join(m.resolve(folder), path.Base(place))
		if info, err := os.Lstat(real); err == nil && !info.Mode().IsRegular() && !info.IsDir() {
			real = input.Resolve(real)
		}
		m.resolved[place] = real
	}
	return real
}

func (m *machine) look(place string) (presence, input.Stamp) {
	if stamp, found := m.objects[place]; found {
		return aFile, stamp
	}
	if place == "" || input.IsObject(place) {
		if slices.ContainsFunc(m.listed, func(url string) bool { return input.Within(place, url) }) {
			return absent, input.Stamp{}
		}
		return outOfReach, input.Stamp{}
	}
	switch info, err := os.Stat(place); {
	case errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR):
		return absent, input.Stamp{}
	case err == nil && info.IsDir():
		return aFolder, input.Stamp{}
	case err == nil && info.Mode().IsRegular():
		return aFile, input.StampOf(info)
	}
	return outOfReach, input.Stamp{}
}

func (m *machine) holdsStore(folder string) bool {
	entries, _ := os.ReadDir(folder) // one that cannot be listed shows none
	return slices.ContainsFunc(entries, func(e os.DirEntry) bool { return store.Is(filepath.Join(folder, e.Name())) })
}

func (m *machine) sameBytes(a, b string) bool {
	sum := digest(a)
	return sum != nil && m.ctx.Err() == nil && bytes.Equal(sum, digest(b))
}

// digest returns a file's hash, or nil if it cannot be read.
func digest(path string) []byte {
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer func() { _ = file.Close() }() // it was only read
	hash := sha256.New()
	if _, err := io.Copy(hash, file); err != nil {
		return nil
	}
	return hash.Sum(nil)
}
