package web

import (
	"cmp"
	"context"
	"io"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/output/report"
	"github.com/ctsearch/ctsearch/internal/output/table"
)

// maxFacets is the most of one search.
const maxFacets = 32

func (p *parameters) facets() *index.FacetOptions {
	options := &index.FacetOptions{Fields: p.all("facet"), Limit: p.number("facet_n", maxRows, 1, maxRows)}
	if len(options.Fields) > maxFacets {
		p.refuse("a search has %d facets at most", maxFacets)
	}
	return options
}

func (s *server) fields(ctx context.Context, p *parameters) (any, error) {
	field, page := p.text("field"), p.page()
	if p.err != nil {
		return nil, p.err
	}
	if field == "" {
		fields, err := s.listFields(ctx, p.index)
		if err != nil {
			return nil, err
		}
		return pagedList("fields", "fields", fields, len(fields), page, report.Fields)
	}
	values, total, err := p.index.FirstFieldValues(ctx, field, page.offset+page.size)
	if err != nil {
		return nil, err
	}
	return pagedList("values", "values", values, total, page, report.FieldValues)
}

// listFields keeps those of all that is served, which every visitor's page asks for as it loads.
func (s *server) listFields(ctx context.Context, ix *index.Index) ([]index.FieldSummary, error) {
	if ix != s.index {
		return ix.Fields(ctx)
	}
	return s.allFields.get(ctx, s.commits.Load(), ix.Fields)
}

func (s *server) attributes(ctx context.Context, p *parameters) (any, error) {
	if p.err != nil {
		return nil, p.err
	}
	names, err := p.index.Attributes(ctx)
	return map[string]any{"attributes": names}, err
}

func (s *server) frequencies(ctx context.Context, p *parameters) (any, error) {
	query, reading := p.query()
	options, page := index.FrequencyOptions{QueryOptions: reading, By: cmp.Or(p.text("by"), "language")}, p.page()
	if p.err != nil {
		return nil, p.err
	}
	rows, total, err := p.index.FirstFrequencies(ctx, query, options, page.offset+page.size)
	if err != nil {
		return nil, err
	}
	return pagedList("frequencies", "rows", rows, total, page, report.Frequencies)
}

// pagedList answers with a page of the first items of a list: as a file, or in JSON under a key.
func pagedList[T any](file, key string, items []T, total int, wanted page, write func(io.Writer, table.Format, []T) error) (any, error) {
	if wanted.format == table.JSON {
		return map[string]any{"total": total, key: pageOf(items, wanted)}, nil
	}
	return export(file, wanted.format, func(w io.Writer) error { return write(w, wanted.format, pageOf(items, wanted)) })
}
