package ingest

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"slices"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/ingest/catalogue"
	"github.com/ctsearch/ctsearch/internal/input"
	"github.com/ctsearch/ctsearch/internal/write"
	"github.com/ctsearch/ctsearch/internal/write/known"
)

// source is a catalogue that a request names.
type source struct {
	known.Catalogue
	input.Argument
}

// labels are the catalogues that the next commit applies.
type labels struct {
	// loaded has those that the store remembers for the paths that were reached, by key.
	loaded map[string]*catalogue.Catalogue
	// given has the last that were named, for the paths in reached, or for everything if there are none.
	given   []*catalogue.Catalogue
	reached map[string]bool
	paired  func(catalogue.Summary)
}

// with reads the catalogues of a run, and adds them.
func (l labels) with(r *run, paired func(catalogue.Summary)) labels {
	next := labels{make(map[string]*catalogue.Catalogue), l.given, make(map[string]bool), l.paired}
	maps.Copy(next.loaded, l.loaded)
	if len(r.given) > 0 {
		next.given = nil
	} else {
		maps.Copy(next.reached, l.reached)
	}
	if !r.All && (len(r.given) > 0 || l.given == nil) {
		maps.Copy(next.reached, r.reached)
	}
	for _, s := range r.given {
		next.loaded[s.Key()] = r.readCatalogue(s)
		next.given = append(next.given, next.loaded[s.Key()])
	}
	p := newPlanner(r.knowledge, Request{}, r.machine)
	p.reached = r.reached
	var remembered []known.Catalogue
	for _, of := range r.paths {
		if of.Given && len(of.Catalogues) > 0 && p.reaches(of.Place) {
			remembered = append(remembered, of.Catalogues...)
		}
	}
	if r.All || slices.ContainsFunc(r.readings, func(file write.Reading) bool { return file.Pipe }) {
		remembered = append(remembered, r.catalogues...)
	}
	for _, c := range remembered {
		if next.loaded[c.Key()] == nil {
			next.loaded[c.Key()] = r.readCatalogue(source{c, input.Argument{Path: c.Place, Name: c.Place, Real: r.machine.resolve(c.Place)}})
		}
	}
	if paired != nil {
		next.paired = paired
	}
	return next
}

func (r *run) readCatalogue(s source) *catalogue.Catalogue {
	name, in := s.Name, r.listener.Stdin
	if s.Path != input.Stdin {
		file, err := os.Open(s.Path)
		if errors.Is(err, fs.ErrNotExist) {
			err = fmt.Errorf("the store's catalogue %s is gone. Nothing was changed. "+
				"Name its new place with --metadata, or add --forget metadata to keep the fields as they are", name)
		}
		guard.Must(err)
		defer func() { _ = file.Close() }() // it was only read
		if in = file; !s.Pipe {
			r.confine(name, s.Real)
		}
	} else if name = "standard input"; in == nil {
		in = os.Stdin
	}
	options := corpus.CatalogueOptions{Warned: r.Warned}
	known.Pairing.Fill(&options, s.Options)
	c, err := catalogue.Read(r.ctx, in, name, options)
	guard.Must(err)
	return c
}

// Label has the next commit apply a catalogue that the store cannot remember, in place of any that it does.
func (s *Session) Label(ctx context.Context, c *catalogue.Catalogue, paired func(catalogue.Summary)) error {
	return s.Try(func() {
		p := newPlanner(survey(s.Writer, s.pending), Request{Forget: []string{CatalogueOption}}, newMachine(ctx, s.Whereabouts))
		for _, of := range p.paths {
			p.reached[p.disk.resolve(of.Place)] = len(s.labels.reached) == 0
		}
		maps.Copy(p.reached, s.labels.reached)
		p.configure(nil)
		s.SetInputs(p.inputs())
		s.labels.given, s.labels.paired = []*catalogue.Catalogue{c}, paired
	})
}

// labeller returns what applies the catalogues, or nil, and a function to call after the commit.
func (s *Session) labeller(ctx context.Context) (write.Labeller, func()) {
	l := s.labels
	if len(l.loaded)+len(l.given) == 0 {
		return nil, func() {}
	}
	p := newPlanner(survey(s.Writer, s.pending), Request{}, newMachine(ctx, s.Whereabouts))
	p.reached = l.reached
	given, uses := p.givenByPlace(), make(map[*file]catalogue.Use)
	// A document with no catalogue of its own takes its row in the last that were named, if it has one.
	rest := catalogue.Use{Catalogues: l.given, Clears: len(l.reached) == 0}
	if l.given == nil {
		rest = catalogue.Use{Catalogues: l.all(p.catalogues)}
	}
	for _, f := range p.files {
		switch of := p.givenAbove(given, f.place()); {
		case of != nil && len(of.Catalogues) > 0:
			uses[f] = catalogue.Use{Catalogues: l.all(of.Catalogues), Clears: true}
		case l.given != nil && p.reaches(f.place()):
			uses[f] = catalogue.Use{Catalogues: l.given, Clears: true}
		}
	}
	var origins keeper
	pairing := catalogue.Pairing{Store: s.Name, Named: l.given, Use: func(d commit.Document) catalogue.Use {
		if origins.isFiled(d) {
			if use, own := uses[p.spanAt(d.Sequence).file]; own {
				return use
			}
		}
		return rest
	}}
	return pairing.Labeller(ctx), func() { tell(l.paired, pairing.Summary) }
}

// all returns some catalogues if every one of them has been read.
func (l labels) all(catalogues []known.Catalogue) (loaded []*catalogue.Catalogue) {
	for _, c := range catalogues {
		if loaded = append(loaded, l.loaded[c.Key()]); l.loaded[c.Key()] == nil {
			return nil
		}
	}
	return loaded
}
