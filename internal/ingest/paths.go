package ingest

import (
	"cmp"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/internal/input"
	"github.com/ctsearch/ctsearch/internal/write/known"
)

// CatalogueOption is the name by which a request forgets the catalogues.
const CatalogueOption = "metadata"

// ErrNoPaths means that a store was to be updated from its paths, and remembers none.
var ErrNoPaths = errors.New("the store remembers no path: name its files or folders")

// givenByPlace returns the paths that were given, by where they really are. Several names may lead to one place.
func (p *planner) givenByPlace() map[string][]*known.Path {
	given := make(map[string][]*known.Path)
	for _, of := range p.paths {
		if of.Given {
			real := p.disk.resolve(of.Place)
			given[real] = append(given[real], of)
		}
	}
	return given
}

// givenAbove returns the nearest of those at or above a place, or nil.
func (p *planner) givenAbove(given map[string][]*known.Path, place string) *known.Path {
	for at := range above(p.disk, place) {
		if here := given[at]; here != nil {
			return here[len(here)-1]
		}
	}
	return nil
}

// reaches reports whether a place is at or below one of the run's paths.
func (p *planner) reaches(place string) bool {
	for at := range above(p.disk, place) {
		if p.reached[at] {
			return true
		}
	}
	return false
}

// optionsBelow returns a path's options as they hold for a place at or below it. A glob with a "/" is
// matched with a file's whole name and with its way from the path, so it is added as it goes on from there.
func optionsBelow(of *known.Path, place string) known.Options {
	options, below := of.Options.With(nil, nil), carry(place, of.Place, ".")
	for _, name := range []string{"include", "exclude"} {
		for _, glob := range of.Options[name] {
			for _, way := range []string{below, path.Join(of.Name, below)} {
				if rest := input.GlobBelow(glob, way); rest != "" && !slices.Contains(options[name], rest) {
					options[name] = append(slices.Clip(options[name]), rest)
				}
			}
		}
	}
	return options
}

// remembered returns the arguments of a run on all the store's paths, and the paths that they are.
func (p *planner) remembered() (arguments []input.Argument, paths []*known.Path, err error) {
	for _, of := range p.paths {
		if !of.Given {
			continue
		}
		p.reached[p.disk.resolve(of.Place)] = true
		if a, err := p.disk.argument(of.Place); err == nil && !a.Pipe {
			a.Name = of.Name
			arguments, paths = append(arguments, a), append(paths, of)
		} else {
			p.missing = append(p.missing, of)
		}
	}
	if len(p.reached) == 0 && len(p.Catalogues) == 0 && len(p.catalogues) == 0 {
		return nil, nil, ErrNoPaths
	}
	return arguments, paths, nil
}

// remember returns the path that each argument is, or nil for a pipe. A new one starts
// with the options of the nearest above it, or else of the same folder under its old name.
func (p *planner) remember(arguments []input.Argument) (paths []*known.Path) {
	given, renamed := p.givenByPlace(), make(map[string]*known.Path)
	for _, of := range p.paths {
		if of.Given && !of.IsFile && of.Identity != "" {
			renamed[of.Identity] = of
		}
	}
	for _, a := range arguments {
		if a.Pipe {
			paths = append(paths, nil)
			continue
		}
		place := p.placeTyped(a.Name)
		at := slices.IndexFunc(given[a.Real], func(of *known.Path) bool { return of.Name == a.Name && of.Place == place })
		if at >= 0 {
			paths = append(paths, given[a.Real][at])
			continue
		}
		fresh := &known.Path{Name: a.Name, Place: place, Given: true, Catalogues: p.catalogues}
		holder := p.givenAbove(given, place)
		if from := cmp.Or(holder, renamed[p.identityOf(place, !a.Folder)]); from != nil {
			fresh.Options, fresh.Catalogues = optionsBelow(from, from.Place), from.Catalogues
			if top := p.disk.resolve(from.Place); from == holder && top != a.Real && input.Within(a.Real, top) {
				fresh.Options, p.holders[fresh] = optionsBelow(from, carry(a.Real, top, from.Place)), holder
			}
			p.before[fresh] = fresh.Options
		}
		p.paths, paths = append(p.paths, fresh), append(paths, fresh)
	}
	return paths
}

