package index

import (
	"bytes"
	"crypto/sha256"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/ctsearch/ctsearch/internal/base/guard"
	"github.com/ctsearch/ctsearch/store"
)

// followMoves finds the files that the run comes to in another place than they were
// in. They may have moved with the store, or be typed as before from another folder.
func (r *fileRun) followMoves() {
	groups := make(map[root][]*source)
	for _, s := range r.sources {
		groups[s.root] = append(groups[s.root], s)
	}
	for old, group := range groups {
		if old == (root{}) {
			continue
		}
		typed := r.disk.rootFor(group[0].name)
		if old.home != r.disk.home {
			if way, err := filepath.Rel(old.home, old.path); err == nil {
				carried := root{old.name, filepath.Join(r.disk.home, way), r.disk.home}
				// A copy of the store belongs with the copy of the files.
				group = r.follow(group, carried, holdsStore(old.home))
			}
		}
		if typed.name == old.name && typed.path != old.path {
			group = r.follow(group, typed, false)
		}
		if old.home != r.disk.home && slices.ContainsFunc(group, func(s *source) bool { return r.disk.reaches(s.path()) }) {
			for _, s := range group {
				s.root.home = r.disk.home // the store has moved alone
			}
		}
	}
}

// follow gives files another root if they are there now, and returns those that stay.
// Those that the run would come to decide it together: none may be left behind,
// and one must be there as it was, or half of them by name.
func (r *fileRun) follow(group []*source, to root, copied bool) (staying []*source) {
	var reached, others []*source
	found, intact := 0, false
	leftBehind := func(s *source) bool {
		guard.Alive(r.ctx)
		return !copied && !isGone(s.path()) && !sameBytes(s.path(), to.locate(s.name))
	}
	for _, s := range group {
		guard.Alive(r.ctx)
		there := to.locate(s.name)
		if !r.disk.reaches(there) || r.disk.reaches(s.path()) && !isGone(s.path()) {
			others = append(others, s)
			continue
		}
		reached = append(reached, s)
		if info, err := os.Stat(there); err == nil && info.Mode().IsRegular() {
			found, intact = found+1, intact || s.stamp == stamp{info.Size(), info.ModTime().UnixNano()}
		}
	}
	if found == 0 || !intact && 2*found < len(reached) || slices.ContainsFunc(reached, leftBehind) {
		return group
	}
	for _, s := range reached {
		s.root = to
	}
	for _, s := range others {
		if (copied || isGone(s.path())) && !isGone(to.locate(s.name)) && !r.disk.reaches(s.path()) {
			s.root = to
		} else {
			staying = append(staying, s)
		}
	}
	return staying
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
