package ingest

import (
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/internal/input"
	"github.com/ctsearch/ctsearch/internal/segment/doctable"
	"github.com/ctsearch/ctsearch/internal/write/known"
)

// world is a disk in memory, and a store in which each file is one document.
type world struct {
	cwd, store string
	files      map[string]node
	folders    map[string]string // each one's identity
	clock      int64
	knowledge  *knowledge
}

type node struct {
	text             string
	modTime, changed int64
}

func (w *world) working() string             { return w.cwd }
func (w *world) home() string                { return path.Dir(w.store) }
func (w *world) written() int64              { return 0 }
func (w *world) resolve(place string) string { return place }
func (w *world) identity(dir string) string  { return w.folders[dir] }
func (w *world) sameBytes(a, b string) bool  { return w.files[a].text == w.files[b].text }
func (w *world) holdsStore(dir string) bool  { return w.folders[dir+"/s.cts"] != "" }

func (w *world) gather(entries []input.Entry, _ input.Shelving) []input.Entry { return entries }

func (w *world) at(name string) string {
	if path.IsAbs(name) {
		return name
	}
	return path.Join(w.cwd, name)
}

func (w *world) look(place string) (presence, input.Stamp) {
	if n, found := w.files[place]; found {
		return aFile, input.Stamp{Size: int64(len(n.text)), ModTime: n.modTime, Changed: n.changed}
	}
	if w.folders[place] != "" {
		return aFolder, input.Stamp{}
	}
	return absent, input.Stamp{}
}

func (w *world) argument(typed string) (input.Argument, error) {
	what, _ := w.look(w.at(typed))
	if what == absent {
		return input.Argument{}, fmt.Errorf("%s: %w", typed, fs.ErrNotExist)
	}
	return input.Argument{Path: typed, Name: path.Clean(typed), Real: w.at(typed), Folder: what == aFolder}, nil
}

func (w *world) list(l input.Listing) (entries []input.Entry, _ error) {
	for i, a := range l.Arguments {
		for _, place := range slices.Sorted(maps.Keys(w.files)) {
			if !input.Within(place, a.Real) {
				continue
			}
			_, stamp := w.look(place)
			e := input.Entry{Real: place, Argument: i, Scope: place}
			e.Name, e.Size, e.ModTime, e.Changed = carry(place, a.Real, a.Name), stamp.Size, stamp.ModTime, stamp.Changed
			for _, named := l.Scopes[e.Scope]; !named; _, named = l.Scopes[e.Scope] {
				e.Scope = path.Dir(e.Scope)
			}
			if rules := l.Scopes[e.Scope]; !rules.Hidden && input.IsHidden(place[len(e.Scope):]) {
				e.Passed = input.AsHidden
			} else if rules.Excludes(e.Name, carry(place, e.Scope, ".")) {
				continue
			}
			entries = append(entries, e)
		}
	}
	return entries, nil
}

func (w *world) mkdir(dir string) {
	for ; w.folders[dir] == ""; dir = path.Dir(dir) {
		w.clock++
		w.folders[dir] = fmt.Sprint(w.clock)
	}
}

// transfer is mv, cp -a, cp -r, or without a target rm -r.
func (w *world) transfer(how, from, to string) {
	for place, identity := range maps.Clone(w.folders) {
		if input.Within(place, from) && to != "" {
			if w.mkdir(carry(place, from, to)); how == "mv" {
				w.folders[carry(place, from, to)] = identity
			}
		}
		if input.Within(place, from) && (how == "mv" || to == "") {
			delete(w.folders, place)
		}
	}
	for place, n := range maps.Clone(w.files) {
		if !input.Within(place, from) {
			continue
		}
		if w.clock++; how != "mv" {
			n.changed = w.clock
		}
		if how == "cp-r" {
			n.modTime = w.clock
		}
		if to != "" {
			w.mkdir(path.Dir(carry(place, from, to)))
			w.files[carry(place, from, to)] = n
		}
		if how == "mv" || to == "" {
			delete(w.files, place)
		}
	}
	if input.Within(w.store, from) && to != "" {
		w.store = carry(w.store, from, to)
	}
}

