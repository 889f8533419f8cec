package index

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/internal/base/guard"
	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/builder"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
	"github.com/ctsearch/ctsearch/store"
)

// ErrNoPartner means that no row of a catalogue is for any document of the store.
var ErrNoPartner = errors.New("no row matches a document")

// Catalogue has fields for documents, by key. It never changes.
type Catalogue struct {
	name string
	rows []catalogueRow
	keys keyIndex
}

type catalogueRow struct {
	key    string
	fields fields.Set
}

// ReadCatalogue reads a table as [corpus.ReadCatalogue] does, for [Writer.CommitCatalogue].
// Rows with one key are joined. A field beyond the limits of [Fields] is left out, with a warning.
func ReadCatalogue(ctx context.Context, in io.Reader, name string, options corpus.CatalogueOptions) (*Catalogue, error) {
	c := &Catalogue{name: name, keys: newKeyIndex()}
	warned := make(map[string]bool)
	warn := func(kind, format string, args ...any) {
		if !warned[kind] && options.Warned != nil {
			warned[kind] = true
			options.Warned(corpus.Warning{Path: name, Reason: fmt.Sprintf(format, args...)})
		}
	}
	err := corpus.ReadCatalogue(ctx, in, name, options, func(row corpus.CatalogueRow) {
		number := c.keys.add(row.Key, len(c.rows))
		if number == len(c.rows) {
			c.rows = append(c.rows, catalogueRow{key: row.Key})
		}
		earlier := c.rows[number].fields
		for field, values := range earlier.All() {
			row.Fields[field] = slices.Concat(values, row.Fields[field])
		}
		c.rows[number].fields = fields.Clean(row.Fields).Limit(nil, func(field string, cause error) {
			warn("limit of "+field, "%v, so %.40q is left out, first on line %d", cause, field, row.Line)
		})
		if earlier != "" && earlier != c.rows[number].fields {
			warn("repeat", "rows with one key are joined, and give it all their values: the first repeat is %.80q on line %d", row.Key, row.Line)
		}
	})
	if err != nil {
		return nil, err
	}
	return c, nil
}

// CatalogueSummary says how a catalogue and a store were paired.
type CatalogueSummary struct {
	// Matched counts the documents that have a row, and Changed those whose fields are now different.
	Matched, Changed int
	// Rows are those that match no document. Documents are those left with no catalogue's
	// fields, and Cleared are those of them that had some.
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

// CommitCatalogue is Commit, and gives each document the fields of its row in place of any
// earlier catalogue's. They override the document's own, and stay when it is replaced. No text
// is coded again.
//
// A key is matched with the id, then with the path or the name of the document's file, with
// or without its extension. A document that has no row loses what an earlier catalogue gave it,
// unless this commit's AddFiles came to other files only. If no row matches, the error is
// [ErrNoPartner], and nothing is committed.
func (w *Writer) CommitCatalogue(ctx context.Context, catalogue *Catalogue) (CatalogueSummary, error) {
	p := &pairing{Catalogue: catalogue, w: w, ctx: ctx, best: make([]keyMatch, len(catalogue.rows))}
	w.pairing = p
	err := w.Commit(ctx)
	return p.summary, err
}

// HasCatalogue reports whether some segment of the last commit has fields from a catalogue.
func (w *Writer) HasCatalogue() (found bool, err error) {
	err = w.change(func() {
		found = slices.ContainsFunc(w.base.Segments, func(in *segment.Live) bool { return in.Fields().HasCatalogue() })
	})
	return found, err
}

// pairing is one call of CommitCatalogue.
type pairing struct {
	*Catalogue
	w       *Writer
	ctx     context.Context
	best    []keyMatch // for each row
	summary CatalogueSummary
}

// apply replaces, in a commit's list, the segments whose fields change.
func (p *pairing) apply(segments []store.SegmentInfo) {
	listed := commit.Open(p.w.segments, &store.Manifest{Segments: segments}, p.w.base)
	defer func() { _ = listed.Release() }() // they were only read
	guard.Must(listed.Whole())

	matches, example := make(map[*segment.Live][]keyMatch), ""
	for _, in := range listed.Segments {
		matches[in] = make([]keyMatch, in.Documents.Count)
	}
	for l := range commit.InOrder(listed.Segments) {
		guard.Alive(p.ctx)
		example = l.ID()
		m := p.keys.match(example, l.Segment.Documents.Origin(l.Number).Path)
		if matches[l.Segment][l.Number] = m; m.found() && m.depth > p.best[m.row].depth {
			p.best[m.row] = m
		}
	}
	for row, m := range p.best {
		if !m.found() {
			p.summary.Rows.add(p.rows[row].key)
		}
	}
	if example == "" {
		guard.Must(fmt.Errorf("%s: %w, since %s has none", p.name, ErrNoPartner, p.w.dir))
	} else if p.summary.Rows.Count == len(p.rows) {
		guard.Must(fmt.Errorf("%s: %w: its keys are like %.80q, and the ids like %q%s", p.name, ErrNoPartner, p.rows[0].key, example, p.betterKey(listed.Segments)))
	}
	var onNodes refieldings
	for i, in := range listed.Segments {
		layers, changed := p.layersOf(in, matches[in])
		if p.w.changed = p.w.changed || changed; changed && p.w.cluster != nil {
			onNodes.add(i, segments[i], layers)
		} else if changed {
			segments[i] = builder.ReplaceFields(p.ctx, p.w.files, in.Segment, segments[i], layers)
		}
	}
	onNodes.apply(p.ctx, p.w, segments)
}

// layersOf returns the fields that a segment's documents are to have. A deleted one has none.
func (p *pairing) layersOf(in *segment.Live, matches []keyMatch) (layers []fields.Layers, changed bool) {
	layers, before := make([]fields.Layers, len(matches)), p.summary.Changed
	for number := in.Set.Next(0); number >= 0; number = in.Set.Next(number + 1) {
		guard.Alive(p.ctx)
		l, m := commit.At(in, number), matches[number]
		old := in.Fields().Layers(number)
		layers[number] = old
		switch {
		case m.found() && (!m.partial || m.depth == p.best[m.row].depth):
			layers[number].Catalogue = p.rows[m.row].fields
			p.summary.Matched++
		case old.Catalogue == "":
			p.summary.Documents.add(l.ID())
		case p.w.reached == nil || p.w.reached[in.Documents.Origin(number).Path]:
			layers[number].Catalogue = ""
			p.summary.Documents.add(l.ID())
			p.summary.Cleared.add(l.ID())
		}
		if layers[number] != old {
			p.summary.Changed++
		}
	}
	return layers, p.summary.Changed > before
}

// betterKey says which other column, if any, would match the most documents.
func (p *pairing) betterKey(segments []*segment.Live) (advice string) {
	const sample = 10_000
	columns, counts := make(map[string]keyIndex), make(map[string]int)
	for _, row := range p.rows[:min(len(p.rows), sample)] {
		for name, values := range row.fields.All() {
			if _, found := columns[name]; !found {
				columns[name] = newKeyIndex()
			}
			columns[name].add(values[0], 0)
		}
	}
	names, tried, most := slices.Sorted(maps.Keys(columns)), 0, 0
	for l := range commit.InOrder(segments) {
		if guard.Alive(p.ctx); tried == sample {
			break
		}
		tried++
		for _, name := range names {
			if columns[name].match(l.ID(), l.Segment.Documents.Origin(l.Number).Path).found() {
				if counts[name]++; counts[name] > most {
					most, advice = counts[name], fmt.Sprintf("; the column %q would match", name)
				}
			}
		}
	}
	return advice
}
