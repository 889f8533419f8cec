package index

import (
	"errors"
	"hash/crc32"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/internal/base/guard"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/doctable"
)

// source is an input file that has documents in the store.
type source struct {
	// These describe the last time that it was read.
	stamp     stamp
	settings  settings
	sequence  uint64
	documents int

	// These describe the current run.
	seen, unchanged bool
	unread          map[string]bool // the paths, itself or within it, that were skipped or filtered out
}

// stamp tells versions of a file apart.
type stamp struct{ size, modTime int64 }

func stampOf(origin doctable.Origin) stamp { return stamp{origin.Size, origin.ModTime} }

// settings identify the options that a file was read with. One half is a hash of
// those that change its documents, and the other of the globs that chose an
// archive's members. A half is 0 if none of its options was given.
type settings uint32

const (
	readingHalf settings = 0xFFFF
	globsHalf            = ^readingHalf
)

func (w *Writer) settings(o FileOptions) settings {
	language := ""
	if !w.detect {
		language = w.language.String()
	}
	return hashOptions(language, strings.TrimPrefix(o.Encoding, "auto"), o.IDField, o.TextField) |
		hashOptions(strings.Join(o.Include, "\n"), strings.Join(o.Exclude, "\n"))<<16
}

func hashOptions(given ...string) settings {
	if strings.Join(given, "") == "" {
		return 0
	}
	return max(1, settings(crc32.ChecksumIEEE([]byte(strings.Join(given, "\x00"))))&readingHalf)
}

// of returns the part of s that bears on a document.
func (s settings) of(d *corpus.Document) settings {
	if d.Path == d.Source.Path {
		return s & readingHalf
	}
	return s
}

// accepts reports whether a file that was read with stored need not be read with s.
// It must be for options that are given and differ, or if other globs may have
// left members out.
func (s settings) accepts(stored settings) bool {
	differ := s ^ stored
	return (s&readingHalf == 0 || differ&readingHalf == 0) && (stored&globsHalf == 0 || differ&globsHalf == 0)
}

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
			s.stamp, s.settings, s.sequence = stampOf(*origin), settings(origin.Settings), sequence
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
	s.seen, s.unchanged = true, s.stamp == now && !incomplete && r.settings.accepts(s.settings)
	if s.stamp = now; s.unchanged {
		r.summary.Unchanged += s.documents
		r.progress()
	}
	return s.unchanged
}

func (r *fileRun) isReading(path string) bool {
	return r.reading.Path != "" && within(path, r.reading.Path)
}

// unread notes a file or a member that was not read, so that its old documents
// are not taken for vanished.
func (r *fileRun) unread(path string) {
	if s := r.sources[r.reading.Path]; s != nil && r.isReading(path) {
		if s.unread == nil {
			s.unread = make(map[string]bool)
		}
		s.unread[path] = true
	}
}

// settle deals with the old documents that the run did not replace. With Prune it
// removes those below the paths whose file is gone, or was read without trouble
// and no longer has them. A file that was merely not reached, as one that is
// excluded or in an unreadable folder, keeps its documents.
func (r *fileRun) settle(paths []string) {
	var gone map[string]bool
	if r.options.Prune {
		gone = r.goneFiles(paths)
	}
	r.w.eachOrigin(func(in *segment.Live, number int, origin *doctable.Origin) {
		s := r.sources[origin.Path]
		outdated := stampOf(*origin) != s.stamp
		if !gone[origin.Path] && (!s.seen || s.unchanged && !outdated) {
			return
		}
		if s.unchanged {
			r.summary.Unchanged--
		}
		switch {
		case len(s.unread) > 0 && s.mayHold(origin.Path, in.Documents.ID(number)):
			if outdated {
				// Were the file to pass for unchanged, this would pass for vanished.
				r.w.incomplete[origin.Path] = true
			}
		case r.options.Prune:
			r.w.delete(locate(in, number), origin.Path)
			r.summary.Removed++
		default:
			r.summary.Vanished++
		}
	})
	for path := range gone {
		delete(r.w.incomplete, path)
	}
}

// goneFiles returns the store's input files below the paths that no longer exist.
func (r *fileRun) goneFiles(paths []string) map[string]bool {
	roots := make(map[string]bool)
	for _, path := range paths {
		roots[filepath.ToSlash(filepath.Clean(path))] = true
	}
	gone := make(map[string]bool)
	for path, s := range r.sources {
		guard.Alive(r.ctx)
		if s.seen || path == "" || path == "-" || !belowAny(path, roots) {
			continue
		}
		info, err := os.Stat(filepath.FromSlash(path))
		if errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) || err == nil && info.IsDir() {
			gone[path] = true
		}
	}
	return gone
}

// mayHold reports whether a document could be in the unread parts of its file.
func (s *source) mayHold(path, id string) bool {
	if !within(id, path) {
		return true // a record's id says nothing of where in the file it is
	}
	// A colon comes before the line of a record that has no id.
	for end := len(id); end >= len(path); end = strings.LastIndexAny(id[:end], "/:") {
		if s.unread[id[:end]] {
			return true
		}
	}
	return false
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
