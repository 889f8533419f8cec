package index

import (
	"hash/crc32"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/internal/base/guard"
	"github.com/ctsearch/ctsearch/internal/segment/doctable"
	"github.com/ctsearch/ctsearch/store"
)

// source is an input file that has documents in the store, or that the run has come to.
type source struct {
	name string // the path that it was first given by
	root root
	// These describe the last time that it was read.
	stamp     stamp
	settings  settings
	documents int
	// described is false if that was into format 1.
	described, mayHaveFields bool
	// Its documents that are not committed yet have the sequences from first up to end.
	first, end uint64

	// These describe the current run.
	seen, unchanged bool
	reread          store.Reread    // set if the stamp of its old documents has to be replaced
	unread          map[string]bool // the paths, itself or within it, that were skipped or filtered out
}

// path returns where the file is, or "" if that is unknown.
func (s *source) path() string { return s.root.locate(s.name) }

// sourceKey tells apart the files of the store as it was when the run began.
type sourceKey struct{ name, path string }

func keyOf(file *filed) sourceKey {
	return sourceKey{file.Path, rootOf(file.stretch).locate(file.Path)}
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
	reading := []string{language, strings.TrimPrefix(o.Encoding, "auto"), o.IDField, o.TextField}
	if o.Format != "" && o.Format != "auto" { // otherwise the hash is the one in stores of format 1
		reading = append(reading, o.Format)
	}
	if o.Fields != nil {
		reading = append(reading, "fields:"+strings.Join(slices.Sorted(slices.Values(o.Fields)), "\n"))
	}
	if len(o.Columns) > 0 {
		reading = append(reading, "columns:"+strings.Join(o.Columns, ","))
	}
	return hashOptions(reading...) | hashOptions(strings.Join(o.Include, "\n"), strings.Join(o.Exclude, "\n"))<<16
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

// findSources lists the store's input files, and finds where they are now.
func (r *fileRun) findSources() {
	r.sources, r.byName, r.byPlace = make(map[sourceKey]*source), make(map[string][]*source), make(map[string]*source)
	enter := func(key sourceKey, at root) *source {
		if r.sources[key] == nil {
			r.sources[key] = &source{name: key.name, root: at}
			r.byName[key.name] = append(r.byName[key.name], r.sources[key])
		}
		return r.sources[key]
	}
	var last *filed
	var s *source
	for _, file := range r.w.stretches.files(r.w.base.Segments) {
		if file != last {
			last, s = file, enter(keyOf(file), rootOf(file.stretch))
			s.stamp, s.settings = stampOf(file.Origin), settings(file.Settings)
			s.described, s.mayHaveFields = file.Described, s.mayHaveFields || r.mayHaveFields(&file.Origin)
		}
		s.documents++
	}
	r.followMoves()
	for _, added := range r.w.addedFiles {
		s := enter(sourceKey{added.name, added.path()}, added.root)
		s.stamp, s.first, s.end = stamp{}, added.first, added.end
	}
	for _, s := range r.sources {
		guard.Alive(r.ctx)
		if path := s.path(); path != "" {
			real := r.disk.resolve(path)
			if twin := r.byPlace[real]; twin == nil || s.name < twin.name {
				r.byPlace[real] = s
			}
		}
	}
}

// identify decides which file a path leads to, and returns the name that it has in the store.
func (r *fileRun) identify(name string) string {
	typed := r.disk.rootFor(name)
	path := typed.locate(name)
	real := r.disk.resolve(path)
	s := r.byPlace[real]
	for _, namesake := range r.byName[name] {
		// Of a file from format 1, the name is all there is to go by.
		if at := namesake.path(); at == path && (s == nil || !s.seen) || at == "" && s == nil {
			s = namesake
		}
	}
	if s == nil {
		s = &source{name: name, root: typed}
	}
	r.byPlace[real], r.current = s, s
	return s.name
}

// unchanged decides whether the file just identified can be passed over.
func (r *fileRun) unchanged(file corpus.Source) bool {
	s, now := r.current, stamp{file.Size, file.ModTime}
	r.input.start(file.Size)
	if r.reading = file; s.seen {
		return true // by another path
	}
	if slices.ContainsFunc(r.except, func(path string) bool { return r.byPlace[path] == s }) {
		return true
	}
	r.w.reached[s.name] = true
	incomplete := r.w.incomplete[s.name]
	if delete(r.w.incomplete, s.name); incomplete {
		for _, namesake := range r.byName[s.name] {
			if namesake != s && !namesake.seen {
				// The mark may have been its own, so it gets a stamp that no file has.
				namesake.stamp, namesake.reread = stamp{}, store.Reread{Done: true}
			}
		}
	}
	if s.stamp == now {
		r.confirm()
	}
	s.seen, s.unchanged = true, s.documents > 0 && s.stamp == now && !incomplete && !r.options.Force && r.settings.accepts(s.settings) && !r.needsFields(s)
	if s.stamp = now; s.unchanged {
		r.summary.Unchanged += s.documents
		r.progress()
	}
	return s.unchanged
}

// confirm records where a file from format 1 is, once it has proved to be the same.
func (r *fileRun) confirm() {
	if s := r.current; s.root == (root{}) {
		s.root = r.disk.rootFor(s.name)
	}
}

func (r *fileRun) isReading(path string) bool {
	return r.reading.Path != "" && within(path, r.reading.Path)
}

// unread notes a file or a member that was not read, so that its old documents
// are not taken for vanished.
func (r *fileRun) unread(path string) {
	if s := r.current; s != nil && r.isReading(path) {
		if s.unread == nil {
			s.unread = make(map[string]bool)
		}
		s.unread[path] = true
	}
}
