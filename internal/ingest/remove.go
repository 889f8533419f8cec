package ingest

import (
	"context"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/input"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/write/known"
)

// RemoveBelow is as in package index, under a guard. It also forgets the paths that were given at or
// below those. It returns the first of them that matches nothing, and then the caller must undo it.
func (s *Session) RemoveBelow(ctx context.Context, tops []string) (removed int, unmatched *string) {
	m := newMachine(ctx, s.Whereabouts)
	p := newPlanner(survey(s.Writer, s.pending), Request{}, m)
	p.followStore()
	var all []commit.Document
	for _, top := range tops {
		if top == "" {
			return 0, &top
		}
		real := strings.TrimSuffix(top, "/")
		if !input.IsObject(top) {
			if real = m.resolve(p.placeTyped(filepath.ToSlash(top))); !isAbsent(m, top) {
				real = input.Resolve(top) // cleaning first would send "link/.." to the wrong folder
			}
		}
		p.reached = map[string]bool{real: true}
		documents, paths := p.below(s.Base.Segments, namesBelow(top))
		if all = append(all, documents...); len(documents)+len(paths) == 0 {
			return 0, &top
		}
		for _, of := range paths {
			of.Given = false
		}
	}
	for _, d := range all {
		if d.Segment.Set.Has(d.Number) {
			s.Delete(d, "")
			removed++
		}
	}
	s.SetInputs(p.inputs().Trimmed(s.Base.Segments, known.ForStore))
	return removed, nil
}

// below returns what has a name, and, unless that names files that are elsewhere, what the planner reaches.
func (p *planner) below(segments []*segment.Live, isNamed func(string) bool) (named []commit.Document, paths []*known.Path) {
	var placed []commit.Document
	var origins keeper
	var last *file
	var fileIsNamed, isPlaced, reached, elsewhere bool
	for d := range commit.InOrder(segments) {
		if !origins.isFiled(d) {
			last, fileIsNamed, isPlaced, reached = nil, isNamed(d.Segment.Documents.Origin(d.Number).Path), false, false
		} else if f := p.spanAt(d.Sequence).file; f != last {
			last, fileIsNamed, isPlaced, reached = f, isNamed(f.name), f.place() != "", p.reaches(f.place())
		}
		if fileIsNamed || isNamed(d.ID()) {
			named, elsewhere = append(named, d), elsewhere || isPlaced && !reached
		} else if reached {
			placed = append(placed, d)
		}
	}
	paths = slices.DeleteFunc(slices.Clone(p.paths), func(of *known.Path) bool {
		return !of.Given || !isNamed(of.Name) && (elsewhere || !p.reaches(of.Place))
	})
	if elsewhere {
		return named, paths
	}
	return append(named, placed...), paths
}

// namesBelow returns the test for an id or a file's name that is top or lies below it.
func namesBelow(top string) func(name string) bool {
	typed := norm.NFC.String(strings.TrimSuffix(top, "/")) // cleaning would spoil a URL
	cleaned := path.Clean(filepath.ToSlash(typed))
	if base := path.Base(cleaned); base == "." || base == ".." {
		return func(string) bool { return false } // it names a place, and no folder of ids
	}
	return func(name string) bool {
		name = norm.NFC.String(name)
		return input.Within(name, cleaned) || input.Within(name, typed)
	}
}
