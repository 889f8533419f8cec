package input

import (
	"fmt"
	"hash/crc32"
	"io"
	"maps"
	"path"
	"path/filepath"
	"strings"

	"github.com/ctsearch/ctsearch/internal/base/crc"
)

// Volume is the files that make one document. The File that has it is a METS file, or a folder.
type Volume struct {
	// Folder is the name of that one's folder, or of itself, as the names of the members start.
	Folder string
	// Lists are the METS files, Pages those with text, and Images those that may be the pages'.
	Lists, Pages, Images []Member
}

// Member is a file of a volume.
type Member struct {
	File
	// Real is as in [Argument].
	Real string
}

// Texts returns the members whose contents go into a store.
func (v *Volume) Texts() []Member {
	if v == nil {
		return nil
	}
	return append(v.Lists[:len(v.Lists):len(v.Lists)], v.Pages...)
}

// Bind makes a file stand for a volume. Its stamp then changes with that of any member, and with which they are.
func (f *File) Bind(v *Volume) {
	var sums [2]uint32
	var described []byte
	for _, m := range append(v.Texts(), v.Images...) {
		described = fmt.Appendln(described[:0], path.Base(m.Name), m.Size, m.ModTime, m.Changed)
		sums = [2]uint32{crc32.Update(sums[0], crc32.IEEETable, described), crc.Update(sums[1], described)}
	}
	f.Volume, f.Changed = v, int64(sums[0]>>2)<<32|int64(sums[1])
}

// Bytes returns how much there is to read.
func (f File) Bytes() (size int64) {
	if f.Volume == nil {
		return f.Size
	}
	for _, m := range f.Volume.Texts() {
		size += m.Size
	}
	return size
}

// Shelving is what the maker of a listing knows, for finding the volumes in it.
type Shelving struct {
	// Open reads a file.
	Open func(File) (io.ReadCloser, error)
	// MayList is false for a file that is known not to be METS, or is not to be read as such.
	MayList func(Entry) bool
	// ByFolder reports whether a page that no METS file lists goes with the others in its folder.
	ByFolder func(Entry) bool
	// Beside lists the folder of a METS file that is itself an argument.
	Beside func(Entry) []Entry
	// Place returns the Real of an entry as if it were no link.
	Place func(Entry) string
}

// Beside returns the listing of the folder that holds a file, under that file's rules.
func (l Listing) Beside(e Entry) Listing {
	folder := Argument{Path: filepath.Dir(e.Path), Name: path.Dir(e.Name), Folder: true}
	if folder.Real = Resolve(folder.Path); IsObject(e.Name) {
		url := e.Name[:strings.LastIndexByte(e.Name, '/')]
		folder = Argument{Path: url, Name: url, Real: url, Folder: true}
	}
	l.Arguments, l.Scopes = []Argument{folder}, maps.Clone(l.Scopes)
	if _, given := l.Scopes[folder.Real]; !given {
		l.Scopes[folder.Real] = l.Scopes[e.Scope]
	}
	return l
}

// Shelving returns what a listing alone can tell, given a way to carry out another.
func (l Listing) Shelving(list func(Listing) []Entry) Shelving {
	listed := make(map[string]bool)
	return Shelving{
		MayList:  func(e Entry) bool { return !l.Scopes[e.Scope].Verbatim },
		ByFolder: func(e Entry) bool { return l.Scopes[e.Scope].Volumes && !l.Scopes[e.Scope].Verbatim },
		Beside: func(e Entry) []Entry {
			if listed[path.Dir(e.Name)] {
				return nil
			}
			listed[path.Dir(e.Name)] = true
			return list(l.Beside(e))
		},
		Place: func(e Entry) string {
			if IsObject(e.Real) {
				return e.Real
			}
			return path.Join(Resolve(filepath.Dir(e.Path)), path.Base(e.Name))
		},
	}
}
