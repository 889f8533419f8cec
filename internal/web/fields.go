package web

import (
	"context"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/output/report"
)

type fieldsRequest struct {
	Field string `option:"field" help:"list this field's values, those with the most documents first; FIELD/10 groups numbers and years by tens"`
}

type fieldList struct {
	Fields []index.FieldSummary `json:"fields,omitzero"`
	Total  int                  `json:"total"`
	Values []index.FieldValue   `json:"values,omitzero"`
}

func (s *server) fields(ctx context.Context, p *parameters, r *fieldsRequest) (any, error) {
	if r.Field == "" {
		fields, err := s.listFields(ctx, p.index)
		if err != nil || !p.isTable() {
			return fieldList{Fields: report.Cut(fields, p.page()), Total: len(fields)}, err
		}
		return p.exportRows("fields", report.Cut(fields, p.page()))
	}
	values, total, err := p.index.FirstFieldValues(ctx, r.Field, p.page().End())
	if err != nil || !p.isTable() {
		return fieldList{Values: report.Cut(values, p.page()), Total: total}, err
	}
	return p.exportRows("values", report.Cut(values, p.page()))
}

// listFields keeps those of all that is served, which every visitor's page asks for as it loads.
func (s *server) listFields(ctx context.Context, ix *index.Index) ([]index.FieldSummary, error) {
	if ix != s.index {
		return ix.Fields(ctx)
	}
	return s.allFields.get(ctx, s.commits.Load(), ix.Fields)
}

type attributes struct {
	Attributes []string `json:"attributes"`
	Regions    []string `json:"regions"`
}

func (s *server) attributes(ctx context.Context, p *parameters, _ *struct{}) (any, error) {
	names, err := p.index.Attributes(ctx)
	if err != nil {
		return nil, err
	}
	regions, err := p.index.RegionNames(ctx)
	return attributes{names, append([]string{}, regions...)}, err
}
