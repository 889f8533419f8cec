package ingest

import (
	"maps"
	"path"
	"path/filepath"
	"slices"
	"sort"

	"github.com/ctsearch/ctsearch/internal/input"
	"github.com/ctsearch/ctsearch/internal/segment/doctable"
	"github.com/ctsearch/ctsearch/internal/write"
	"github.com/ctsearch/ctsearch/internal/write/known"
	"github.com/ctsearch/ctsearch/stem"
)

// file is an input file that has documents in the store, or that a run has come to.
type file struct {
	name string      // the path that it was first given by
	path *known.Path // that says where the name leads, or nil
	// last describes the last time that it was read. documents counts the committed ones.
	last      doctable.Origin
	language  stem.Language
	documents int
	// again is set if it must be read even if unchanged.
	again bool
}

// place returns where the file is, or "" if that is unknown.
func (f *file) place() string { return locate(f.path, f.name) }

func (f *file) stamp() input.Stamp {
	return input.Stamp{Size: f.last.Size, ModTime: f.last.ModTime, Changed: f.last.Changed}
}

// locate returns the absolute path that a name stands for, or "".
func locate(p *known.Path, name string) string {
	switch {
	case input.IsObject(name):
	case p != nil:
		return carry(name, p.Name, p.Place)
	case !filepath.IsAbs(name):
		return ""
	}
	return name
}

// carry returns what lies from another folder as a path does from one, or "" if there is no such way.
func carry(what, from, to string) string {
	if what == from {
		return to
	}
	way, err := filepath.Rel(from, what)
	if err != nil {
		return ""
	}
	return path.Join(to, filepath.ToSlash(way))
}

// parent returns the folder that holds a path or a URL, and whether there is one.
func parent(name string) (string, bool) {
	if input.IsObject(name) {
		above := input.ObjectScheme + path.Dir(name[len(input.ObjectScheme):])
		return above, above != input.ObjectScheme+"." && above != name
	}
	above := filepath.ToSlash(filepath.Dir(name))
	return above, above != name && path.Base(name) != ".."
}

// span is a run of documents from one file. It ends where the next starts.
type span struct {
	first   uint64
	file    *file
	restamp known.Restamp
}

// knowledge is [known.Inputs] laid out by files, for a run to change.
type knowledge struct {
	paths      []*known.Path
	files      []*file
	spans      []span
	catalogues []known.Catalogue
	// yielding has the names of the files that yield, even of those with no document.
	yielding map[string]bool
}

// uncommitted is a span that an earlier run added since the last commit. One without a name has no file.
type uncommitted struct {
	first uint64
	name  string
}

// survey goes through a writer's documents.
func survey(w *write.Writer, pending []uncommitted) *knowledge {
	inputs := w.Inputs()
	k := &knowledge{catalogues: slices.Clone(inputs.Catalogues), yielding: make(map[string]bool)}
	for _, p := range inputs.Paths {
		k.paths = append(k.paths, new(p))
	}
	for _, name := range inputs.Yielding {
		k.yielding[name] = true
	}
	files := make(map[[2]string]*file)
	enter := func(name string, stretch known.Stretch, first uint64) *file {
		f := &file{name: name, again: w.IsIncomplete(name)}
		if stretch.Path > 0 {
			f.path = k.paths[stretch.Path-1]
		}
		key := [2]string{name, f.place()}
		if files[key] == nil {
			files[key], k.files = f, append(k.files, f)
		}
		k.spans = append(k.spans, span{first, files[key], stretch.Restamp})
		return files[key]
	}
	var last *known.Filed
	var f *file
	for d, filed := range inputs.Stretches.Files(w.Base.Segments) {
		if filed != last {
			last, f = filed, enter(filed.Path, filed.Stretch, d.Sequence)
			f.last, f.language = filed.Origin, d.Segment.Documents.Language(d.Number)
		}
		f.documents++
	}
	for _, p := range pending {
		if p.name == "" {
			k.spans = append(k.spans, span{first: p.first})
		} else {
			enter(p.name, known.Stretch{Path: inputs.Stretches.PathAt(p.first)}, p.first).again = true
		}
	}
	return k
}

// spanAt returns the span of a document that came from a file.
func (k *knowledge) spanAt(sequence uint64) *span {
	return &k.spans[sort.Search(len(k.spans), func(i int) bool { return k.spans[i].first > sequence })-1]
}

// inputs is the reverse of survey. It leaves out the spans without a file.
func (k *knowledge) inputs() *known.Inputs {
	in, numbers := &known.Inputs{Catalogues: k.catalogues}, make(map[*known.Path]int)
	spans := slices.DeleteFunc(slices.Clone(k.spans), func(s span) bool { return s.file == nil || !known.IsFile(s.file.name) })
	for _, s := range spans {
		numbers[s.file.path] = 0
	}
	for _, p := range k.paths {
		if _, used := numbers[p]; used || p.Given {
			in.Paths = append(in.Paths, *p)
			numbers[p] = len(in.Paths)
		}
	}
	for _, s := range spans {
		in.Stretches = in.Stretches.With(known.Stretch{First: s.first, Path: numbers[s.file.path], Restamp: s.restamp})
	}
	in.Yielding = slices.Sorted(maps.Keys(k.yielding))
	return in
}
