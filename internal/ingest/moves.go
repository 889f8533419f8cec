package ingest

import (
	"path"
	"path/filepath"
	"slices"

	"github.com/ctsearch/ctsearch/internal/input"
	"github.com/ctsearch/ctsearch/internal/write/known"
)

// move is a guess that what a path has at or below a name is now in another place.
type move struct {
	path           *known.Path
	name, from, to string
	files          []*file
	// withStore is set if it has kept its way to the store. copied is set if, besides,
	// the store's old home still has one: a copy of the store belongs with the copy of the files.
	withStore, copied bool
}

// followStore finds the paths that have come with the store to a new home.
func (p *planner) followStore() {
	home, copied := p.disk.home(), make(map[string]bool)
	guess := func(of *known.Path, name string) move {
		if _, asked := copied[of.Home]; !asked {
			copied[of.Home] = p.disk.holdsStore(of.Home)
		}
		from := locate(of, name)
		return move{path: of, name: name, from: from, to: carry(from, of.Home, home), withStore: true, copied: copied[of.Home]}
	}
	away := slices.DeleteFunc(slices.Clone(p.paths), func(of *known.Path) bool { return of.Home == home || input.IsObject(of.Place) })
	var whole, parts []move
	for _, of := range away {
		whole = append(whole, guess(of, of.Name))
	}
	p.follow(whole)
	for _, of := range away {
		// The folder that moved may itself be part of their names.
		if of.Home != home && of.Home != of.Place && input.Within(of.Home, of.Place) {
			parts = append(parts, guess(of, carry(of.Home, of.Place, of.Name)))
		}
	}
	p.follow(parts)
	for old := range copied {
		p.moveCatalogues(old, home, false)
	}
}

// followNames finds the paths that are typed as before, but from another folder.
func (p *planner) followNames(arguments []input.Argument) {
	named := make(map[string][]*known.Path)
	for _, of := range p.paths {
		named[of.Name] = append(named[of.Name], of)
	}
	var guesses []move
	guess := func(of *known.Path, name string) {
		guesses = append(guesses, move{path: of, name: name, from: locate(of, name), to: p.placeTyped(name)})
	}
	typed := make(map[string]bool)
	for _, a := range arguments {
		typed[a.Name] = !a.Pipe && !input.IsObject(a.Name)
		for at, more := parent(a.Name); more && typed[a.Name]; at, more = parent(at) {
			for _, of := range named[at] {
				guess(of, a.Name)
			}
		}
	}
	for _, of := range p.paths {
		reached := p.All && of.Given && isAbsent(p.disk, of.Place)
		for at, more := of.Name, true; more && !reached; at, more = parent(at) {
			reached = typed[at]
		}
		if reached {
			guess(of, of.Name)
		}
	}
	p.follow(guesses)
}

// placeTyped returns where a name leads from the working folder.
func (p *planner) placeTyped(name string) string {
	if input.IsObject(name) || filepath.IsAbs(name) {
		return name
	}
	if filepath.VolumeName(name) != "" || path.IsAbs(name) { // Windows has paths that are half absolute
		whole, _ := filepath.Abs(name)
		return filepath.ToSlash(whole)
	}
	return path.Join(p.disk.working(), name)
}

// follow makes the moves that have happened. What proves one proves those of its neighbours.
func (p *planner) follow(guesses []move) {
	guesses = slices.DeleteFunc(guesses, func(m move) bool {
		what, _ := p.disk.look(m.to)
		return what != aFile && what != aFolder || p.disk.resolve(m.from) == p.disk.resolve(m.to)
	})
	if len(guesses) == 0 {
		return
	}
	type key struct {
		path *known.Path
		name string
	}
	guessed, proved, possible := make(map[key][]int), make(map[[2]string]bool), make([]bool, len(guesses))
	for i, m := range guesses {
		guessed[key{m.path, m.name}] = append(guessed[key{m.path, m.name}], i)
	}
	for _, f := range p.files {
		for at, more := path.Clean(f.name), true; more; at, more = parent(at) {
			for _, i := range guessed[key{f.path, at}] {
				guesses[i].files = append(guesses[i].files, f)
			}
		}
	}
	neighbourhood := func(m move) [2]string { return [2]string{path.Dir(m.from), path.Dir(m.to)} }
	certain := make([]bool, len(guesses))
	for i, m := range guesses {
		if possible[i], certain[i] = p.weigh(m); certain[i] && path.Base(m.from) == path.Base(m.to) {
			proved[neighbourhood(m)] = true
		}
	}
	for i, m := range guesses {
		if certain[i] || possible[i] && path.Base(m.from) == path.Base(m.to) && proved[neighbourhood(m)] {
			p.make(m)
		}
	}
}

