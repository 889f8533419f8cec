package ingest

import (
	"fmt"
	"maps"
	"path"
	"slices"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/internal/input"
	"github.com/ctsearch/ctsearch/internal/write"
	"github.com/ctsearch/ctsearch/internal/write/known"
)

// choose goes through a listing, and decides which files to read.
func (p *planner) choose(listing input.Listing, entries []input.Entry, paths []*known.Path, given map[string][]*known.Path) error {
	byPlace := make(map[string][]*file)
	for _, f := range p.files {
		if place := f.place(); place != "" {
			real := p.disk.resolve(place)
			byPlace[real] = append(byPlace[real], f)
		}
	}
	taken, passed := make(map[string]bool), make(map[string]input.Passed)
	found, entries := p.widen(listing, p.gather(listing, entries, byPlace), byPlace, given)
	for _, l := range found {
		p.listed[l.file] = l.entry.Stamp()
	}
	for _, entry := range entries {
		switch {
		case entry.Err != nil:
			p.skips = append(p.skips, corpus.Skip{Path: entry.Name, Reason: entry.Err.Error()})
		case entry.Passed == input.AsHidden:
			passed[locate(paths[entry.Argument], entry.Name)], p.summary.Hidden = entry.Passed, p.summary.Hidden+1
		case entry.Passed == input.AsLink:
			passed[locate(paths[entry.Argument], entry.Name)], p.summary.Links = entry.Passed, p.summary.Links+1
		case entry.Pipe:
			found = append(found, listed{&file{name: entry.Name}, entry, &known.Path{Options: p.Reading}})
		case !taken[entry.Real]:
			f := p.identify(entry, byPlace[entry.Real], paths[entry.Argument])
			taken[entry.Real], p.listed[f], found = true, entry.Stamp(), append(found, listed{f, entry, given[entry.Scope][len(given[entry.Scope])-1]})
		}
	}
	p.findLeftOut(found)
	p.recoverOptions(found)
	p.findSuperseded(found, byPlace)
	// doubtful has, by extension, a file of records whose options are unknown. fresh has a new file of each.
	doubtful, fresh := make(map[string]*file), make(map[string]*file)
	for _, l := range found {
		needed, doubt := p.needsReading(l)
		switch extension := path.Ext(l.name); {
		case needed && doubt:
			return unknownOptions(l.file)
		case doubt && hasColumns(l.last.Format):
			doubtful[extension] = l.file
		case l.documents == 0 && len(l.scope.Options) == 0 && !p.Force && !l.entry.Pipe:
			fresh[extension] = l.file
		}
		if needed {
			p.read(l)
		} else {
			p.summary.Unchanged += l.documents
		}
	}
	for _, extension := range slices.Sorted(maps.Keys(doubtful)) {
		if fresh[extension] != nil {
			return fmt.Errorf("%s is new, and may need the options of %w", fresh[extension].name, unknownOptions(doubtful[extension]))
		}
	}
	p.warnOfStranded(passed, given)
	return nil
}

// listed is a file that a listing has come to, and the path whose options hold for it.
type listed struct {
	*file
	entry input.Entry
	scope *known.Path
}

// identify returns the file that an entry is. A store of an earlier release may have it under several names.
func (p *planner) identify(entry input.Entry, candidates []*file, of *known.Path) *file {
	for _, f := range candidates {
		if f.name == entry.Name {
			return f
		}
	}
	if len(candidates) > 0 {
		return candidates[0]
	}
	f := &file{name: entry.Name}
	if !input.IsObject(f.name) {
		f.path = of
	}
	p.files = append(p.files, f)
	return f
}

func (p *planner) read(l listed) {
	// With other options even the same text may be in another language.
	compares := l.documents > 0 && !p.Force && l.scope.Options.Settings().Gives(known.Settings(l.last.Settings))
	l.entry.Name = l.name
	p.reads = append(p.reads, l.file)
	p.readings = append(p.readings, write.Reading{File: l.entry.File, Real: l.entry.Real, Options: l.scope.Options, Compares: compares})
}

// needsReading decides whether a file can be passed over. There is doubt if its options are unknown.
func (p *planner) needsReading(l listed) (needed, doubt bool) {
	if l.documents == 0 || p.Force {
		return true, false
	}
	now, last := l.entry.Stamp(), l.stamp()
	needed = l.again || l.entry.Volume != nil && l.last.Format == formatXML || p.yielding[l.name] && p.Replace || now.Size != last.Size || now.ModTime != last.ModTime
	otherwise := !l.scope.Options.Settings().Gives(known.Settings(l.last.Settings))
	if l.last.Remembered {
		return needed || now.Changed != last.Changed || otherwise, false
	}
	// Format 1 had no fields.
	lacksFields := !l.last.Described && (write.GivesFields(l.last.Format) || l.scope.Options["text-field"] != nil && corpus.IsTable(l.name))
	if p.isInDoubt(l) {
		if !needed && (lacksFields || len(p.Reading) > 0) {
			p.warnings = append(p.warnings, corpus.Warning{Path: l.name, Reason: "it was not read again, since an earlier release " +
				"read it with other options: repeat those, or add --force to read it with these"})
		}
		return needed, true
	}
	// Its status was not recorded. If that has not changed since it was written, neither has it.
	lacksScan := isOCR(l.last.Format) || l.entry.Volume != nil || l.last.Format == formatXML && input.NamesArchive(l.name)
	return needed || now.Changed > now.ModTime || otherwise || lacksFields || lacksScan, false
}

// warnOfStranded names the documents whose files are now passed over.
func (p *planner) warnOfStranded(passed map[string]input.Passed, given map[string][]*known.Path) {
	for _, f := range p.files {
		if _, listed := p.listed[f]; listed || len(passed) == 0 {
			continue
		}
		name := f.name
		for at, more := f.place(), f.place() != ""; more && given[p.disk.resolve(at)] == nil; at, more = parent(at) {
			if why := passed[at]; why != 0 {
				p.warnings = append(p.warnings, stranded(name, why))
				delete(passed, at)
			}
			name, _ = parent(name)
		}
	}
}

func stranded(name string, why input.Passed) corpus.Warning {
	what, flag := "it is hidden", "--hidden"
	if why == input.AsLink {
		what, flag = "it is a link that leads outside the paths", "--follow"
	}
	return corpus.Warning{Path: name, Reason: what + ", and so no longer read, but the store still has its text: " +
		"rm -r and then compact erase that, and " + flag + " keeps it up to date"}
}