// configure gives the request's options to every path that the run reaches.
func (p *planner) configure(catalogues []known.Catalogue) {
	forgets := len(p.Catalogues) > 0 || slices.Contains(p.Forget, CatalogueOption)
	said := make(map[string]bool)
	for _, of := range p.paths {
		if !of.Given || !p.reaches(of.Place) {
			continue
		}
		old, oldCatalogues := of.Options, of.Catalogues
		if of.Options = old.With(p.Reading, p.Forget); forgets {
			of.Catalogues = catalogues
		}
		if _, had := p.before[of]; !had {
			continue
		}
		for _, change := range [][2]string{{old.String(), of.Options.String()}, {describe(oldCatalogues), describe(of.Catalogues)}} {
			reason := fmt.Sprintf("from now on it is read with %s, in place of %s", cmp.Or(change[1], "the defaults"), cmp.Or(change[0], "the defaults"))
			if change[0] != change[1] && !said[reason] {
				said[reason], p.notes = true, append(p.notes, corpus.Warning{Path: of.Name, Reason: reason})
			}
		}
	}
	if forgets {
		p.catalogues = catalogues
	}
}

func describe(catalogues []known.Catalogue) string {
	var flags []string
	for _, c := range catalogues {
		flags = append(flags, c.Options.With(known.Options{CatalogueOption: {c.Place}}, nil).String())
	}
	return strings.Join(flags, " ")
}

// KeyOption is the one of a request's Pairing that may have a value for each catalogue.
const KeyOption = "metadata-key"

// placeCatalogues returns the request's. One that the store knows keeps the options that are not given anew.
func (p *planner) placeCatalogues() (catalogues []known.Catalogue, err error) {
	had := make(map[string]known.Options)
	for _, of := range append(slices.Clone(p.paths), &known.Path{Catalogues: p.catalogues}) {
		for _, c := range of.Catalogues {
			had[p.disk.resolve(c.Place)] = c.Options
		}
	}
	lasting := true
	keys := p.Pairing[KeyOption]
	if len(keys) > 1 && len(keys) != len(p.Catalogues) {
		return nil, fmt.Errorf("there are %d key columns for %d catalogues: give --%s once, or once for each", len(keys), len(p.Catalogues), KeyOption)
	}
	for i, typed := range p.Catalogues {
		a, err := p.disk.argument(typed)
		if err != nil {
			return nil, err
		}
		if a.Folder {
			return nil, fmt.Errorf("%s: a catalogue must be a file on this machine", typed)
		}
		c := known.Catalogue{Place: p.placeTyped(a.Name), Options: had[a.Real].With(p.Pairing, p.Forget)}
		if len(keys) > 1 {
			c.Options[KeyOption] = keys[i : i+1]
		}
		p.given, p.except[a.Real] = append(p.given, source{c, a}), true
		catalogues, lasting = append(catalogues, c), lasting && !a.Pipe
	}
	for real := range had {
		p.except[real] = true
	}
	if !lasting { // a pipe cannot be read again, and the others would then clear its fields
		return nil, nil
	}
	return catalogues, nil
}

// tidy forgets a new path that says no more than the one above it, and gives each file to the
// nearest path that was given and agrees with its name, so that no other is needed for long.
func (p *planner) tidy() {
	named := make(map[string][]*known.Path)
	for _, of := range p.paths {
		if holder := p.holders[of]; holder != nil && input.Within(of.Name, holder.Name) && locate(holder, of.Name) == of.Place &&
			of.Options.Equal(holder.Options) && describe(of.Catalogues) == describe(holder.Catalogues) {
			rules, below := of.Options.Rules(), carry(of.Place, holder.Place, ".")
			of.Given = len(rules.Include)+len(rules.Exclude) > 0 || input.IsHidden(below) || input.IsObject(of.Name) ||
				p.disk.resolve(of.Place) != path.Join(p.disk.resolve(holder.Place), below)
		}
		if of.Given {
			named[of.Name] = append(named[of.Name], of)
		}
	}
	for _, f := range p.files {
		place := f.place()
		for at, more := path.Clean(f.name), place != "" && !input.IsObject(place); more; at, more = parent(at) {
			if i := slices.IndexFunc(named[at], func(of *known.Path) bool { return locate(of, f.name) == place }); i >= 0 {
				f.path = named[at][i]
				break
			}
		}
	}
}
