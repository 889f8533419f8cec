package index

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/internal/doctable"
	"github.com/ctsearch/ctsearch/internal/guard"
	"github.com/ctsearch/ctsearch/internal/segment"
)

// source is an input file that has documents in the store.
type source struct {
	// These describe the last time that it was read.
	stamp     stamp
	settings  uint32
	sequence  uint64
	documents int

	// These describe the current run.
	seen, unchanged bool
	unread          []string // the paths, itself or within it, that were skipped
}

// stamp tells versions of a file apart.
type stamp struct{ size, modTime int64 }

func stampOf(origin doctable.Origin) stamp { return stamp{origin.Size, origin.ModTime} }

// eachOrigin visits the live documents of the last commit with their origins.
func (w *Writer) eachOrigin(visit func(in *segment.Live, number int, origin *doctable.Origin)) {
	for _, in := range w.base.Segments {
		var origin doctable.Origin
		last := -1
		for number := in.Set.Next(0); number >= 0; number = in.Set.Next(number + 1) {
			if own := in.Documents.OriginNumber(number); own != last {
				origin, last = in.Documents.Origin(number), own
			}
			visit(in, number, &origin)
		}
	}
}

// sources returns the store's input files by path.
func (w *Writer) sources() map[string]*source {
	sources := make(map[string]*source)
	w.eachOrigin(func(in *segment.Live, number int, origin *doctable.Origin) {
		s, sequence := sources[origin.Path], in.Documents.Sequence(number)
		if s == nil {
			s = new(source)
			sources[origin.Path] = s
		}
		if sequence >= s.sequence {
			s.stamp, s.settings, s.sequence = stampOf(*origin), origin.Settings, sequence
		}
		s.documents++
	})
	return sources
}

// unchanged decides whether a file can be passed over.
func (r *fileRun) unchanged(file corpus.Source) bool {
	r.reading = file
	s, incomplete := r.sources[file.Path], r.w.incomplete[file.Path]
	delete(r.w.incomplete, file.Path)
	if s == nil {
		return false
	}
	now := stamp{file.Size, file.ModTime}
	s.seen, s.unchanged = true, s.stamp == now && !incomplete && (r.settings == 0 || r.settings == s.settings)
	if s.stamp = now; s.unchanged {
		r.summary.Unchanged += s.documents
		r.progress()
	}
	return s.unchanged
}

// prune removes the documents below the paths whose file is gone, or was read
// without trouble and no longer has them. A file that was merely not reached, as
// one that is excluded or in an unreadable folder, keeps its documents.
func (r *fileRun) prune(paths []string) {
	roots := make(map[string]bool)
	for _, path := range paths {
		roots[filepath.ToSlash(filepath.Clean(path))] = true
	}
	gone := make(map[string]bool)
	for path, s := range r.sources {
		guard.Alive(r.ctx)
		if !s.seen && path != "" && path != "-" && belowAny(path, roots) {
			info, err := os.Stat(filepath.FromSlash(path))
			gone[path] = errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) || err == nil && info.IsDir()
		}
	}
	r.w.eachOrigin(func(in *segment.Live, number int, origin *doctable.Origin) {
		s := r.sources[origin.Path]
		if gone[origin.Path] || s.seen && (!s.unchanged || stampOf(*origin) != s.stamp) && !s.mayHold(origin.Path, in.Documents.ID(number)) {
			r.w.delete(locate(in, number), origin.Path)
			if r.summary.Removed++; s.unchanged {
				r.summary.Unchanged--
			}
		}
		if gone[origin.Path] {
			delete(r.w.incomplete, origin.Path)
		}
	})
}

// mayHold reports whether a document could be in what was skipped of its file.
func (s *source) mayHold(path, id string) bool {
	// A record's id says nothing of where in the file it is.
	return len(s.unread) > 0 && !within(id, path) ||
		slices.ContainsFunc(s.unread, func(skipped string) bool { return within(id, skipped) })
}

// within reports whether path is root or lies below it.
func within(path, root string) bool {
	rest, found := strings.CutPrefix(path, root)
	return found && (rest == "" || rest[0] == '/')
}

// belowAny reports whether walking one of the roots would have reached path.
func belowAny(path string, roots map[string]bool) bool {
	for path = filepath.FromSlash(path); !roots[filepath.ToSlash(path)]; path = filepath.Dir(path) {
		if path == filepath.Dir(path) || filepath.Base(path) == ".." {
			return false
		}
	}
	return true
}
