package index

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/ctsearch/ctsearch/internal/base/guard"
	"github.com/ctsearch/ctsearch/internal/input"
	"github.com/ctsearch/ctsearch/store"
)

// root ties the names of files to the disk, as [store.Stretch] describes. The zero
// root is that of a format 1 store, which knows only where absolute names lead.
type root struct{ name, path, home string }

func rootOf(s store.Stretch) root {
	return root{filepath.FromSlash(string(s.Name)), filepath.FromSlash(string(s.Path)), filepath.FromSlash(string(s.Home))}
}

func (r root) stretch(first uint64, reread store.Reread) store.Stretch {
	portable := func(path string) []byte { return []byte(filepath.ToSlash(path)) }
	return store.Stretch{First: first, Name: portable(r.name), Path: portable(r.path), Home: portable(r.home), Reread: reread}
}

// locate returns the absolute path that a name stands for, or "" if that is unknown.
func (r root) locate(name string) string {
	if input.IsObject(name) {
		return name
	}
	name = filepath.FromSlash(name)
	if below, err := filepath.Rel(r.name, name); err == nil && r.path != "" {
		return filepath.Join(r.path, below)
	}
	if filepath.IsAbs(name) {
		return name
	}
	return ""
}

// carriedTo returns where the root's files may be if they came with the store to a new home.
func (r root) carriedTo(home string) (roots []root) {
	way, err := filepath.Rel(r.home, r.path)
	if err != nil || home == r.home {
		return nil
	}
	roots = append(roots, root{r.name, filepath.Join(home, way), home})
	// The folder that moved may itself be part of their names.
	if down, _ := filepath.Rel(r.path, r.home); down != "." && filepath.IsLocal(down) {
		roots = append(roots, root{filepath.Join(r.name, down), home, home})
	}
	return roots
}

// disk is the file system as one run sees it.
type disk struct {
	working, home string            // the working folder and the one that holds the store, without links
	folders       map[string]string // what resolve has found
	arguments     map[string]bool   // the paths given, without links
	objects       map[string]bool   // those that are at or below the URLs given
}

func newDisk(storeDir string, paths []string) *disk {
	d := &disk{folders: make(map[string]string), arguments: make(map[string]bool), objects: make(map[string]bool)}
	// Without a working folder only absolute paths work, and they do not need it.
	if working, err := os.Getwd(); err == nil {
		d.working = d.resolve(working)
	}
	if d.home = string(filepath.Separator); !input.IsObject(storeDir) {
		d.home = filepath.Dir(d.resolveArgument(storeDir))
	}
	for _, path := range paths {
		if path != "-" {
			d.arguments[d.resolveArgument(path)] = true
		}
	}
	return d
}

func (d *disk) resolveArgument(path string) string {
	if input.IsObject(path) {
		return strings.TrimSuffix(path, "/")
	}
	// Cleaning first would send "link/.." to the wrong folder.
	if real, err := filepath.EvalSymlinks(path); err == nil {
		path = real
	}
	return d.resolve(d.rootFor(path).locate(path))
}

// resolve takes the links out of an absolute path, as far as it exists.
func (d *disk) resolve(path string) string {
	parent := filepath.Dir(path)
	if parent == path || path == "" || input.IsObject(path) {
		return path
	}
	folder, known := d.folders[parent]
	if !known {
		folder = d.resolve(parent)
		d.folders[parent] = folder
	}
	path = filepath.Join(folder, filepath.Base(path))
	if info, err := os.Lstat(path); err == nil && !info.Mode().IsRegular() {
		if real, err := filepath.EvalSymlinks(path); err == nil {
			return real
		}
	}
	return path
}

// rootFor returns the root of a name that is typed now. A relative name hangs from
// the folder that it climbs to, and an absolute one from the folder that it shares
// with the store, so that files which tend to move together have one root.
func (d *disk) rootFor(name string) root {
	if input.IsObject(name) {
		return root{name: input.ObjectScheme} // a URL leads to one place from anywhere
	}
	name = filepath.FromSlash(name)
	if !filepath.IsAbs(name) && (filepath.VolumeName(name) != "" || strings.HasPrefix(name, string(filepath.Separator))) {
		whole, err := filepath.Abs(name) // Windows has paths that are half absolute
		guard.Must(err)
		return root{filepath.Dir(name), filepath.Dir(whole), d.home}
	}
	if filepath.IsAbs(name) {
		shared := d.home
		for shared != filepath.Dir(shared) && !strings.HasPrefix(name, shared+string(filepath.Separator)) {
			shared = filepath.Dir(shared)
		}
		return root{shared, shared, d.home}
	}
	climb := "."
	for rest := filepath.ToSlash(name); within(rest, ".."); rest = rest[min(len("../"), len(rest)):] {
		climb = filepath.Join(climb, "..")
	}
	return root{climb, filepath.Join(d.working, climb), d.home}
}

// reaches reports whether an absolute path is one of the arguments or lies below one.
func (d *disk) reaches(path string) bool {
	if path == "" {
		return false
	}
	if input.IsObject(path) {
		for ; input.IsObject(path); path = path[:strings.LastIndexByte(path, '/')] {
			if d.arguments[path] {
				return true
			}
		}
		return false
	}
	// The way to it may lead through an argument and then, by a link, out of it.
	real := d.resolve(path)
	for ; path != filepath.Dir(path); path = filepath.Dir(path) {
		if d.arguments[d.folders[filepath.Dir(path)]] {
			return true
		}
	}
	for ; !d.arguments[real]; real = filepath.Dir(real) {
		if real == filepath.Dir(real) {
			return false
		}
	}
	return true
}

// notedObjects tells a disk of the objects that are listed.
type notedObjects struct {
	input.Objects
	disk *disk
}

func (n notedObjects) List(ctx context.Context, url string) ([]input.File, error) {
	objects, err := n.Objects.List(ctx, url)
	for _, object := range objects {
		n.disk.objects[object.Path] = true
	}
	return objects, err
}

// lacks is isGone for a file or an object.
func (d *disk) lacks(path string) bool {
	if input.IsObject(path) {
		return d.reaches(path) && !d.objects[path]
	}
	return isGone(path)
}

// isGone reports whether a file is surely not there, as against out of reach.
func isGone(path string) bool {
	info, err := os.Stat(path)
	return errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) || err == nil && info.IsDir()
}

// within reports whether a name is top or lies below it.
func within(name, top string) bool {
	rest, found := strings.CutPrefix(name, top)
	return found && (rest == "" || rest[0] == '/')
}
