package ingest

import (
	"errors"
	"fmt"
	"path"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/internal/input"
	"github.com/ctsearch/ctsearch/internal/write/known"
)

// ErrEmptied means that pruning would remove every document of a path.
var ErrEmptied = errors.New("--prune would remove every document")

// whole is the files at or below a path.
type whole struct {
	name  string
	files []*file
}

// findGone finds the files to prune: those below the paths that no longer exist, or that are in the
// store under another name as well. One that is merely not listed, as if excluded, keeps its documents.
func (p *planner) findGone(arguments []input.Argument, given map[string][]*known.Path) {
	for _, of := range p.missing {
		if p.Prune && isAbsent(p.disk, of.Place) {
			p.forgotten = append(p.forgotten, of)
		} else {
			p.skips = append(p.skips, corpus.Skip{Path: of.Name, Reason: "it is not at " + of.Place + " now, so its documents stay as they are: " +
				"if it has moved, index it by the same name from its new folder, or else remove them with rm -r"})
		}
	}
	if p.All {
		p.warnOfUnreached()
	}
	if !p.Prune {
		return
	}
	listed := make(map[string]bool)
	for f := range p.listed {
		listed[p.disk.resolve(f.place())] = true
	}
	for _, f := range p.files {
		if _, found := p.listed[f]; found || p.superseded[f] != nil {
			continue
		}
		place, typed := f.place(), p.placeTyped(f.name)
		if there, _ := p.disk.look(place); f.last.Format == formatFolder && (there == aFolder || input.IsObject(place)) {
			p.gone[f] = p.reaches(place) && p.isEmptied(place)
		} else if p.reaches(place) {
			p.gone[f] = lacksFile(p.disk, place) || listed[p.disk.resolve(place)]
		} else if (place == "" || lacksFile(p.disk, place)) && p.reaches(typed) && lacksFile(p.disk, typed) {
			p.unplaced[f] = true
		}
	}
	p.findWholes(arguments, given)
}

// warnOfUnreached says so if a run on all the paths leaves out files that an earlier release indexed.
func (p *planner) warnOfUnreached() {
	for _, f := range p.files {
		if len(p.reached) > 0 && !f.last.Remembered && !p.reaches(f.place()) && f.documents > 0 {
			p.warnings = append(p.warnings, corpus.Warning{Path: f.name, Reason: "it is not updated, nor are others whose path an " +
				"earlier release did not record: name their folders once more"})
			return
		}
	}
}

// findWholes groups the files by the folders that were given, and by the arguments. Files that
// were named one by one in the past count together with those beside them.
func (p *planner) findWholes(arguments []input.Argument, given map[string][]*known.Path) {
	named, numbers := make(map[string]bool), make(map[string]int)
	for _, a := range arguments {
		named[a.Real] = !p.All
	}
	join := func(key, name string, f *file) {
		if numbers[key] == 0 {
			p.wholes = append(p.wholes, whole{name: name})
			numbers[key] = len(p.wholes)
		}
		if w := &p.wholes[numbers[key]-1]; len(w.files) == 0 || w.files[len(w.files)-1] != f {
			w.files = append(w.files, f)
		}
	}
	for _, f := range p.files {
		var alone *known.Path
		inFolder := false
		for at := range above(p.disk, f.place()) {
			switch here := given[at]; {
			case here == nil || !p.reaches(at):
			case !here[0].IsFile || named[at]:
				inFolder = true
				join(at, here[0].Name, f)
			default:
				alone = here[0]
			}
		}
		if alone != nil && p.gone[f] && !p.All {
			p.forgotten = append(p.forgotten, alone)
		}
		if alone != nil && !inFolder {
			join(path.Dir(alone.Place)+"/", alone.Name, f)
		}
	}
}

// refuseToEmpty is told how many documents the run removes of each file, and how many it adds.
// A disk that is not mounted looks like an empty folder, or one with other files.
func (p *plan) refuseToEmpty(changes func(*file) (removed, added int)) error {
	for _, w := range p.wholes {
		had, lost, renewed := 0, 0, false
		for _, f := range w.files {
			removed, added := changes(f)
			had, lost, renewed = had+f.documents, lost+removed, renewed || f.documents > 0 && added > 0
		}
		if lost == had && had > 0 && !renewed {
			return fmt.Errorf("%s: %w of it, as if its disk were not mounted. Nothing was changed. "+
				"If they are meant to go, remove them with rm -r", w.name, ErrEmptied)
		}
	}
	return nil
}