// index makes a plan, and does to the knowledge what applying it would.
func (w *world) index(words []string) string {
	r := Request{Reading: known.Options{}}
	for _, word := range words {
		switch name, value, _ := strings.Cut(strings.TrimPrefix(word, "--"), "="); name {
		case word:
			r.Paths = append(r.Paths, word)
		case "prune", "force", "replace":
			r.Prune, r.Force, r.Replace = r.Prune || name == "prune", r.Force || name == "force", r.Replace || name == "replace"
		case "forget":
			r.Forget = append(r.Forget, value)
		case "metadata":
			r.Catalogues = append(r.Catalogues, value)
		default:
			r.Reading[name] = strings.Fields(value)
		}
	}
	r.All = len(r.Paths) == 0
	k, copies := &knowledge{catalogues: w.knowledge.catalogues}, make(map[*known.Path]*known.Path)
	for _, of := range w.knowledge.paths {
		copies[of], k.paths = new(*of), append(k.paths, nil)
		k.paths[len(k.paths)-1] = copies[of]
	}
	for _, f := range w.knowledge.files {
		k.files = append(k.files, new(*f))
		k.files[len(k.files)-1].path = copies[f.path]
	}
	p, err := decide(k, r, w)
	if err != nil {
		cause, _, _ := strings.Cut(err.Error(), ". ")
		return "error: " + cause
	}
	var said []string
	say := func(format string, args ...any) { said = append(said, strings.TrimSpace(fmt.Sprintf(format, args...))) }
	for _, note := range slices.Concat(p.notes, p.warnings) {
		reason, _, _ := strings.Cut(note.Reason, ": ")
		say("%s: %s", note.Path, reason)
	}
	for _, skip := range p.skips {
		say("skip %s", skip.Path)
	}
	if p.summary.Moved > 0 {
		say("moved %d", p.summary.Moved)
	}
	for i, f := range p.reads {
		if slices.ContainsFunc(k.files, func(other *file) bool { return other != f && other.name == f.name }) {
			return "clash " + f.name
		}
		read := p.readings[i]
		say("read %s %s", f.name, read.Options)
		f.documents, f.last = 1, doctable.Origin{Size: read.Size, ModTime: read.ModTime, Changed: read.Changed}
		f.last.Form = doctable.Form{Format: path.Ext(f.name)[1:], Settings: uint32(read.Options.Settings().For(false)), Described: true, Remembered: true}
	}
	k.files = slices.DeleteFunc(k.files, func(f *file) bool {
		if p.gone[f] {
			say("remove %s", f.name)
		}
		return p.gone[f]
	})
	for _, c := range k.catalogues {
		say("pair %s", c.Place)
	}
	w.knowledge = k
	return strings.Join(said, "\n")
}

func (w *world) do(words []string) string {
	switch w.clock++; words[0] {
	case "put":
		for _, pair := range words[1:] {
			name, text, _ := strings.Cut(pair, "=")
			w.mkdir(path.Dir(w.at(name)))
			w.files[w.at(name)] = node{text, w.clock, w.clock}
		}
	case "forge": // the same size and time
		w.files[w.at(words[1])] = node{words[2], w.files[w.at(words[1])].modTime, w.clock}
	case "cd":
		w.cwd = w.at(words[1])
		w.mkdir(w.cwd)
	case "store":
		w.store = w.at(words[1])
		w.mkdir(w.store)
	case "mv", "cp-a", "cp-r":
		w.transfer(words[0], w.at(words[1]), w.at(words[2]))
	case "rm":
		w.transfer("rm", w.at(words[1]), "")
	case "age": // to format 2
		anchor := &known.Path{Name: ".", Place: w.cwd, Home: w.home()}
		w.knowledge.paths = []*known.Path{anchor}
		for _, f := range w.knowledge.files {
			f.path, f.last.Remembered, f.last.Changed = anchor, false, 0
		}
	case "index":
		return w.index(words[1:])
	default:
		return "no such command"
	}
	return ""
}

// TestScripts runs testdata/*.txt. Each script starts with "= name". A line with ">" is
// a command, and the lines after it are what its plan must be.
func TestScripts(t *testing.T) {
	names, _ := filepath.Glob("testdata/*.txt")
	scripts := 0
	for _, name := range names {
		data, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		for _, script := range strings.Split("\n"+string(data), "\n= ")[1:] {
			w := &world{cwd: "/w", store: "/w/s.cts", files: map[string]node{}, folders: map[string]string{"/": "0"}, knowledge: &knowledge{}}
			w.mkdir(w.store)
			steps := strings.Split(script, "\n> ")
			for _, step := range steps[1:] {
				command, want, _ := strings.Cut(step, "\n")
				if got := w.do(strings.Fields(command)); got != strings.TrimSpace(want) {
					t.Errorf("%s: %s\n> %s\n%s\n--- want\n%s", name, steps[0], command, got, want)
					break
				}
			}
			scripts++
		}
	}
	if scripts != 23 {
		t.Errorf("ran %d scripts", scripts)
	}
}