// weigh looks for a move's evidence. The very same folder needs no more. Otherwise no file
// may be left behind with other contents, and one must have arrived as it was, or half with
// their sizes. If they came with the store, or the user says to replace them, their names will do.
func (p *planner) weigh(m move) (possible, certain bool) {
	if m.name == m.path.Name && m.path.Identity != "" && m.path.Identity == p.identityOf(m.to, m.path.IsFile) {
		return true, true
	}
	var e evidence
	for _, f := range m.files {
		from, to := f.place(), carry(f.name, m.name, m.to)
		there, stamp := p.disk.look(to)
		if here, old := p.disk.look(from); !m.copied && here != absent && (here != aFolder || f.last.Format == formatFolder) &&
			(here != aFile || there != aFile || old.Size != stamp.Size || !p.disk.sameBytes(from, to)) {
			return false, false
		}
		e.add(f, there, stamp)
	}
	byName := m.withStore && (!m.copied || 2*e.found >= len(m.files)) || p.Replace
	return len(m.files) > 0 || m.copied || isAbsent(p.disk, m.from), e.suffices(byName)
}

// evidence counts the files that are in a place: by name, with their size, and with their time too.
type evidence struct{ found, sized, intact int }

func (e *evidence) add(f *file, there presence, stamp input.Stamp) {
	if there == aFolder && f.last.Format == formatFolder { // which has only its name to go by
		e.found, e.sized = e.found+1, e.sized+1
	}
	if there != aFile {
		return
	}
	if e.found++; stamp.Size == f.last.Size {
		if e.sized++; stamp.ModTime == f.last.ModTime {
			e.intact++
		}
	}
}

func (e evidence) suffices(byName bool) bool {
	return e.found > 0 && (byName || e.intact > 0 || 2*e.sized > e.found)
}

func (p *planner) identityOf(place string, isFile bool) string {
	if isFile {
		place = path.Dir(place)
	}
	return p.disk.identity(place)
}

// make gives a move's files their new place, and so the paths and catalogues that were among them.
func (p *planner) make(m move) {
	if locate(m.path, m.name) != m.from {
		return // a wider move has taken it along
	}
	moved := m.path
	if m.name != m.path.Name {
		moved = &known.Path{Name: m.name, Place: m.from}
		for _, f := range m.files {
			f.path = moved
		}
		p.paths = append(p.paths, moved)
		// Its files go on being read as they were.
		if from := p.givenAbove(p.givenByPlace(), m.from); from != nil {
			there, _ := p.disk.look(m.to)
			moved.Given, moved.IsFile, moved.Options, moved.Catalogues = true, there == aFile, optionsBelow(from, m.from), from.Catalogues
		}
	}
	others := p.paths
	if moved.IsFile {
		others = []*known.Path{moved}
	}
	for _, of := range others {
		if of == moved || input.Within(of.Place, m.from) && (m.copied || isAbsent(p.disk, of.Place)) {
			of.Place, of.Home = carry(of.Place, m.from, m.to), p.disk.home()
		}
	}
	p.moveCatalogues(m.from, m.to, m.copied)
}

// moveCatalogues finds those that lie from one folder as they did from another.
func (p *planner) moveCatalogues(from, to string, copied bool) {
	if len(p.catalogues) == 0 && !slices.ContainsFunc(p.paths, func(of *known.Path) bool { return len(of.Catalogues) > 0 }) {
		return
	}
	places := make(map[string]string)
	follow := func(catalogues []known.Catalogue) []known.Catalogue {
		catalogues = slices.Clone(catalogues)
		for i, c := range catalogues {
			if places[c.Place] == "" {
				places[c.Place] = c.Place
				if next := carry(c.Place, from, to); !lacksFile(p.disk, next) && next != "" && (copied || isAbsent(p.disk, c.Place)) {
					places[c.Place] = next
				}
			}
			catalogues[i].Place = places[c.Place]
		}
		return catalogues
	}
	p.catalogues = follow(p.catalogues)
	for _, of := range p.paths {
		of.Catalogues = follow(of.Catalogues)
	}
}
