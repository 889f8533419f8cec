package web

import (
	"cmp"
	"context"
	"io"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/internal/base/option"
	"github.com/ctsearch/ctsearch/internal/output/report"
)

// result is what [index.Result.AppendJSON] writes.
type result struct {
	index.Result
	Hits    []hit                         `json:"hits"`
	Facets  map[string][]index.FacetValue `json:"facets,omitempty"`
	Omitted map[string]int                `json:"facets_omitted,omitempty"`
}

type hit struct {
	index.Hit
	exactID
}

type searchRequest struct {
	index.SearchOptions
	index.FacetOptions
}

func (s *server) search(ctx context.Context, p *parameters, r *searchRequest) (any, error) {
	shown, err := report.Show(p.index, p.Show)
	if err != nil {
		return nil, err
	}
	options := r.SearchOptions
	options.Limit, options.Offset, options.Hints, options.Matches = cmp.Or(p.Size, -1), p.Offset, true, options.Matches || p.isTable()
	options.Facets = &r.FacetOptions
	options.Facets.Limit = cmp.Or(options.Facets.Limit, maxRows)
	found, err := p.index.Search(ctx, p.Query, options)
	if err != nil || !p.isTable() {
		return found, err
	}
	return p.export("hits", func(w io.Writer) error { return report.Hits(w, p.format(), shown, found.Hits) })
}

type suggestions struct {
	Suggestions []index.Suggestion `json:"suggestions"`
	Corrected   string             `json:"corrected"`
}

func (s *server) suggest(ctx context.Context, p *parameters, options *index.QueryOptions) (any, error) {
	found, corrected, err := p.index.Suggest(ctx, p.Query, *options)
	return suggestions{append([]index.Suggestion{}, found...), corrected}, err
}

type hints struct {
	Hints []index.Hint `json:"hints"`
}

// hints has a route of its own, so that it serves every view, and a query that the others refuse.
func (s *server) hints(ctx context.Context, p *parameters, options *index.QueryOptions) (any, error) {
	if p.Query == "" {
		return nil, option.Refuse(message.OptionMissing, "q")
	}
	found, err := p.index.Hints(ctx, p.Query, *options)
	return hints{append([]index.Hint{}, found...)}, err
}

type formsRequest struct {
	index.QueryOptions
	Most int `option:"n" default:"50" range:"1..1000" help:"the most words to list for each term"`
}

type forms struct {
	Terms []term `json:"terms"`
}

type term struct {
	Term  string `json:"term"`
	Words []form `json:"words"`
	Total int    `json:"total"`
	Count int    `json:"count"`
}

type form struct {
	index.Form
	linked
}

func (s *server) forms(ctx context.Context, p *parameters, r *formsRequest) (any, error) {
	explanation, err := p.index.Explain(ctx, p.Query, r.QueryOptions)
	if err != nil {
		return nil, err
	}
	terms := []term{}
	for _, e := range explanation.Terms {
		t := term{e.Term, []form{}, len(e.Words), 0}
		for i, word := range e.Words {
			if t.Count += word.Count; i < r.Most {
				t.Words = append(t.Words, form{word, p.link(index.WordOptions{}.Lines(e.Term, index.Word{Key: word.Folded}))})
			}
		}
		terms = append(terms, t)
	}
	return forms{terms}, nil
}

type concordance struct {
	Lines   []line `json:"lines"`
	Matches int    `json:"matches"`
	Total   int    `json:"total"`
}

type line struct {
	index.ConcordanceLine
	exactID
}

func (s *server) concordance(ctx context.Context, p *parameters, options *index.ConcordanceOptions) (any, error) {
	shown, err := report.ShowOnLines(p.index, p.Show)
	if err != nil {
		return nil, err
	}
	if options.Offset, options.Limit, options.Show = p.Offset, p.Size, shown.OfLines(); p.isTable() {
		return p.export("concordance", func(w io.Writer) error {
			return report.Concordance(w, p.format(), shown, options.With != "", func(visit func(index.ConcordanceLine) error) error {
				_, err := p.index.Concordance(ctx, p.Query, *options, visit)
				return err
			})
		})
	}
	lines := []line{}
	matches, err := p.index.Concordance(ctx, p.Query, *options, func(l index.ConcordanceLine) error {
		exact := splitID(&l.ID)
		l.Left, l.Match, l.Right = sameLength(l.Left), sameLength(l.Match), sameLength(l.Right)
		lines = append(lines, line{l, exact})
		return nil
	})
	return concordance{lines, matches, min(matches, cmp.Or(options.Sample, matches))}, err
}

type dispersion struct {
	Documents []spread `json:"documents"`
	Matches   int      `json:"matches"`
	Total     int      `json:"total"`
}

type spread struct {
	index.DocumentMatches
	exactID
	linked
}

func (s *server) dispersion(ctx context.Context, p *parameters, options *index.DispersionOptions) (any, error) {
	shown, err := report.Show(p.index, p.Show)
	if err != nil {
		return nil, err
	}
	if options.Offset, options.Limit = p.Offset, p.Size; p.isTable() {
		options.Parts = 1 // a table has none
	}
	found, err := p.index.Dispersion(ctx, p.Query, *options)
	if err != nil {
		return nil, err
	}
	if p.isTable() {
		return p.export("dispersion", func(w io.Writer) error { return report.Dispersion(w, p.format(), shown, found.Documents) })
	}
	spreads := []spread{}
	for _, d := range found.Documents {
		lines := p.link(options.Lines(p.Query, d))
		exact := splitID(&d.ID)
		spreads = append(spreads, spread{d, exact, lines})
	}
	return dispersion{spreads, found.Matches, found.Total}, nil
}
