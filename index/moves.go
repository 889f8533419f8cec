package index

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/ctsearch/ctsearch/internal/base/guard"
	"github.com/ctsearch/ctsearch/internal/input"
	"github.com/ctsearch/ctsearch/store"
)

// followMoves finds the files that the run comes to in another place than they were
// in. They may have moved with the store, or be typed as before from another folder.
func (r *fileRun) followMoves() {
	groups := make(map[root][]*source)
	for _, s := range r.sources {
		if !input.IsObject(s.name) {
			groups[s.root] = append(groups[s.root], s)
		}
	}
	for old, group := range groups {
		if old == (root{}) {
			r.recognise(group)
			continue
		}
		typed, storeMoved := r.disk.rootFor(group[0].name), old.home != r.disk.home
		for _, carried := range old.carriedTo(r.disk.home) {
			// A copy of the store belongs with the copy of the files.
			group = r.follow(group, move{to: carried, withStore: true, copied: holdsStore(old.home)})
		}
		if typed.name == old.name && typed.path != old.path {
			group = r.follow(group, move{to: typed})
		}
		if storeMoved && slices.ContainsFunc(group, func(s *source) bool { return r.disk.reaches(s.path()) }) {
			for _, s := range group {
				s.root.home = r.disk.home // the store has moved alone
			}
		}
	}
}

// recognise places the files of a format 1 store that are, with their size and time,
// where their names lead from the working folder or from the store's.
func (r *fileRun) recognise(group []*source) {
	beside := disk{working: r.disk.home, home: r.disk.home}
	for _, s := range group {
		guard.Alive(r.ctx)
		for _, at := range []root{r.disk.rootFor(s.name), beside.rootFor(s.name)} {
			if _, intact := s.isAt(at); intact {
				s.root = at
				break
			}
		}
	}
}

// isAt reports whether a root has a file of that name, and whether it is as last read.
func (s *source) isAt(at root) (found, intact bool) {
	info, err := os.Stat(at.locate(s.name))
	found = err == nil && info.Mode().IsRegular()
	return found, found && s.stamp == stamp{info.Size(), info.ModTime().UnixNano()}
}

// move is a way in which files may have come to another root.
type move struct {
	to                root
	withStore, copied bool
}

// follow gives files another root if they are there now, and returns those that stay.
// Those that the run would come to decide it together.
func (r *fileRun) follow(group []*source, m move) (staying []*source) {
	var reached, others []*source
	for _, s := range group {
		guard.Alive(r.ctx)
		if r.disk.reaches(m.to.locate(s.name)) && (!r.disk.reaches(s.path()) || isGone(s.path())) {
			reached = append(reached, s)
		} else {
			others = append(others, s)
		}
	}
	if !r.hasHappened(m, reached) {
		return group
	}
	for _, s := range others {
		if (m.copied || isGone(s.path())) && !isGone(m.to.locate(s.name)) && !r.disk.reaches(s.path()) {
			reached = append(reached, s)
		} else {
			staying = append(staying, s)
		}
	}
	for _, s := range reached {
		if s.path() != m.to.locate(s.name) {
			r.summary.Moved += s.documents
		}
		s.root = m.to
	}
	return staying
}

// hasHappened weighs a move. No file may be left behind with other contents, and one
// must have arrived as it was. Half of them by name will do if the store came along,
// or if their folder is gone: from one that is still there they may just have been deleted.
func (r *fileRun) hasHappened(m move, files []*source) bool {
	named, certain := 0, false
	for _, s := range files {
		guard.Alive(r.ctx)
		found, intact := s.isAt(m.to)
		left := !isGone(s.path())
		if left && !m.copied && !sameBytes(s.path(), m.to.locate(s.name)) {
			return false
		}
		if certain = certain || intact; found && (m.withStore || left || !exists(filepath.Dir(s.path()))) {
			named++
		}
	}
	return certain || named > 0 && 2*named >= len(files)
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return !errors.Is(err, fs.ErrNotExist)
}

func holdsStore(folder string) bool {
	entries, _ := os.ReadDir(folder) // one that cannot be listed shows none
	return slices.ContainsFunc(entries, func(e os.DirEntry) bool { return store.Is(filepath.Join(folder, e.Name())) })
}

func sameBytes(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	if errFirst != nil || errSecond != nil || !first.Mode().IsRegular() || !second.Mode().IsRegular() || first.Size() != second.Size() {
		return false
	}
	sum := digest(a)
	return sum != nil && bytes.Equal(sum, digest(b))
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
