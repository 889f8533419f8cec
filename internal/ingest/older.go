package ingest

import (
	"errors"
	"fmt"
	"slices"

	"github.com/ctsearch/ctsearch/internal/write/known"
)

// ErrOptionsUnknown means that a store of an earlier release cannot tell how to read a file.
var ErrOptionsUnknown = errors.New("the store cannot tell which options it was read with")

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
