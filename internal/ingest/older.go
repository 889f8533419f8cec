package ingest

import (
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/internal/write/known"
)

// ErrOptionsUnknown means that a store of an earlier release cannot tell how to read a file.
var ErrOptionsUnknown = errors.New("the store cannot tell which options it had")

// isInDoubt reports whether an earlier release read a file with options that have not been given again.
// It recorded only their hash.
func (p *planner) isInDoubt(l listed) bool {
	stored := known.Settings(l.last.Settings)
	before, had := p.before[l.scope]
	return l.documents > 0 && !l.last.Remembered && !l.scope.Options.Settings().Covers(stored) && (!had || !before.Settings().Covers(stored))
}

// recoverOptions finds those of such options that a file's documents tell: its language, encoding
// and format. A path gets them if all its files had them, and otherwise each file becomes a path.
func (p *planner) recoverOptions(found []listed) {
	recovered, shared := make(map[*file]known.Options), make(map[*known.Path]known.Options)
	for _, l := range found {
		if p.isInDoubt(l) && !p.Force {
			recovered[l.file] = guessOptions(l, p.Forget)
		}
		if common, seen := shared[l.scope]; !seen && l.documents > 0 {
			shared[l.scope] = recovered[l.file]
		} else if l.documents > 0 && !common.Equal(recovered[l.file]) {
			shared[l.scope] = nil
		}
	}
	for scope, options := range shared {
		if options != nil {
			scope.Options = options
		}
	}
	for i, l := range found {
		if options := recovered[l.file]; options != nil && shared[l.scope] == nil {
			own := &known.Path{Name: l.name, Place: l.place(), Home: p.disk.home(), Given: true, IsFile: true, Options: options, Catalogues: l.scope.Catalogues}
			found[i].scope, p.paths = own, append(p.paths, own)
		}
	}
}

func guessOptions(l listed, forgotten []string) known.Options {
	guesses := []known.Options{l.scope.Options}
	for _, told := range [][2]string{{known.Language, l.language.String()}, {"encoding", l.last.Encoding}, {"format", l.last.Format}} {
		for _, guess := range guesses {
			if guess[told[0]] == nil && !slices.Contains(forgotten, told[0]) {
				guesses = append(guesses, guess.With(known.Options{told[0]: {told[1]}}, nil))
			}
		}
	}
	for _, guess := range guesses {
		if guess.Settings().Covers(known.Settings(l.last.Settings)) {
			return guess
		}
	}
	return nil
}

// findLeftOut finds the files that an earlier release has probably left out by globs, which it did not record.
// It went through their folder while they were there, and the store has none beside them or none of their kind.
func (p *planner) findLeftOut(found []listed) {
	if p.Force || slices.Contains(p.Forget, "exclude") || slices.Contains(p.Forget, "include") {
		return
	}
	// had has the extensions of a path's old files, and for each folder below it how many they were.
	had, total := make(map[*known.Path]map[string]int), make(map[*known.Path]int)
	for _, l := range found {
		if _, remembered := p.before[l.scope]; remembered || l.documents == 0 || l.last.Remembered || l.scope.Options["include"] != nil || l.scope.Options["exclude"] != nil {
			continue
		}
		if had[l.scope] == nil {
			had[l.scope] = make(map[string]int)
		}
		had[l.scope]["*"+path.Ext(l.name)]++
		for at := path.Dir(l.entry.Below); at != "."; at = path.Dir(at) {
			had[l.scope][at+"/"]++
		}
		total[l.scope]++
	}
	for scope, kinds := range had {
		for name, count := range kinds {
			if strings.HasSuffix(name, "/") && count == total[scope] { // only that folder may have been given
				delete(had, scope)
			}
		}
	}
	for _, l := range found {
		kinds, folder := had[l.scope], path.Dir(l.entry.Below)
		if kinds != nil && l.documents == 0 && max(l.entry.Changed, l.entry.ModTime) < p.disk.written() &&
			(kinds["*"+path.Ext(l.name)] == 0 || folder != "." && kinds[folder+"/"] == 0) {
			p.leftOut[l.file] = true
		}
	}
}

func leftOutBefore(f *file) error {
	return fmt.Errorf("%s: an earlier release left it out, and %w. Nothing was changed. "+
		"Repeat the --include or --exclude once, and it is remembered; or give --exclude= to take every file", f.name, ErrOptionsUnknown)
}

func unknownOptions(f *file) error {
	return fmt.Errorf("%s: %w, since an earlier release did that. Nothing was changed. "+
		"Repeat those options once, and they are remembered; or add --force to read it with the ones given now", f.name, ErrOptionsUnknown)
}

// hasColumns reports whether the options decide what part of a format's files goes in.
func hasColumns(format string) bool {
	return format == "jsonl" || format == "json" || format == "csv" || format == "vertical"
}

// recognise places the files of a format 1 store, which did not record where relative names led.
// It may have been given one name from several folders, so only a file that is found gets a place.
func (p *planner) recognise() {
	for _, base := range slices.Compact([]string{p.disk.working(), p.disk.home()}) {
		at := &known.Path{Name: ".", Place: base, Home: p.disk.home()}
		var e evidence
		var changed []*file
		for _, f := range p.files {
			if f.place() != "" {
				continue
			}
			before := e
			there, stamp := p.disk.look(locate(at, f.name))
			if e.add(f, there, stamp); e.intact > before.intact {
				f.path = at
			} else if e.found > before.found && p.reaches(locate(at, f.name)) {
				changed = append(changed, f)
			}
		}
		for _, f := range changed {
			if e.suffices(base == p.disk.home() || p.Replace) {
				f.path = at
			}
		}
		p.paths = append(p.paths, at)
	}
}
