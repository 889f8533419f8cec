// Package ingest brings a store up to date with its input files. A plan decides what a run
// must do, from what the store knows and what a disk shows. Applying it goes through a
// [write.Writer], wherever the reading is done.
package ingest

import (
	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/internal/input"
	"github.com/ctsearch/ctsearch/internal/write"
	"github.com/ctsearch/ctsearch/internal/write/known"
)

// Request is what a run is asked to do. It is as in index.FileOptions.
type Request struct {
	Paths []string
	// All stands for every path that the store remembers.
	All bool
	// Reading has the options that are given, Pairing those for the Catalogues, and Forget
	// the names of those that are to have their defaults again.
	Reading, Pairing   known.Options
	Forget             []string
	Catalogues, Except []string

	Prune, Force, Replace bool
}

// Summary is as in package index.
type Summary struct {
	Added, Replaced, Unchanged, Removed, TextOnly int
	Vanished, Moved, Unplaced                     int
	Skipped, Hidden, Links                        int
	Warnings                                      int
	Bytes                                         int64
}

// plan is what a run must do.
type plan struct {
	// knowledge has the paths as they are now, and the files that are new.
	*knowledge
	// reads has the files to read, in order, and readings how.
	reads    []*file
	readings []write.Reading
	// listed has the stamp of each file that the run has come to, read or not.
	listed map[*file]input.Stamp
	// gone has the files to prune, and unplaced those that only a guess would.
	gone, unplaced map[*file]bool
	// leftOut has those that end the run if they give a document. See findLeftOut.
	leftOut map[*file]bool
	// superseded has the stored files whose text others now bring.
	superseded map[*file][]*file
	// wholes are the sets of files of which a run must not prune every document.
	wholes []whole
	// forgotten has the paths to forget if none of their documents is left.
	forgotten []*known.Path
	// reached has the run's paths, without links. given has the catalogues that it names.
	reached map[string]bool
	given   []source

	skips           []corpus.Skip
	notes, warnings []corpus.Warning
	summary         Summary
}

type planner struct {
	plan
	Request
	disk disk
	// before has the options that each path had before the run, unless it is new and inherits none.
	before map[*known.Path]known.Options
	// holders has the path above each new one.
	holders map[*known.Path]*known.Path
	missing []*known.Path
	except  map[string]bool // without links
}

func newPlanner(k *knowledge, r Request, d disk) *planner {
	return &planner{
		plan:    plan{knowledge: k, listed: make(map[*file]input.Stamp), superseded: make(map[*file][]*file), gone: make(map[*file]bool), unplaced: make(map[*file]bool), leftOut: make(map[*file]bool), reached: make(map[string]bool)},
		Request: r, disk: d, before: make(map[*known.Path]known.Options), holders: make(map[*known.Path]*known.Path), except: make(map[string]bool),
	}
}

// decide makes a plan. It changes nothing but k, which becomes the plan's.
func decide(k *knowledge, r Request, d disk) (*plan, error) {
	p := newPlanner(k, r, d)
	arguments, paths, err := p.findPaths()
	if err != nil {
		return nil, err
	}
	given := p.givenByPlace()
	listing := input.Listing{Arguments: arguments, Scopes: make(map[string]input.Rules)}
	for real, here := range given {
		listing.Scopes[real] = here[len(here)-1].Options.Rules() // the latest name has the globs as they go for any
	}
	entries, err := d.list(listing)
	if err == nil {
		err = p.choose(listing, entries, paths, given)
	}
	if err != nil {
		return nil, err
	}
	p.findGone(arguments, given)
	p.tidy()
	if len(p.reads) == 0 { // or else records may yet turn up in other files
		return &p.plan, p.refuseToEmpty(func(f *file) (removed, added int) {
			if p.gone[f] {
				return f.documents, 0
			}
			return 0, 0
		})
	}
	return &p.plan, nil
}

// findPaths returns the run's arguments, and the path that each is. It leaves every
// path where it is now, and with the options that it has now.
func (p *planner) findPaths() (arguments []input.Argument, paths []*known.Path, err error) {
	for _, typed := range p.Paths {
		a, err := p.disk.argument(typed)
		if err != nil {
			return nil, nil, err
		}
		arguments, p.reached[a.Real] = append(arguments, a), true
	}
	places := make([]string, len(p.files))
	for i, f := range p.files {
		places[i] = f.place()
	}
	p.followStore()
	p.followNames(arguments)
	for i, f := range p.files {
		if f.place() != places[i] {
			p.summary.Moved += f.documents
		}
	}
	p.recognise()
	for _, of := range p.paths {
		if of.Given {
			p.before[of] = of.Options
		}
		if of.Home != p.disk.home() && !isAbsent(p.disk, of.Place) {
			of.Home = p.disk.home() // the store has moved alone
		}
	}
	if p.All {
		arguments, paths, err = p.remembered()
	} else {
		paths = p.remember(arguments)
	}
	if err != nil {
		return nil, nil, err
	}
	for i, of := range paths {
		if of != nil {
			of.IsFile, of.Home = !arguments[i].Folder, p.disk.home()
			of.Identity = p.identityOf(of.Place, of.IsFile)
		}
	}
	catalogues, err := p.placeCatalogues()
	p.configure(catalogues)
	for _, typed := range p.Except {
		if a, err := p.disk.argument(typed); err == nil {
			p.except[a.Real] = true
		}
	}
	for _, a := range arguments {
		delete(p.except, a.Real)
	}
	return arguments, paths, err
}
