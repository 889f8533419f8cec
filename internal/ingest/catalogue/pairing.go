package catalogue

import (
	"context"
	"fmt"
	"iter"
	"maps"
	"slices"

	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
	"github.com/ctsearch/ctsearch/internal/write"
)

// Summary is as index.CatalogueSummary.
type Summary struct {
	Matched, Changed         int
	Rows, Documents, Cleared Unpaired
}

// Unpaired counts rows or documents, and has the keys or ids of the first ten.
type Unpaired struct {
	Count int
	First []string
}

func (u *Unpaired) add(name string) {
	if u.Count++; u.Count <= 10 {
		u.First = append(u.First, name)
	}
}

// Use says which catalogues a document takes its fields from.
type Use struct {
	Catalogues []*Catalogue
	// Clears is set if it loses what earlier ones gave it when it has no row in these.
	Clears bool
}

// Pairing applies catalogues at one commit.
type Pairing struct {
	Store string
	// Named has those that the user has just named. It is an error if one of them matches nothing.
	Named   []*Catalogue
	Use     func(commit.Document) Use
	Summary Summary

	best map[*Catalogue][]keyMatch // for each row
}

// Labeller returns the pairing as a writer takes it.
func (p *Pairing) Labeller(ctx context.Context) write.Labeller {
	return func(segments []*segment.Live) func(commit.Document, fields.Set) fields.Set {
		p.survey(ctx, segments)
		return p.label
	}
}

func (c *Catalogue) matches(d commit.Document) iter.Seq[keyMatch] {
	return c.keys.matches(d.ID(), d.Segment.Documents.Origin(d.Number).Path)
}

// survey finds the documents that share most with each row, and the rows that have none.
func (p *Pairing) survey(ctx context.Context, segments []*segment.Live) {
	p.best = make(map[*Catalogue][]keyMatch)
	used, needed, example := slices.Clone(p.Named), make(map[*Catalogue]bool), ""
	for _, c := range p.Named {
		p.best[c], needed[c] = make([]keyMatch, len(c.rows)), true
	}
	for d := range commit.InOrder(segments) {
		guard.Alive(ctx)
		use := p.Use(d)
		for _, c := range use.Catalogues {
			if example = d.ID(); p.best[c] == nil {
				p.best[c], used = make([]keyMatch, len(c.rows), len(c.rows)+1), append(used, c)
			}
			for m := range c.matches(d) {
				if m.depth > p.best[c][m.row].depth {
					p.best[c][m.row] = m
				}
			}
			// One that has gone wrong since must not take every field away.
			if !needed[c] && use.Clears && len(use.Catalogues) == 1 && d.Segment.Fields().Layers(d.Number).Catalogue != "" {
				needed[c] = true
			}
		}
	}
	for _, c := range used {
		before := p.Summary.Rows.Count
		for row, m := range p.best[c] {
			if !m.found() {
				p.Summary.Rows.add(c.rows[row].key)
			}
		}
		switch {
		case !needed[c] || p.Summary.Rows.Count-before < len(c.rows):
		case example == "":
			guard.Must(fmt.Errorf("%s: %w, since %s has none", c.name, ErrNoPartner, p.Store))
		default:
			guard.Must(fmt.Errorf("%s: %w: its keys are like %.80q, and the ids like %q%s", c.name, ErrNoPartner, c.rows[0].key, example, c.betterKey(ctx, segments)))
		}
	}
}

func (p *Pairing) label(d commit.Document, had fields.Set) fields.Set {
	use, found := p.Use(d), false
	var given fields.Set
	for _, c := range use.Catalogues {
		var nearer fields.Set
		for m := range c.matches(d) {
			if !m.partial || m.depth == p.best[c][m.row].depth {
				nearer, found = fields.Layers{Own: c.rows[m.row].fields, Catalogue: nearer}.Merged(), true
			}
		}
		given = join(given, nearer)
	}
	switch {
	case found:
		p.Summary.Matched++
	case had == "":
		p.Summary.Documents.add(d.ID())
	case use.Clears && len(use.Catalogues) > 0:
		p.Summary.Documents.add(d.ID())
		p.Summary.Cleared.add(d.ID())
	default:
		given = had
	}
	if given != had {
		p.Summary.Changed++
	}
	return given
}

// join gives a field that two catalogues have the values of both.
func join(a, b fields.Set) fields.Set {
	if a == "" || b == "" {
		return a + b
	}
	all := a.Map()
	for name, values := range b.All() {
		all[name] = slices.Concat(all[name], values)
	}
	return fields.Clean(all).Limit(nil, func(string, error) {})
}

// betterKey says which other column, if any, would match the most documents.
func (c *Catalogue) betterKey(ctx context.Context, segments []*segment.Live) (advice string) {
	const sample = 10_000
	columns, counts := make(map[string]keyIndex), make(map[string]int)
	for _, row := range c.rows[:min(len(c.rows), sample)] {
		for name, values := range row.fields.All() {
			if _, found := columns[name]; !found {
				columns[name] = newKeyIndex()
			}
			columns[name].add(values[0], 0)
		}
	}
	names, tried, most := slices.Sorted(maps.Keys(columns)), 0, 0
	for d := range commit.InOrder(segments) {
		if guard.Alive(ctx); tried == sample {
			break
		}
		tried++
		for _, name := range names {
			if columns[name].match(d.ID(), d.Segment.Documents.Origin(d.Number).Path).found() {
				if counts[name]++; counts[name] > most {
					most, advice = counts[name], fmt.Sprintf("; the column %q would match", name)
				}
			}
		}
	}
	return advice
}
